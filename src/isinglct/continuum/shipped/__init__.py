"""This folder holds the shipped table of spectral weights, from which S comes at once at any η.

The table has the continuum at the η of nodes.py. A peak moves with η, so a plain mix of two nodes would have
two peaks. Each node therefore has knots, which follow its peaks. Its axis of mass is stretched until those
knots stand where they do at the wanted η, and only then are the nodes mixed.

folding.py makes a node from the results of a method, and table.py interpolates them from table.npz.
"""
