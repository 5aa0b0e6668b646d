"""S(q, ω) at each η, and for many q at one η."""

from pathlib import Path
from typing import Any

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.scattering import STRUCTURE_COLUMNS, stored_methods, structure_groups


def main(job: Job, windows: list[Path], absorbers: list[Path], settings: dict[str, Any]) -> None:
    methods, (on_grid, at_one_eta), dispersion = (
        stored_methods(windows, absorbers),
        job.outputs,
        settings["dispersion"],
    )
    write_table(
        on_grid, STRUCTURE_COLUMNS, structure_groups(methods, settings["eta"], settings["q"], settings)
    )
    write_table(
        at_one_eta,
        STRUCTURE_COLUMNS,
        structure_groups(methods, [dispersion["eta"]], dispersion["q"], settings),
    )


if __name__ == "__main__":
    run(main)
