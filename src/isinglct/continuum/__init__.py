"""Above the threshold: the phase shift, the spectral densities and the resonances (docs/resonances.md).

A truncation confines two particles as a box would, so its levels tell how they scatter.

    m1, m2  the two lightest masses. The *elastic window* is 2·m1 < μ < m1 + m2, where μ is the mass of a
            pair.
    θ       the rapidity difference of two lightest particles: μ = 2·m1·cosh(θ/2)
    φ, u    other measures of the same: μ = 2·m1/cos φ, and u = sinh θ
    δ       their phase shift: the S-matrix is exp(2iδ)
    N       Δmax + ½, the length of the box. Its end, the *wall*, adds a small phase w of its own.
    n       the number of levels of a pair below a given one, in the same box
    meson   a level that is mostly two fermions: a stable particle, or a resonance of mass M and full width Γ
    c, b    a meson adds arg(c − u² + 2ibu) to δ. Roughly, c is u² at its mass, and b is half its width in u.

In the window, the bar of a width is made in four steps:

    box_spectra.py  solves at every even Δmax, and box.py keeps the levels in the window.
    condition.py    says what each level obeys, with δ and w as sums of terms that have priors.
    fit.py          fits all levels at once. What they leave open, times the method's one factor, is the bar
                    of each c and b.
    poles.py        turns c and b into M and Γ, and their bars likewise. If Γ is within two bars of zero, its
                    bar is widened until it reaches zero.

Above η = 0.1, circle_scan.py replaces the box in the first two steps. Above the window, absorber.py makes the
widths and their bars. methods.py joins these results. The table of peaks, from peak_nodes.py, takes all its
widths up to η = 0.1 from the absorber. weights.py and broadening.py make the structure factor.

The numbers that were tuned on data are in box_tuning.py and absorber_tuning.py. Those that only choose the
sizes to solve at, or where a search starts, stand in the file that uses them.
"""
