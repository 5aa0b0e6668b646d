"""H = D − Rσ at h = 1, applied to vectors without storing σ.

Between a Neveu-Schwarz state x and a Ramond state y, ⟨x|σ|y⟩ = s̄ m^(1/8) S W(x) W(y) K(x,y), where K =
Π_{n∈x} Π_{l∈y} coth((θ_n − θ_l)/2). With x split into left-movers b and right-movers a, K = P[b,y] Q[a,y].
These two factors are far smaller than σ, and a lower depth uses their leading parts.
"""

from collections.abc import Iterator

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.factors import Factor, Split, Whole
from isinglct.equal_time.space import CircleSector, Place, Space
from isinglct.errors import ConvergenceError

# Larger factors are made again for each product.
LARGEST_KEPT_BYTES = 6e8


class _Fermions:
    """The energies and the weights W of one sector's states, and the parts of log W within each side."""

    def __init__(self, sector: CircleSector, circle: Circle, ramond: bool) -> None:
        self.theta = circle.rapidity(sector.modes)
        tanh = np.tanh(abs(self.theta[:, None] - self.theta) / 2)
        np.fill_diagonal(tanh, 1.0)
        legs, pairs = circle.log_leg_factors(self.theta, ramond), np.log(tanh)
        sides, (lefts, rights) = (sector.lefts, sector.rights), sector.movers[:, sector.leaders]
        self.log_weights = [side @ legs + np.sum(side @ pairs * side, axis=1) / 2 for side in sides]
        self.cross_weights = np.exp((sector.lefts @ pairs @ sector.rights.T)[lefts, rights])
        left, right = (side @ (circle.mass * np.cosh(self.theta)) for side in sides)
        self.energies = circle.casimir_energy(ramond) + left[lefts] + right[rights]


class EqualTimeHamiltonian:
    """The constant R m² ln m²/8π is left out. Vectors are rows of orbits, each within one sector."""

    def __init__(self, space: Space, circle: Circle, precision: type = np.float64) -> None:
        self.space, self.length, self._precision = space, circle.length, precision
        self._fermions = ns, ramond = [_Fermions(space.sectors[r], circle, bool(r)) for r in (0, 1)]
        self.energies = ns.energies, ramond.energies
        # σ commutes with the reflection, so the leader of a Ramond orbit can stand for all of it.
        self._weights = circle.sigma_scale * ns.cross_weights, space.sectors[1].norms * ramond.cross_weights
        self._tanh = np.tanh((ns.theta[:, None] - ramond.theta) / 2)
        columns = len(space.sectors[1].rights if space.momentum else ramond.energies)
        size = np.dtype(precision).itemsize * len(space.sectors[0].rights) * columns
        self._kept = list(map(self._factors, space.sectors[0].places)) if size < LARGEST_KEPT_BYTES else []

    def sigma(self, vectors: Floats, ramond: bool, depth: int) -> Floats:
        """From the sector that `ramond` names to the other, within a depth.

        The vectors may be those of a lower depth, which costs less.
        """
        (count, length), ns, size = vectors.shape, self.space.sectors[0], self.space.sizes(depth)[not ramond]
        weighted = vectors * self._weights[ramond][:length]
        rows: Factor = (weighted if ramond else ns.unfolded(weighted)).astype(self._precision)
        result = np.zeros((count, ns.state_count(depth) if ramond else size))
        for place, p, q in self._blocks(depth):
            if ramond:
                product = q.from_ramond((rows[:, None] * p[:, :length]).reshape(-1, length))
                result[:, place.states] = product.reshape(count, -1)
            elif place.states.stop <= rows.shape[1]:
                partial = q.to_ramond(rows[:, place.states].reshape(count * len(p), -1), size)
                result += np.einsum("kby,by->ky", partial.reshape(count, *p.shape), p)
        if not np.isfinite(result).all():
            raise ConvergenceError("the equal-time σ overflows: use a smaller volume or a smaller |eta|")
        return self._weights[not ramond][:size] * (ns.folded(result) if ramond else result)

    def sigma_matrix(self, depth: int) -> Floats:
        """With Neveu-Schwarz rows and Ramond columns."""
        return self.sigma(np.eye(self.space.sizes(depth)[0]), False, depth)

    def _blocks(self, depth: int) -> Iterator[tuple[Place, Factor, Split | Whole]]:
        columns = slice(self.space.sizes(depth)[1])
        for index, place in enumerate(self.space.sectors[0].within(depth)):
            p, q = self._kept[index] if self._kept else self._factors(place)
            yield place, p[:, columns], q

    def _factors(self, place: Place) -> tuple[Factor, Split | Whole]:
        ramond = self.space.sectors[1]
        p, q = self._halves(0, place.lefts), self._halves(1, place.rights)
        return Whole(*p, ramond).matrix, (Split if self.space.momentum else Whole)(*q, ramond)

    def _halves(self, side: int, rows: slice) -> tuple[Factor, Factor]:
        """Of P or Q, with the weights of that side's movers, which keep them within the range of float32."""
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
        return halves[0], halves[1]
