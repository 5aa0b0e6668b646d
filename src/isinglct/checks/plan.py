"""What the checks need from the workflow. It does not depend on the config, so neither does their verdict."""

PAPER_DELTA_MAX = 36
# Momentum, cutoff and volume.
EQUAL_TIME_SETUP = (14, 44, 6.0)
EQUAL_TIME_ETAS = (-0.5, -2.0, -4.0)
