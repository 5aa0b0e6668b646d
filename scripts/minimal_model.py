"""Build one minimal model, and solve and extrapolate it at every second Δmax."""

from typing import Any

from isinglct.minimal_models.kac import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.minimal_models.limit import model_rungs
from isinglct.minimal_models.model import MinimalModel
from isinglct.pipeline.job import Job, run

_KEPT_LEVELS = 8


def main(job: Job, p: int, q: int, r: int, s: int, delta_max: int) -> None:
    """The result is stored as points that are named for their Δmax."""
    model = MinimalModel.build(p, q, r, s, delta_max)
    arrays: dict[str, Any] = {}
    for size in model_rungs(delta_max):
        smaller = model.truncate(size)
        point = {"p": p, "q": q, "r": r, "s": s, "delta_max": size, "raw": smaller.masses[:_KEPT_LEVELS]}
        if size >= SMALLEST_CONVERGED_DELTA_MAX:
            limit = smaller.converged()
            point |= {
                "mass": limit.masses,
                "mass_error": limit.mass_errors,
                "c": limit.c,
                "c_error": limit.c_errors,
                "flag": limit.flags,
            }
        arrays |= {f"{size}/{name}": values for name, values in point.items()}
    job.save(arrays)


if __name__ == "__main__":
    run(main)
