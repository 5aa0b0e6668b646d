"""This package makes the rows of the tables behind the figures: their scans and comparisons."""
