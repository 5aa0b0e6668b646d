"""H = D − Rσ at h = 1, applied to vectors without storing σ.

Between a Neveu-Schwarz state x and a Ramond state y, ⟨x|σ|y⟩ = s̄ m^(1/8) S W(x) W(y) K(x,y), where
K = Π_{n∈x} Π_{l∈y} coth((θ_n − θ_l)/2). Splitting each state into right-movers a and left-movers b gives
K = A[a,a′] B[b,b′] Y[a,b′] Z[b,a′], whose factors are small enough to keep.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.space import Space, State

# Elements in the intermediate arrays of one step, so that they stay in the cache.
_WORKING_SET = 2**17
# A product with fewer rows would spend its time reading A.
_FEWEST_ROWS = 128


@dataclass(frozen=True)
class _Place:
    """Where one block stands among its sector's left-movers, right-movers and states."""

    lefts: slice
    rights: slice
    states: slice


class _Sector:
    def __init__(self, space: Space, circle: Circle, ramond: bool) -> None:
        blocks = space.blocks[ramond]
        lefts = [state for block in blocks for state in block.lefts]
        rights = [state for block in blocks for state in block.rights]
        modes = sorted({mode for state in lefts + rights for mode in state})
        self.theta = circle.rapidity(modes)
        self.lefts, self.rights = _occupancy(lefts, modes), _occupancy(rights, modes)
        sizes = np.array([(*block.shape, np.prod(block.shape)) for block in blocks])
        ends = list(accumulate(sizes))
        self.places = [_Place(*map(slice, end - size, end)) for size, end in zip(sizes, ends, strict=True)]

        def per_state(single: Floats, pairs: Floats) -> Floats:
            """Σ single[n] + Σ_{n>n′} pairs[n,n′] over the modes of each state."""
            left, right = (o @ single + np.sum(o @ pairs * o, axis=1) / 2 for o in (self.lefts, self.rights))
            both = left[:, None] + right + self.lefts @ pairs @ self.rights.T
            return np.concatenate([both[place.lefts, place.rights].ravel() for place in self.places])

        tanh = np.tanh(abs(self.theta[:, None] - self.theta) / 2)
        np.fill_diagonal(tanh, 1.0)
        self.weights = np.exp(per_state(circle.log_leg_factors(self.theta, ramond), np.log(tanh)))
        self.energies = circle.casimir_energy(ramond) + per_state(circle.mass * np.cosh(self.theta), 0 * tanh)


def _occupancy(states: list[State], modes: list[int]) -> Floats:
    column = {mode: index for index, mode in enumerate(modes)}
    occupancy = np.zeros((len(states), len(modes)))
    for row, state in zip(occupancy, states, strict=True):
        row[[column[mode] for mode in state]] = 1.0
    return occupancy


class EqualTimeHamiltonian:
    """The constant R m² ln m²/8π is left out. Vectors are rows."""

    def __init__(self, space: Space, circle: Circle) -> None:
        self._length, self._scale = circle.length, circle.sigma_scale()
        self._ns, self._ramond = ns, ramond = _Sector(space, circle, False), _Sector(space, circle, True)
        self.diagonal = np.concatenate([ns.energies, ramond.energies])
        tanh = np.tanh((ns.theta[:, None] - ramond.theta) / 2)

        def factor(ns_modes: Floats, ramond_modes: Floats) -> Floats:
            values = np.empty((len(ns_modes), len(ramond_modes)))
            logs, negatives = -ns_modes @ np.log(abs(tanh)), ns_modes @ (tanh < 0)
            step = max(1, _WORKING_SET // max(1, len(ramond_modes)))
            for first in range(0, len(values), step):
                rows = slice(first, first + step)
                signs = 1 - 2 * ((negatives[rows] @ ramond_modes.T).astype(np.int8) & 1)
                values[rows] = signs * np.exp(logs[rows] @ ramond_modes.T)
            return values

        self._a, self._b = factor(ns.rights, ramond.rights), factor(ns.lefts, ramond.lefts)
        self._y, self._z = factor(ns.rights, ramond.lefts).T.copy(), factor(ns.lefts, ramond.rights)

    def __call__(self, vectors: Floats) -> Floats:
        return vectors * self.diagonal - self._length * self.sigma(vectors)

    def sigma(self, vectors: Floats) -> Floats:
        ns, ramond, split = self._ns, self._ramond, len(self._ns.weights)
        to_ns = _transfer(ns, ramond, self._a.T, self._b, self._y, self._z, vectors[:, split:])
        to_ramond = _transfer(ramond, ns, self._a, self._b.T, self._z, self._y, vectors[:, :split])
        return self._scale * np.hstack([to_ns, to_ramond])


def _transfer(
    target: _Sector, source: _Sector, a: Floats, b: Floats, y: Floats, z: Floats, vectors: Floats
) -> Floats:
    """out[b,a] = W Σ_b′ B[b,b′] Y[b′,a] Σ_a′ A[a′,a] Z[b,a′] W′ v[b′,a′], block by block."""
    vectors = vectors * source.weights
    result = np.zeros((len(vectors), len(target.weights)))
    for to in target.places:
        out = np.zeros((len(vectors), to.lefts.stop - to.lefts.start, to.rights.stop - to.rights.start))
        for start in source.places:
            a_block = a[start.rights, to.rights]
            b_block, y_block, z_block = (
                b[to.lefts, start.lefts],
                y[start.lefts, to.rights],
                z[to.lefts, start.rights],
            )
            v = vectors[:, start.states].reshape(len(vectors), 1, -1, len(a_block))
            step = max(_WORKING_SET // v.size, -(-_FEWEST_ROWS * len(a_block) // v.size))
            for first in range(0, len(b_block), step):
                rows = slice(first, first + step)
                t = z_block[rows, None] * v
                u = (t.reshape(-1, len(a_block)) @ a_block).reshape(*t.shape[:3], -1)
                u *= y_block
                out[:, rows] += (b_block[rows, None] @ u)[:, :, 0]
        result[:, to.states] = out.reshape(len(vectors), -1)
    return result * target.weights
