"""From measured peaks to the couplings.

The data are masses M_i with standard errors, and each has a level. At one η our masses at h = 1 are
multiplied by a scale, h^(8/15), which a linear fit gives. What is left is a χ² that depends on η alone.
`profile` finds its minimum and the error bars, and `assignment` finds the levels if the user gives none.
"""
