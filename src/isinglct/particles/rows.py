"""This module makes the rows of `form_factor` and `lightest_particle` at one η, from either method."""

import math
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Protocol

import numpy as np

from isinglct.arrays import Bools, Floats
from isinglct.errors import AccuracyWarning, InputError
from isinglct.numerics.estimate import Estimate
from isinglct.particles.circle_form_factor import CircleSetup, circle_form_factor, usual_setup
from isinglct.particles.pole_series import PoleSeries, evenly_in_z
from isinglct.particles.ranges import HIGHEST_LIGHTCONE_ETA, VERIFIED, is_verified, method_at
from isinglct.whole_line import table

FORM_FACTOR_COLUMNS = "eta a b s form_factor form_factor_error method flag"
PARTICLE_COLUMNS = "eta slope slope_error g111 g111_error g112 g112_error method flag"
# The lightcone's F_11 is continued from so many points, down to this s.
_SERIES_TRANSFERS = evenly_in_z(lowest=-6.0, count=24)
# Beyond this η, the field's effect on F_11 drowns in the solver's residual. It falls like η^(−15/4), and
# each further order in the field is smaller by that factor too.
_LARGEST_SOLVED_ETA = 8.0
# That next order is less than this share there. It is 15% in g111 at η = 2, and so 0.1% at 8.
_NEXT_ORDER = 0.003
# A coupling whose bar is a larger share of it than this is not listed.
_LARGEST_RELATIVE_BAR = 1 / 3


class FormFactors(Protocol):
    """This is what each method gives at one η."""

    def at(self, a: int, b: int, s: Floats) -> tuple[Estimate, Bools]:
        """Return F_ab at each s, and for each whether its fit is poor."""


class EqualTimeFormFactor:
    """This is F_11 from equal time at one η: the series through the values `solved` at a circle's `s`.

    Far above Tc those are the values at a lower η, from which the series scales the field's effect.
    """

    def __init__(self, eta: float, s: Floats, solved: Estimate) -> None:
        self.s = s
        self.solved = solved
        factor = (_LARGEST_SOLVED_ETA / max(eta, _LARGEST_SOLVED_ETA)) ** (15 / 4)
        strength = Estimate(factor, _NEXT_ORDER * factor * (1 - factor))
        self.series = PoleSeries(s, solved, _mass_ratios(eta), strength)

    @classmethod
    def solve(cls, eta: float, setup: CircleSetup | None = None) -> "EqualTimeFormFactor":
        """Solve the circle for this η."""
        solved_eta = min(eta, _LARGEST_SOLVED_ETA)
        lightest = table.point(solved_eta).mass.at(0)
        return cls(eta, *circle_form_factor(solved_eta, lightest, setup or usual_setup(eta)))

    @property
    def values(self) -> Estimate:
        """Return F_11 at the circle's own momentum transfers."""
        is_scaled = self.series.strength.value < 1
        return self.series.at(self.s) if is_scaled else self.solved

    def at(self, a: int, b: int, s: Floats) -> tuple[Estimate, Bools]:
        """Return F_11 at each s, and that no fit is poor. The levels must both be 1."""
        return self.series.at(s), np.zeros(len(s), bool)


def known_levels(eta: float) -> int:
    """Return among how many of the lowest levels the form factors are known at this η."""
    if method_at(eta) == "equal_time":
        return 1
    return len(table.point(eta))


def check_levels(eta: float, a: int, b: int) -> None:
    """Raise InputError unless the form factor between these levels is known at this η."""
    if max(a, b) <= known_levels(eta):
        return
    if method_at(eta) == "equal_time":
        fix = f"use levels=(1, 1), or eta <= {HIGHEST_LIGHTCONE_ETA:g}"
        raise InputError(f"at eta = {eta:g} only the lightest particle's form factor is known: {fix}")
    raise InputError(
        f"level {max(a, b)} is not stable at eta = {eta:g}: use levels from 1 to {known_levels(eta)}"
    )


def form_factor_rows(form_factors: FormFactors, eta: float, a: int, b: int, s: Floats) -> dict[str, Any]:
    """Return the `FORM_FACTOR_COLUMNS` for one pair of levels, with an entry for each s."""
    values, is_poor = form_factors.at(a, b, s)
    is_loose = table.point(eta).flags[max(a, b) - 1] == "near_threshold"
    flags = np.where(is_poor, "poor_fit", "near_threshold" if is_loose else "ok")
    flags = np.where(is_verified(a, b, s), flags, "unverified")
    labels = {"eta": np.full(len(s), eta), "a": a, "b": b, "s": s}
    return {**labels, **values.named("form_factor"), "method": method_at(eta), "flag": flags}


def warn_if_unverified(groups: Iterable[Mapping[str, Any]]) -> None:
    """Warn once if any of these rows of form factors lies outside the range that was verified."""
    if any("unverified" in group["flag"] for group in groups):
        advice = f"a form factor that is flagged unverified may be many bars off: {VERIFIED}"
        warnings.warn(advice, AccuracyWarning, stacklevel=3)


def particle_row(form_factors: FormFactors, eta: float) -> dict[str, Any]:
    """Return the `PARTICLE_COLUMNS` at one η. Where a coupling is NaN, the flag says why."""
    if isinstance(form_factors, EqualTimeFormFactor):
        series = form_factors.series
        method = "equal_time"
    else:
        values, _ = form_factors.at(1, 1, _SERIES_TRANSFERS)
        series = PoleSeries(_SERIES_TRANSFERS, values, _mass_ratios(eta))
        method = "lightcone"
    row: dict[str, Any] = {"eta": eta, **series.slope().named("slope")}
    flags = []
    for level in (1, 2):
        name = f"g11{level}"
        row |= Estimate(math.nan, math.nan).named(name)
        if level > len(series.masses):
            flags.append(f"no_level_{level}")
            continue
        coupling = _coupling(series, eta, level)
        if coupling.error < _LARGEST_RELATIVE_BAR * coupling.value:
            row |= coupling.named(name)
        else:
            flags.append(f"{name}_unresolved")
    return row | {"method": method, "flag": "+".join(flags) or "ok"}


def _coupling(series: PoleSeries, eta: float, level: int) -> Estimate:
    """Return g_11k = 2π |residue of F_11 at level k| / ⟨0|Θ|k⟩, with its bar."""
    residue = series.residue(level)
    c = table.point(eta).c.at(level - 1)
    amplitude = math.sqrt(math.pi * c.value / 6) * series.masses[level - 1] ** 2
    coupling = 2 * math.pi * abs(residue.value) / amplitude
    return Estimate(coupling, coupling * math.hypot(residue.error / residue.value, c.error / (2 * c.value)))


def _mass_ratios(eta: float) -> Floats:
    masses = table.point(eta).mass.value
    return masses / masses[0]
