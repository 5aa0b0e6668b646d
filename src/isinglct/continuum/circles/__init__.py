"""This folder reads the phase shift off the equal-time levels on circles of several lengths L.

Two lightest particles of momenta ±p = ±m1 tan φ obey (docs/resonances.md)

    pL/2 + δ = nπ

method.py solves one η. levels.py solves the circles, and tells the fit what they do to a level.
"""
