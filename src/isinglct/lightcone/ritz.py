"""The eigenpairs of M²/⟨σ⟩ within a subspace, and their residuals in the whole space."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import CollapseError
from isinglct.lightcone.subspace import Subspace
from isinglct.threads import cached_property


@dataclass(frozen=True, eq=False)
class Ritz:
    """`mixtures` has one row for each eigenvector u, with u_T ≥ 0."""

    space: Subspace
    weights: Floats
    values: Floats
    mixtures: Floats

    @classmethod
    def within(cls, space: Subspace, weights: Floats) -> "Ritz":
        values, columns = np.linalg.eigh(space.matrix(weights))
        if values[0] <= 0:
            raise CollapseError
        return cls(space, weights, values, (columns * np.copysign(1.0, columns[0])).T)

    @property
    def stable_count(self) -> int:
        return int(np.sum(self.values < 4 * self.values[0]))

    def residuals(self, count: int) -> Floats:
        """(M²u − m²u)/m² for the lowest levels."""
        mixtures = self.mixtures[:count]
        images = self.space.image(self.weights, mixtures / self.values[:count, None])
        return images - mixtures @ self.space.vectors

    @cached_property
    def response(self) -> Floats:
        """The mixture (M²/⟨σ⟩)⁻¹ sigma |T⟩, from which the susceptibility follows."""
        return (self.mixtures @ self.space.projected[0, 0] / self.values) @ self.mixtures

    def response_residual(self) -> Floats:
        source = self.space.images[0, :1]
        return (self.space.image(self.weights, self.response[None]) - source) / np.linalg.norm(source)
