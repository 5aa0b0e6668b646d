"""The lightcone core: basis, matrices, regulator and states ([Fitzpatrick 2025] in docs/references.md).

The squared masses are the eigenvalues of M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log).

    h, h′   the conformal levels of two basis states l and l′. The truncation keeps h ≤ Δmax.
    T       the first basis state, which the stress tensor creates. u_T is an eigenvector's component on it.
    ξ       the regulator, which cuts off fermions of small momentum
    α       η²/⟨σ⟩
    K, R    the level to which a low state is lifted, and its overlap with the high one there (lift.py)
"""
