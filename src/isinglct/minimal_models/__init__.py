"""This package builds the paper's Hamiltonian for any minimal model M(p,q), deformed by one primary O.

    (r,s)  the place of O in the Kac table
    h, c   its conformal weight, which is half its dimension, and the model's central charge
    λ      its coupling. Masses are in units |λ⟨O⟩| = 1.

particles.py extrapolates the levels with the series and the tuning of `extrapolation`.
"""
