"""This module checks input against the ranges that the calculations accept. Each check raises InputError."""

import math
from contextlib import suppress
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import InputError

SMALLEST_DELTA_MAX = 2
LARGEST_DELTA_MAX = 100
SMALLEST_CONVERGED_DELTA_MAX = 28
# ξ grows like 4/|η| and must not overflow.
SMALLEST_ETA = 1e-100
LARGEST_ETA = 1e6
HIGHEST_LIGHTCONE_ETA = 1.0
# The ends of what was compared with exact results, with the lightcone and between circles.
EQUAL_TIME_PHASE_RANGES = {"eta": (-3.0, 6.0), "volume": (6.0, 9.0), "cutoff": (32, 44)}
# A grid from numpy.arange may end this far past 0 or 1.
_ROUNDING = 1e-12
# The square of a larger one might overflow.
_LARGEST_INPUT = 1e150
OPERATORS = ("theta", "sigma", "epsilon")
SHAPES = ("gaussian", "lorentzian")


def _check_plain(name: str, value: Any) -> None:
    """Refuse a value with a unit, a mask or an uncertainty, which NumPy would silently drop."""
    is_labelled = hasattr(value, "index") and hasattr(value, "to_numpy")
    if not is_labelled and any(getattr(value, key, None) is not None for key in ("unit", "units")):
        raise InputError(
            f"{name} carries units, which would be dropped: use one unit of mass throughout, and strip it "
            'with .to_value("meV") in astropy or .m_as("meV") in pint'
        )
    if not is_labelled and any(hasattr(value, key) for key in ("sdev", "std_dev")):
        raise InputError(
            f"{name} carries an uncertainty, which would be dropped: give its central value, with "
            "gvar.mean(x) or x.nominal_value"
        )
    if np.ma.isMaskedArray(value) and np.ma.getmaskarray(value).any():
        raise InputError(f"{name} has masked entries: leave them out, with .compressed()")
    holds_objects = getattr(getattr(value, "dtype", None), "kind", "") == "O" and value.ndim
    if isinstance(value, list | tuple) or holds_objects:
        for entry in value:
            if not isinstance(entry, float | int | str):
                _check_plain(name, entry)


def scalar(value: Any, name: str = "a value") -> Any:
    """Return one value as a plain Python object. A float32 stands for the decimal that it prints as."""
    _check_plain(name, value)
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value[()]
    if isinstance(value, np.float32 | np.float16 | Decimal):
        return float(str(value))
    return value.item() if isinstance(value, np.generic) else value


def real_array(name: str, values: Any, example: str) -> Floats:
    """Return real numbers, from any container and of any shape, as an array of floats."""
    _check_plain(name, values)
    with suppress(ValueError, OverflowError):
        array = np.asarray(values)
        # NumPy would turn a True among numbers into 1, and widen a float32 beside a float64.
        if isinstance(values, list | tuple) and array.ndim == 1:
            array = np.array(values, dtype=object)
        if array.dtype.kind in "iu" or array.dtype == float:
            return array.astype(float)
        entries = [entry if type(entry) is float else scalar(entry, name) for entry in array.flat]
        if array.dtype.kind in "fO" and all(map(is_real, entries)):
            return np.array(entries, float).reshape(array.shape)
    raise InputError(f"{name} must be a real number, or an array of them, such as {example}")


def eta_array(etas: Any) -> Floats:
    """Return one η or several as an array of floats, without checking their range."""
    return real_array("eta", etas, "-2")


def is_real(value: object) -> bool:
    """Say whether a value is one real number. True and False are not."""
    return isinstance(value, Real | np.floating) and not isinstance(value, bool)


