"""A minimal model at every second Δmax, and how its levels get to their limits."""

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
    """By Δmax, the lowest levels as `raw`, and the extrapolation from there if there is one."""
    *lower, top = model_truncation_sizes(model.delta_max)
    points = {top: _point(model.truncate(top))}
    for size in lower:
        # These serve only the figure, which can do without one that a spurious level spoils.
        with suppress(ConvergenceError):
            points[size] = _point(model.truncate(size))
    return dict(sorted(points.items()))


def beside_its_limits(point: Rows) -> Rows:
    exact = exact_masses(*(point[label].item() for label in "pqrs"))
    columns = {
        "limit": point.get("mass", []),
        "limit_error": point.get("mass_error", []),
        "exact_mass": exact,
    }
    padded = {name: resized(values, len(point["raw"]), np.nan) for name, values in columns.items()}
    return {**point, **padded, "level": numbered(point["raw"]), "mass": point["raw"]}


def _point(model: MinimalModel) -> dict[str, Any]:
    point = {"delta_max": model.delta_max, "raw": model.masses[:_KEPT_LEVELS]}
    return point if model.delta_max < SMALLEST_CONVERGED_DELTA_MAX else point | model.converged().columns()
