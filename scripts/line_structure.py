"""Fold the spectral weights at the nodes into the table that `structure_factor` reads."""

from pathlib import Path

from isinglct.continuum.shipped.folding import table_bytes
from isinglct.pipeline.atomic import atomic_file
from isinglct.pipeline.job import Job, run
from isinglct.studies.scattering import stored_methods


def main(job: Job, circles: list[Path], absorbers: list[Path]) -> None:
    """Write table.npz from the stored results of the absorber and the circles."""
    contents = table_bytes(stored_methods(circles, absorbers))
    with atomic_file(job.outputs[0]) as file:
        file.write(contents)


if __name__ == "__main__":
    run(main)
