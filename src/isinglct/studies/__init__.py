"""The scans and comparisons behind the figures, as the rows of their tables."""
