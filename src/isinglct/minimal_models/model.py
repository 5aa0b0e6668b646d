"""This module has `MinimalModel`, the public class for the minimal models."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.display import Displayed
from isinglct.lightcone.memory import check_fits
from isinglct.limits import check_converged_fits, checked_delta_max, checked_truncation
from isinglct.minimal_models.kac import SMALLEST_CONVERGED_DELTA_MAX, Deformation
from isinglct.minimal_models.matrix import assemble
from isinglct.minimal_models.particles import ModelLimit, extrapolate_model, model_truncation_sizes
from isinglct.minimal_models.real_levels import RealLevels, check_settled, real_levels
from isinglct.threads import cached_property

# Below this Δmax, even a true level moves too fast to be told from a spurious one.
_SMALLEST_TESTED = 12


@dataclass(frozen=True, eq=False, repr=False)
class MinimalModel(Displayed):
    """This is the lightcone Hamiltonian of a minimal model, deformed by one primary O of dimension below 1.

    For the action S_CFT + λ∫O, M² is −λ⟨O⟩ times `matrix`, and masses are in units |λ⟨O⟩| = 1. The basis is
    the quasi-primaries of the vacuum module. `levels` has their levels, and `norms` their norms. In a
    non-unitary model some norms are −1, so that `matrix` is not symmetric, and λ⟨O⟩ may be positive.
    """

    _deformation: Deformation
    delta_max: int
    matrix: Floats
    levels: Ints
    norms: Floats

    def __post_init__(self) -> None:
        for array in (self.matrix, self.levels, self.norms):
            array.flags.writeable = False

    @classmethod
    def build(cls, p: int, q: int, r: int, s: int, delta_max: int = 28) -> MinimalModel:
        """Compute the matrix. That takes two seconds for the tricritical Ising model at Δmax = 28.

        Args:
            p: With q, the model M(p,q), whose central charge is 1 − 6(p − q)²/pq.
            q: A whole number that is coprime to p.
            r: With s, the Kac labels of O, whose dimension is ((qr − ps)² − (p − q)²)/2pq. 0 < r < p.
            s: The second Kac label, with 0 < s < q.
            delta_max: The highest conformal level that is kept.

        Returns:
            The model at that truncation.

        Raises:
            IsingError: The labels name no model or no primary of dimension below 1, or Δmax is not valid.
                It is also raised if the matrix would not fit into memory.
            IsingError: Rounding spoils the matrix at this Δmax.

        >>> lee_yang = isinglct.MinimalModel.build(p=2, q=5, r=1, s=2, delta_max=28)
        >>> float(lee_yang.masses[0].round(4))
        2.8832
        """
        deformation = Deformation(p, q, r, s)
        delta_max = checked_delta_max(delta_max)
        check_fits(f"{deformation} at delta_max = {delta_max}", deformation.megabytes(delta_max))
        built = assemble(deformation, delta_max)
        return cls(deformation, delta_max, built.norms[:, None] * built.matrix, built.levels, built.norms)

    def __len__(self) -> int:
        """Return the number of basis states."""
        return len(self.levels)

    @property
    def central_charge(self) -> float:
        """Return the central charge of the CFT, to which the levels' `c` sum."""
        return float(self._deformation.central_charge)

    @property
    def dimension(self) -> float:
        """Return the scaling dimension of O."""
        return float(2 * self._deformation.weight)

    @property
    def sign_matters(self) -> bool:
        """Return whether λ and −λ are different theories, of which this is one (docs/minimal-models.md)."""
        return self._deformation.sign_matters

    @property
    def masses(self) -> Floats:
        """Return the masses of the levels at this truncation, in ascending order and in units |λ⟨O⟩| = 1.

        In a non-unitary model they end below the first complex pair.

        Raises:
            IsingError: The lowest level of a non-unitary model has not settled at this Δmax.
        """
        return self._levels.masses.copy()

    @property
    def c(self) -> Floats:
        """Return each level's part of the central charge, in the order of `masses`.

        Raises:
            IsingError: The lowest level of a non-unitary model has not settled at this Δmax.
        """
        return self._levels.c.copy()

    def truncate(self, delta_max: int) -> MinimalModel:
        """Return the same model at a lower Δmax.

        Args:
            delta_max: The highest conformal level that is kept. It must not exceed the model's own.

        Returns:
            The smaller model, whose matrix is the leading block of this one's.

        Raises:
            IsingError: `delta_max` is not a whole number in the allowed range.

        >>> len(lee_yang.truncate(18))
        15
        """
        delta_max = checked_truncation(delta_max, self.delta_max)
        kept = slice(np.sum(self.levels <= delta_max))
        matrix = self.matrix[kept, kept]
        return type(self)(self._deformation, delta_max, matrix, self.levels[kept], self.norms[kept])

    def converged(self) -> ModelLimit:
        """Extrapolate to Δmax = ∞, and tell the particles from the continuum. It needs Δmax ≥ 16.

        Returns:
            The `masses` in units |λ⟨O⟩| = 1 and their `mass_errors`, `c` and `c_errors`, and `flags`.

        Raises:
            IsingError: Δmax is below 16.
            IsingError: The lowest level of a non-unitary model has not settled.

        >>> limit = lee_yang.converged()
        >>> float(limit.masses[0].round(6)), limit.flags
        (2.883374, ('ok', 'continuum'))
        """
        check_converged_fits(self.delta_max, SMALLEST_CONVERGED_DELTA_MAX)
        *lower, top = model_truncation_sizes(self.delta_max)
        ladder = {size: self._unchecked_levels(size) for size in lower}
        ladder[top] = self.truncate(top)._levels
        return extrapolate_model(ladder, self._deformation)

    @cached_property
    def _levels(self) -> RealLevels:
        """Return the levels at this truncation, having checked that the lowest is not spurious."""
        sizes = [self.delta_max]
        if self.delta_max >= _SMALLEST_TESTED and np.any(self.norms < 0):
            sizes = [self.delta_max - 4, self.delta_max - 2, self.delta_max]
        ladder = {size: self._unchecked_levels(size) for size in sizes}
        check_settled(str(self._deformation), ladder)
        return ladder[self.delta_max]

    def _unchecked_levels(self, delta_max: int) -> RealLevels:
        """Return the levels at this or a lower Δmax, of which the lowest may be spurious."""
        smaller = self.truncate(delta_max)
        return real_levels(smaller.matrix, smaller.norms, self.central_charge)

    def _title(self) -> str:
        size = f"delta_max = {self.delta_max} ({len(self)} states)"
        return f"{self._deformation}, {size}, {self._deformation.units}"

    def _cells(self) -> dict[str, list[str]]:
        return {"mass": [f"{mass:.7f}" for mass in self.masses], "c": [f"{c:.8f}" for c in self.c]}
