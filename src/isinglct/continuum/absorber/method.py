"""This module solves one η with the absorber: from the matrices to the continuum and its resonances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.absorber.absorber_tuning import TUNED
from isinglct.continuum.absorber.lines import Lines, mass_drift
from isinglct.continuum.absorber.mesons import resonances
from isinglct.continuum.box_spectra import BoxMatrices, BoxSpectrum, box_spectra
from isinglct.continuum.resonance import Resonance, resonance_arrays, stored_resonances
from isinglct.continuum.tabulated import Continuum, mass_grid
from isinglct.continuum.verified import REACH
from isinglct.continuum.window import Window
from isinglct.observables.resolution import binding_of
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.whole_line import table


class _AbsorberSetup(NamedTuple):
    """This says how far below the largest Δmax a set-up is solved, and with which factor on W."""

    drop: int
    factor: float


# The best set-up comes first, and the others show its error.
_SETUPS = (
    _AbsorberSetup(drop=0, factor=1.0),
    _AbsorberSetup(drop=2, factor=1.0),
    _AbsorberSetup(drop=4, factor=1.0),
    _AbsorberSetup(drop=0, factor=TUNED.variation),
    _AbsorberSetup(drop=0, factor=1 / TUNED.variation),
)
_DROPS = sorted({setup.drop for setup in _SETUPS}, reverse=True)


@dataclass(frozen=True, eq=False)
class Absorbed:
    """This is the `MethodResult` of the absorber: the resonances that it finds, and the continuum.

    `spectra` are the levels below m1 + m2 of the closed boxes that it solved. The box's fit can reuse them.
    """

    resonances: tuple[Resonance, ...]
    continuum: Continuum
    spectra: list[BoxSpectrum]

    def to_arrays(self) -> dict[str, Any]:
        """Return the arrays for the store."""
        arrays: dict[str, Any] = resonance_arrays(self.resonances) | self.continuum.to_arrays()
        for index, spectrum in enumerate(self.spectra):
            arrays |= {f"{name}_{index}": part for name, part in spectrum._asdict().items()}
        return arrays

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        """Return the result from the arrays that `to_arrays` made."""
        spectra = []
        for index in range(len(_DROPS)):
            # Indexing with () turns a stored scalar into a number, and leaves any other array as it is.
            parts = [arrays[f"{name}_{index}"][()] for name in BoxSpectrum._fields]
            spectra.append(BoxSpectrum._make(parts))
        return cls(stored_resonances(arrays), Continuum.from_arrays(arrays), spectra)


def solve_absorber(matrices: BoxMatrices, eta: float) -> Absorbed:
    """Return the continuum and the resonances up to the reach, from the three largest even truncations."""
    window = Window.at(eta)
    stable_masses = table.point(eta).mass.value
    largest = matrices.delta_max // 2 * 2
    truncations = [largest - drop for drop in _DROPS]
    spectra = dict(zip(_DROPS, box_spectra(matrices, eta, truncations), strict=True))

    # A level that is barely bound fills the box, and cannot be parted from the continuum.
    binding = binding_of(stable_masses**2, 4 * window.lightest**2)
    sharp_count = int(np.sum(binding * largest > TUNED.least_binding))
    setups = [Lines.of(spectra[setup.drop], sharp_count, setup.factor) for setup in _SETUPS]

    smallest = min(truncations)
    two_quark_masses = meson_masses(eta, window.vev, smallest // 2)
    resolved_count = int(np.sum(window.resolution(two_quark_masses, smallest) > TUNED.least_resolution))
    rows = resonances(setups, window, stable_masses, range(sharp_count, resolved_count))

    masses = mass_grid(window.lightest)
    below = _versions_of_weight(setups, masses)
    # Where the basis stops resolving the mesons, the two-quark tower takes over, halfway between two of them.
    handover = two_quark_masses[resolved_count - 1 : resolved_count + 1].mean()
    if handover < REACH * window.lightest:
        is_kept = masses < handover
        continuum = Continuum(masses[is_kept], below[..., is_kept], sharp_count, last_meson=resolved_count)
    else:
        continuum = Continuum(masses, below, sharp_count, last_meson=0)
    return Absorbed(rows, continuum, [spectrum.below(window.top) for spectrum in spectra.values()])


def _versions_of_weight(setups: Sequence[Lines], masses: Floats) -> Floats:
    """Return ∫ρ dμ² as [version, operator, mass]: the best one, and then one for each source of error."""
    versions = [lines.weight_below(masses) for lines in setups]
    # Neighbouring truncations share most of the error of a sharp line's place, so that gets its own version.
    best = setups[0]
    versions.append(best.weight_below(masses * (1 + mass_drift(best.delta_max))))
    below = np.array(versions)
    below[1:] = below[0] + TUNED.bar_factor * (below[1:] - below[0])
    return below
