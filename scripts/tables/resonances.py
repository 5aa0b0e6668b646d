"""The resonances and the phase shift, and each level's track for the figure."""

from pathlib import Path

from isinglct.continuum.scattering import PHASE_COLUMNS, RESONANCE_COLUMNS
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.scattering import TRACK_COLUMNS, stored_methods, stored_scatterings, track_rows


def main(job: Job, windows: list[Path], absorbers: list[Path], rapidity_step: float) -> None:
    methods, (resonances, phase_shifts, tracks) = stored_methods(windows, absorbers), job.outputs
    results = {eta: methods.scattering(eta) for eta in stored_scatterings(windows)}
    write_table(resonances, RESONANCE_COLUMNS, (result.resonance_columns() for result in results.values()))
    phases = (result.quoted_phases(step=rapidity_step) for result in results.values())
    write_table(phase_shifts, PHASE_COLUMNS, phases)
    write_table(tracks, TRACK_COLUMNS, track_rows(results))


if __name__ == "__main__":
    run(main)
