"""This package gives the magnetization ⟨σ⟩(η) and the endpoint exponent that follows from it, at h = 1.

    χ, g    the susceptibility ∂⟨σ⟩/∂h, and χ/⟨σ⟩
    α       η²/⟨σ⟩
    s       the power x^s of a wave function where a fermion's share x of the momentum vanishes
    ξ*      the regulator that leaves that power pure
    s̄       the spontaneous magnetization is s̄ |η|^(1/8)

curve.py integrates ⟨σ⟩ from the lightcone's g. magnetization.py reads it from the shipped table.
"""
