"""Write mass ratios and c_i against ⟨σ⟩/η², which need no knowledge of ⟨σ⟩(η)."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.sweeps import mass_ratios


def main(job: Job, observables: list[Path], delta_max: int) -> None:
    rows = ({"delta_max": delta_max, **mass_ratios(*point)} for point in read_points(observables).items())
    write_table(job.outputs[0], "delta_max vev_ratio level mass_ratio c stable caveat", rows)


if __name__ == "__main__":
    run(main)
