"""Mass ratios and c_i against ⟨σ⟩/η², which need no knowledge of ⟨σ⟩(η)."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import numbered, write_table


def main(job: Job, observables: list[Path], delta_max: int, vev: float) -> None:
    rows = (
        {
            **point,
            "delta_max": delta_max,
            "vev_ratio": vev / eta**2,
            "level": numbered(point["mass"]),
            "mass_ratio": point["mass"] / point["mass"][0],
        }
        for eta, point in read_points(observables).items()
    )
    write_table(job.outputs[0], "delta_max vev_ratio level mass_ratio c stable caveat", rows)


if __name__ == "__main__":
    run(main)
