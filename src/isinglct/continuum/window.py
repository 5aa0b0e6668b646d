"""This module gives the elastic window at one η, and converts between the measures of a pair's energy.

Two lightest particles of total mass μ have the rapidity difference θ and the angle φ, with

    μ = 2 m1 cosh(θ/2) = 2 m1/cos φ,        u = sinh θ
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from isinglct.arrays import Numbers
from isinglct.observables.resolution import binding_of, resolution
from isinglct.vacuum.magnetization import sigma_vev
from isinglct.whole_line import table


@dataclass(frozen=True)
class Window:
    """This is the elastic window 2·m1 < μ < m1 + m2 at one η, in units h = 1.

    `vev` is ⟨σ⟩, `lightest` is m1 and `second` is m2. With no second particle, m2 stands for 2·m1.
    """

    eta: float
    vev: float
    lightest: float
    second: float

    @classmethod
    def at(cls, eta: float) -> Self:
        """Return the window at this η, with the masses of the shipped table."""
        lightest, *heavier = table.point(eta).mass.value.tolist()
        second = heavier[0] if heavier else 2 * lightest
        return cls(eta, sigma_vev(eta), lightest, second)

    @property
    def top(self) -> float:
        """Return m1 + m2, the mass at which the window ends."""
        return self.lightest + self.second

    def angle(self, mu: Numbers) -> Numbers:
        """Return the angle φ of a pair of mass μ."""
        return np.arccos(2 * self.lightest / mu)

    def mass_of_angle(self, angle: Numbers) -> Numbers:
        """Return the mass μ of a pair with the angle φ."""
        return 2 * self.lightest / np.cos(angle)

    def rapidity(self, mu: Numbers) -> Numbers:
        """Return the rapidity difference θ of a pair of mass μ."""
        return 2 * np.arccosh(mu / (2 * self.lightest))

    def mass(self, rapidity: Numbers) -> Numbers:
        """Return the mass μ of a pair with the rapidity difference θ."""
        return 2 * self.lightest * np.cosh(rapidity / 2)

    def share(self, mu: Numbers) -> Numbers:
        """Return how far up the window the mass μ lies, from 0 to 1."""
        return (mu - 2 * self.lightest) / (self.top - 2 * self.lightest)

    def u_squared(self, mu: Numbers) -> Numbers:
        """Return u² = sinh²θ at the mass μ. It is negative below the threshold."""
        return (mu**2 / (2 * self.lightest**2) - 1) ** 2 - 1

    def mass_of_u_squared(self, u_squared: Numbers) -> Numbers:
        """Return the mass μ at which sinh²θ has this value, which may be negative or complex."""
        return self.lightest * np.sqrt(2 + 2 * np.sqrt(1 + u_squared))

    def depth(self, mu: Numbers) -> Numbers:
        """Return β, such that a stable level of mass μ is a pole at u = iβ. It is 0 above the threshold."""
        return np.sqrt(np.maximum(-self.u_squared(mu), 0))

    def closed_momentum(self, mu: Numbers) -> Numbers:
        """Return κ, such that a pair of particles 1 and 2 with the mass μ falls off like exp(−κN)."""
        return binding_of(mu**2, self.top**2)

    def resolution(self, mu: Numbers, delta_max: Numbers) -> Numbers:
        """Return how well the truncation Δmax resolves a meson of mass μ (see observables/resolution.py)."""
        return resolution(mu**2 / self.vev, self.eta**2 / self.vev, delta_max)


def u_of(angle: Numbers) -> Numbers:
    """Return u = sinh θ of a pair with the angle φ."""
    return 2 * np.sin(angle) / np.cos(angle) ** 2


def u_slope(angle: Numbers) -> Numbers:
    """Return du/dφ at the angle φ."""
    return 2 * (1 + np.sin(angle) ** 2) / np.cos(angle) ** 3
