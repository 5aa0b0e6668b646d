"""Build one minimal model, and solve and extrapolate it at every second Δmax."""

from isinglct.minimal_models.model import MinimalModel
from isinglct.pipeline.job import Job, run
from isinglct.studies.models import model_ladder


def main(job: Job, p: int, q: int, r: int, s: int, delta_max: int) -> None:
    """The result is stored as points that are named for their Δmax."""
    labels, points = {"p": p, "q": q, "r": r, "s": s}, model_ladder(MinimalModel.build(p, q, r, s, delta_max))
    job.save(
        {f"{size}/{name}": values for size in points for name, values in (labels | points[size]).items()}
    )


if __name__ == "__main__":
    run(main)
