"""This module says what the fit of the elastic window asks of a method's levels.

The box and the circles each fill in this interface. The fit knows nothing else about them.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from isinglct.arrays import Bools, Floats, Ints
from isinglct.continuum.window import Window
from isinglct.numerics.estimate import Estimate


class StableB(NamedTuple):
    """This holds the least allowed b of the heaviest stable level, and the b that the fit starts from."""

    least: float
    guess: float


@dataclass(frozen=True, eq=False)
class WindowLevels(ABC):
    """These are the levels that a confined pair has in the elastic window, for many sizes of its space.

    Every array has one entry for each level. Each term that a method returns has the size of its prior.

    Attributes:
        window: The elastic window in which they lie.
        below: The number of all lower levels in the same space, with the stable ones.
        masses: The mass μ, in units h = 1.
        weights: `weights[level, operator]` is |⟨0|O|level⟩|² for Θ, σ and ε.
    """

    window: Window
    below: Ints
    masses: Floats
    weights: Floats

    def selected(self, kept: Bools) -> Self:
        """Return only the levels for which `kept` is true."""
        arrays: dict[str, Any] = {
            name: value[kept] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, **arrays)

    @property
    def angles(self) -> Floats:
        """Return the angle φ of each level."""
        return self.window.angle(self.masses)

    @property
    def closed_tails(self) -> Floats:
        """Return exp(−2κN), the weight that the closed channel of particles 1 and 2 has at the boundary."""
        return np.exp(-2 * self.window.closed_momentum(self.masses) * self.sizes)

    @property
    @abstractmethod
    def sizes(self) -> Floats:
        """Return N, the size of the space that confines each level."""

    @abstractmethod
    def free_phase(self, angles: Floats) -> Floats:
        """Return the left side of the condition for two particles that do not interact, at these φ."""

    @abstractmethod
    def boundary_terms(self, angles: Floats) -> tuple[Floats, Floats]:
        """Return the terms [level, term] that the method adds to the left side: smooth, and oscillating."""

    @abstractmethod
    def meson_drifts(self) -> tuple[Floats, Floats]:
        """Return how a meson drifts with the truncation, as the terms of two relative errors.

        The first array is [level, term], for its m². The second has one term for each level, for its width.
        """

    @abstractmethod
    def phase_noises(self, meson_masses: Floats, by_mass: Floats) -> list[Floats]:
        """Return one guess for each source of scatter in the phase that no term holds.

        `by_mass[meson, level]` is the response of the phase to the log m² of each of the `meson_masses`.
        """

    @abstractmethod
    def angle_errors(self) -> Floats:
        """Return what is known of each level's own error in φ."""

    @abstractmethod
    def stable_b(self, beta: float) -> StableB:
        """Return the least b of the stable level at u = iβ, and a guess. Its mirror is at u = −i(β + 2b)."""

    @abstractmethod
    def weight(self, operator: int) -> Estimate:
        """Return each level's spectral weight with its known error. `operator` counts Θ, σ and ε from 0."""

    @abstractmethod
    def amplitude_drifts(self, operator: int) -> Floats:
        """Return the terms [level, term] of the relative error of an operator's amplitude."""

    @abstractmethod
    def amplitude_noises(self) -> tuple[Floats, Floats]:
        """Return the relative scatter of any amplitude, and that of one which the space barely holds."""
