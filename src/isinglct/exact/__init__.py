"""This package has the paper's two algorithms for the matrices, in exact arithmetic.

They are slow, and serve as checks. virasoro_route.py follows the paper's appendix A, and c_mode_route.py its
appendix B.

    L_n     the Virasoro generators, whose states appendix A uses
    c-mode  a mode of the fermion, as appendix B uses them
    h, c    a conformal weight, and the central charge
    y       the position of the second spin field. The first is at 1.
"""
