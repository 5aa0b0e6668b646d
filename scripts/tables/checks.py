"""Our values beside the published and the exact ones."""

import warnings
from pathlib import Path

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.api.state import stored_states
from isinglct.checks import (
    algorithms,
    continuum,
    high_temperature,
    integrability,
    magnetization,
    minimal_models,
    paper,
    spectra,
    whole_line,
)
from isinglct.checks import equal_time as equal_time_checks
from isinglct.checks.check import COLUMNS
from isinglct.checks.plan import MODEL_DELTA_MAX, PAPER_DELTA_MAX
from isinglct.errors import AccuracyWarning
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices, load_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.stored_basis import load_basis
from isinglct.pipeline.tables import read_numbers, write_table
from isinglct.studies.scattering import stored_scatterings


def main(
    job: Job,
    basis: list[Path],
    matrices: list[Path],
    stress: list[Path],
    equal_time: list[Path],
    rest_frame: list[Path],
    response: list[Path],
    ladders: list[Path],
    eigenstates: list[Path],
    scatterings: list[Path],
    phases: list[Path],
    models: list[Path],
    delta_max: int,
) -> None:
    # Some of the paper's truncations are too small to resolve all their levels.
    warnings.simplefilter("ignore", AccuracyWarning)
    loaded = load_matrices(matrices, delta_max)
    full = Hamiltonian(
        delta_max, loaded.sigma, loaded.mass_finite, loaded.mass_log, load_stress(stress, delta_max)
    )
    hamiltonian, converged, at_rest = (
        full.truncate(PAPER_DELTA_MAX),
        read_points(ladders),
        read_points(rest_frame),
    )
    checks = [
        *paper.compare(hamiltonian),
        *algorithms.compare(hamiltonian),
        *algorithms.identities(full, load_basis(basis, delta_max)),
        *integrability.compare(hamiltonian, load_basis(basis, PAPER_DELTA_MAX)),
        *equal_time_checks.compare(hamiltonian, read_points(equal_time)),
        *magnetization.compare(read_numbers(response[0]), at_rest),
        *high_temperature.compare(converged, at_rest),
        *spectra.compare(converged, at_rest, stored_states(eigenstates)[0]),
        *whole_line.compare(converged, at_rest, read_numbers(response[0])),
        *continuum.compare(stored_scatterings(scatterings), read_points(phases)),
        *minimal_models.matrices(hamiltonian),
        *minimal_models.masses(*(read_points([model])[MODEL_DELTA_MAX] for model in models)),
        minimal_models.finite_volume(hamiltonian),
    ]
    write_table(job.outputs[0], COLUMNS, (check.columns() for check in checks))


if __name__ == "__main__":
    run(main)
