"""What a user must be told about a fit."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from isinglct.fitting.assignment import RIVAL_MARGIN, Labelling
from isinglct.fitting.profile import SLOPE_STEP, TWO_BARS, Chi2Profile
from isinglct.whole_line import peaks

# The data fix η if all that they allow within two standard deviations lies within so many error bars.
_ALLOWED_BARS = 4.0
# Two masses with no errors allow each η whose χ² is this near to the least, and so only exact solutions.
_EXACT_RISE = 1e-4
_SAME_SOLUTION = 0.04
# m2/m1 is flat at the threshold of level 2. A fit that escapes a warning there has had a large error, so the
# warning must begin four standard deviations away.
_THRESHOLD_RISE = 16.0
# Labellings whose costs differ by less than this are about equally likely.
_TIE = 2.0


def misfit(profile: Chi2Profile, has_errors: bool) -> str:
    data = profile.data
    assumed, verb = ("", "Check") if has_errors else (" for errors of 1%", "Give")
    cause = (
        f"the best, {profile.eta:.3g}, has chi2 = {profile.chi2:.3g}{assumed}, "
        f"and fits level {data.levels[abs(profile.best()[1]).argmax()]} worst"
        if np.all(np.diff(data.masses[data.levels.argsort()]) >= 0)
        else "they do not rise with their levels"
    )
    return f"no eta gives these mass ratios: {cause}. {verb} `errors`, and name the `levels` that you saw"


def looseness(profile: Chi2Profile, error: float, variance: float) -> Iterator[str]:
    is_exact = math.isnan(error)
    eta = profile.eta
    end = profile.etas[-1]
    low, high = profile.allowed(_EXACT_RISE if is_exact else TWO_BARS * variance)
    near = _SAME_SOLUTION * math.hypot(1, eta) if is_exact else _ALLOWED_BARS * error + SLOPE_STEP
    inside = profile.chi2s[(profile.etas > low) & (profile.etas < high)]
    has_two_solutions = not is_exact and np.any(inside > profile.chi2 + TWO_BARS * variance)
    is_wide = low <= profile.etas[0] or max(high - eta, eta - low) > near or error > 1 + abs(eta)
    if is_wide or has_two_solutions:
        yield f"these masses do not fix eta: they allow both {low:.3g} and {high:.3g}. Add a level"
    if end == peaks.highest_eta(2):
        if profile.chi2s[-1] - profile.chi2 <= (_EXACT_RISE if is_exact else _THRESHOLD_RISE * variance):
            yield f"level 2 may be at its threshold, so eta may be anywhere up to {end:.3g}"
    elif high >= end:
        yield f"we know level {profile.data.levels.max()} only up to eta = {end:.3g}, which the data allow"
    if is_exact:
        yield "two masses with no errors give eta no error bar: pass `errors`"


def rivals(labellings: Sequence[Labelling], error: float) -> Iterator[str]:
    """The first labelling is the chosen one. A less likely one matters only if it gives another η."""
    (cost, chosen), *others = labellings
    for other_cost, other in others:
        if other_cost - cost < (RIVAL_MARGIN if abs(other.eta - chosen.eta) > 2 * error else _TIE):
            yield (
                f"we took levels {chosen.data.levels.tolist()}, but {other.data.levels.tolist()} fit too, "
                f"with eta = {other.eta:.3g} and chi2 = {other.chi2:.2g}: pass `levels` if known"
            )
            return
