"""This module checks the free energy and the levels on a circle, against exact limits and each other."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from isinglct.checks import plan
from isinglct.checks.check import E8, Check, Source, agreeing, within_bars
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.numerics.estimate import Estimate
from isinglct.references import circle_levels, e8
from isinglct.references.free_energy_series import series_free_energy
from isinglct.vacuum.magnetization import magnetization
from isinglct.volume import free_energy
from isinglct.volume.volume_tuning import TUNED

# This gives the columns of a table, from the arguments of `thermodynamic_columns` or of `circle_columns`.
Table = Callable[..., Mapping[str, Any]]

_SERIES = Source("published", "series for the vacuum energy")
_CALIBRATING = Source("calibrated", "series for the vacuum energy, which also set the size of this bar")
_LOGARITHM = Source("exact", "Onsager's logarithm")
_ANALYTIC = Source("exact", "analyticity in eta")
_FREE = Source("exact", "free fermion")
_CONFORMAL = Source("exact", "critical Ising model")
_CIRCLE = Source("our_other_method", "equal-time circle")


def of_thermodynamics(thermodynamics: Table) -> Iterator[Check]:
    """Yield checks of the free energy against the published series, and of its behaviour at η = 0."""
    for eta in plan.FREE_ENERGY_ETAS:
        ours = Estimate.of(thermodynamics(np.array([eta])), "free_energy").at(0)
        source = _CALIBRATING if eta < plan.CALIBRATED_BELOW else _SERIES
        yield agreeing(f"free energy at eta {eta:g}", ours, series_free_energy(eta), source)

    # A second difference of ⟨σ⟩ halfway to the ends of the series has about the bar of its term in η².
    step = TUNED.series_reach / 2
    bar = magnetization([-step, step]).sigma_vev_error.sum() / (2 * step**2)
    second_term = free_energy.vev_taylor_series().coef[2]
    yield within_bars("term in eta^2 of <sigma>", second_term, free_energy.VEV_SECOND_TERM, _LOGARITHM, bar)

    joint = np.array([TUNED.series_reach])
    from_below = free_energy.from_series(joint).value.at(0)
    from_above = free_energy.from_integral(joint).value.at(0)
    quantity = f"free energy at eta {joint[0]:g}, continued from below Tc and integrated from above"
    yield within_bars(quantity, from_below.value, from_above.value, _ANALYTIC, from_above.error)


def of_circles(circles: Table) -> Iterator[Check]:
    """Yield checks of the levels on a circle against free fermions, the conformal theory and E8."""
    count = plan.CIRCLE_LEVELS
    for eta, length, momentum in plan.FREE_CIRCLES:
        ours = Estimate.of(circles(eta, length, momentum, count), "energy")
        exact = Estimate(circle_levels.free_energies(eta, length, momentum, count), 0.0)
        yield agreeing(f"levels on a circle at eta {eta:g} and momentum {momentum}", ours, exact, _FREE)

    length = plan.CONFORMAL_LENGTH
    ours = Estimate.of(circles(0.0, length, 0, count), "energy")
    exact = Estimate(circle_levels.conformal_energies(length, 0, count), 0.0)
    yield agreeing(f"levels on a circle of length {length:g}", ours, exact, _CONFORMAL)

    length = plan.E8_LENGTH
    energy, error = Estimate.of(circles(0.0, length, 0, 1), "energy").at(0)
    bulk = -15 / 16 * e8.magnetization() * length
    quantity = f"finite-size energy of the vacuum at eta 0 and length {length:g}"
    yield agreeing(quantity, Estimate(energy - bulk, error), circle_levels.e8_vacuum_energy(length), E8)


def of_long_circles(
    circles: Table, thermodynamics: Table, shipped_levels: Callable[[float], LimitPoint]
) -> Iterator[Check]:
    """Yield checks that a long circle has the free energy and the masses of the infinite volume."""
    for eta, length, count in plan.LONG_CIRCLES:
        circle = circles(eta, length, 0, count + 1)
        where = f"at eta {eta:g} and length {length:g}"
        ours = Estimate.of(thermodynamics(np.array([eta])), "free_energy").at(0)
        density = Estimate.of(circle, "energy").at(0).times(1 / length)
        yield agreeing(f"free energy and E0/L {where}", ours, density, _CIRCLE)
        masses = shipped_levels(eta).mass.at(slice(count))
        gaps = Estimate.of(circle, "gap").at(slice(1, None))
        yield agreeing(f"masses and gaps {where}", masses, gaps, _CIRCLE)
