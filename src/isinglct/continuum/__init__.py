"""This folder gives what lies above the threshold: the phase shift, the densities and the resonances.

docs/resonances.md derives the methods. The symbols are the same in every file:

    m1, m2  the two lightest masses. The *elastic window* is 2·m1 < μ < m1 + m2, where μ is the mass of a
            pair.
    θ       the rapidity difference of two lightest particles: μ = 2·m1·cosh(θ/2)
    φ, u    other measures of the same: μ = 2·m1/cos φ, and u = sinh θ
    δ       their phase shift: the S-matrix is exp(2iδ)
    N       the size of the space that confines the pair: Δmax + ½ for the box, and m1·L/2 for a circle
    w       the small phase that the boundary of the box adds
    n       the number of levels of a pair below a given one, in the same box or circle
    meson   a level that is mostly two fermions: a stable particle, or a resonance of mass M and full width Γ
    c, b    a meson adds arg(c − u² + 2ibu) to δ. Roughly, c is u² at its mass, and b is half its width in u.

There are three methods. Each has a folder, whose method.py solves one η and returns a `MethodResult`.

    box/       The lightcone truncation confines a pair as a box would, so its levels tell δ.
    circles/   The equal-time levels on circles tell δ in the same way.
    absorber/  The outer part of the box absorbs, which opens every channel.

`choice.methods_at` alone decides which of them serves an η. methods.py joins their results accordingly.

The box and the absorber share a solver: soft_fermion.py, box_regulator.py and box_spectra.py.

The box and the circles share the fit of the elastic window. It makes the bar of a width in four steps:

    levels.py     says what the fit asks of a method's levels.
    condition.py  says what each level obeys, with δ and w as sums of terms that have priors.
    fit.py        fits all levels at once. What they leave open, times one factor, is the bar of each c and b.
    poles.py      turns c and b into M and Γ, and their bars likewise. If Γ is within two bars of zero, its
                  bar is widened until it reaches zero.

phase_curve.py and density.py make δ and ρ from that fit, and scattering.py holds all of its results.
weights.py gathers the spectral weights at one η, with guess.py for what lies beyond the reach. `shipped/`
holds a table of them. broadening.py blurs them, and instrument.py makes the structure factor from that.
peak_nodes.py makes the shipped table of peaks.

The numbers that were tuned on data are in the files `…_tuning.py`. Those that only choose the sizes to solve
at, or where a search starts, stand in the file that uses them.
"""
