"""The continuum as a short list of complex lines, from a box whose outer part absorbs.

A pair that reaches a high conformal level h is far apart. If it is absorbed there, it never comes back:

    G(z) = [M² − z (1 + iW)]⁻¹,        W = strength · ((h/Δmax − onset)/(1 − onset))²  for h > onset · Δmax

W is 0 for two fermions, which are a meson and do not leave. The poles z_j and residues R_j of G give
ρ(μ) = Im Σ R_j/(z_j − μ²)/π, with every channel open and no fit.

The bars come from five set-ups, which differ in Δmax or in W. For a density, the bar is its change among
them. For a pole, `_pole` fits a limit and a drift in 1/Δmax² to all five. To that fit's bar it adds the
larger of two corrections that were made: the removal of the absorber's effect, and the step to the limit.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.optimize import linear_sum_assignment

from isinglct.arrays import Complexes, Floats, Numbers
from isinglct.continuum.absorber_tuning import TUNED
from isinglct.continuum.box import Window
from isinglct.continuum.box_spectra import BoxSpectrum, box_spectra
from isinglct.continuum.poles import Resonance, resonance_arrays, stored_resonances
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.continuum.verified import REACH
from isinglct.continuum.weights import Continuum, mass_grid
from isinglct.lightcone.basis import state_labels
from isinglct.lightcone.matrices import Matrices
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import constant_term
from isinglct.observables.resolution import binding_of
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.whole_line import table

# More states change ρ by under 0.1% below the reach.
_STATES = 200
# The best set-up first, and then those that show its error: how far below Δmax, and the factor on W.
_SETUPS = ((0, 1.0), (2, 1.0), (4, 1.0), (0, TUNED.variation), (0, 1 / TUNED.variation))
_DROPS = sorted({drop for drop, _ in _SETUPS}, reverse=True)
# Guesses for the scatter of a pole between the set-ups, over its mass. They span all that can be told,
# so the fit cannot fail: a poor one gives a wide bar.
_SCATTERS = np.geomspace(1e-6, 0.1, 11)


class Lines(NamedTuple):
    """`residues[operator, line]`. `shares` is the absorber's share in each line, 1 − yᵀy for its vector y,
    and `meson_weights[meson, line]` that of each state of two fermions.
    """

    delta_max: int
    squares: Complexes
    residues: Complexes
    shares: Complexes
    meson_weights: Floats

    @classmethod
    def of(cls, spectrum: BoxSpectrum, stable_count: int, factor: float) -> Self:
        levels, fermions = state_labels(spectrum.delta_max)
        depth = np.maximum(levels / spectrum.delta_max - TUNED.onset, 0) / (1 - TUNED.onset)
        absorber = (factor * TUNED.strength * depth**2 * (fermions > 2))[np.argsort(fermions, kind="stable")]
        used = slice(stable_count, _STATES)
        vectors, masses = spectrum.vectors[:, used], spectrum.masses[used]
        # It is complex and symmetric, so its eigenvectors are orthogonal with no conjugate.
        inverse = (np.eye(len(masses)) + 1j * (vectors.T * absorber @ vectors)) / np.outer(masses, masses)
        inverse_squares, columns = np.linalg.eig(inverse)
        mixtures = columns / np.sqrt(np.sum(columns**2, axis=0) * inverse_squares) / masses[:, None]
        residues, shares = (spectrum.amplitudes[:, used] @ mixtures) ** 2, 1 - np.sum(mixtures**2, axis=0)
        mesons = abs(spectrum.meson_parts[:, used] @ mixtures) ** 2
        return cls(spectrum.delta_max, 1 / inverse_squares, residues, shares, mesons)

    @property
    def poles(self) -> Complexes:
        """M − iΓ/2, with the absorber's own effect removed to first order."""
        return np.sqrt(self.squares * (1 + self.shares))

    def weight_below(self, masses: Floats) -> Floats:
        """[operator, mass]: ∫ρ dμ² from the first mass on. The poles lie below the real axis."""
        offsets = masses**2 - self.squares[:, None]
        phases = np.arctan2(abs(offsets.imag), offsets.real)
        integral = -(self.residues.real @ phases + self.residues.imag @ np.log(abs(offsets))) / np.pi
        return integral - integral[:, :1]


@dataclass(frozen=True, eq=False)
class Absorbed:
    """The resonances that the absorber finds, and the continuum. `spectra` are those of the closed boxes."""

    resonances: tuple[Resonance, ...]
    continuum: Continuum
    spectra: list[BoxSpectrum]

    def to_arrays(self) -> dict[str, Any]:
        boxes = {
            f"{name}_{n}": part for n, box in enumerate(self.spectra) for name, part in box._asdict().items()
        }
        return resonance_arrays(self.resonances) | vars(self.continuum) | boxes

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        boxes = [
            BoxSpectrum(*(arrays[f"{name}_{n}"][()] for name in BoxSpectrum._fields))
            for n in range(len(_DROPS))
        ]
        return cls(stored_resonances(arrays), Continuum.from_arrays(arrays), boxes)


