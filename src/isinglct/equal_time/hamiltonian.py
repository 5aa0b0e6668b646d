"""H = D − Rσ at h = 1, applied to vectors without storing σ.

Between a Neveu-Schwarz state x and a Ramond state y, ⟨x|σ|y⟩ = s̄ m^(1/8) S W(x) W(y) K(x,y), where K =
Π_{n∈x} Π_{l∈y} coth((θ_n − θ_l)/2). With x split into left-movers b and right-movers a, K = P[b,y] Q[a,y].
These two factors are far smaller than σ, and a lower depth uses their leading parts.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.space import Place, Sector, Space

Factor = NDArray[np.floating[Any]]
# Larger factors are made again for each product.
LARGEST_KEPT_BYTES = 6e8


class _Fermions:
    """The energies and the weights W of one sector's states, and the parts of log W within each side."""

    def __init__(self, sector: Sector, circle: Circle, ramond: bool) -> None:
        self.theta = circle.rapidity(sector.modes)
        tanh = np.tanh(abs(self.theta[:, None] - self.theta) / 2)
        np.fill_diagonal(tanh, 1.0)
        legs, pairs, energies = (
            circle.log_leg_factors(self.theta, ramond),
            np.log(tanh),
            circle.mass * np.cosh(self.theta),
        )
        sides = sector.lefts, sector.rights
        self.log_weights = [side @ legs + np.sum(side @ pairs * side, axis=1) / 2 for side in sides]

        def per_state(table: Factor) -> Floats:
            return np.concatenate([table[place.lefts, place.rights].ravel() for place in sector.places])

        self.cross_weights = np.exp(per_state(sector.lefts @ pairs @ sector.rights.T))
        self.energies = circle.casimir_energy(ramond) + per_state(
            np.add.outer(*(side @ energies for side in sides))
        )


class EqualTimeHamiltonian:
    """The constant R m² ln m²/8π is left out. Vectors are rows, each within one sector."""

    def __init__(self, space: Space, circle: Circle, precision: type = np.float64) -> None:
        self.space, self.length, self._scale, self._precision = (
            space,
            circle.length,
            circle.sigma_scale,
            precision,
        )
        self._fermions = ns, ramond = [_Fermions(space.sectors[r], circle, bool(r)) for r in (0, 1)]
        self.energies = ns.energies, ramond.energies
        self._tanh = np.tanh((ns.theta[:, None] - ramond.theta) / 2)
        size = np.dtype(precision).itemsize * len(space.sectors[0].rights) * len(ramond.energies)
        self._kept = list(map(self._factors, space.sectors[0].places)) if size < LARGEST_KEPT_BYTES else []

    def sigma(self, vectors: Floats, ramond: bool, depth: int) -> Floats:
        """From the sector that `ramond` names to the other, within a depth.

        The vectors may be those of a lower depth, which costs less.
        """
        count, length = vectors.shape
        rows: Factor = (vectors * self._fermions[ramond].cross_weights[:length]).astype(self._precision)
        target = self._fermions[not ramond].cross_weights[: self.space.sizes(depth)[not ramond]]
        result = np.zeros((count, len(target)))
        for place, p, q in self._blocks(depth):
            if ramond:
                product = (rows[:, None] * p[:, :length]).reshape(-1, length) @ q[:, :length].T
                result[:, place.states] = product.reshape(count, -1)
            elif place.states.stop <= length:
                partial = rows[:, place.states].reshape(-1, len(q)) @ q
                result += np.einsum("kby,by->ky", partial.reshape(count, *p.shape), p)
        return self._scale * target * result

    def sigma_matrix(self, depth: int) -> Floats:
        """With Neveu-Schwarz rows and Ramond columns."""
        matrix = np.vstack([(p[:, None] * q).reshape(-1, q.shape[1]) for _, p, q in self._blocks(depth)])
        ns, ramond = (
            side.cross_weights[:size] for side, size in zip(self._fermions, matrix.shape, strict=True)
        )
        return self._scale * ns[:, None] * matrix * ramond

    def _blocks(self, depth: int) -> Iterator[tuple[Place, Factor, Factor]]:
        columns = slice(self.space.sizes(depth)[1])
        for index, place in enumerate(self.space.sectors[0].within(depth)):
            p, q = self._kept[index] if self._kept else self._factors(place)
            yield place, p[:, columns], q[:, columns]

    def _factors(self, place: Place) -> tuple[Factor, Factor]:
        return self._factor(0, place.lefts), self._factor(1, place.rights)

    def _factor(self, side: int, rows: slice) -> Factor:
        """P or Q, with the weights of that side's movers, which keep it within the range of float32."""
        ns, ramond = self.space.sectors
        movers = (ns.lefts, ns.rights)[side][rows]
        logs = (-movers @ np.log(abs(self._tanh))).astype(self._precision)
        negatives = (movers @ (self._tanh < 0)).astype(np.float32)
        halves = []
        for other, partners in enumerate((ramond.lefts, ramond.rights)):
            half = logs @ partners.T
            if other == side:
                half += self._fermions[0].log_weights[side][rows, None].astype(self._precision)
                half += self._fermions[1].log_weights[side].astype(self._precision)
            np.exp(half, out=half)
            half *= 1 - 2 * ((negatives @ partners.T).astype(np.int8) & 1)
            halves.append(half)
        factor = np.empty((len(movers), ramond.places[-1].states.stop), self._precision)
        for to in ramond.places:
            lefts, rights = halves[0][:, to.lefts, None], halves[1][:, None, to.rights]
            np.multiply(lefts, rights, out=factor[:, to.states].reshape(len(movers), lefts.shape[1], -1))
        return factor
