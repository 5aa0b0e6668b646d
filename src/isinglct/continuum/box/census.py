"""This module finds which mesons lie in the elastic window, and roughly where. The fit starts from that.

Meson k is the k-th state of two fermions alone, and is level k for as long as it is stable.
"""

from collections.abc import Sequence

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box.box_tuning import TUNED
from isinglct.continuum.box.levels import BoxLevels
from isinglct.continuum.box_spectra import BoxSpectrum
from isinglct.errors import ConvergenceError

# So many of the highest truncations are consulted, since in each the levels fall differently.
_CONSULTED = 3
# At a smaller κN the closed channel feels the boundary, and a level is not counted on.
_LEAST_CLOSED_WAVE = 1.0
# A level that raises the count by this much lies within a step.
_PART_OF_A_STEP = 0.25


def meson_count(levels: BoxLevels) -> int:
    """Return the number of mesons below m1 + m2, stable or not. Each adds a level to those of a free pair."""
    is_clear = levels.window.closed_momentum(levels.masses) * levels.sizes > _LEAST_CLOSED_WAVE
    counts = levels.raw_phases[is_clear] / np.pi - TUNED.phase_at_top
    if len(counts) < 2:
        raise ConvergenceError("the elastic window holds too few levels to count its mesons: raise delta_max")
    # Two levels within a step show that the step is there.
    second_highest = np.sort(counts)[-2]
    return int(np.ceil(second_highest - _PART_OF_A_STEP))


def rough_masses(spectra: Sequence[BoxSpectrum], top: float, count: int) -> Floats:
    """Return a rough mass of each of the first `count` mesons, from the levels below `top` that hold it."""
    consulted = [spectrum.below(top) for spectrum in spectra[-_CONSULTED:]]
    masses = np.concatenate([spectrum.masses for spectrum in consulted])
    overlaps = np.hstack([spectrum.meson_parts[:count] for spectrum in consulted])
    # A high power favours the levels that hold most of the meson.
    weights = overlaps**6
    rough = weights @ masses / weights.sum(axis=1)
    if np.any(np.diff(rough) <= 0):
        raise ConvergenceError("the mesons in the elastic window cannot be told apart: raise delta_max")
    return rough
