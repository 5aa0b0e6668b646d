"""This module checks the phase shift, the spectral density and the resonances of the elastic window."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.checks.check import Check, Source, all_within_bars, within_bars
from isinglct.checks.plan import PHASE_ETAS
from isinglct.continuum.scattering import Scattering
from isinglct.pipeline.tables import Rows
from isinglct.references import e8, e8_pairs, e8_phase

EXACT_RAPIDITIES = np.linspace(0.4, 1.1, 15)
_E8 = Source("calibrated", "E8 theory, which also set the priors of the fit")
_CIRCLE = Source("our_other_method", "equal-time levels on a circle")
_FOURTH = 4


def compare(results: Mapping[float, Scattering], equal_time: Mapping[float, Rows]) -> Iterator[Check]:
    """Yield the checks of the elastic window against E8 and against equal time.

    `results` has the plan's `CONTINUUM_ETAS`, and `equal_time` the phase points at its `PHASE_ETAS`.
    """
    yield from _against_e8(results[0.0])
    for eta in PHASE_ETAS:
        yield _against_a_circle(f"phase shift at eta {eta:g}", results[eta], equal_time[eta])


def _against_e8(result: Scattering) -> Iterator[Check]:
    """Yield the checks at η = 0 of δ, of the density of Θ, and of the fourth particle's mass and width."""
    ours = result.phase_columns(EXACT_RAPIDITIES)
    exact_phase = e8_phase.phase(EXACT_RAPIDITIES)
    yield all_within_bars("phase shift at eta 0", ours["delta"] - exact_phase, _E8, ours["delta_error"])

    exact_density = e8.lightest_mass() ** 2 * e8_pairs.pair_density(2 * np.cosh(EXACT_RAPIDITIES / 2))
    differences = ours["rho_theta"] - exact_density
    yield all_within_bars("unsmoothed rho_theta at eta 0", differences, _E8, ours["rho_theta_error"])

    fourth = result.level(_FOURTH)
    exact_mass = e8.lightest_mass() * e8.mass_ratios()[_FOURTH - 1]
    yield within_bars("m4 at eta 0, in the continuum", fourth.mass, exact_mass, _E8, fourth.mass_error)
    yield within_bars("width of particle 4 at eta 0", fourth.width, 0.0, _E8, fourth.width_error)


def _against_a_circle(quantity: str, result: Scattering, points: Rows) -> Check:
    """Return the check of δ against a circle's points in the verified range. It fails if there are none."""
    low, high = result.rapidity_range
    rapidities = points["rapidity"]
    is_used = (rapidities >= low) & (rapidities <= high)
    if not is_used.any():
        return all_within_bars(quantity, np.nan, _CIRCLE, np.nan)
    ours = result.phase_columns(rapidities[is_used])
    differences = ours["delta"] - points["delta"][is_used]
    return all_within_bars(
        quantity, differences, _CIRCLE, ours["delta_error"], points["delta_error"][is_used]
    )
