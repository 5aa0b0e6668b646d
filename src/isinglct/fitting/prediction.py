"""This module lists the peaks that a fit predicts, and adds the error of the fit to their bars."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.fitting.profile import Chi2Profile
from isinglct.fitting.uncertainty import Uncertainty
from isinglct.whole_line import peaks, table
from isinglct.whole_line.table import Columns

PEAK_QUANTITIES = ("mass", "width", "intensity")
_PEAK_COLUMNS = (
    "level",
    "mass",
    "mass_error",
    "width",
    "width_error",
    "intensity",
    "intensity_error",
    "kind",
)

# For an η and a scale, it gives columns with one row for each level, from level 1 upwards.
Predictor = Callable[[float, float], Columns]


def peak_columns(eta: float, scale: float) -> Columns:
    """Return the columns of `MassFit.peaks` at these couplings, with our own bars only."""
    stable = table.point(eta)
    intensities = stable.sigma.squared().times(1 / stable.mass.value)
    intensities = intensities.times(1 / intensities.value[0])
    rows: list[tuple[Any, ...]] = []
    for index in range(len(stable)):
        mass = stable.mass.at(index).times(scale)
        rows.append((index + 1, *mass, 0.0, 0.0, *intensities.at(index), "stable"))

    lightest = scale * stable.mass.value[0]
    while node := peaks.resonance(len(rows) + 1, eta):
        sizes = lightest * np.array([node.ratio, node.ratio_error, node.width, node.width_error])
        kind = "faint" if node.faint > 1 / 2 else "resonance"
        rows.append((len(rows) + 1, *sizes, node.intensity, node.intensity_error, kind))
    columns = zip(*rows, strict=True)
    return {name: np.array(column) for name, column in zip(_PEAK_COLUMNS, columns, strict=True)}


def with_error_of_fit(
    predict: Predictor, dimensions: Mapping[str, float], profile: Chi2Profile, errors: Uncertainty
) -> Columns:
    """Return the prediction at the best fit, with the error of the fit in its bars.

    `dimensions` names the columns that have bars, with the power of the scale that each goes like.

    A slope would miss a width that has a minimum at the best η. So the part of a bar that is due to η is half
    of the larger change over two bars of η, to either side.
    """
    best = predict(profile.eta, profile.scale)
    if math.isnan(errors.eta_error):
        return best | {f"{name}_error": np.full(len(best[name]), np.nan) for name in dimensions}
    sides = [predict(eta, scale) for eta, scale in _two_bars_away(profile, errors.eta_error)]
    for name, power in dimensions.items():
        changes = [_change(best[name], side[name]) for side in sides]
        from_eta = np.max(changes, axis=0) / 2
        from_scale = power * best[name] * errors.log_scale_error
        from_fit = np.hypot(from_eta, from_scale)
        best[f"{name}_error"] = np.hypot(best[f"{name}_error"], from_fit)
    return best


def _two_bars_away(profile: Chi2Profile, eta_error: float) -> list[tuple[float, float]]:
    """Return η and the best scale two bars below the best η, and two above, or at the ends of the profile."""
    shifted = profile.eta + 2 * eta_error * np.array([-1, 1])
    etas = np.clip(shifted, profile.etas[0], profile.etas[-1])
    scales, _ = profile.data.fitted_scale(profile.data.places(etas))
    return list(zip(etas.tolist(), scales.tolist(), strict=True))


def _change(best: Floats, other: Floats) -> Floats:
    """Return how far each level's value has moved. It is 0 for a level that the other side lacks."""
    shared = min(len(best), len(other))
    change = np.zeros(len(best))
    change[:shared] = abs(other[:shared] - best[:shared])
    return change
