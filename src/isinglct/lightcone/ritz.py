"""This module diagonalizes M²/⟨σ⟩ within a subspace, and measures the residuals in the whole space."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import CollapseError
from isinglct.lightcone.matrices import Coefficients
from isinglct.lightcone.subspace import Subspace
from isinglct.threads import cached_property


@dataclass(frozen=True, eq=False)
class Ritz:
    """These are the eigenvalues and eigenvectors of M²/⟨σ⟩ within a subspace: its Ritz pairs.

    `values` ascend. `mixtures` has a row for each eigenvector u, along the subspace's vectors, with u_T ≥ 0.
    """

    space: Subspace
    coefficients: Coefficients
    values: Floats
    mixtures: Floats

    @classmethod
    def within(cls, space: Subspace, coefficients: Coefficients) -> "Ritz":
        """Diagonalize M²/⟨σ⟩ within the subspace, and raise a CollapseError unless it is positive."""
        values, columns = np.linalg.eigh(space.matrix(coefficients))
        if values[0] <= 0:
            raise CollapseError
        signs = np.copysign(1.0, columns[0])
        return cls(space, coefficients, values, (columns * signs).T)

    @property
    def stable_count(self) -> int:
        """Return the number of levels below the threshold 2·m1."""
        return int(np.sum(self.values < 4 * self.values[0]))

    def residuals(self, count: int) -> Floats:
        """Return (M²u − m²u)/m² for the lowest `count` levels, as rows in the whole basis."""
        mixtures = self.mixtures[:count]
        images = self.space.image(self.coefficients, mixtures / self.values[:count, None])
        return images - mixtures @ self.space.vectors

    @cached_property
    def response(self) -> Floats:
        """Return (M²/⟨σ⟩)⁻¹ sigma |T⟩ along the subspace's vectors. The susceptibility follows from it."""
        source = self.space.projected[0, 0]
        along_eigenvectors = self.mixtures @ source / self.values
        return along_eigenvectors @ self.mixtures

    def response_residual(self) -> Floats:
        """Return (M²/⟨σ⟩) response − sigma |T⟩ over the length of sigma |T⟩, as a row in the whole basis."""
        source = self.space.images[0, :1]
        image = self.space.image(self.coefficients, self.response[None])
        return (image - source) / np.linalg.norm(source)
