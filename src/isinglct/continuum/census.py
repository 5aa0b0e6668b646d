"""Which mesons lie in the elastic window, and roughly where: the start of the fit, with no guess given.

Meson k is the k-th state of two fermions alone, and is level k for as long as it is stable.
"""

from collections.abc import Sequence

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box import BoxLevels
from isinglct.continuum.box_spectra import BoxSpectrum
from isinglct.continuum.box_tuning import TUNED
from isinglct.errors import ConvergenceError

# So many of the highest truncations are consulted, since in each the levels fall differently.
_CONSULTED = 3
# Levels with a smaller κN feel the closed channel's wall, and are not counted on.
_LEAST_CLOSED_WAVE = 1.0

# A level that raises the count by this much lies within a step.
_PART_OF_A_STEP = 0.25


def meson_count(levels: BoxLevels) -> int:
    """The stable levels and the resonances together. Each adds one level to those of the free pair."""
    clear = levels.window.closed_momentum(levels.masses) * levels.walls > _LEAST_CLOSED_WAVE
    counts = levels.raw_phases[clear] / np.pi - TUNED.phase_at_top
    if len(counts) < 2:
        raise ConvergenceError("the elastic window holds too few levels to count its mesons: raise delta_max")
    # Two levels within a step show that the step is there.
    return int(np.ceil(np.sort(counts)[-2] - _PART_OF_A_STEP))


def rough_masses(spectra: Sequence[BoxSpectrum], top: float, count: int) -> Floats:
    """The mean mass of the levels below `top` that hold most of each of the first `count` mesons."""
    weights = np.hstack([at.meson_parts[:count, at.masses < top] for at in spectra[-_CONSULTED:]]) ** 6
    masses = np.concatenate([at.masses[at.masses < top] for at in spectra[-_CONSULTED:]])
    rough = weights @ masses / weights.sum(axis=1)
    if np.any(np.diff(rough) <= 0):
        raise ConvergenceError("the mesons in the elastic window cannot be told apart: raise delta_max")
    return rough
