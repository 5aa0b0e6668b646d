"""This folder looks inside the particles: form factors at Δmax = ∞, sizes, couplings and partons.

Units are m1 = 1. docs/method.md derives the formulas.

    F_ab(s)  −⟨a|Θ|b⟩/2π between the stable levels a and b, at the momentum transfer s ≤ 0
    slope    dF_11/ds at s = 0, which measures the size of the lightest particle
    g_11k    the cubic coupling of two lightest particles to level k

ranges.py says which method serves an η, and what was verified. lightcone_limit.py extrapolates the paper's
form factors in Δmax, and circle_form_factor.py gives F_11 at the momenta of a circle. pole_series.py
carries F_11 from either to any s, and to its poles. rows.py joins them into the rows of the two tables,
and stored.py into what the workflow stores.
partons.py gives the distribution of the fermions' momenta in one eigenvector.
"""
