"""The paper's two algorithms for the matrices, in exact arithmetic. They are slow, and serve as checks.

L_n     the Virasoro generators, whose states appendix A uses
c-mode  a mode of the fermion, as appendix B uses them
h, c    a conformal weight, and the central charge
"""