def absorb(matrices: Matrices, soft: SoftFermion, eta: float) -> Absorbed:
    top, window, stable = matrices.delta_max // 2 * 2, Window.at(eta), table.point(eta).mass.value
    spectra = dict(
        zip(_DROPS, box_spectra(matrices, soft, eta, [top - drop for drop in _DROPS]), strict=True)
    )
    # A level that is barely bound fills the box, and cannot be parted from the continuum.
    binding = binding_of(stable**2, 4 * window.lightest**2)
    bound = int(np.sum(binding * top > TUNED.least_binding))
    setups = [Lines.of(spectra[drop], bound, factor) for drop, factor in _SETUPS]

    bare = meson_masses(eta, window.vev, (top - _DROPS[0]) // 2)
    resolved = int(np.sum(window.resolution(bare, top - _DROPS[0]) > TUNED.least_resolution))
    rows = _resonances(setups, window, stable, range(bound, resolved))
    masses = mass_grid(window.lightest)
    # Neighbouring truncations share most of the error of a sharp line's place.
    shifted = setups[0].weight_below(masses * (1 + _drift(top)))
    weights = np.array([*(lines.weight_below(masses) for lines in setups), shifted])
    weights[1:] = weights[0] + TUNED.bar_factor * (weights[1:] - weights[0])
    # Where the basis stops resolving the mesons, the two-quark tower takes over, halfway between two of them.
    continuum = Continuum(masses, weights, bound, 0)
    if (cut := bare[resolved - 1 : resolved + 1].mean()) < REACH * window.lightest:
        continuum = Continuum(masses[masses < cut], weights[..., masses < cut], bound, resolved)
    return Absorbed(rows, continuum, [spectrum.below(window.top) for spectrum in spectra.values()])


def _resonances(
    setups: Sequence[Lines], window: Window, stable: Floats, mesons: range
) -> tuple[Resonance, ...]:
    """Each meson is the line that holds most of it and least of the absorber."""
    best = setups[0]
    scores = best.meson_weights[mesons] / (abs(best.shares) + TUNED.largest_share / 2)
    chosen = linear_sum_assignment(np.log(scores), maximize=True)[1]
    thresholds, rows = np.append(np.add.outer(stable, stable), 3 * stable[0]), []
    for level, line in enumerate(chosen[best.poles[chosen].real.argsort()], mesons.start + 1):
        mass, width = _pole(setups, best.poles[line])
        if level > len(stable) and mass.value < REACH * window.lightest:
            heights = mass.value - thresholds
            is_pair = best.meson_weights[level - 1, line] < 1 / 2
            is_bump = is_pair and np.any((heights > -mass.error) & (heights < width.value + mass.error))
            doubts = {"threshold_bump": is_bump, "unmeasured": abs(best.shares[line]) > TUNED.largest_share}
            is_near = abs(heights).min() < width.value + 2 * mass.error
            places = {"near_threshold": is_near, "inelastic": mass.value > window.top}
            if any(doubts.values()):
                # Such a line only tiles the continuum, so its width means nothing.
                flag = "+".join(name for name, applies in (places | doubts).items() if applies)
                size = max(width.value, width.error)
                rows.append(Resonance(level, mass.value, max(mass.error, size / 2), width.value, size, flag))
            else:
                rows.append(Resonance.flagged(level, mass, width, **places))
    # Lines at the top that the continuum drowns tell nothing. A bump is a true peak, and stays.
    while rows and rows[-1].flag.endswith("inelastic+unmeasured"):
        rows.pop()
    return tuple(rows)


def _drift(delta_max: Numbers) -> Numbers:
    """The relative error of m² is of the order 1/Δmax², and that of a mass is half of it."""
    return 1 / (2 * delta_max**2)


def _pole(setups: Sequence[Lines], pole: complex) -> tuple[Estimate, Estimate]:
    """M and Γ at Δmax = ∞ and W = 0, from the nearest line of each set-up."""
    nearest = [abs(lines.poles - pole).argmin() for lines in setups]
    poles = np.array([lines.poles[line] for lines, line in zip(setups, nearest, strict=True)])
    removed = abs(poles[0] - np.sqrt(setups[0].squares[nearest[0]]))
    drift = pole.real * _drift(np.array([lines.delta_max for lines in setups]))
    noise = np.broadcast_to(pole.real * _SCATTERS[None, :, None], (1, len(_SCATTERS), len(setups)))
    estimates = []
    # A width gets the same relative drift as the mass. It moves more than that, which the scatter takes up.
    for values, share in ((poles.real, 1.0), (-poles.imag, abs(pole.imag) / pole.real)):
        # The fit wants the best set-up last.
        fit = constant_term(values[::-1], pole.real, share * drift[None, None, ::-1], noise)
        # What is left of the absorber's effect may be as large as what was removed, in all set-ups alike.
        error = np.hypot(fit.error, max(removed, abs(fit.value - values[0])))
        estimates.append(Estimate(float(fit.value), TUNED.bar_factor * float(error)))
    mass, (half_width, error) = estimates
    return mass, Estimate(2 * max(half_width, 0.0), 2 * error)
