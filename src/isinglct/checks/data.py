"""This module says how each datum of the checks is loaded, and which result tables share its method.

The parameters of a loader name the inputs of the rule that it reads. workflow/rules/checks.smk says how the
files of each input are named. A loader may also ask for `delta_max`, the truncation of the stored matrices.

Snakemake imports this module whenever it starts. So each loader imports what it needs only when it is called.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from isinglct.checks import plan

# This stands for all tables. pipeline/verdict.py reads the same word, but no fingerprint covers that module.
EVERYTHING = "all"


class Datum(NamedTuple):
    """This is something that checks read: its loader, and the result tables that are made by its method."""

    load: Callable[..., Any]
    tables: list[str]

    @property
    def inputs(self) -> list[str]:
        """Return the names of the rule's inputs that the loader reads."""
        return [name for name in inspect.signature(self.load).parameters if name != "delta_max"]

    def load_from(self, inputs_and_params: Mapping[str, Any]) -> Any:
        """Call the loader with those inputs and params of the rule that it names, and return the datum."""
        names = inspect.signature(self.load).parameters
        return self.load(**{name: inputs_and_params[name] for name in names})


def _hamiltonian(matrices: list[Path], stress: list[Path]) -> Any:
    """Load the `Hamiltonian` at the paper's truncation."""
    from isinglct.api.hamiltonian import stored_hamiltonian

    return stored_hamiltonian([*matrices, *stress], plan.PAPER_DELTA_MAX)


def _basis(basis: list[Path], delta_max: int) -> Any:
    """Load the `Basis` at the truncation of the stored matrices."""
    from isinglct.pipeline.stored_basis import load_basis

    return load_basis(basis, delta_max)


def _paper_basis(basis: list[Path]) -> Any:
    """Load the `Basis` at the paper's truncation."""
    return _basis(basis, plan.PAPER_DELTA_MAX)


def _sigma(matrices: list[Path]) -> Any:
    """Open the stored matrix of σ, to be read in strips."""
    from isinglct.pipeline.store import StoredMatrix

    return StoredMatrix(matrices[0], "sigma")


def _stress(stress: list[Path]) -> Any:
    """Open the stored matrix of the stress tensor, to be read in strips."""
    from isinglct.pipeline.loading import open_stress

    return open_stress(stress)


def _boosted_levels(equal_time: list[Path]) -> Any:
    """Load the equal-time levels at a large momentum, as arrays by η."""
    from isinglct.pipeline.store import read_points

    return read_points(equal_time)


def _rest_frame(rest_frame: list[Path]) -> Any:
    """Load the equal-time levels at rest and in infinite volume, as a `LimitPoint` by η."""
    return _limit_points(rest_frame)


def _converged(ladders: list[Path]) -> Any:
    """Load the lightcone's levels at Δmax = ∞, as a `LimitPoint` by η."""
    return _limit_points(ladders)


def _response(response: list[Path]) -> Any:
    """Load the columns of response.csv, which has the lightcone's g = χ/⟨σ⟩."""
    from isinglct.pipeline.tables import read_numbers

    return read_numbers(response[0])


def _critical_state(eigenstates: list[Path]) -> Any:
    """Load the `State` at η = 0, with all of its levels."""
    from isinglct.api.state import stored_states

    return stored_states(eigenstates)[0]


def _shipped_levels() -> Any:
    """Return the function that reads the shipped table's `LimitPoint` at one η."""
    from isinglct.whole_line import table

    return table.point


def _lightcone_form_factors(lightcone_particles: list[Path]) -> Any:
    """Load the lightcone's form factors at Δmax = ∞ and its lightest particle, as `ParticleRows` by η."""
    from isinglct.particles.stored import lightcone_rows
    from isinglct.pipeline.store import read_points

    return {eta: lightcone_rows(arrays) for eta, arrays in read_points(lightcone_particles).items()}


def _circle_form_factors(circle_particles: list[Path]) -> Any:
    """Load the same from equal time."""
    from isinglct.particles.stored import circle_rows
    from isinglct.pipeline.store import read_points

    points = read_points(circle_particles)
    return {eta: circle_rows(eta, arrays, plan.FORM_FACTOR_TRANSFERS) for eta, arrays in points.items()}


def _thermodynamics() -> Any:
    """Return the function that gives the columns of thermodynamics.csv."""
    from isinglct.volume.thermodynamics import thermodynamic_columns

    return thermodynamic_columns


def _circles() -> Any:
    """Return the function that solves one circle, and gives its columns of finite_volume.csv."""
    from isinglct.volume.circle_limit import circle_columns

    return circle_columns


def _scatterings(windows: list[Path]) -> Any:
    """Load the fitted phase shift and its resonances, by η."""
    from isinglct.studies.scattering import stored_scatterings

    return stored_scatterings(windows)


def _equal_time_phases(phases: list[Path]) -> Any:
    """Load the phase shifts from equal-time levels on a circle, as arrays by η."""
    from isinglct.pipeline.store import read_points

    return read_points(phases)


def _continuum_methods(windows: list[Path], absorbers: list[Path]) -> Any:
    """Load the results of all methods above the threshold."""
    from isinglct.studies.scattering import stored_methods

    return stored_methods(windows, absorbers)


def _model_limits(models: list[Path]) -> Any:
    """Load the extrapolated levels of the plan's `MODELS`, as a `LimitPoint` by the model's labels."""
    limits = [_limit_points([path])[plan.MODEL_DELTA_MAX] for path in models]
    return dict(zip(plan.MODELS, limits, strict=True))


def _limit_points(paths: list[Path]) -> Any:
    """Load extrapolated levels with their bars, as a `LimitPoint` by η."""
    from isinglct.extrapolation.limit_point import limit_points
    from isinglct.pipeline.store import read_points

    return limit_points(read_points(paths))


_PARTICLE_TABLES = ["converged_form_factors", "lightest_particle"]
_SCATTERING_TABLES = ["resonances", "resonance_tracks", "phase_shifts"]
DATA = {
    # Everything on the lightcone is made from the basis and the matrices.
    "hamiltonian": Datum(_hamiltonian, [EVERYTHING]),
    "basis": Datum(_basis, [EVERYTHING]),
    "paper_basis": Datum(_paper_basis, [EVERYTHING]),
    "sigma": Datum(_sigma, [EVERYTHING]),
    "stress": Datum(_stress, [EVERYTHING]),
    "boosted_levels": Datum(_boosted_levels, ["equal_time"]),
    "rest_frame": Datum(_rest_frame, ["equal_time_limit"]),
    "converged": Datum(_converged, ["converged"]),
    "response": Datum(_response, ["magnetization", "response"]),
    "critical_state": Datum(
        _critical_state, ["amplitudes", "spectral_functions", "correlators", "sigma_correlator", "partons"]
    ),
    "shipped_levels": Datum(_shipped_levels, ["whole_line", "thresholds", "line_differences"]),
    "lightcone_form_factors": Datum(_lightcone_form_factors, _PARTICLE_TABLES),
    "circle_form_factors": Datum(_circle_form_factors, [*_PARTICLE_TABLES, "circle_form_factors"]),
    "thermodynamics": Datum(_thermodynamics, ["thermodynamics"]),
    "circles": Datum(_circles, ["finite_volume"]),
    "scatterings": Datum(_scatterings, _SCATTERING_TABLES),
    "equal_time_phases": Datum(_equal_time_phases, ["phase_references"]),
    "continuum_methods": Datum(_continuum_methods, ["structure_factor", "dispersion", *_SCATTERING_TABLES]),
    "model_limits": Datum(_model_limits, ["minimal_models", "minimal_model_scan"]),
}
