"""This module holds the measured peaks, checks them, and compares them with our masses."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats, Ints
from isinglct.errors import InputError
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.limits import real_array
from isinglct.whole_line import peaks

# Where no errors are given, a misfit below this share of the heaviest mass is not worth a word.
_UNSTATED_ERROR = 0.01
# The squares of masses and errors within these limits neither overflow nor vanish.
_SMALLEST_INPUT = 1e-100
_LARGEST_INPUT = 1e100


class SeenPeaks(NamedTuple):
    """This holds measured masses with their standard errors and their levels. Level 0 leaves a peak out.

    The methods that take `places` need every peak to have a level, so call `matched` first.
    """

    masses: Floats
    errors: Floats
    levels: Ints

    def matched(self) -> "SeenPeaks":
        """Return the peaks that have a level."""
        has_level = self.levels > 0
        return SeenPeaks(self.masses[has_level], self.errors[has_level], self.levels[has_level])

    def places(self, etas: Floats) -> peaks.Places:
        """Return the places of all levels up to the highest of these peaks, at each η."""
        return peaks.places(etas, self.levels.max())

    def theory(self, places: peaks.Places) -> Floats:
        """Return our masses at h = 1, as an array [peak, η]."""
        return places.masses[self.levels - 1]

    def joint_errors(self, places: peaks.Places) -> Floats:
        """Return the measured errors joined with our own bars, as an array [peak, η]."""
        relative_bars = places.errors[self.levels - 1] / self.theory(places)
        return np.hypot(self.errors[:, None], self.masses[:, None] * relative_bars)

    def fitted_scale(self, places: peaks.Places) -> tuple[Floats, Floats]:
        """Return the best scale at each η, and the residuals [peak, η] in units of their errors."""
        errors = self.joint_errors(places)
        theory = self.theory(places) / errors
        seen = self.masses[:, None] / errors
        scale = np.sum(theory * seen, axis=0) / np.sum(theory**2, axis=0)
        return scale, scale * theory - seen

    def chi2(self, places: peaks.Places) -> Floats:
        """Return χ² at each η, for the best scale. It is infinite where a level is not known."""
        _, residuals = self.fitted_scale(places)
        return np.nan_to_num(np.sum(residuals**2, axis=0), nan=np.inf)


def checked_peaks(masses: ArrayLike, errors: ArrayLike | None, levels: ArrayLike | None) -> SeenPeaks:
    """Return the arguments of `fit_masses` as arrays, in the order given, or raise InputError.

    Without `levels`, the peaks are numbered from the lowest upwards.
    """
    values = _checked_masses(masses)
    if errors is None:
        errors = _UNSTATED_ERROR * values.max()
    if levels is None:
        levels = np.argsort(np.argsort(values)) + 1
    bars = real_array("errors", errors, "0.01").squeeze()
    numbers = real_array("levels", levels, "[1, 3]").squeeze()
    if bars.shape not in ((), values.shape) or numbers.shape != values.shape:
        raise InputError(f"there are {len(values)} masses: give as many levels, and as many errors or one")
    _check_positive("errors", bars)
    _check_levels(numbers)
    return SeenPeaks(values, np.broadcast_to(bars, values.shape), numbers.astype(int))


def _checked_masses(masses: ArrayLike) -> Floats:
    values = real_array("masses", masses, "[1.0, 1.6]").squeeze()
    if values.ndim > 1:
        raise InputError(
            f"masses must be one list of peaks, not a table of shape {values.shape}: "
            "fit each spectrum by itself, and pass the error bars as `errors`"
        )
    if values.size < 2:
        raise InputError("give a list of at least two masses: one fixes only the scale, and not eta")
    if len(values) > LEVELS_BEYOND:
        raise InputError(f"there are {len(values)} masses: give only the lowest {LEVELS_BEYOND}")
    _check_positive("masses", values)
    if values.min() == values.max():
        raise InputError(f"all the peaks coincide, at {values[0]:g}: give at least two different masses")
    return values


def _check_positive(name: str, values: Floats) -> None:
    if not np.all((values > _SMALLEST_INPUT) & (values < _LARGEST_INPUT)):
        raise InputError(f"{name} must be positive and finite, not {values.tolist()}")


def _check_levels(numbers: Floats) -> None:
    named = numbers[numbers != 0].tolist()
    has_repeats = len(set(named)) < len(named)
    if has_repeats or not set(named) <= set(range(1, LEVELS_BEYOND + 1)):
        raise InputError(
            f"levels must be different whole numbers from 1 to {LEVELS_BEYOND}, or 0 to leave a peak out"
        )
    if len(named) < 2:
        raise InputError("level 0 leaves a peak out, and a fit needs at least two: count the levels from 1")
