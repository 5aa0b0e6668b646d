"""Write the equal-time rest frame at an infinite cutoff and volume, with error bars."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table
from isinglct.vacuum.phase_name import phase_of


def main(job: Job, limits: list[Path], cutoff: int) -> None:
    rows = (
        {**group, "phase": phase_of(group["eta"])} for group in level_rows(read_points(limits), cutoff=cutoff)
    )
    values = (f"{name} {name}_error" for name in ("mass", "c", "sigma", "epsilon", "sigma_vev"))
    write_table(job.outputs[0], f"cutoff eta phase level {' '.join(values)}", rows)


if __name__ == "__main__":
    run(main)
