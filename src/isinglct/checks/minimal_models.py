"""Checks of the other minimal models, and of the derivation that they share with the Ising model."""

from collections.abc import Iterator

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
_SMALL_VOLUME, _MOMENTA, _CUTOFF_ABOVE_MOMENTUM = 0.5, (16, 24, 32), 12


def matrices(ising: Matrices) -> Iterator[Check]:
    def compared(labels: tuple[int, int, int, int], size: int, theirs: Floats, source: Source) -> Check:
        name, ours = f"{Deformation(*labels)} at delta_max {size}", MinimalModel.build(*labels, size).matrix
        return same_eigenvalues(name, ours, theirs, _LOST_DIGITS, source)

    source = Source("our_other_method", "the sigma matrix from fermions")
    yield compared((3, 4, 1, 2), MODEL_DELTA_MAX, ising.truncate(MODEL_DELTA_MAX).sigma, source)
    for labels in (E7, (4, 5, 2, 2), LEE_YANG):
        deformation = Deformation(*labels)
        exact = virasoro_route.sigma_matrix(_EXACT_DELTA_MAX, deformation.central_charge, deformation.weight)
        yield compared(labels, _EXACT_DELTA_MAX, exact, Source("exact", "exact arithmetic, appendix A"))


def masses(e7: LimitPoint, lee_yang: LimitPoint) -> Iterator[Check]:
    (lowest, second), errors, exact = e7.mass.value[:2], e7.mass.error, exact_masses(*E7)
    yield within_bars("lowest mass of E7", lowest, exact[0], _INTEGRABILITY, errors[0])
    yield within_bars("m4/m2 of E7", second / lowest, exact[1] / exact[0], _INTEGRABILITY, errors[1] / lowest)
    (lowest, error), exact = lee_yang.mass.at(0), exact_masses(*LEE_YANG)
    yield within_bars("lowest mass of Lee-Yang", lowest, exact[0], _INTEGRABILITY, error)


def finite_volume(ising: Matrices) -> Check:
    """At any volume, equal time at a large momentum should give ⟨σ⟩ times the σ matrix (appendix C)."""
    boosted = [solve(p, p + _CUTOFF_ABOVE_MOMENTUM, _SMALL_VOLUME, 0.0, 1) for p in _MOMENTA]
    ratios = [levels.masses[0] ** 2 / levels.sigma_vev for levels in boosted]
    # The last term of the polynomial stands for those that it lacks.
    line, limit = (np.polyfit(1 / np.array(_MOMENTA), ratios, degree)[-1] for degree in (1, 2))
    quantity = f"m1^2/<sigma> of boosted equal time at volume {_SMALL_VOLUME:g}, extrapolated in momentum"
    source = Source("our_other_method", "the lowest eigenvalue of sigma")
    return within_bars(quantity, limit, np.linalg.eigvalsh(ising.sigma)[0], source, limit - line)
