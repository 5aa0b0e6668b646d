"""Build one minimal model, and solve and extrapolate it at every second Δmax."""

from typing import Any

from isinglct.minimal_models.model import MinimalModel
from isinglct.pipeline.job import Job, run
from isinglct.studies.models import model_ladder


def main(job: Job, p: int, q: int, r: int, s: int, delta_max: int) -> None:
    """Store the model's levels as points that are named for their Δmax."""
    labels = {"p": p, "q": q, "r": r, "s": s}
    arrays: dict[str, Any] = {}
    for size, point in model_ladder(MinimalModel.build(p, q, r, s, delta_max)).items():
        arrays |= {f"{size}/{name}": values for name, values in (labels | point).items()}
    job.save(arrays)


if __name__ == "__main__":
    run(main)
