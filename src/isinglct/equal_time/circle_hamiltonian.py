"""This module applies H = D − Rσ at h = 1 to vectors, without storing σ. D holds the free energies.

Between a Neveu-Schwarz state x and a Ramond state y, ⟨x|σ|y⟩ = s̄ m^(1/8) S W(x) W(y) K(x,y), where K =
Π_{n∈x} Π_{l∈y} coth((θ_n − θ_l)/2). With x split into left-movers b and right-movers a, K = P[b,y] Q[a,y].
These two factors are far smaller than σ, and a lower depth uses their leading parts.
"""

from collections.abc import Iterator

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.factors import Factor, Split, Whole
from isinglct.equal_time.space import NEVEU_SCHWARZ, RAMOND, CircleSector, Space, StateBlock
from isinglct.errors import ConvergenceError

# Larger factors are made again for each product.
LARGEST_KEPT_BYTES = 6e8
# Whatever is given for each direction of motion has this order.
_LEFT = 0
_RIGHT = 1


class _Fermions:
    """This holds the free energies of one sector's orbits, and their weights W in three factors.

    W is the product of a factor for each fermion, and of tanh(|θ − θ′|/2) for each pair. `log_weights` has
    the logarithm of its part within each set of left-movers, and within each set of right-movers.
    `cross_weights` has, for each orbit, its part from the pairs of a left-mover and a right-mover.
    """

    def __init__(self, sector: CircleSector, circle: Circle, ramond: bool) -> None:
        self.theta = circle.rapidity(sector.modes)
        tanh = np.tanh(abs(self.theta[:, None] - self.theta) / 2)
        np.fill_diagonal(tanh, 1.0)
        log_pairs = np.log(tanh)
        log_legs = circle.log_leg_factors(self.theta, ramond)
        self.log_weights = [
            movers @ log_legs + np.sum(movers @ log_pairs * movers, axis=1) / 2
            for movers in (sector.lefts, sector.rights)
        ]
        lefts, rights = sector.movers[:, sector.leaders]
        self.cross_weights = np.exp((sector.lefts @ log_pairs @ sector.rights.T)[lefts, rights])

        mode_energies = circle.mass * np.cosh(self.theta)
        of_lefts = sector.lefts @ mode_energies
        of_rights = sector.rights @ mode_energies
        self.energies = circle.casimir_energy(ramond) + of_lefts[lefts] + of_rights[rights]


