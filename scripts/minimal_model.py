"""Build one minimal model, and solve and extrapolate it at every second Δmax."""

from contextlib import suppress
from typing import Any

from isinglct.errors import ConvergenceError
from isinglct.minimal_models.kac import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.minimal_models.limit import model_rungs
from isinglct.minimal_models.model import MinimalModel
from isinglct.pipeline.job import Job, run

_KEPT_LEVELS = 8


def main(job: Job, p: int, q: int, r: int, s: int, delta_max: int) -> None:
    """The result is stored as points that are named for their Δmax."""
    model = MinimalModel.build(p, q, r, s, delta_max)
    *lower, top = model_rungs(delta_max)
    points = {top: _point(model.truncate(top))}
    for size in lower:
        # These serve only the figure, which can do without one that a spurious level spoils.
        with suppress(ConvergenceError):
            points[size] = _point(model.truncate(size))
    labels = {"p": p, "q": q, "r": r, "s": s}
    job.save(
        {
            f"{size}/{name}": values
            for size in sorted(points)
            for name, values in (labels | points[size]).items()
        }
    )


def _point(model: MinimalModel) -> dict[str, Any]:
    point = {"delta_max": model.delta_max, "raw": model.masses[:_KEPT_LEVELS]}
    if model.delta_max < SMALLEST_CONVERGED_DELTA_MAX:
        return point
    limit = model.converged()
    return point | {
        "mass": limit.masses,
        "mass_error": limit.mass_errors,
        "c": limit.c,
        "c_error": limit.c_errors,
        "flag": limit.flags,
    }


if __name__ == "__main__":
    run(main)
