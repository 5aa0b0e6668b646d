"""Our values beside the published and the exact ones."""

import warnings
from collections.abc import Iterable
from pathlib import Path

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.api.state import stored_states
from isinglct.checks import (
    algorithms,
    amplitudes,
    continuum,
    high_temperature,
    integrability,
    magnetization,
    minimal_models,
    paper,
    structure,
    whole_line,
)
from isinglct.checks import equal_time as equal_time_checks
from isinglct.checks.check import COLUMNS, Check
from isinglct.checks.plan import MODEL_DELTA_MAX, PAPER_DELTA_MAX
from isinglct.errors import AccuracyWarning
from isinglct.extrapolation.limit_point import limit_points
from isinglct.lightcone.matrices import mass_blocks
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices, open_stress
from isinglct.pipeline.store import StoredMatrix, read_points
from isinglct.pipeline.stored_basis import load_basis
from isinglct.pipeline.tables import read_numbers, write_table
from isinglct.pipeline.verdict import EVERYTHING
from isinglct.studies.scattering import stored_methods, stored_scatterings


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
    windows: list[Path],
    absorbers: list[Path],
    phases: list[Path],
    models: list[Path],
    delta_max: int,
) -> None:
    # Some of the paper's truncations are too small to resolve all their levels.
    warnings.simplefilter("ignore", AccuracyWarning)
    loaded, streamed = load_matrices(matrices, PAPER_DELTA_MAX), open_stress(stress)
    finite, log = (blocks.dense() for blocks in mass_blocks(loaded))
    hamiltonian = Hamiltonian(PAPER_DELTA_MAX, loaded.sigma, finite, log, streamed.leading(len(loaded)))
    converged, at_rest = limit_points(read_points(ladders)), limit_points(read_points(rest_frame))
    integrated = read_numbers(response[0])
    # Each group of checks, with the tables that it bears on. Everything on the lightcone uses the matrices.
    groups: list[tuple[str, Iterable[Check]]] = [
        (EVERYTHING, paper.compare(hamiltonian)),
        (EVERYTHING, algorithms.compare(hamiltonian)),
        (
            EVERYTHING,
            algorithms.identities(load_basis(basis, delta_max), StoredMatrix(matrices[0], "sigma"), streamed),
        ),
        (
            "form_factors e8_form_factors continuation poles spectral_density smoothed_density e8_spectral",
            integrability.compare(hamiltonian, load_basis(basis, PAPER_DELTA_MAX)),
        ),
        ("spectrum equal_time", equal_time_checks.compare(hamiltonian, read_points(equal_time))),
        ("magnetization response", magnetization.compare(integrated, at_rest)),
        ("converged equal_time_limit", high_temperature.compare(converged, at_rest)),
        (
            "converged equal_time_limit amplitudes spectral_functions correlators sigma_correlator",
            amplitudes.compare(converged, at_rest, stored_states(eigenstates)[0]),
        ),
        (
            "whole_line thresholds line_differences converged equal_time_limit",
            whole_line.compare(converged, at_rest, integrated),
        ),
        (
            "resonances resonance_tracks phase_shifts phase_references",
            continuum.compare(stored_scatterings(windows), read_points(phases)),
        ),
        (
            "structure_factor dispersion resonances resonance_tracks phase_shifts",
            structure.compare(stored_methods(windows, absorbers)),
        ),
        (
            "minimal_models minimal_model_scan",
            [
                *minimal_models.matrices(hamiltonian),
                *minimal_models.masses(
                    *(limit_points(read_points([model]))[MODEL_DELTA_MAX] for model in models)
                ),
                minimal_models.finite_volume(hamiltonian),
            ],
        ),
    ]
    rows = (check.columns() | {"bears_on": tables} for tables, checks in groups for check in checks)
    write_table(job.outputs[0], COLUMNS, rows)


if __name__ == "__main__":
    run(main)
