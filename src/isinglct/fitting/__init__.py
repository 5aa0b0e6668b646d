"""This package finds the couplings from measured peaks.

The data are masses M_i with standard errors, and each belongs to a level. At one η, our masses at h = 1 are
multiplied by a scale, h^(8/15), which a linear fit gives. What is left is a χ² that depends on η alone.

`profile` finds the minimum of that χ², and `uncertainty` gives the error bars. If the user names no levels,
`scan` proposes some and `labelling` ranks them, both by the prices in `costs`. `prediction` lists the peaks
that the fit predicts, and `doubts` words the warnings.
"""
