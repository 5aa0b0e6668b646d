"""This package makes and reads the shipped table of the levels at every η.

A *node* is an η at which the lightcone or equal time was extrapolated. Each quantity of each level is one
Chebyshev series through the nodes of both. Its bar is that of the nodes nearby, since their errors have
common causes and do not average out. The last nodes before a threshold have wide bars. So there the spread of
the fit, times the table's one factor, may take their place.

    s, α    the exponent of a soft fermion, and η²/⟨σ⟩ (vacuum/endpoint.py)
    x, y    (½ − s)^(1/3), which runs from 0 at η = −∞ to 1 at η = +∞, and ½ + s
    κ, G    the momentum with which a level is bound as two lightest particles, and its coupling to them

table.py reads the table, and table_fit.py makes it. The rules in whole_line.smk compute the nodes, with the
⟨σ⟩ of `MagnetizationCurve.anchored`. The tuned numbers are in table_tuning.py. Those that only say where to
solve, or among which priors the evidence chooses, stand in the file that uses them.
"""
