"""The range of Δmax and η that the lightcone calculation accepts."""

import math
from numbers import Integral, Real
from typing import Any, TypeVar, cast

from isinglct.errors import InputError

Number = TypeVar("Number")
SMALLEST_DELTA_MAX = 2
LARGEST_DELTA_MAX = 100
SMALLEST_GOLDILOCKS_DELTA_MAX = 4
SMALLEST_CONVERGED_DELTA_MAX = 28
# ξ grows like 4/|η| and must not overflow.
SMALLEST_ETA = 1e-100
LARGEST_ETA = 1e6
# A grid from numpy.arange may end this far past 0.
_ROUNDING_OF_ZERO = 1e-12
REGULATORS = ("goldilocks", "matched")


def scalar(value: Number) -> Number:
    """An array without dimensions stands for its number."""
    return cast(Any, value).item() if getattr(value, "shape", None) == () else value


def checked_delta_max(delta_max: int) -> int:
    delta_max = scalar(delta_max)
    if isinstance(delta_max, bool) or not isinstance(delta_max, Integral):
        raise InputError(f"delta_max must be a whole number such as 36, not {delta_max!r}")
    if not SMALLEST_DELTA_MAX <= delta_max <= LARGEST_DELTA_MAX:
        raise InputError(
            f"delta_max = {delta_max} is out of range: use {SMALLEST_DELTA_MAX} to {LARGEST_DELTA_MAX}"
        )
    return int(delta_max)


def checked_eta(eta: float) -> float:
    """η as a float, with −0.0 turned into 0.0."""
    eta = scalar(eta)
    if isinstance(eta, bool) or not isinstance(eta, Real) or not math.isfinite(eta):
        raise InputError(f"eta must be a finite number such as -2, not {eta!r}")
    if 0 < eta < _ROUNDING_OF_ZERO:
        return 0.0
    if eta > 0:
        raise InputError(
            f"eta = {float(eta):g} is in the high-temperature phase, which the lightcone Hamiltonian does "
            f"not describe. The low-temperature phase is eta <= 0: did you mean {-float(eta):g}?"
        )
    if eta != 0 and not SMALLEST_ETA <= -eta <= LARGEST_ETA:
        raise InputError(
            f"eta = {float(eta):g} is out of range: use 0, or -{SMALLEST_ETA:g} to -{LARGEST_ETA:g}"
        )
    return float(eta) + 0.0


def checked_regulator(regulator: str) -> str:
    if regulator not in REGULATORS:
        raise InputError(f"unknown regulator {regulator!r}: use {' or '.join(REGULATORS)}")
    return regulator


def check_regulator_fits(regulator: str, delta_max: int) -> None:
    if regulator == "goldilocks" and delta_max < SMALLEST_GOLDILOCKS_DELTA_MAX:
        raise InputError(
            f"delta_max = {delta_max} is too small for the goldilocks regulator, which compares it with "
            f"delta_max - 2: use at least {SMALLEST_GOLDILOCKS_DELTA_MAX}, or the matched regulator"
        )


def check_converged_fits(delta_max: int) -> None:
    if delta_max < SMALLEST_CONVERGED_DELTA_MAX:
        raise InputError(
            f"delta_max = {delta_max} is too small to extrapolate from: "
            f"use at least {SMALLEST_CONVERGED_DELTA_MAX}"
        )
