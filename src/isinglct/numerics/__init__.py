"""This package has the general numerical methods, which know no physics.

Every extrapolation makes its error bar with the same fit, and these files are the place to start:

    estimate.py      what an error bar means
    gaussian_fit.py  the one linear fit. The data are a sum of terms whose coefficients z have Gaussian
                     priors. There are more terms than data, and what the data leave open is the bar.
    series.py        that fit, averaged over guesses of the priors' sizes by their evidence
    chebyshev.py     that fit, for a smooth curve, with the guess that has the most evidence
    sized_fit.py     that fit, with the sizes of the priors and of the noise that have the most evidence

A *prior* is the size that a coefficient is expected to have before any data are seen. The *evidence* is the
probability of the data under given priors. The openings of `extrapolation`, `whole_line`, `equal_time` and
`continuum` say what each method fits, and what it adds to the bar.
"""
