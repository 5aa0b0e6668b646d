"""Write the tables of S(q, ω): at each η, and for many q at one η."""

from pathlib import Path
from typing import Any

from isinglct.continuum.shipped.table import shipped_weights
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.scattering import stored_methods
from isinglct.studies.structure import STRUCTURE_COLUMNS, structure_groups


def main(job: Job, windows: list[Path], absorbers: list[Path], settings: dict[str, Any]) -> None:
    """Write structure_factor.csv and dispersion.csv. `settings` is the config's `structure_factor`."""
    structure_file, dispersion_file = job.outputs
    if settings["source"] == "shipped":
        weights_at = shipped_weights
    else:
        weights_at = stored_methods(windows, absorbers).spectral_weights

    on_grid = structure_groups(weights_at, settings["eta"], settings["q"], settings)
    write_table(structure_file, STRUCTURE_COLUMNS, on_grid)

    dispersion = settings["dispersion"]
    at_one_eta = structure_groups(weights_at, [dispersion["eta"]], dispersion["q"], settings)
    write_table(dispersion_file, STRUCTURE_COLUMNS, at_one_eta)


if __name__ == "__main__":
    run(main)
