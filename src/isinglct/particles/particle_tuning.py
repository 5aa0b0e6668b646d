"""This module holds every number of the form factors' bars that was set by looking at data."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ParticleTuning:
    """The fit in Δmax has the priors of the masses, so only equal time needs some of its own."""

    # This is the one factor on the bars of the lightcone's form factors. The priors are those of the masses,
    # and a Padé sum is rougher in Δmax than a mass is. benchmarks/bars.py tests the result.
    bar_factor: float = 2.0
    # On a circle, the cutoff moves F_11 by up to about this many times the relative error of m1.
    error_over_that_of_mass: float = 5.0
    # These guesses for each further term, over the last step of F_11, span what was seen up to η = 8.
    cutoff_strengths: tuple[float, ...] = (0.03, 0.1, 0.3, 1.0, 3.0)
    # The values scatter by this share of the steepest of those terms.
    cutoff_scatter: float = 0.01
    # At the momentum n, the circle moves F_11 by this times its distance from the free one, times
    # exp(−√3 m1 L/2)/√n. That was seen at η = 0.
    circle_effect: float = 4e4


TUNED = ParticleTuning()