class EqualTimeHamiltonian:
    """This is H on one space and circle, without the constant R m² ln m²/8π.

    A vector is a row over the orbits of one sector. `energies` has D for the orbits of each sector.
    `precision` is the type of float in which the products with σ are made.
    """

    def __init__(self, space: Space, circle: Circle, precision: type = np.float64) -> None:
        self.space = space
        self.length = circle.length
        self._precision = precision
        ns = _Fermions(space.neveu_schwarz, circle, ramond=False)
        ramond = _Fermions(space.ramond, circle, ramond=True)
        self._fermions = (ns, ramond)
        self.energies = (ns.energies, ramond.energies)
        self._ns_weights = circle.sigma_scale * ns.cross_weights
        # σ commutes with the reflection, so the leader of a Ramond orbit can stand for all of it.
        self._ramond_weights = space.ramond.norms * ramond.cross_weights
        self._tanh = np.tanh((ns.theta[:, None] - ramond.theta) / 2)

        columns = len(ramond.energies) if space.momentum == 0 else len(space.ramond.rights)
        factor_bytes = np.dtype(precision).itemsize * len(space.neveu_schwarz.rights) * columns
        self._kept_factors = []
        if factor_bytes < LARGEST_KEPT_BYTES:
            self._kept_factors = [self._factors(block) for block in space.neveu_schwarz.blocks]

    def sigma(self, vectors: Floats, ramond: bool, depth: int) -> Floats:
        """Return σ times each row of `vectors`, as rows over the other sector's orbits up to this depth.

        `ramond` says whether the vectors are in the Ramond sector. They may be those of a lower depth, which
        costs less.
        """
        if ramond:
            return self._sigma_from_ramond(vectors, depth)
        return self._sigma_to_ramond(vectors, depth)

    def sigma_matrix(self, depth: int) -> Floats:
        """Return σ up to this depth as a matrix, with Neveu-Schwarz rows and Ramond columns."""
        return self._sigma_to_ramond(np.eye(self.space.neveu_schwarz.orbit_count(depth)), depth)

    def _sigma_from_ramond(self, vectors: Floats, depth: int) -> Floats:
        ns = self.space.neveu_schwarz
        count, size = vectors.shape
        rows: Factor = (vectors * self._ramond_weights[:size]).astype(self._precision)
        result = np.zeros((count, ns.state_count(depth)))
        for block, p, q in self._blocks(depth):
            product = q.from_ramond((rows[:, None] * p[:, :size]).reshape(-1, size))
            result[:, block.states] = product.reshape(count, -1)
        _check_finite(result)
        return self._ns_weights[: ns.orbit_count(depth)] * ns.folded(result)

    def _sigma_to_ramond(self, vectors: Floats, depth: int) -> Floats:
        count, size = vectors.shape
        result_size = self.space.ramond.orbit_count(depth)
        weighted = vectors * self._ns_weights[:size]
        rows: Factor = self.space.neveu_schwarz.unfolded(weighted).astype(self._precision)
        result = np.zeros((count, result_size))
        for block, p, q in self._blocks(depth):
            if block.states.stop <= rows.shape[1]:
                over_rights = q.to_ramond(rows[:, block.states].reshape(count * len(p), -1), result_size)
                result += np.einsum("kby,by->ky", over_rights.reshape(count, *p.shape), p)
        _check_finite(result)
        return self._ramond_weights[:result_size] * result

    def _blocks(self, depth: int) -> Iterator[tuple[StateBlock, Factor, Split | Whole]]:
        """Yield each block of Neveu-Schwarz states up to this depth, with its factors P and Q."""
        columns = self.space.ramond.orbit_count(depth)
        for index, block in enumerate(self.space.neveu_schwarz.within(depth)):
            p, q = self._kept_factors[index] if self._kept_factors else self._factors(block)
            yield block, p[:, :columns], q

    def _factors(self, block: StateBlock) -> tuple[Factor, Split | Whole]:
        """Return P and Q for one block of Neveu-Schwarz states."""
        ramond = self.space.ramond
        p_halves = self._halves(_LEFT, block.lefts)
        q_halves = self._halves(_RIGHT, block.rights)
        p = Whole(*p_halves, ramond).matrix
        if self.space.momentum == 0:
            return p, Whole(*q_halves, ramond)
        return p, Split(*q_halves, ramond)

    def _halves(self, side: int, rows: slice) -> tuple[Factor, Factor]:
        """Return the parts of P or Q that come from the Ramond left-movers, and from the right-movers.

        They hold the weights of the movers of this `side`, which keep them within the range of float32.
        """
        ns = self.space.neveu_schwarz
        movers = ns.lefts[rows] if side == _LEFT else ns.rights[rows]
        # For each Ramond mode, these are log |Π coth| and the number of negative factors in it.
        logs = (-movers @ np.log(abs(self._tanh))).astype(self._precision)
        negatives = (movers @ (self._tanh < 0)).astype(np.float32)

        def half_with(partners: Factor, partners_side: int) -> Factor:
            half = logs @ partners.T
            if partners_side == side:
                half += self._fermions[NEVEU_SCHWARZ].log_weights[side][rows, None].astype(self._precision)
                half += self._fermions[RAMOND].log_weights[side].astype(self._precision)
            np.exp(half, out=half)
            parities = (negatives @ partners.T).astype(np.int8) & 1
            half *= 1 - 2 * parities
            return half

        return half_with(self.space.ramond.lefts, _LEFT), half_with(self.space.ramond.rights, _RIGHT)


def _check_finite(product: Floats) -> None:
    if not np.isfinite(product).all():
        raise ConvergenceError("the equal-time σ overflows: use a smaller volume or a smaller |eta|")
