"""The rows of the tables above the threshold, from what the workflow has stored."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.absorber import Absorbed
from isinglct.continuum.broadening import Instrument
from isinglct.continuum.methods import Methods
from isinglct.continuum.scattering import Scattering
from isinglct.numerics.estimate import Estimate
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references import e8_phase

TRACK_COLUMNS = "eta level mass_ratio mass_ratio_error width width_error flag"
STRUCTURE_COLUMNS = "eta operator shape resolution q omega s s_error"
REFERENCE_COLUMNS = "eta method volume rapidity delta delta_error difference"
# The exact phase is given from the threshold to the end of the window, and just beside its step.
_EXACT_RAPIDITIES = np.sort(
    [*np.arange(146) / 100, *e8_phase.fourth_particle_rapidity() + np.array([-1e-3, 1e-3])]
)


def stored_scatterings(blocks: Iterable[Path]) -> dict[float, Scattering]:
    return {eta: Scattering.from_arrays(arrays) for eta, arrays in read_points(blocks).items()}


def stored_methods(windows: Iterable[Path], absorbers: Iterable[Path]) -> Methods:
    absorbed = {eta: Absorbed.from_arrays(arrays) for eta, arrays in read_points(absorbers).items()}
    return Methods(stored_scatterings(windows).__getitem__, absorbed.__getitem__)


def structure_groups(
    methods: Methods, etas: Iterable[float], momenta: Iterable[float], settings: Mapping[str, Any]
) -> Iterator[Rows]:
    """The `STRUCTURE_COLUMNS`. `settings` are those of the config. Beyond the reach, `s` is empty."""
    labels = {name: settings[name] for name in ("resolution", "shape", "operator")}
    instrument = Instrument(np.sort(list(momenta)), np.sort(settings["omega"]), **labels)
    for eta in etas:
        yield {"eta": eta, **labels, **instrument.columns(instrument.seeing(methods.created(eta)))}


def track_rows(results: Mapping[float, Scattering]) -> Iterator[Rows]:
    """The `TRACK_COLUMNS`: every stable level, with the flag "stable", and then every resonance."""
    for eta, result in results.items():
        lightest, resonances = result.window.lightest, result.resonance_columns()
        ratios = result.stable_masses / lightest
        unknown = dict.fromkeys(("mass_ratio_error", "width", "width_error"), np.nan)
        yield {"eta": eta, "level": numbered(ratios), "mass_ratio": ratios, **unknown, "flag": "stable"}
        yield resonances | Estimate.of(resonances, "mass").times(1 / lightest).named("mass_ratio")


def reference_rows(
    results: Mapping[float, Scattering], equal_time: Iterable[tuple[float, Rows]]
) -> Iterator[Rows]:
    """The `REFERENCE_COLUMNS`: the exact phase at η = 0, and the `phase_points` of each η and circle.

    `difference` is the reference less the lightcone's phase. It is empty where the lightcone has none.
    """
    exact = {"rapidity": _EXACT_RAPIDITIES, "delta": e8_phase.phase(_EXACT_RAPIDITIES)}
    groups: list[tuple[float, str, Rows]] = [(0.0, "exact", {**exact, "volume": np.nan, "delta_error": 0.0})]
    groups += [(eta, "equal_time", points) for eta, points in equal_time]
    for eta, method, points in sorted(groups, key=lambda group: -group[0]):
        ours = _lightcone_phase(results.get(eta), np.asarray(points["rapidity"]))
        yield {**points, "eta": eta, "method": method, "difference": points["delta"] - ours}


def _lightcone_phase(result: Scattering | None, rapidities: Floats) -> Floats:
    phases = np.full(len(rapidities), np.nan)
    if result is not None:
        low, high = result.rapidity_range
        inside = (rapidities >= low) & (rapidities <= high)
        phases[inside] = result.phase_columns(rapidities[inside])["delta"]
    return phases
