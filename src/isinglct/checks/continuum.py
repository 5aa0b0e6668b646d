"""Checks of the phase shift, the spectral density and the resonances."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.checks.check import E8, Check, Points, Source, bar_size, largest, relative, within_bars
from isinglct.checks.plan import NEAR_ZERO_ETAS
from isinglct.continuum.scattering import Scattering
from isinglct.references import e8, e8_pairs, e8_phase

_EXACT_RAPIDITIES = np.linspace(0.4, 1.1, 15)
# The circle is large enough for a point whose bar is below this.
_LARGEST_EQUAL_TIME_ERROR = 0.02
# For each η, the largest difference from equal time, and the largest lightcone bar.
_EQUAL_TIME_CLAIMS: dict[float, tuple[str | float, str]] = {
    -0.5: (0.04, "2.2e-2"),
    -1.0: ("1.1e-2", "1.7e-2"),
    -2.0: ("9e-3", "9e-3"),
}
# These differences helped to set the size of the bars.
_BARS = Source("calibrated", "two error bars")
_FOURTH = 4


def compare(results: Mapping[float, Scattering], equal_time: Points) -> Iterator[Check]:
    """`results` has the plan's `CONTINUUM_ETAS`, and `equal_time` the phase points at its `PHASE_ETAS`."""
    yield from _against_e8(results[0.0])
    yield from _fourth_particle(results[0.0])
    yield from _against_equal_time(results, equal_time)
    yield _golden_rule(results)


def _against_e8(result: Scattering) -> Iterator[Check]:
    columns = result.phase_columns(_EXACT_RAPIDITIES)
    name, source = "phase shift at eta 0", Source("exact", "E8 S-matrix, rapidities 0.4 to 1.1")
    differences = columns["delta"] - e8_phase.phase(_EXACT_RAPIDITIES)
    yield largest(name, differences, 0.01, source)
    yield largest(f"{name}, in error bars", differences / columns["delta_error"], 2, _BARS)
    yield bar_size(f"the {name}", columns["delta_error"].max(), "5e-3")

    name, source = "unsmoothed rho_theta at eta 0", Source("exact", "E8 form factor, rapidities 0.4 to 1.1")
    exact = e8.lightest_mass() ** 2 * e8_pairs.pair_density(2 * np.cosh(_EXACT_RAPIDITIES / 2))
    yield largest(f"{name}, relative", columns["rho_theta"] / exact - 1, "8e-4", source)
    yield bar_size(f"the {name}, relative", (columns["rho_theta_error"] / exact).max(), "6e-3")


def _fourth_particle(result: Scattering) -> Iterator[Check]:
    fourth, mass = result.level(_FOURTH), e8.lightest_mass() * e8.mass_ratios()[_FOURTH - 1]
    yield relative("m4 at eta 0, in the continuum", fourth.mass, mass, "4e-6", E8)
    yield within_bars("m4 at eta 0, against its bar", fourth.mass, mass, E8, fourth.mass_error)
    yield bar_size("m4 at eta 0, relative", fourth.mass_error / mass, "3e-6")
    yield Check("width of particle 4 at eta 0, within its bar", fourth.width, 0.0, fourth.width_error, E8)
    yield bar_size("the width of particle 4 at eta 0", fourth.width_error, "1.5e-7")


def _against_equal_time(results: Mapping[float, Scattering], equal_time: Points) -> Iterator[Check]:
    distances = [np.inf]
    for eta, (claim, bar) in _EQUAL_TIME_CLAIMS.items():
        result, (low, high) = results[eta], results[eta].rapidity_range
        theta, delta, error = (
            np.asarray(equal_time[eta][name]) for name in ("rapidity", "delta", "delta_error")
        )
        used = (error < _LARGEST_EQUAL_TIME_ERROR) & (theta >= low) & (theta <= high)
        name = f"phase shift at eta {eta:g}"
        source = Source("our_other_method", f"{used.sum()} equal-time levels on a circle")
        if not used.any():
            yield largest(name, np.nan, claim, source)
            continue
        ours = result.phase_columns(theta[used])
        differences, bars = ours["delta"] - delta[used], np.hypot(ours["delta_error"], error[used])
        yield largest(name, differences, claim, source)
        yield largest(f"{name}, in combined error bars", differences / bars, 2, _BARS)
        yield bar_size(f"the {name}", ours["delta_error"].max(), bar)
        fitted = (row for row in result.resonances if row.flag == "ok")
        distances += [min(abs(ours["mu"] - row.mass)) / row.width for row in fitted]
    name = "distance from a resonance to the nearest of those levels, in widths"
    yield largest(name, min(distances), 0.5, Source("our_other_method", "one must lie inside a resonance"))


def _golden_rule(results: Mapping[float, Scattering]) -> Check:
    """Γ/η² has a term in η, so each side is continued to η = 0 along the line through its two points."""
    ratios = {eta: results[eta].level(_FOURTH).width / eta**2 for eta in NEAR_ZERO_ETAS}
    above, below = (2 * ratios[near] - ratios[far] for near, far in (NEAR_ZERO_ETAS[:2], NEAR_ZERO_ETAS[2:]))
    source = Source("our_other_method", "the limit from below Tc")
    return relative("width of particle 4 over eta^2, as eta falls to 0", above, below, 0.03, source)
