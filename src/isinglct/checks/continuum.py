"""Checks of the phase shift, the spectral density and the resonances. `continuum_plan.py` has the points."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.checks.check import E8, Check, Points, Source, largest, relative, within_bars
from isinglct.checks.continuum_plan import NEAR_ZERO_ETAS
from isinglct.continuum.scattering import Scattering
from isinglct.references import e8, e8_pairs, e8_phase

_EXACT_RAPIDITIES = np.linspace(0.4, 1.1, 15)
# The circle is large enough for a point whose bar is below this.
_LARGEST_EQUAL_TIME_ERROR = 0.02
# For each η, the largest difference and the largest lightcone bar: about twice what is measured.
_EQUAL_TIME_TOLERANCES = {-0.5: (0.04, 0.04), -1.0: (0.025, 0.03), -2.0: (0.02, 0.02)}
_FOURTH = 4


def compare(results: Mapping[float, Scattering], equal_time: Points) -> Iterator[Check]:
    """`results` has the `ETAS`, and `equal_time` the phase points at the `EQUAL_TIME_ETAS`."""
    yield from against_e8(results[0.0])
    yield from against_equal_time(results, equal_time)
    yield from width_near_e8(results)


def against_e8(result: Scattering) -> Iterator[Check]:
    columns, lightest = result.phase_columns(_EXACT_RAPIDITIES), e8.lightest_mass()
    name, source = "phase shift at eta 0", Source("exact", "E8 S-matrix, rapidities 0.4 to 1.1")
    differences = columns["delta"] - e8_phase.phase(_EXACT_RAPIDITIES)
    yield largest(name, differences, 0.01, source)
    yield largest(f"{name}, in error bars", differences / columns["delta_error"], 2, source)
    yield largest(f"error bar of the {name}", columns["delta_error"], 0.01, source)

    name, source = (
        "unsmoothed rho_theta at eta 0",
        Source("exact", "E8 two-particle form factor, rapidities 0.4 to 1.1"),
    )
    exact = lightest**2 * e8_pairs.pair_density(2 * np.cosh(_EXACT_RAPIDITIES / 2))
    differences = columns["rho_theta"] - exact
    yield largest(f"{name}, relative", differences / exact, 2e-3, source)
    yield largest(f"{name}, in error bars", differences / columns["rho_theta_error"], 0.4, source)
    yield largest(f"relative error bar of the {name}", columns["rho_theta_error"] / exact, 0.015, source)

    fourth, mass, source = result.level(_FOURTH), lightest * e8.mass_ratios()[_FOURTH - 1], E8
    yield relative("m4 at eta 0, in the continuum", fourth.mass, mass, 1e-5, source)
    yield within_bars("m4 at eta 0, against its bar", fourth.mass, mass, source, fourth.mass_error)
    yield largest("relative error bar of m4 at eta 0", fourth.mass_error / mass, 8e-6, source)
    yield Check("width of particle 4 at eta 0", fourth.width, 0.0, fourth.width_error, source)
    yield largest("error bar of the width of particle 4 at eta 0", fourth.width_error, 4e-7, source)


def against_equal_time(results: Mapping[float, Scattering], equal_time: Points) -> Iterator[Check]:
    distances = [np.inf]
    for eta, (tolerance, largest_bar) in _EQUAL_TIME_TOLERANCES.items():
        result, points = results[eta], {name: np.asarray(column) for name, column in equal_time[eta].items()}
        low, high = result.rapidity_range
        used = (
            (points["delta_error"] < _LARGEST_EQUAL_TIME_ERROR)
            & (points["rapidity"] >= low)
            & (points["rapidity"] <= high)
        )
        name, source = (
            f"phase shift at eta {eta:g}",
            Source("our_other_method", f"{used.sum()} equal-time levels on a circle"),
        )
        if not used.any():
            yield Check(name, np.nan, 0.0, tolerance, source)
            continue
        ours = result.phase_columns(points["rapidity"][used])
        differences = ours["delta"] - points["delta"][used]
        bars = np.hypot(ours["delta_error"], points["delta_error"][used])
        yield largest(name, differences, tolerance, source)
        yield largest(f"{name}, in combined error bars", differences / bars, 2, source)
        yield largest(f"error bar of the {name}", ours["delta_error"], largest_bar, source)
        distances += [
            min(abs(ours["mu"] - row.mass)) / row.width for row in result.resonances if row.flag == "ok"
        ]
    name = "distance from a resonance to the nearest of those levels, in widths"
    yield largest(
        name, min(distances), 0.4, Source("our_other_method", "one level must lie inside a resonance")
    )


def width_near_e8(results: Mapping[float, Scattering]) -> Iterator[Check]:
    """Γ/η² has a term in η, so each side is continued to η = 0 along the line through its two points."""
    ratios = {eta: results[eta].level(_FOURTH).width / eta**2 for eta in NEAR_ZERO_ETAS}
    above, below = (2 * ratios[near] - ratios[far] for near, far in (NEAR_ZERO_ETAS[:2], NEAR_ZERO_ETAS[2:]))
    source = Source("exact", "the same limit from eta < 0: the golden rule")
    yield relative("width of particle 4 over eta^2, as eta falls to 0", above, below, 0.03, source)
