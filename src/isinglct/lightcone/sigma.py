"""The σ matrix, as a sum over the Ramond states between the two spin fields.

    σ_{ll′} = (4π/R) Σ_{m<K} w(K−m) Σ_{r at level m} V(r; l,K) V(r; l′),    w(n) = Γ(n + 7/8)/(Γ(n) Γ(15/8))

The paper's factor (−1)^(h+h′) is a phase of the basis and is dropped. The sum over r splits freely, so
shards of Ramond rows can be summed in separate jobs.
"""

from collections.abc import Iterable, Mapping
from functools import partial

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis, state_labels
from isinglct.lightcone.counting import level_count, ramond_below, state_count
from isinglct.lightcone.lift import (
    FockVectors,
    intermediate_weights,
    lift_level,
    mirror,
    states_by_level,
    upper_blocks,
)
from isinglct.lightcone.parallel import assembly_threads
from isinglct.lightcone.ramond import RamondRows
from isinglct.lightcone.workload import ROWS_AT_ONCE, sigma_flops
from isinglct.limits import LARGEST_DELTA_MAX
from isinglct.progress import progress

_WEIGHTS = intermediate_weights(1 / 8, LARGEST_DELTA_MAX)

# For each ket level h′, the sums without 4π/R. The rows end with the last state of level h′.
Strips = Mapping[int, Floats]


def sigma_matrix(basis: Basis) -> Floats:
    matrix = np.zeros((len(basis), len(basis)))
    rows = range(ramond_below(basis.delta_max))
    _add_rows(basis, rows, {level: _strip(matrix, level) for level in _levels_reached(basis.delta_max, rows)})
    return _normalized(matrix, basis.delta_max)


def sigma_shard(basis: Basis, rows: range) -> Strips:
    levels, strips = _levels_reached(basis.delta_max, rows), {}
    for level in levels:
        reaches_lifted = ramond_below(lift_level(level)) > rows.start
        first = 0 if reaches_lifted else state_count(levels[0] - 1)
        strips[level] = np.zeros((state_count(level) - first, level_count(level)))
    _add_rows(basis, rows, strips)
    return strips


def sum_of_shards(delta_max: int, shards: Iterable[Strips]) -> Floats:
    matrix = np.zeros((state_count(delta_max), state_count(delta_max)))
    for strips in shards:
        for level, values in strips.items():
            _strip(matrix, level)[-len(values) :] += values
        # Otherwise this shard would stay in memory while the next is read.
        del strips
    return _normalized(matrix, delta_max)


def _strip(matrix: Floats, level: int) -> Floats:
    return matrix[: state_count(level), state_count(level - 1) : state_count(level)]


def _levels_reached(delta_max: int, rows: range) -> list[int]:
    return [h for h in range(2, delta_max + 1) if level_count(h) and ramond_below(h) > rows.start]


def _normalized(matrix: Floats, delta_max: int) -> Floats:
    levels = state_labels(delta_max)[0]
    for block in upper_blocks(delta_max):
        matrix[block.rows, block.columns] *= 4 * np.pi / block.packet_overlap(levels[block.rows])[:, None]
    return mirror(matrix, delta_max)


def _add_rows(basis: Basis, rows: range, strips: Strips) -> None:
    states = states_by_level(basis)
    chunks = [rows[start : start + ROWS_AT_ONCE] for start in range(0, len(rows), ROWS_AT_ONCE)]
    costs = [sigma_flops(basis.delta_max, chunk) for chunk in chunks]
    # One pair of buffers serves all chunks: fresh pages would cost more than filling them.
    buffers = np.empty((2, len(basis), len(chunks[0])))
    with assembly_threads() as pool:
        for chunk in progress(chunks, f"σ at delta_max = {basis.delta_max}", costs):
            products = _Products(states, RamondRows(chunk), *buffers)
            levels = _levels_reached(basis.delta_max, chunk)
            # Largest first, so that no thread is left alone with a large piece at the end.
            list(pool.map(products.fill, levels[::-1]))
            list(pool.map(partial(products.add_to, strips, levels[0]), levels[::-1]))


class _Products:
    """One chunk of Ramond rows: `kets[l, r]` is V(r; l), and `bras[l, r]` the same times w."""

    def __init__(
        self,
        states: dict[tuple[int, bool], dict[int, FockVectors]],
        ramond: RamondRows,
        bras: Floats,
        kets: Floats,
    ) -> None:
        self._states, self._ramond, self._bras, self._kets = states, ramond, bras, kets

    def fill(self, level: int) -> None:
        own = slice(state_count(level - 1), state_count(level))
        weights = self._overlaps(level, False, self._kets)
        np.multiply(self._kets[own, : len(weights)], weights, out=self._bras[own, : len(weights)])
        self._bras[own, len(weights) :] = 0.0

    def add_to(self, strips: Strips, lowest_reached: int, level: int) -> None:
        """All unlifted bras meet the kets of one level in a single product."""
        strip, lift, end = strips[level], lift_level(level), state_count(level)
        kets = self._kets[state_count(level - 1) : end, : self._ramond.count_below(level)]
        first = state_count(max(lift, lowest_reached - 1))
        own = end - len(kets)
        strip[first - end : own - end] += (kets @ self._bras[first:own, : kets.shape[1]].T).T
        # NumPy recognises A Aᵀ and does half the work.
        scaled = kets * np.sqrt(_WEIGHTS[level - self._ramond.levels[: kets.shape[1]]])
        strip[own - end :] += scaled @ scaled.T
        if (rows := self._ramond.count_below(lift)) and state_count(lift):
            lifted = np.empty((state_count(lift), rows))
            lifted *= self._overlaps(lift, True, lifted)
            strip[: len(lifted)] += lifted @ kets[:, :rows].T

    def _overlaps(self, level: int, lifted: bool, out: Floats) -> Floats:
        """Write V(r; l) into `out` for the Ramond states below `level`, and return their weights."""
        rows = self._ramond.count_below(level)
        for fermions, group in self._states[level, lifted].items():
            out[group.indices, :rows] = self._ramond.overlaps(level, fermions, group.vectors, rows)
        return _WEIGHTS[level - self._ramond.levels[:rows]]
