"""This module says which peak is which level. It fits the labellings that the scan proposes, and ranks them.

The cost chooses only the labelling. Its η comes from its χ² alone.
"""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.errors import InputError
from isinglct.fitting import costs
from isinglct.fitting.labelling_tuning import TUNED
from isinglct.fitting.profile import Chi2Profile, grid
from isinglct.fitting.scan import proposals
from isinglct.fitting.seen_peaks import SeenPeaks

# To rank the labellings, it is enough to narrow each minimum until χ² beside it is this near.
_RANKING_TOLERANCE = 2.0


class Labelling(NamedTuple):
    """This holds the level of every peak, with 0 for one that is left out, and the fit to the others."""

    levels: Ints
    profile: Chi2Profile
    cost: float


def labellings(masses: Floats, errors: Floats) -> list[Labelling]:
    """Return the best labellings of three or more peaks, cheapest first. Only the first has a precise η.

    It raises InputError if no η matches even two of the peaks.
    """
    proposed = proposals(masses, errors)
    if not proposed:
        raise InputError(
            "no eta gives these mass ratios, even for two of the peaks. "
            "Check `errors`, and name the `levels` that you saw"
        )
    first = _fitted(SeenPeaks(masses, errors, proposed[0].levels))
    ranked = [first]
    # The scan blurs the masses, so it may have overlooked the χ² of its favourite.
    slack = TUNED.scan_slack + first.profile.chi2
    for proposal in proposed[1:]:
        if proposal.cost < proposed[0].cost + slack + rival_margin(first.levels, proposal.levels):
            ranked.append(_fitted(SeenPeaks(masses, errors, proposal.levels)))
    ranked.sort(key=lambda labelling: labelling.cost)
    best, *others = ranked
    precise = Chi2Profile.of(best.profile.data, highest_eta=best.profile.etas[-1])
    return [best._replace(profile=precise), *others]


def rival_margin(chosen: Ints, other: Ints) -> float:
    """Return by how much more other levels may cost than the chosen ones, and still be their rival."""
    # Almost any two peaks fit some η, so a labelling of only two is on offer for every list.
    if np.count_nonzero(other) == 2 and np.count_nonzero(chosen) > 2:
        return TUNED.tie_margin
    return TUNED.rival_margin


def last_offered_etas(levels: Ints) -> Floats:
    """Return, for each level, the highest η at which a peak may be matched to it."""
    etas, places = grid()
    is_offered = costs.is_offered(places)[levels - 1]
    return np.where(is_offered, etas, -np.inf).max(axis=1)


def _fitted(seen: SeenPeaks) -> Labelling:
    """Return the labelling with its fit, and with its cost at the best η."""
    matched = seen.matched()
    profile = Chi2Profile.of(matched, last_offered_etas(matched.levels).min(), _RANKING_TOLERANCE)
    places = profile.places
    of_matches = profile.chi2 + costs.error_costs(matched.joint_errors(places), seen.masses).sum()
    missed_levels = np.setdiff1d(np.arange(1, matched.levels.max()), matched.levels)
    of_missed = costs.missed_costs(places)[missed_levels - 1].sum()
    reach = profile.scale * costs.reach(np.array([profile.eta]), places)
    of_strays = costs.stray_costs(seen.masses[seen.levels == 0], reach).sum()
    return Labelling(seen.levels, profile, float(of_matches + of_missed + of_strays))
