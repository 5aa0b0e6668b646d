"""This package extrapolates the stable levels to Δmax = ∞, with error bars.

None of it is in the paper, and docs/method.md explains it. The bar of a mass is made in four steps:

    ladder.py       solves at every fourth Δmax. That sequence of truncations is the *ladder*.
    approach.py     writes m² along it as its limit plus a series in 1/Δmax, with a prior on each term.
    level_fits.py   adds the noise that the series lacks, and fits. To the bar it adds two errors that no
                    truncation shows, from the *dressing* and the *soft pair*, and applies one overall factor.
    extrapolate.py  adds the bar of ⟨σ⟩, and turns to two_fermion.py for a level that the basis cannot hold.

The tuned numbers are in ladder_tuning.py, and those that only steer the solver in one_truncation.py and
ladder.py. Until the last step, units are ⟨σ⟩ = 1.

    η         m/h^(8/15), the one coupling, which is negative below Tc
    ξ         the regulator, which stands in for the momenta that are too small for the basis
    α         η²/⟨σ⟩, on which alone M²/⟨σ⟩ depends
    s         the power x^s of the wave function where a fermion's share x of the momentum vanishes. Such a
              fermion is *soft*. s tan πs = α/4, and s has the sign of −η.
    ξ*        the regulator that is best for two fermions (vacuum/endpoint.py)
    offset    s (ξ* − ξ). States of four fermions make the best offset small but not zero.
    slope     the derivative of a quantity by the offset
    χ         the susceptibility. ⟨σ⟩/χ is called the *response*, and its fit finds the best offset.
    dressing  the states of four fermions in a meson, which reach to higher levels than its two quarks
    κ         sqrt(1 − m²/4m1²), the `binding` of a level below the threshold 2·m1
"""
