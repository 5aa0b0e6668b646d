"""This module makes one whole fit: it labels the peaks, finds η and its errors, and gathers the doubts."""

from typing import NamedTuple

from isinglct.arrays import Ints
from isinglct.errors import InputError
from isinglct.fitting import doubts
from isinglct.fitting.labelling import Labelling, labellings
from isinglct.fitting.profile import Chi2Profile
from isinglct.fitting.seen_peaks import SeenPeaks
from isinglct.fitting.uncertainty import Uncertainty, uncertainty, variance_from_scatter


class Solution(NamedTuple):
    """This holds the level of every peak, the fit to those that have one, and what the user must be told."""

    levels: Ints
    profile: Chi2Profile
    errors: Uncertainty
    doubts: list[str]


def solve(seen: SeenPeaks, *, has_errors: bool, has_levels: bool) -> Solution:
    """Return the best fit to the peaks. The two flags say whether the user gave their errors and levels.

    A misfit of three or more peaks is a doubt. One of two peaks raises InputError, since their ratio is then
    one that we cannot give at all.
    """
    is_searched = not has_levels and len(seen.masses) > 2
    if is_searched:
        ranked = labellings(seen.masses, seen.errors)
    else:
        ranked = [Labelling(seen.levels, Chi2Profile.of(seen.matched()), cost=0.0)]
    chosen = ranked[0]
    profile = chosen.profile
    variance = 1.0 if has_errors else variance_from_scatter(profile)
    errors = uncertainty(profile, variance)

    clauses: list[str] = []
    if not doubts.is_misfit(profile):
        clauses += doubts.looseness(profile, errors.eta_error, variance)
    elif profile.degrees_of_freedom > 0:
        clauses.append(doubts.misfit(profile, has_errors))
    else:
        raise InputError(doubts.misfit(profile, has_errors))
    if is_searched:
        clauses += doubts.coincidences(seen, has_errors)
        clauses += doubts.left_out(seen, chosen)
        clauses += doubts.rivals(ranked, errors.eta_error)
    else:
        clauses += doubts.coincidences(seen.matched(), has_errors)
        clauses += doubts.counted_from_zero(seen)
    clauses += doubts.vague_levels(profile)
    return Solution(chosen.levels, profile, errors, clauses)
