"""This module checks the other minimal models, and the derivation that they share with the Ising model."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import Check, Source, same_eigenvalues, within_bars
from isinglct.checks.plan import E7, LEE_YANG, MODEL_DELTA_MAX
from isinglct.equal_time.solver import solve
from isinglct.exact import virasoro_route
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.lightcone.matrices import Matrices
from isinglct.minimal_models.kac import Deformation
from isinglct.minimal_models.model import MinimalModel
from isinglct.references.integrable import exact_masses

_EXACT_DELTA_MAX = 14
# Near the null states of a minimal model the sums cancel, and may lose half of their digits.
_LOST_DIGITS = np.finfo(float).eps ** 0.5
_INTEGRABILITY = Source("exact", "integrability")
# Equal time is solved on a circle of this length, and extrapolated from these momenta.
_SMALL_VOLUME = 0.5
_MOMENTA = (16, 24, 32)
_CUTOFF_ABOVE_MOMENTUM = 12

Labels = tuple[int, int, int, int]


def matrices(ising: Matrices) -> Iterator[Check]:
    """Yield checks of the models' matrices, against the Ising model's σ matrix and exact arithmetic."""
    source = Source("our_other_method", "the sigma matrix from fermions")
    yield _same_matrix((3, 4, 1, 2), MODEL_DELTA_MAX, ising.truncate(MODEL_DELTA_MAX).sigma, source)
    for labels in (E7, (4, 5, 2, 2), LEE_YANG):
        deformation = Deformation(*labels)
        exact = virasoro_route.sigma_matrix(_EXACT_DELTA_MAX, deformation.central_charge, deformation.weight)
        yield _same_matrix(labels, _EXACT_DELTA_MAX, exact, Source("exact", "exact arithmetic, appendix A"))


def _same_matrix(labels: Labels, delta_max: int, theirs: Floats, source: Source) -> Check:
    """Return a check that the model with these labels has the eigenvalues of `theirs`."""
    ours = MinimalModel.build(*labels, delta_max).matrix
    name = f"{Deformation(*labels)} at delta_max {delta_max}"
    return same_eigenvalues(name, ours, theirs, _LOST_DIGITS, source)


def masses(limits: Mapping[Labels, LimitPoint]) -> Iterator[Check]:
    """Yield checks of the extrapolated masses of the E7 and the Lee-Yang model, against the exact ones."""
    lowest = limits[E7].mass.at(0)
    second = limits[E7].mass.at(1)
    exact = exact_masses(*E7)
    yield within_bars("lowest mass of E7", lowest.value, exact[0], _INTEGRABILITY, lowest.error)
    ratio = second.value / lowest.value
    yield within_bars("m4/m2 of E7", ratio, exact[1] / exact[0], _INTEGRABILITY, second.error / lowest.value)

    lowest = limits[LEE_YANG].mass.at(0)
    exact = exact_masses(*LEE_YANG)
    yield within_bars("lowest mass of Lee-Yang", lowest.value, exact[0], _INTEGRABILITY, lowest.error)


def finite_volume(ising: Matrices) -> Iterator[Check]:
    """Yield the check that boosted equal time gives ⟨σ⟩ times the σ matrix at any volume (appendix C)."""
    boosted = [solve(p, p + _CUTOFF_ABOVE_MOMENTUM, _SMALL_VOLUME, 0.0, 1) for p in _MOMENTA]
    ratios = [levels.masses[0] ** 2 / levels.sigma_vev for levels in boosted]
    inverse_momenta = 1 / np.array(_MOMENTA)
    linear_limit = np.polyfit(inverse_momenta, ratios, 1)[-1]
    quadratic_limit = np.polyfit(inverse_momenta, ratios, 2)[-1]
    # The last term of the polynomial stands for those that it lacks.
    error = quadratic_limit - linear_limit
    quantity = f"m1^2/<sigma> of boosted equal time at volume {_SMALL_VOLUME:g}, extrapolated in momentum"
    source = Source("our_other_method", "the lowest eigenvalue of sigma")
    yield within_bars(quantity, quadratic_limit, np.linalg.eigvalsh(ising.sigma)[0], source, error)
