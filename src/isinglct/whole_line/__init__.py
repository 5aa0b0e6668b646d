"""The shipped table of the levels at every η: its nodes, its fit, and reading it."""
