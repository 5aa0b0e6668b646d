"""The matrix of M²/|λ⟨O⟩| on the quasi-primaries of the vacuum module: the paper's section 2.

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

# For the Ising model, all eigenvalues were then still good to 2e-8, and the lowest to 1e-14.
LARGEST_DEFECT = 1e-4


@dataclass(frozen=True, eq=False)
class Assembled:
    """The symmetric elements, and for each state its level and its norm ±1."""

    matrix: Floats
    levels: Ints
    norms: Floats


def assemble(deformation: Deformation, delta_max: int) -> Assembled:
    c, h = float(deformation.central_charge), float(deformation.weight)
    sizes = deformation.level_sizes(delta_max, True)
    vacuum, module = Module(c, 0.0, sizes), Module(c, h, deformation.level_sizes(delta_max - 1, False))
    vertex, weights = Vertex(module, vacuum, h), intermediate_weights(2 * h, delta_max)
    levels = np.repeat(np.arange(2, delta_max + 1), np.diff(sizes[1:]))
    matrix, norms = np.zeros((len(levels),) * 2), np.zeros(len(levels))
    # By level: the weighted vertices of its own states, and of all states up to it, lifted.
    own: dict[int, Floats] = {}
    lifted: dict[int, Floats] = {}
    descendants = np.zeros((0, 0))

    for level in progress(range(1, delta_max + 1), str(deformation), np.power(sizes[1:], 3.0)):
        vacuum.add_level()
        if level > 1:
            module.add_level()
        column = vertex.next_column()
        if not np.max([vertex.defect, *vacuum.defects, *module.defects]) < LARGEST_DEFECT:
            raise ConvergenceError(
                f"{deformation} loses its accuracy to rounding at level {level}: use delta_max <= {level - 1}"
            )
        if level == 1:
            continue
        states, norms[levels == level] = vacuum.quasi_primaries(level)
        factors = np.concatenate([weights[level - m] * module.signs[m] for m in range(level)])[:, None]
        kets = column @ states
        own[level] = factors * kets
        if level <= lift_level(delta_max):
            raised = vacuum.raising(1, level) @ descendants / raising_norm(levels[levels < level], level)
            descendants = np.hstack([raised, states])
            lifted[level] = factors * (column @ descendants)
        for bra_level in range(max(lift_level(level), 2), level + 1):
            block = Block(bra_level, level)
            bras = (lifted if block.is_lifted else own)[bra_level]
            rows = levels <= bra_level if block.is_lifted else levels == bra_level
            elements = 4 * np.pi * bras.T @ kets[: len(bras)] / block.packet_overlap(levels[rows])[:, None]
            matrix[np.ix_(rows, levels == level)] = elements
    return Assembled(np.triu(matrix) + np.triu(matrix, 1).T, levels, norms)
