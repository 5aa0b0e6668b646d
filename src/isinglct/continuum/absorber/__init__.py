"""This folder gives the continuum as a short list of complex lines, from a box whose outer part absorbs.

A pair that reaches a high conformal level h is far apart. If it is absorbed there, it never comes back:

    G(z) = [M² − z (1 + iW)]⁻¹,        W = strength · ((h/Δmax − onset)/(1 − onset))²  for h > onset · Δmax

W is 0 for two fermions, which are a meson and do not leave. The poles z_j and residues R_j of G give
ρ(μ) = Im Σ R_j/(z_j − μ²)/π, with every channel open and no fit.

method.py solves one η. lines.py finds the poles of one set-up, and mesons.py picks out the resonances.

The bars come from five set-ups, which differ in Δmax or in W. For a density, the bar is its change among
them. For a pole, a limit and a drift in 1/Δmax² are fitted to all five. To that fit's bar is added the larger
of two corrections that were made: the removal of the absorber's effect, and the step to the limit.
"""
