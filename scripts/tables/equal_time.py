"""Write the particles of every equal-time set-up, volume and η."""

from pathlib import Path

from isinglct.pipeline.job import Job, logger, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table

_NO_PARTICLE = "isinglct: eta = %g has no row at volume %g, where no level is a particle: use a larger volume"


def main(job: Job, units: list[Path]) -> None:
    rows = [group for block in units for group in level_rows(read_points([block]))]
    rows.sort(key=lambda group: (group["momentum"], group["cutoff"], group["volume"], -group["eta"]))
    for group in rows:
        if len(group["mass"]) == 0:
            logger.warning(_NO_PARTICLE, group["eta"], group["volume"])
    write_table(job.outputs[0], "momentum cutoff states volume eta level mass c sigma_vev", rows)


if __name__ == "__main__":
    run(main)
