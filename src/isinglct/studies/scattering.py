"""This module makes the rows of the tables above the threshold, from what the workflow has stored."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.absorber.method import Absorbed
from isinglct.continuum.choice import Method, methods_at
from isinglct.continuum.methods import Methods
from isinglct.continuum.scattering import Scattering
from isinglct.numerics.estimate import Estimate
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references import e8_phase

TRACK_COLUMNS = "eta level mass_ratio mass_ratio_error width width_error flag"
REFERENCE_COLUMNS = "eta method volume rapidity delta delta_error difference"
# The exact phase is given from the threshold to the end of the window, and just beside its step.
_BESIDE_THE_STEP = e8_phase.fourth_particle_rapidity() + np.array([-1e-3, 1e-3])
_EXACT_RAPIDITIES = np.sort(np.append(np.arange(146) / 100, _BESIDE_THE_STEP))


def stored_scatterings(blocks: Iterable[Path]) -> dict[float, Scattering]:
    """Return the results of the elastic window at each η of these stored files, of the box or the circles."""
    return {eta: Scattering.from_arrays(arrays) for eta, arrays in read_points(blocks).items()}


def stored_methods(windows: Iterable[Path], absorbers: Iterable[Path]) -> Methods:
    """Return the three methods as look-ups in these stored files. Each raises KeyError at any other η."""
    absorbed = {eta: Absorbed.from_arrays(arrays) for eta, arrays in read_points(absorbers).items()}
    scatterings = stored_scatterings(windows)

    def served_by(method: Method) -> dict[float, Scattering]:
        return {eta: result for eta, result in scatterings.items() if methods_at(eta).window is method}

    return Methods(
        box=served_by(Method.BOX).__getitem__,
        absorber=absorbed.__getitem__,
        circles=served_by(Method.CIRCLES).__getitem__,
    )


def track_rows(results: Mapping[float, Scattering]) -> Iterator[Rows]:
    """Yield the `TRACK_COLUMNS` for each η: its stable levels, flagged "stable", and then its resonances."""
    unknown = dict.fromkeys(("mass_ratio_error", "width", "width_error"), np.nan)
    for eta, result in results.items():
        lightest = result.window.lightest
        ratios = result.stable_masses / lightest
        yield {"eta": eta, "level": numbered(ratios), "mass_ratio": ratios, **unknown, "flag": "stable"}
        resonances = result.resonance_columns()
        resonance_ratios = Estimate.of(resonances, "mass").times(1 / lightest)
        yield resonances | resonance_ratios.named("mass_ratio")


def reference_rows(
    results: Mapping[float, Scattering], equal_time: Iterable[tuple[float, Rows]]
) -> Iterator[Rows]:
    """Yield the `REFERENCE_COLUMNS`: the exact phase at η = 0, and the `phase_points` of each η and circle.

    They come in order of falling η. `difference` is the reference less the lightcone's phase. It is empty
    where the lightcone has none.
    """
    exact = {
        "rapidity": _EXACT_RAPIDITIES,
        "delta": e8_phase.phase(_EXACT_RAPIDITIES),
        "volume": np.nan,
        "delta_error": 0.0,
    }
    groups: list[tuple[float, str, Rows]] = [(0.0, "exact", exact)]
    groups += [(eta, "equal_time", points) for eta, points in equal_time]
    for eta, method, points in sorted(groups, key=lambda group: -group[0]):
        ours = _lightcone_phase(results.get(eta), np.asarray(points["rapidity"]))
        yield {**points, "eta": eta, "method": method, "difference": points["delta"] - ours}


def _lightcone_phase(result: Scattering | None, rapidities: Floats) -> Floats:
    """Return our δ at these rapidities. It is NaN outside the verified range, and if there is no result."""
    phases = np.full(len(rapidities), np.nan)
    if result is not None:
        low, high = result.rapidity_range
        inside = (rapidities >= low) & (rapidities <= high)
        phases[inside] = result.phase_columns(rapidities[inside])["delta"]
    return phases
