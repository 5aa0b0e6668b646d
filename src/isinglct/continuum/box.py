"""The truncation as a box: the elastic window, and the levels of every even Δmax that lie in it.

Two lightest particles of total mass μ have the rapidity difference θ and the angle φ, with

    μ = 2 m1 cosh(θ/2) = 2 m1/cos φ,        u = sinh θ

In the conformal level h their wave function goes like cos(hφ + const), and N = Δmax + ½ is a wall.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from isinglct.arrays import Bools, Floats, Ints, Numbers
from isinglct.continuum.box_spectra import BoxSpectrum
from isinglct.continuum.box_tuning import TUNED
from isinglct.numerics.estimate import Estimate
from isinglct.observables.resolution import airy_tail, binding_of, resolution
from isinglct.vacuum.endpoint import exponent, soft_factor
from isinglct.vacuum.magnetization import sigma_vev
from isinglct.whole_line import table

# The N at which the guesses of noise are stated.
REFERENCE_WALL = 40.0


@dataclass(frozen=True)
class Window:
    """The elastic window, 2·m1 < μ < m1 + m2, at one η. With no second particle, m2 stands for 2·m1."""

    eta: float
    vev: float
    lightest: float
    second: float

    @classmethod
    def at(cls, eta: float) -> Self:
        lightest, *others = table.point(eta).mass.value.tolist()
        return cls(eta, sigma_vev(eta), lightest, others[0] if others else 2 * lightest)

    @property
    def top(self) -> float:
        return self.lightest + self.second

    def angle(self, mu: Numbers) -> Numbers:
        return np.arccos(2 * self.lightest / mu)

    def mass_of_angle(self, angle: Numbers) -> Numbers:
        return 2 * self.lightest / np.cos(angle)

    def rapidity(self, mu: Numbers) -> Numbers:
        return 2 * np.arccosh(mu / (2 * self.lightest))

    def mass(self, rapidity: Numbers) -> Numbers:
        return 2 * self.lightest * np.cosh(rapidity / 2)

    def share(self, mu: Numbers) -> Numbers:
        """How far up the window μ lies, from 0 to 1."""
        return (mu - 2 * self.lightest) / (self.top - 2 * self.lightest)

    def u_squared(self, mu: Numbers) -> Numbers:
        """sinh²θ, which is negative below the threshold."""
        return (mu**2 / (2 * self.lightest**2) - 1) ** 2 - 1

    def depth(self, mu: Numbers) -> Numbers:
        """β: a stable level of this mass lies at u = iβ."""
        return np.sqrt(np.maximum(-self.u_squared(mu), 0))

    def mass_at(self, u_squared: Numbers) -> Numbers:
        return self.lightest * np.sqrt(2 + 2 * np.sqrt(1 + u_squared))

    def closed_momentum(self, mu: Numbers) -> Numbers:
        """κ: a pair of particles 1 and 2 with this mass falls off like exp(−κh) in the conformal level."""
        return binding_of(mu**2, self.top**2)

    def resolution(self, mu: Numbers, delta_max: Numbers) -> Numbers:
        return resolution(mu**2 / self.vev, self.eta**2 / self.vev, delta_max)

    def soft_factor(self, walls: Floats) -> Floats:
        return soft_factor(float(exponent(self.eta, self.vev)), walls / TUNED.soft_scale)

    def tail(self, mu: Numbers, delta_max: Numbers) -> Numbers:
        """The size at Δmax of the wave function of two quarks with this mass, which falls like Airy's."""
        return airy_tail(self.resolution(mu, delta_max))


def u_of(angle: Numbers) -> Numbers:
    return 2 * np.sin(angle) / np.cos(angle) ** 2


def u_slope(angle: Numbers) -> Numbers:
    """du/dφ."""
    return 2 * (1 + np.sin(angle) ** 2) / np.cos(angle) ** 3


@dataclass(frozen=True, eq=False)
class BoxLevels:
    """One entry for each level of each truncation. `below` counts all the lower levels of its truncation.

    `weights[level, operator]` is |⟨0|O|level⟩|² for Θ, σ and ε.
    """

    window: Window
    delta_max: Ints
    below: Ints
    masses: Floats
    weights: Floats

    @classmethod
    def collect(cls, window: Window, spectra: Sequence[BoxSpectrum], stable_count: int) -> "BoxLevels":
        """One of the first `stable_count` levels that the truncation lifts into the window is left out."""
        parts = []
        for spectrum in spectra:
            size = spectrum.delta_max
            lowest = window.mass_of_angle(TUNED.least_wave / size)
            (inside,) = np.nonzero((spectrum.masses > lowest) & (spectrum.masses < window.top))
            inside = inside[inside >= stable_count]
            inside = inside[window.resolution(spectrum.masses[inside], size) > TUNED.least_resolution]
            weights = spectrum.amplitudes[:, inside].T ** 2
            parts.append((np.full(len(inside), size), inside, spectrum.masses[inside], weights))
        return cls(window, *map(np.concatenate, zip(*parts, strict=True)))

    def selected(self, kept: Bools) -> Self:
        arrays = {name: value[kept] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return type(self)(self.window, **arrays)

    @property
    def angles(self) -> Floats:
        return self.window.angle(self.masses)

    @property
    def walls(self) -> Floats:
        """N."""
        return self.delta_max.astype(float) + 0.5

    @property
    def closed_tails(self) -> Floats:
        """The weight at the wall of the closed channel of particles 1 and 2."""
        return np.exp(-2 * self.window.closed_momentum(self.masses) * self.walls)

    @property
    def parities(self) -> Floats:
        """Up to a common sign, that of the wave function at the wall."""
        return np.where(self.below % 2, -1.0, 1.0)

    @property
    def raw_phases(self) -> Floats:
        """δ less the wall's term, plus π for each stable level."""
        return (self.below + 0.5) * np.pi - self.walls * self.angles

    def weight(self, operator: int) -> Estimate:
        return Estimate(self.weights[:, operator], np.zeros(len(self.masses)))

    def amplitude_drifts(self, operator: int) -> Floats:
        """[level, term]: the shares by which the truncation may move an amplitude."""
        drift, walls = TUNED.amplitude_drift / self.walls**2, self.walls
        return np.transpose([drift, drift * TUNED.wall_scale / walls, drift * self.window.soft_factor(walls)])

    def amplitude_noises(self) -> tuple[Floats, Floats]:
        """The shares by which it may scatter: at any level, and at one that the basis barely holds."""
        unresolved = TUNED.unresolved_amplitude_noise * self.window.tail(self.masses, self.delta_max)
        return TUNED.amplitude_noise * (REFERENCE_WALL / self.walls) ** 2, unresolved
