"""This folder reads the phase shift off the lightcone truncation, which confines a pair as a box would.

In the conformal level h, the wave function of two lightest particles goes like cos(hφ + const). The basis
ends at N = Δmax + ½, which is the boundary of the box. So each level obeys (docs/resonances.md)

    Nφ + δ − w(φ, N) = (n + ½) π

method.py solves one η. levels.py and boundary.py tell the fit what the box does to a level, and census.py
finds where the fit starts.
"""
