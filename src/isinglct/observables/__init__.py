"""This package measures observables on the eigenstates of one truncation, and says when to distrust them.

    σ, ε, Θ  the spin, the energy, and (15π/4) σ + η ε, which is minus the trace of the stress tensor
    c_i      level i's part of the central charge
    ρ(μ)     a spectral density at the mass μ
    F_ab(s)  the form factor of the trace between the levels a and b. Here s is the momentum transfer.

Units are h = 1, and `vev` is ⟨σ⟩. The numbers that were tuned on data are in accuracy_tuning.py.
"""
