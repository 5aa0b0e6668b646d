"""This module solves a minimal model at every second Δmax, to show how its levels get to their limits."""

from contextlib import suppress
from typing import Any

import numpy as np

from isinglct.errors import ConvergenceError
from isinglct.extrapolation.quantities import resized
from isinglct.minimal_models.kac import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.minimal_models.model import MinimalModel
from isinglct.minimal_models.particles import model_truncation_sizes
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references.integrable import exact_masses

_KEPT_LEVELS = 8


def model_ladder(model: MinimalModel) -> dict[int, dict[str, Any]]:
    """Return, by Δmax, the lowest masses as `raw`, and the columns of any extrapolation from there."""
    *lower, top = model_truncation_sizes(model.delta_max)
    points = {top: _point(model.truncate(top))}
    for size in lower:
        # These serve only the figure, which can do without one that a spurious level spoils.
        with suppress(ConvergenceError):
            points[size] = _point(model.truncate(size))
    return dict(sorted(points.items()))


def beside_its_limits(point: Rows) -> Rows:
    """Return rows of the raw masses at one stored truncation, beside the extrapolated and the exact ones."""
    raw = point["raw"]
    labels = [point[name].item() for name in ("p", "q", "r", "s")]
    columns = {
        "limit": point.get("mass", []),
        "limit_error": point.get("mass_error", []),
        "exact_mass": exact_masses(*labels),
    }
    padded = {name: resized(values, len(raw), np.nan) for name, values in columns.items()}
    return {**point, **padded, "level": numbered(raw), "mass": raw}


def _point(model: MinimalModel) -> dict[str, Any]:
    """Return a model's lowest masses as `raw`, and its extrapolation if its Δmax is large enough."""
    point = {"delta_max": model.delta_max, "raw": model.masses[:_KEPT_LEVELS]}
    if model.delta_max < SMALLEST_CONVERGED_DELTA_MAX:
        return point
    return point | model.converged().columns()
