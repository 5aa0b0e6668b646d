"""This module sets the η and the truncations of the checks. No config changes them, or the verdict."""

PAPER_DELTA_MAX = 36
# These are the momentum, the cutoff and the volume of boosted equal time.
EQUAL_TIME_SETUP = (14, 44, 6.0)
EQUAL_TIME_ETAS = (-0.5, -2.0, -4.0)

CONVERGED_DELTA_MAX = 48
REST_FRAME_CUTOFF = 36
HIGH_TEMPERATURE_ETAS = (0.1, 0.25, 0.5, 0.75, 1.0)
AMPLITUDE_ETAS = (-1.0, -2.0)
MAGNETIZATION_ETA = -1.5
# Equal time gives the amplitude of ε at η = 0 as the mean of its values at plus and minus this η.
EPSILON_STEP = 0.02
# The shipped table has no node at any of these.
FAR_ABOVE_ETAS = (1.5, 2.0, 3.0, 12.0)
# These reach all levels of the shipped table.
FAR_BELOW_ETAS = (-0.5, -3.0, -4.0, -5.0, -9.0)
_NEAR_AND_BELOW_TC = (*AMPLITUDE_ETAS, MAGNETIZATION_ETA, EPSILON_STEP, -EPSILON_STEP)
REST_FRAME_ETAS = (*FAR_ABOVE_ETAS, *HIGH_TEMPERATURE_ETAS, *_NEAR_AND_BELOW_TC)
CONVERGED_ETAS = (0.0, *HIGH_TEMPERATURE_ETAS, *AMPLITUDE_ETAS, *FAR_BELOW_ETAS)

# Equal time gives the phase shift on a circle of this length. A longer one needs a higher cutoff.
PHASE_VOLUME = 7.0
PHASE_CUTOFF = 40
PHASE_ETAS = (-0.5, -1.0, -2.0)
CONTINUUM_ETAS = (0.0, *PHASE_ETAS)
# Here both the absorber and the fitted phase give a resonance's width.
BOTH_WIDTHS_ETAS = (-0.5, -1.0)
# Here both the absorber and the circles give the spectral density.
BOTH_DENSITIES_ETA = 0.25
# Here the circles see a free fermion.
FREE_ETA = 100.0
SUM_RULE_ETAS = (FREE_ETA, BOTH_DENSITIES_ETA, *CONTINUUM_ETAS, -5.0)
SHIPPED_PEAK_ETAS = (BOTH_DENSITIES_ETA, *CONTINUUM_ETAS, -5.0)
SHIPPED_STRUCTURE_ETAS = (FREE_ETA, BOTH_DENSITIES_ETA, *CONTINUUM_ETAS)
WINDOW_ETAS = (*CONTINUUM_ETAS, BOTH_DENSITIES_ETA, FREE_ETA)

# Both methods give F_11 at these η. Its momentum transfers are in units of m1².
BOTH_FORM_FACTORS_ETAS = (0.5, -0.5)
FORM_FACTOR_TRANSFERS = (-0.1, -0.3, -1.0, -2.0, -3.0, -5.0)
LIGHTCONE_PARTICLE_ETAS = (0.0, *BOTH_FORM_FACTORS_ETAS)
# Here the lightest particle is nearly the free fermion.
WEAK_COUPLING_ETA = 4.0
CIRCLE_PARTICLE_ETAS = (WEAK_COUPLING_ETA, *BOTH_FORM_FACTORS_ETAS)

# Here the published series for the free energy converge.
FREE_ENERGY_ETAS = (-6.0, -0.4, 0.4, 6.0)
# Below this η they also set the size of our bar.
CALIBRATED_BELOW = -5.0
# These are η, the length and the momentum of circles on which the field is far too weak to be seen.
FREE_CIRCLES = ((-1e4, 2e-4, 0), (1e4, 2e-4, 1))
CONFORMAL_LENGTH = 1e-4
CIRCLE_LEVELS = 12
E8_LENGTH = 2.0
# These are η, the length, and the number of particles whose masses that length does not move.
LONG_CIRCLES = ((-2.0, 7.0, 3), (-0.5, 7.0, 2), (2.0, 8.0, 1))

MODEL_DELTA_MAX = 28
# A model M(p,q) that is deformed by the primary (r,s) has the labels (p, q, r, s).
E7 = (4, 5, 1, 2)
LEE_YANG = (2, 5, 1, 2)
MODELS = (E7, LEE_YANG)
