"""This module builds M²/|λ⟨O⟩| on the quasi-primaries of the vacuum module, as in the paper's section 2.

    matrix_{ll′} = (4π/R) Σ_{m<K} w(K−m) Σ_{r at level m} ± V(r; l,K) V(r; l′)

This is the sum of `lightcone.sigma`, with the same lift, over the module of O in place of the Ramond states.
"""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.errors import ConvergenceError
from isinglct.lightcone.lift import Block, intermediate_weights, lift_level, raising_norm
from isinglct.minimal_models.kac import Deformation
from isinglct.minimal_models.module import Module
from isinglct.minimal_models.vertex import Vertex
from isinglct.progress import progress

# At this defect, the Ising model's eigenvalues are still good to 2e-8, and the lowest to 1e-14.
LARGEST_DEFECT = 1e-4


@dataclass(frozen=True, eq=False)
class Assembled:
    """This holds the symmetric matrix elements, and for each state its level and its norm ±1."""

    matrix: Floats
    levels: Ints
    norms: Floats


def assemble(deformation: Deformation, delta_max: int) -> Assembled:
    """Return the matrix of M²/|λ⟨O⟩| up to Δmax, by the sum in this module's opening.

    Raises:
        ConvergenceError: Rounding has spoiled a level. The message names the largest Δmax that is safe.
    """
    c = float(deformation.central_charge)
    h = float(deformation.weight)
    vacuum_sizes = deformation.level_sizes(delta_max, of_vacuum=True)
    vacuum = Module(c, 0.0, vacuum_sizes)
    module = Module(c, h, deformation.level_sizes(delta_max - 1, of_vacuum=False))
    vertex = Vertex(module, vacuum, h)
    weights = intermediate_weights(2 * h, delta_max)

    # A level has as many quasi-primaries as it has more states than the level below.
    levels = np.repeat(np.arange(2, delta_max + 1), np.diff(vacuum_sizes[1:]))
    matrix = np.zeros((len(levels), len(levels)))
    norms = np.zeros(len(levels))
    # By level, these hold the weighted vertices of its own states, and of all states up to it, lifted.
    own_bras: dict[int, Floats] = {}
    lifted_bras: dict[int, Floats] = {}
    descendants = np.zeros((0, 0))

    for level in progress(range(1, delta_max + 1), str(deformation), np.power(vacuum_sizes[1:], 3.0)):
        vacuum.add_level()
        if level > 1:
            module.add_level()
        vertices = vertex.next_column()
        _check_defects(deformation, level, [vertex.defect, *vacuum.defects, *module.defects])
        if level == 1:
            continue
        states, state_norms = vacuum.quasi_primaries(level)
        norms[levels == level] = state_norms
        signed_weights = np.concatenate([weights[level - m] * module.signs[m] for m in range(level)])[:, None]
        kets = vertices @ states
        own_bras[level] = signed_weights * kets
        if level <= lift_level(delta_max):
            raised = vacuum.raising(1, level) @ descendants / raising_norm(levels[levels < level], level)
            descendants = np.hstack([raised, states])
            lifted_bras[level] = signed_weights * (vertices @ descendants)

        for bra_level in range(max(lift_level(level), 2), level + 1):
            block = Block(bra_level, level)
            if block.is_lifted:
                bras = lifted_bras[bra_level]
                rows = levels <= bra_level
            else:
                bras = own_bras[bra_level]
                rows = levels == bra_level
            elements = 4 * np.pi * bras.T @ kets[: len(bras)] / block.packet_overlap(levels[rows])[:, None]
            matrix[np.ix_(rows, levels == level)] = elements
    return Assembled(np.triu(matrix) + np.triu(matrix, 1).T, levels, norms)


def _check_defects(deformation: Deformation, level: int, defects: list[float]) -> None:
    """Raise ConvergenceError if a measure of the rounding errors is too large, or is NaN."""
    if not np.max(defects) < LARGEST_DEFECT:
        raise ConvergenceError(
            f"{deformation} loses its accuracy to rounding at level {level}: use delta_max <= {level - 1}"
        )
