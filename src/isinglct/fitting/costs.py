"""This module gives the prices of a labelling of peaks. Each is −2 ln of a probability, as χ² is.

A labelling pays for each peak that it matches to a level, for each peak that it calls stray, and for each
level below its highest that it says was missed.
"""

import numpy as np

from isinglct.arrays import Bools, Floats
from isinglct.continuum.verified import HIGHEST_ABSORBER_ETA, REACH
from isinglct.fitting.labelling_tuning import TUNED
from isinglct.whole_line.peaks import Places


def is_offered(places: Places) -> Bools:
    """Say for each [level, η] whether we know the level's place well enough to match a peak to it."""
    return np.isfinite(places.masses) & (places.errors <= TUNED.largest_bar * places.masses[0])


def error_costs(errors: Floats, all_masses: Floats) -> Floats:
    """Return what a matched peak with each of these errors pays beyond its χ².

    This is the normalization of its Gaussian, against the range in which a stray peak may lie. Without it, a
    level whose place we know poorly would explain anything for free.
    """
    stray_range = TUNED.stray_range * np.median(all_masses)
    return 2 * np.log(np.sqrt(2 * np.pi) * errors / stray_range)


def missed_costs(places: Places) -> Floats:
    """Return the price of missing each [level, η]. A level that is not offered costs nothing."""
    discount = places.faint * (TUNED.missed_cost - TUNED.missed_faint_cost)
    return np.where(is_offered(places), TUNED.missed_cost - discount, 0.0)


def reach(etas: Floats, places: Places) -> Floats:
    """Return the mass at each η, in units h = 1, above which a peak without a level is no surprise.

    That is where our table of peaks ends. Far below Tc its levels run out sooner, but the reach stays, or a
    very negative η would excuse nearly every peak.
    """
    lightest = places.masses[0]
    second = places.masses[1]
    return np.where(etas > HIGHEST_ABSORBER_ETA, lightest + second, REACH * lightest)


def stray_costs(masses: Floats, reaches: Floats) -> Floats:
    """Return the price of giving no level to each [peak, η]. `reaches` are in the unit of the masses."""
    return np.where(masses[:, None] > reaches, 0.0, TUNED.stray_cost)