def is_whole(value: object) -> bool:
    """Say whether a value is one integer. True and False are not."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def checked_delta_max(delta_max: int) -> int:
    """Return Δmax as an int, if it is a whole number within the range."""
    size = scalar(delta_max, "delta_max")
    if not is_whole(size):
        raise InputError(f"delta_max must be a whole number such as 36, not {size!r}")
    if not SMALLEST_DELTA_MAX <= size <= LARGEST_DELTA_MAX:
        raise InputError(
            f"delta_max = {size} is out of range: use {SMALLEST_DELTA_MAX} to {LARGEST_DELTA_MAX}"
        )
    return int(size)


def checked_truncation(delta_max: int, built: int) -> int:
    """Return Δmax as an int, if it is also no larger than the one that was `built`."""
    delta_max = checked_delta_max(delta_max)
    if delta_max > built:
        raise InputError(f"cannot truncate delta_max = {built} to {delta_max}: build the larger one instead")
    return delta_max


def checked_eta(eta: float, highest: float = 0.0, sign_advice: str = "") -> float:
    """Return η as a float, if it is at most `highest`. That is 0 for a truncation, and 1 for their limit."""
    eta = scalar(eta, "eta")
    if not is_real(eta) or not math.isfinite(eta):
        raise InputError(f"eta must be a finite number such as -2, not {eta!r}")
    eta = float(eta) + 0.0
    if 0 < eta < SMALLEST_ETA:
        return 0.0
    if eta > highest + _ROUNDING and highest < LARGEST_ETA:
        guess = f"Or did you mean {sign_advice or f'{-eta:.12g}'}, below Tc?"
        raise InputError(
            f"eta = {eta:.12g} is in the high-temperature phase, {_advice_above_tc(eta)}. {guess}"
        )
    if highest < LARGEST_ETA:
        eta = min(eta, highest)
    if eta and not SMALLEST_ETA <= abs(eta) <= LARGEST_ETA:
        sizes = f"a size from {SMALLEST_ETA:g} to {LARGEST_ETA:g}"
        raise InputError(f"eta = {eta:.12g} is out of range: use 0, or {sizes}")
    return eta


def _advice_above_tc(eta: float) -> str:
    command = f"`isinglct spectrum --eta {eta:.12g} --converged`"
    if eta > HIGHEST_LIGHTCONE_ETA + _ROUNDING:
        others = "Python's `spectrum`, without delta_max, or equal_time_limit.csv"
        return f"beyond the lightcone's eta <= {HIGHEST_LIGHTCONE_ETA:g}: use {command} or {others}"
    return f"where one truncation cannot be trusted: use `converged`, as in converged.eta or {command}"


def checked_etas(etas: Any) -> Floats:
    """Return η of any shape as an array, if all lie within the range of the whole line."""
    values = eta_array(etas)
    return np.array([checked_eta(eta, LARGEST_ETA) for eta in values.ravel().tolist()]).reshape(values.shape)


def at_least(name: str, value: float, smallest: float) -> float:
    """Return a value as a float, if it is finite and no less than `smallest`."""
    value = scalar(value, name)
    if not is_real(value) or not smallest <= value <= _LARGEST_INPUT:
        allowed = f"at least {smallest:g} and at most {_LARGEST_INPUT:g}"
        raise InputError(f"{name} must be a finite number of {allowed}, not {value!r}")
    return float(value)


def checked_choice(name: str, word: str, choices: tuple[str, ...]) -> str:
    """Return a word if it is among the choices for the setting `name`."""
    if not isinstance(word, str) or word not in choices:
        raise InputError(f"unknown {name} {word!r}: use {' or '.join(choices)}")
    return word


def checked_vev_source(source: str) -> str:
    """Return the name of a source of ⟨σ⟩, if it is known."""
    if source not in ("computed", "published"):
        raise InputError(f"unknown sigma_vev {source!r}: use computed, or published for the paper's input")
    return source


def check_converged_fits(delta_max: int, smallest: int = SMALLEST_CONVERGED_DELTA_MAX) -> None:
    """Refuse a Δmax that is too small to extrapolate from."""
    if delta_max < smallest:
        raise InputError(f"delta_max = {delta_max} is too small to extrapolate from: use at least {smallest}")
