"""Collect the peaks above the threshold into the table that `fit_masses` reads."""

from pathlib import Path

from isinglct.continuum.peak_nodes import peaks_text
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.job import Job, run
from isinglct.studies.scattering import stored_methods


def main(job: Job, windows: list[Path], absorbers: list[Path]) -> None:
    """Write peaks.json from the stored results of the three methods."""
    methods = stored_methods(windows, absorbers)
    write_text(job.outputs[0], peaks_text(methods))


if __name__ == "__main__":
    run(main)
