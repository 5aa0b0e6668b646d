"""Checks of the phase shift, the spectral density and the resonances."""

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
    """`results` has the plan's `CONTINUUM_ETAS`, and `equal_time` the phase points at its `PHASE_ETAS`."""
    yield from _against_e8(results[0.0])
    for eta in PHASE_ETAS:
        result, (low, high) = results[eta], results[eta].rapidity_range
        theta, delta, error = (equal_time[eta][name] for name in ("rapidity", "delta", "delta_error"))
        used = (theta >= low) & (theta <= high)
        ours = result.phase_columns(theta[used])
        # With no level to compare, the check fails.
        differences = ours["delta"] - delta[used] if used.any() else np.nan
        bars = (ours["delta_error"], error[used]) if used.any() else (np.nan,)
        yield all_within_bars(f"phase shift at eta {eta:g}", differences, _CIRCLE, *bars)


def _against_e8(result: Scattering) -> Iterator[Check]:
    columns = result.phase_columns(EXACT_RAPIDITIES)
    density = e8.lightest_mass() ** 2 * e8_pairs.pair_density(2 * np.cosh(EXACT_RAPIDITIES / 2))
    for name, quantity, exact in (
        ("delta", "phase shift", e8_phase.phase(EXACT_RAPIDITIES)),
        ("rho_theta", "unsmoothed rho_theta", density),
    ):
        yield all_within_bars(f"{quantity} at eta 0", columns[name] - exact, _E8, columns[f"{name}_error"])
    fourth, mass = result.level(_FOURTH), e8.lightest_mass() * e8.mass_ratios()[_FOURTH - 1]
    yield within_bars("m4 at eta 0, in the continuum", fourth.mass, mass, _E8, fourth.mass_error)
    yield within_bars("width of particle 4 at eta 0", fourth.width, 0.0, _E8, fourth.width_error)
