"""This module words what a user must be told about a fit. Each doubt is one clause of a warning."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.special import chdtrc

from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.fitting import costs
from isinglct.fitting.labelling import Labelling, last_offered_etas, rival_margin
from isinglct.fitting.labelling_tuning import TUNED
from isinglct.fitting.profile import Chi2Profile
from isinglct.fitting.seen_peaks import SeenPeaks
from isinglct.fitting.uncertainty import SLOPE_STEP, TWO_BARS
from isinglct.whole_line import peaks

# A fit whose χ² is less probable than this is a misfit.
_LEAST_PROBABILITY = 1e-3
# The data fix η if all that they allow within two standard deviations lies within so many error bars.
_ALLOWED_BARS = 4.0
# Two masses with no errors allow each η whose χ² is this near to the least, and so only exact solutions.
_EXACT_RISE = 1e-4
_SAME_SOLUTION = 0.04
# m2/m1 is flat at the threshold of level 2. A fit that escapes a warning there has had a large error, so the
# warning must begin four standard deviations away.
_THRESHOLD_RISE = 16.0


def is_misfit(profile: Chi2Profile) -> bool:
    """Say whether even the least χ² is improbably large."""
    freedom = max(profile.degrees_of_freedom, 1)
    return bool(chdtrc(freedom, profile.chi2) < _LEAST_PROBABILITY)


def misfit(profile: Chi2Profile, has_errors: bool) -> str:
    """Return the message for a misfit, with its likeliest cause and the fix."""
    data = profile.data
    in_order_of_level = data.masses[data.levels.argsort()]
    if np.any(np.diff(in_order_of_level) < 0):
        return "no eta gives these mass ratios: they do not rise with their levels. Check `levels`"
    quality = f"chi2 = {profile.chi2:.3g}"
    if not has_errors:
        quality += " for errors of 1%"
    if profile.eta >= profile.etas[-1] - SLOPE_STEP and not _ends_with_level_2(profile):
        fix = "Leave that peak out, by giving it the level 0"
        if profile.degrees_of_freedom == 0:
            fix = "Give a lower peak in its place"
        return (
            f"we know level {_first_level_to_end(profile)} only up to eta = {profile.etas[-1]:.3g}, and the "
            f"best fit lies at that end, with {quality}. {fix}"
        )
    fix = "Check `errors`" if has_errors else "Give `errors`"
    worst = data.levels[abs(profile.residuals).argmax()]
    return (
        f"no eta gives these mass ratios: the best, {profile.eta:.3g}, has {quality}, "
        f"and fits level {worst} worst. {fix}, and name the `levels` that you saw"
    )


def looseness(profile: Chi2Profile, eta_error: float, variance: float) -> Iterator[str]:
    """Yield the reasons why η may lie further off than its bar says. That bar is NaN if there is none."""
    has_bar = not math.isnan(eta_error)
    rise = TWO_BARS * variance if has_bar else _EXACT_RISE
    low, high = profile.allowed(rise)
    if not _fixes_eta(profile, eta_error, rise):
        yield f"these masses do not fix eta: they allow both {low:.3g} and {high:.3g}. Add a level"
    end = profile.etas[-1]
    if _ends_with_level_2(profile):
        threshold_rise = _THRESHOLD_RISE * variance if has_bar else _EXACT_RISE
        if profile.chi2s[-1] - profile.chi2 <= threshold_rise:
            yield f"level 2 may be at its threshold, so eta may be anywhere up to {end:.3g}"
    elif high >= end:
        yield f"we know level {_first_level_to_end(profile)} only up to eta = {end:.3g}, which the data allow"
    if not has_bar:
        yield "two masses with no errors give eta no error bar: pass `errors`"


def _fixes_eta(profile: Chi2Profile, eta_error: float, rise: float) -> bool:
    """Say whether the η within this rise of χ² form one short range around the best."""
    eta = profile.eta
    low, high = profile.allowed(rise)
    if low <= profile.etas[0]:
        return False
    farthest = max(high - eta, eta - low)
    if math.isnan(eta_error):
        return farthest <= _SAME_SOLUTION * math.hypot(1, eta)
    between = profile.chi2s[(profile.etas > low) & (profile.etas < high)]
    has_two_solutions = np.any(between > profile.chi2 + rise)
    is_wide = farthest > _ALLOWED_BARS * eta_error + SLOPE_STEP or eta_error > 1 + abs(eta)
    return not (has_two_solutions or is_wide)


def _ends_with_level_2(profile: Chi2Profile) -> bool:
    """Say whether the profile ends because level 2 unbinds, which is physics and no limit of our table."""
    return math.isclose(profile.etas[-1], peaks.highest_eta(2))


def _first_level_to_end(profile: Chi2Profile) -> int:
    """Return the level that sets the highest η of the profile."""
    levels = profile.data.levels
    end = profile.etas[-1]
    ending = [level for level in levels.tolist() if peaks.highest_eta(level) == end]
    if ending:
        return max(ending)
    return int(levels[last_offered_etas(levels).argmin()])


def vague_levels(profile: Chi2Profile) -> Iterator[str]:
    """Yield a clause for each fitted peak whose level has no known place at the best η."""
    is_offered = costs.is_offered(profile.places)[:, 0]
    for mass, level in zip(profile.data.masses, profile.data.levels, strict=True):
        if not is_offered[level - 1]:
            yield f"we hardly know the place of level {level} at this eta, so it does not explain {mass:g}"


def coincidences(seen: SeenPeaks, has_errors: bool) -> Iterator[str]:
    """Yield a clause for each two peaks that are equal, or nearer to each other than the given errors."""
    for lower, upper in pairwise(np.argsort(seen.masses)):
        tolerance = max(seen.errors[lower], seen.errors[upper]) if has_errors else 0.0
        if seen.masses[upper] - seen.masses[lower] <= tolerance:
            pair = f"{seen.masses[lower]:g} and {seen.masses[upper]:g}"
            yield f"the peaks {pair} coincide within their errors: if they are one peak, give it once"


def counted_from_zero(seen: SeenPeaks) -> Iterator[str]:
    """Yield a clause if the given levels are 0, 1, 2 and so on, and fit as well when counted from 1."""
    in_order_of_mass = seen.levels[np.argsort(seen.masses)]
    if not np.array_equal(in_order_of_mass, np.arange(len(seen.levels))):
        return
    raised = Chi2Profile.of(seen._replace(levels=seen.levels + 1))
    if not is_misfit(raised):
        yield f"level 0 leaves {seen.masses.min():g} out, but it fits as level 1: count the levels from 1"


def left_out(seen: SeenPeaks, chosen: Labelling) -> Iterator[str]:
    """Yield clauses that name the peaks to which the chosen labelling gives no level."""
    profile = chosen.profile
    unmatched = np.sort(seen.masses[chosen.levels == 0])
    if len(unmatched) == 0:
        return
    every_level = peaks.places(np.array([profile.eta]), LEVELS_BEYOND)
    highest_known = profile.scale * np.nanmax(every_level.masses)
    strays = unmatched[unmatched <= highest_known]
    too_high = unmatched[unmatched > highest_known]
    if len(strays):
        yield f"no level is left for {_listed(strays)}, which the fit takes for stray and gives the level 0"
    if len(too_high):
        yield f"we can predict no peak as high as {_listed(too_high)} at this eta, so the fit leaves that out"
    if profile.degrees_of_freedom == 0:
        yield "only two peaks are left, and almost any two fit some eta: check `errors`, or pass `levels`"


def _listed(masses: Iterable[float]) -> str:
    return ", ".join(f"{mass:g}" for mass in masses)


def rivals(ranked: Sequence[Labelling], eta_error: float) -> Iterator[str]:
    """Yield a clause for the best rival of the chosen labelling, which is the first, if it has one."""
    chosen, *others = ranked
    for other in others:
        gives_the_same_eta = abs(other.profile.eta - chosen.profile.eta) <= 2 * eta_error
        margin = TUNED.tie_margin if gives_the_same_eta else rival_margin(chosen.levels, other.levels)
        if other.cost - chosen.cost < margin:
            yield (
                f"we took levels {chosen.levels.tolist()}, but {other.levels.tolist()} fit too, with "
                f"eta = {other.profile.eta:.3g} and chi2 = {other.profile.chi2:.2g}: pass `levels` if known"
            )
            return
