"""Write the tables of S(q, ω): at each η, and for many q at one η."""

from pathlib import Path
from typing import Any

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.scattering import STRUCTURE_COLUMNS, stored_methods, structure_groups


def main(job: Job, windows: list[Path], absorbers: list[Path], settings: dict[str, Any]) -> None:
    """Write structure_factor.csv and dispersion.csv. `settings` is the config's `structure_factor`."""
    structure_file, dispersion_file = job.outputs
    methods = stored_methods(windows, absorbers)

    on_grid = structure_groups(methods, settings["eta"], settings["q"], settings)
    write_table(structure_file, STRUCTURE_COLUMNS, on_grid)

    dispersion = settings["dispersion"]
    at_one_eta = structure_groups(methods, [dispersion["eta"]], dispersion["q"], settings)
    write_table(dispersion_file, STRUCTURE_COLUMNS, at_one_eta)


if __name__ == "__main__":
    run(main)
