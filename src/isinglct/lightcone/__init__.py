"""This package is the lightcone core: the basis, the matrices, the regulator and the eigenstates.

It follows [Fitzpatrick 2025] in docs/references.md. The squared masses are the eigenvalues of

    M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log)

    h, h′   the conformal levels of two basis states l and l′. The truncation keeps h ≤ Δmax.
    T       the first basis state, which the stress tensor creates. u_T is an eigenvector's component on it.
    ξ       the regulator, which cuts off fermions of small momentum
    α       η²/⟨σ⟩
    K, R    the level to which a low state is lifted, and its overlap with the high one there (lift.py)

The calculation passes through these files, in this order:

    basis.py                 builds the quasi-primary states from the Fock states of fock.py.
    sigma.py, bilinears.py   compute the matrices between them.
    matrices.py              holds the matrices, and alone knows how they add up to M².
    regulator.py             lists the ways to choose ξ. xi_conditions.py solves their conditions.
    eigenstates.py           diagonalizes M², in full or with the iterative solver of low_states.py.
"""
