"""This module computes the σ matrix, as a sum over the Ramond states between the two spin fields.

    σ_{ll′} = (4π/R) Σ_{m<K} w(K−m) Σ_{r at level m} V(r; l,K) V(r; l′),    w(n) = Γ(n + 7/8)/(Γ(n) Γ(15/8))

The paper's factor (−1)^(h+h′) is a phase of the basis and is dropped. The sum over r splits freely, so
separate jobs can each sum a *shard*, which is a range of Ramond rows.
"""

from collections.abc import Iterable, Mapping
from functools import partial

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis, state_labels
from isinglct.lightcone.counting import level_count, ramond_below, state_count
from isinglct.lightcone.lift import (
    StatesByLevel,
    StateSet,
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

# For each ket level h′, the columns of that level without 4π/R. The rows end with the last state of level h′.
Strips = Mapping[int, Floats]


def sigma_matrix(basis: Basis) -> Floats:
    """Return the whole σ matrix, by the formula at the top of this module."""
    matrix = np.zeros((len(basis), len(basis)))
    rows = range(ramond_below(basis.delta_max))
    strips = {level: _strip(matrix, level) for level in _levels_reached(basis.delta_max, rows)}
    _add_rows(basis, rows, strips)
    return _normalized(matrix, basis.delta_max)


def sigma_shard(basis: Basis, rows: range) -> Strips:
    """Return what these Ramond rows add to the σ matrix, in the form that `sum_of_shards` takes."""
    levels = _levels_reached(basis.delta_max, rows)
    strips = {}
    for level in levels:
        # A bra gets nothing from Ramond states at or above its level, unless it is lifted beyond them.
        reaches_lifted_bras = ramond_below(lift_level(level)) > rows.start
        first_bra = 0 if reaches_lifted_bras else state_count(levels[0] - 1)
        strips[level] = np.zeros((state_count(level) - first_bra, level_count(level)))
    _add_rows(basis, rows, strips)
    return strips


def sum_of_shards(delta_max: int, shards: Iterable[Strips]) -> Floats:
    """Return the σ matrix from shards that together cover every Ramond row once."""
    matrix = np.zeros((state_count(delta_max), state_count(delta_max)))
    for strips in shards:
        for level, values in strips.items():
            _strip(matrix, level)[-len(values) :] += values
        # Otherwise this shard would stay in memory while the next is read.
        del strips
    return _normalized(matrix, delta_max)


def _strip(matrix: Floats, level: int) -> Floats:
    """Return a view of the elements between the kets of this level and all bras up to it."""
    return matrix[: state_count(level), state_count(level - 1) : state_count(level)]


def _levels_reached(delta_max: int, rows: range) -> list[int]:
    """Return the levels whose basis states lie above at least one of these Ramond rows."""
    return [h for h in range(2, delta_max + 1) if level_count(h) > 0 and ramond_below(h) > rows.start]


def _normalized(matrix: Floats, delta_max: int) -> Floats:
    """Multiply the sums by 4π/R and fill the lower triangle, in place, and return the matrix."""
    levels, _ = state_labels(delta_max)
    for block in upper_blocks(delta_max):
        overlaps = block.packet_overlap(levels[block.rows])
        matrix[block.rows, block.columns] *= 4 * np.pi / overlaps[:, None]
    return mirror(matrix, delta_max)


def _add_rows(basis: Basis, rows: range, strips: Strips) -> None:
    """Add the terms of these Ramond rows to the strips, a chunk of rows at a time."""
    states = states_by_level(basis)
    chunks = [rows[start : start + ROWS_AT_ONCE] for start in range(0, len(rows), ROWS_AT_ONCE)]
    costs = [sigma_flops(basis.delta_max, chunk) for chunk in chunks]
    # One pair of buffers serves all chunks: fresh pages would cost more than filling them.
    bra_buffer, ket_buffer = np.empty((2, len(basis), len(chunks[0])))
    with assembly_threads() as pool:
        for chunk in progress(chunks, f"σ at delta_max = {basis.delta_max}", costs):
            vertices = _ChunkVertices(states, RamondRows(chunk), bra_buffer, ket_buffer)
            levels = _levels_reached(basis.delta_max, chunk)
            # The largest go first, so that no thread is left alone with a large piece at the end.
            largest_first = levels[::-1]
            # Each `list` waits for the threads, and raises their errors.
            list(pool.map(vertices.compute, largest_first))
            list(pool.map(partial(vertices.add_products, strips, levels[0]), largest_first))


class _ChunkVertices:
    """This holds the vertices of a chunk of Ramond rows: `kets[l, r]` is V(r; l), and `bras[l, r]` is wV."""

    def __init__(self, states: StatesByLevel, ramond: RamondRows, bras: Floats, kets: Floats) -> None:
        self._states = states
        self._ramond = ramond
        self._bras = bras
        self._kets = kets

    def compute(self, level: int) -> None:
        """Fill the rows of the bras and of the kets that belong to the basis states of this level."""
        own = slice(state_count(level - 1), state_count(level))
        below = self._ramond.count_below(level)
        self._write_vertices(StateSet(level, is_lifted=False), out=self._kets)
        np.multiply(self._kets[own, :below], self._weights(level), out=self._bras[own, :below])
        self._bras[own, below:] = 0.0

    def add_products(self, strips: Strips, lowest_reached: int, level: int) -> None:
        """Add this chunk's terms to the strip of one ket level. `compute` must have run for all levels."""
        strip = strips[level]
        lift = lift_level(level)
        first_ket = state_count(level - 1)
        end = state_count(level)
        below = self._ramond.count_below(level)
        kets = self._kets[first_ket:end, :below]

        # All unlifted bras of lower levels meet the kets in a single product. A shard's strip may lack its
        # first rows, so rows are counted from the end.
        first_bra = state_count(max(lift, lowest_reached - 1))
        bras = self._bras[first_bra:first_ket, :below]
        strip[first_bra - end : first_ket - end] += (kets @ bras.T).T

        # For the bras of the same level, NumPy recognises A Aᵀ and does half the work.
        scaled = kets * np.sqrt(self._weights(level))
        strip[first_ket - end :] += scaled @ scaled.T

        below_lift = self._ramond.count_below(lift)
        if below_lift > 0 and state_count(lift) > 0:
            lifted_bras = np.empty((state_count(lift), below_lift))
            self._write_vertices(StateSet(lift, is_lifted=True), out=lifted_bras)
            lifted_bras *= self._weights(lift)
            strip[: len(lifted_bras)] += lifted_bras @ kets[:, :below_lift].T

    def _write_vertices(self, states: StateSet, out: Floats) -> None:
        """Write V(r; l) into `out[l, r]`, for these states l and the Ramond states r below their level."""
        below = self._ramond.count_below(states.level)
        for fermions, group in self._states[states].items():
            out[group.indices, :below] = self._ramond.overlaps(states.level, fermions, group.vectors, below)

    def _weights(self, level: int) -> Floats:
        """Return w(level − m) for each Ramond state whose level m is below this one."""
        below = self._ramond.count_below(level)
        return _WEIGHTS[level - self._ramond.levels[:below]]
