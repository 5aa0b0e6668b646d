"""The shipped table of the levels at every η: its nodes, its fit, and reading it.

A *node* is an η at which the lightcone or equal time was extrapolated. Each quantity of each level is one
Chebyshev series through the nodes of both. Its bar is that of the nodes nearby, since their errors have
common causes and do not average out. Only near a threshold is it the spread of the fit, times the table's one
factor.

    s, α    the exponent of a soft fermion, and η²/⟨σ⟩ (vacuum/endpoint.py)
    x, y    (½ − s)^(1/3), which runs from 0 at η = −∞ to 1 at η = +∞, and ½ + s
    κ, G    the momentum with which a level is bound as two lightest particles, and its coupling to them

table.py reads the table, and table_fit.py makes it. Every number that was tuned on data is in
table_tuning.py.
"""
