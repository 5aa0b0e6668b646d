"""The public face of the minimal models."""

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
    """The lightcone Hamiltonian of a minimal model, deformed by one primary O of dimension below 1.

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
    def build(cls, p: int, q: int, r: int, s: int, delta_max: int = 28) -> "MinimalModel":
        """Compute the matrix. That takes two seconds for the tricritical Ising model at Δmax = 28.

        Args:
            p: With q, the model M(p,q), whose central charge is 1 − 6(p − q)²/pq.
            q: A whole number that is coprime to p.
            r: With s, the Kac labels of O, whose dimension is ((qr − ps)² − (p − q)²)/2pq. 0 < r < p.
            s: 0 < s < q.
            delta_max: The highest conformal level that is kept.

        >>> lee_yang = isinglct.MinimalModel.build(p=2, q=5, r=1, s=2, delta_max=28)
        >>> float(lee_yang.masses[0].round(4))
        2.8832
        """
        deformation, delta_max = Deformation(p, q, r, s), checked_delta_max(delta_max)
        check_fits(f"{deformation} at delta_max = {delta_max}", deformation.megabytes(delta_max))
        built = assemble(deformation, delta_max)
        return cls(deformation, delta_max, built.norms[:, None] * built.matrix, built.levels, built.norms)

    def __len__(self) -> int:
        return len(self.levels)

    @property
    def central_charge(self) -> float:
        """c of the CFT, to which the c_i sum."""
        return float(self._deformation.central_charge)

    @property
    def dimension(self) -> float:
        """The scaling dimension of O."""
        return float(2 * self._deformation.weight)

    @property
    def sign_matters(self) -> bool:
        """Whether λ and −λ are different theories, of which this is only one (docs/minimal-models.md)."""
        return self._deformation.sign_matters

    @property
    def masses(self) -> Floats:
        """The levels at this truncation. In a non-unitary model they end below the first complex pair."""
        return self._levels.masses.copy()

    @property
    def c(self) -> Floats:
        """Each level's part of the central charge."""
        return self._levels.c.copy()

    def truncate(self, delta_max: int) -> "MinimalModel":
        """The same model at a lower Δmax.

        >>> len(lee_yang.truncate(18))
        15
        """
        kept = slice(np.sum(self.levels <= (delta_max := checked_truncation(delta_max, self.delta_max))))
        parts = self.matrix[kept, kept], self.levels[kept], self.norms[kept]
        return type(self)(self._deformation, delta_max, *parts)

    def converged(self) -> ModelLimit:
        """Extrapolate to Δmax = ∞, and tell the particles from the continuum. It needs Δmax ≥ 16.

        Returns:
            `masses`, `mass_errors`, `c`, `c_errors` and `flags`.

        >>> limit = lee_yang.converged()
        >>> float(limit.masses[0].round(6)), limit.flags
        (2.883374, ('ok', 'continuum'))
        """
        check_converged_fits(self.delta_max, SMALLEST_CONVERGED_DELTA_MAX)
        *lower, top = model_truncation_sizes(self.delta_max)
        ladder = {size: self._unchecked(size) for size in lower} | {top: self.truncate(top)._levels}
        return extrapolate_model(ladder, self._deformation)

    @cached_property
    def _levels(self) -> RealLevels:
        is_tested = self.delta_max >= _SMALLEST_TESTED and np.any(self.norms < 0)
        sizes = [self.delta_max - step for step in ((4, 2, 0) if is_tested else (0,))]
        ladder = {size: self._unchecked(size) for size in sizes}
        check_settled(str(self._deformation), ladder)
        return ladder[self.delta_max]

    def _unchecked(self, delta_max: int) -> RealLevels:
        smaller = self.truncate(delta_max)
        return real_levels(smaller.matrix, smaller.norms, self.central_charge)

    def _title(self) -> str:
        size = f"delta_max = {self.delta_max} ({len(self)} states)"
        return f"{self._deformation}, {size}, {self._deformation.units}"

    def _cells(self) -> dict[str, list[str]]:
        return {"mass": [f"{mass:.7f}" for mass in self.masses], "c": [f"{c:.8f}" for c in self.c]}
