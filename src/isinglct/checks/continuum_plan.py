"""What the checks above the threshold need from the workflow. Like `plan.py`, it does not import SciPy."""

DELTA_MAX = 48
EQUAL_TIME_ETAS = (-0.5, -1.0, -2.0)
# Two on each side of η = 0, in the ratio 1 : 2.
NEAR_ZERO_ETAS = (0.05, 0.1, -0.05, -0.1)
ETAS = (0.0, *EQUAL_TIME_ETAS, *NEAR_ZERO_ETAS)
# The circle of `equal_time.phase.phase_points`. A longer one needs a higher cutoff.
VOLUME, CUTOFF = 7.0, 40
