"""Write the tables of the resonances and the phase shift, and each level's track for the figure."""

from pathlib import Path

from isinglct.continuum.scattering import PHASE_COLUMNS, RESONANCE_COLUMNS
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.scattering import TRACK_COLUMNS, stored_methods, stored_scatterings, track_rows


def main(job: Job, windows: list[Path], absorbers: list[Path], rapidity_step: float) -> None:
    """Write resonances.csv, phase_shifts.csv and resonance_tracks.csv, for each η that has a window."""
    resonance_file, phase_file, track_file = job.outputs
    methods = stored_methods(windows, absorbers)
    results = {eta: methods.scattering(eta) for eta in stored_scatterings(windows)}

    resonances = (result.resonance_columns() for result in results.values())
    write_table(resonance_file, RESONANCE_COLUMNS, resonances)
    phases = (result.quoted_phases(step=rapidity_step) for result in results.values())
    write_table(phase_file, PHASE_COLUMNS, phases)
    write_table(track_file, TRACK_COLUMNS, track_rows(results))


if __name__ == "__main__":
    run(main)
