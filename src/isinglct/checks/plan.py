"""What the checks need from the workflow. It does not depend on the config, so neither does their verdict."""

PAPER_DELTA_MAX = 36
# Momentum, cutoff and volume.
EQUAL_TIME_SETUP = (14, 44, 6.0)
EQUAL_TIME_ETAS = (-0.5, -2.0, -4.0)

CONVERGED_DELTA_MAX = 48
REST_FRAME_CUTOFF = 36
HIGH_TEMPERATURE_ETAS = (0.1, 0.25, 0.5, 0.75, 1.0)
AMPLITUDE_ETAS = (-1.0, -2.0)
MAGNETIZATION_ETA = -1.5
EPSILON_STEP = 0.02
# For the shipped table, which has no node at any of the first. The second reach all of its levels.
FAR_ABOVE_ETAS, FAR_BELOW_ETAS = (1.5, 2.0, 3.0, 12.0), (-0.5, -3.0, -4.0, -5.0, -9.0)
_NEAR_AND_BELOW_TC = (*AMPLITUDE_ETAS, MAGNETIZATION_ETA, EPSILON_STEP, -EPSILON_STEP)
REST_FRAME_ETAS = (*FAR_ABOVE_ETAS, *HIGH_TEMPERATURE_ETAS, *_NEAR_AND_BELOW_TC)
CONVERGED_ETAS = (0.0, *HIGH_TEMPERATURE_ETAS, *AMPLITUDE_ETAS, *FAR_BELOW_ETAS)

# The equal-time phase shift, and its circle. A longer one needs a higher cutoff.
PHASE_ETAS, PHASE_VOLUME, PHASE_CUTOFF = (-0.5, -1.0, -2.0), 7.0, 40
CONTINUUM_ETAS = (0.0, *PHASE_ETAS)
# Where the absorber meets the fitted phase, where it meets the circles, and where those see a free fermion.
BOTH_WIDTHS_ETAS, BOTH_DENSITIES_ETA, FREE_ETA = (-0.5, -1.0), 0.25, 100.0
SUM_RULE_ETAS = (FREE_ETA, BOTH_DENSITIES_ETA, *CONTINUUM_ETAS, -5.0)
SHIPPED_PEAK_ETAS = (BOTH_DENSITIES_ETA, *CONTINUUM_ETAS, -5.0)
WINDOW_ETAS = (*CONTINUUM_ETAS, BOTH_DENSITIES_ETA, FREE_ETA)

MODEL_DELTA_MAX = 28
E7, LEE_YANG = (4, 5, 1, 2), (2, 5, 1, 2)
