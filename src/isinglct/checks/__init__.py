"""This package makes the rows of checks.csv: our values beside exact, published and independent ones.

registry.py lists the groups of checks, and the data that each reads. data.py says how each datum is loaded,
and which result tables share its method. The inputs of the rule and the column `bears_on` follow from those
two. plan.py has the η and the truncations, and check.py the ways to compare two values.

To add a check, yield it from the function of a group that reads its data. To add a group, write its module,
and name its function in registry.py.
"""
