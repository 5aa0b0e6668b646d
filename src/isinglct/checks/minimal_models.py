"""Checks of the other minimal models, and of the derivation that they share with the Ising model."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import Check, Source, bar_size, largest, relative, within_bars
from isinglct.checks.plan import E7, LEE_YANG, MODEL_DELTA_MAX
from isinglct.equal_time.solver import solve
from isinglct.exact import virasoro_route
from isinglct.lightcone.matrices import Matrices
from isinglct.minimal_models.kac import Deformation
from isinglct.minimal_models.model import MinimalModel
from isinglct.references.integrable import exact_masses

_EXACT_DELTA_MAX = 14
_INTEGRABILITY = Source("exact", "integrability")
_SMALL_VOLUME, _MOMENTA, _CUTOFF_ABOVE_MOMENTUM = 0.5, (16, 24, 32), 12


def matrices(ising: Matrices) -> Iterator[Check]:
    def spectra(
        labels: tuple[int, int, int, int], delta_max: int, theirs: Floats, claim: str, source: Source
    ) -> Check:
        ours = MinimalModel.build(*labels, delta_max).matrix
        first, second = (np.sort_complex(np.linalg.eigvals(matrix)) for matrix in (ours, theirs))
        quantity = (
            f"largest relative error of the eigenvalues of {Deformation(*labels)} at delta_max {delta_max}"
        )
        return largest(quantity, first / second - 1, claim, source)

    yield spectra(
        (3, 4, 1, 2),
        MODEL_DELTA_MAX,
        ising.truncate(MODEL_DELTA_MAX).sigma,
        "2e-10",
        Source("our_other_method", "the sigma matrix from fermions"),
    )
    for labels in (E7, (4, 5, 2, 2), LEE_YANG):
        deformation = Deformation(*labels)
        exact = virasoro_route.sigma_matrix(_EXACT_DELTA_MAX, deformation.central_charge, deformation.weight)
        yield spectra(
            labels, _EXACT_DELTA_MAX, exact, "2e-11", Source("exact", "exact arithmetic, appendix A")
        )


def masses(e7: Mapping[str, Any], lee_yang: Mapping[str, Any]) -> Iterator[Check]:
    (lowest, second), (exact_lowest, exact_second) = e7["mass"][:2], exact_masses(*E7)
    for quantity, ours, bar, exact, claim, bar_claim in (
        ("lowest mass of E7", lowest, e7["mass_error"][0], exact_lowest, "2e-9", "1.6e-8"),
        (
            "lowest mass of Lee-Yang",
            lee_yang["mass"][0],
            lee_yang["mass_error"][0],
            exact_masses(*LEE_YANG)[0],
            "2e-9",
            "5.1e-9",
        ),
        (
            "m4/m2 of E7",
            second / lowest,
            e7["mass_error"][1] / lowest,
            exact_second / exact_lowest,
            "4e-5",
            "2.8e-4",
        ),
    ):
        yield relative(quantity, ours, exact, claim, _INTEGRABILITY)
        yield within_bars(f"{quantity}, against its error bar", ours, exact, _INTEGRABILITY, bar)
        yield bar_size(f"the {quantity}", bar, bar_claim)


def finite_volume(ising: Matrices) -> Check:
    """At any volume, equal time at a large momentum should give ⟨σ⟩ times the σ matrix (appendix C)."""
    boosted = [
        solve(momentum, momentum + _CUTOFF_ABOVE_MOMENTUM, _SMALL_VOLUME, 0.0, 1) for momentum in _MOMENTA
    ]
    ratios = [levels.masses[0] ** 2 / levels.sigma_vev for levels in boosted]
    limit = np.polyfit(1 / np.array(_MOMENTA), ratios, len(_MOMENTA) - 1)[-1]
    quantity = f"m1^2/<sigma> of boosted equal time at volume {_SMALL_VOLUME:g}, extrapolated in momentum"
    return relative(
        quantity,
        limit,
        np.linalg.eigvalsh(ising.sigma)[0],
        "8e-5",
        Source("our_other_method", "the lowest eigenvalue of sigma"),
    )
