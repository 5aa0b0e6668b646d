"""η and the scale, from measured masses."""

import math
import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar
from scipy.special import chdtrc, ndtr, stdtrit

from isinglct.api.spectrum import tabulated
from isinglct.api.units import Couplings, aligned, field_of
from isinglct.arrays import Floats, Ints
from isinglct.display import Displayed, error_cells, with_error
from isinglct.errors import AccuracyWarning, InputError
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.limits import LARGEST_ETA, real_array
from isinglct.whole_line import table
from isinglct.whole_line.level import QUANTITIES

# χ² is scanned at so many values of asinh η, which is fine enough to separate its minima.
_SCANNED = 1500
# A fit with a lower probability gives a warning, or an error if it also ends at the edge of the range.
_LEAST_PROBABILITY = 1e-3
# The data allow each η whose χ² exceeds the least by no more than this, which is two standard deviations.
# They fix η if all of those lie within so many error bars.
_ALLOWED_RISE, _ALLOWED_BARS = 4.0, 5.0
# Where no errors are given, a misfit below this share of the heaviest mass is not worth a word.
_UNSTATED_ERROR = 0.01
# Two masses with no errors allow each η whose χ² is this near to the least, and so only exact solutions.
_EXACT_RISE = 1e-4
_SLOPE_STEP = 1e-5


@dataclass(frozen=True, eq=False, repr=False)
class MassFit(Displayed):
    """The couplings that fit some masses best, in the units of those masses, with their standard errors.

    `predicted` has the stable levels at these couplings, up to the 20th, with the columns of `spectrum`.
    Each of its error bars includes that of the fit.
    """

    eta: float
    eta_error: float
    m: float
    m_error: float
    h: float
    h_error: float
    chi2: float
    degrees_of_freedom: int
    predicted: pd.DataFrame

    def _title(self) -> str:
        couplings = (
            f"{name} = {with_error(getattr(self, name), getattr(self, f'{name}_error'))}"
            for name in ("eta", "m", "h")
        )
        quality = f", chi2 = {self.chi2:.3g} for {self.degrees_of_freedom} degrees of freedom"
        return ", ".join(couplings) + ("" if math.isnan(self.chi2) else quality)

    def _cells(self) -> dict[str, list[str]]:
        return error_cells({str(name): column.to_numpy() for name, column in self.predicted.items()}, "mass")


def fit_masses(
    masses: ArrayLike, errors: ArrayLike | None = None, levels: ArrayLike | None = None
) -> MassFit:
    """Find η, m and h from the masses of two or more stable levels.

    It warns if no η fits well, or if the data allow values of η far outside the error bar.

    Args:
        masses: The measured masses, or energy gaps, in any one unit.
        errors: Their standard errors, or one for all. Without them, the scatter about the fit sets the
            errors, which are widened so that two bars still cover 95%. Two masses then give none.
        levels: The level of each mass, counted from 1. By default they are the lowest, in order of mass.

    Returns:
        The couplings with their errors, χ², and the predicted levels.

    >>> fit = isinglct.fit_masses([1.0, 1.5, 1.85], errors=0.01)
    >>> round(fit.eta, 2), round(fit.eta_error, 2), len(fit.predicted)
    (-0.61, 0.08, 3)
    """
    data = _checked(*aligned(masses=masses, errors=errors, levels=levels))
    highest = table.levels()[data.levels.max() - 1].threshold
    scanned = np.sinh(np.linspace(np.arcsinh(-LARGEST_ETA), np.arcsinh(highest), _SCANNED))
    profile = data.chi2(scanned)
    is_dip = np.diff(np.sign(np.diff(profile, prepend=np.inf, append=np.inf))) > 0
    dips = np.flatnonzero(is_dip)[np.argsort(profile[is_dip])][:3]
    minima = np.array(
        [_minimum(data, scanned[max(dip - 1, 0)], scanned[min(dip + 1, _SCANNED - 1)]) for dip in dips]
    )
    etas, profile = np.append(minima, scanned), np.append(data.chi2(minima), profile)
    eta, chi2, freedom = float(etas[profile.argmin()]), float(profile.min()), len(data.masses) - 2

    if is_misfit := chdtrc(max(freedom, 1), chi2) < _LEAST_PROBABILITY:
        _report_misfit(data, eta, chi2, errors is not None, not freedom or not scanned[1] < eta < scanned[-2])
    variance = 1.0 if errors is not None else _variance_from_scatter(chi2, freedom)
    allowed = etas[profile <= chi2 + (_EXACT_RISE if math.isnan(variance) else _ALLOWED_RISE * variance)]
    scale = float(data.scaled(np.array([eta]))[0][0])
    spread = _spread(data, eta, scale, variance, abs(allowed - eta).max() + _spacing(scanned, eta))
    if not is_misfit:
        _warn_if_loose(eta, math.hypot(*spread[0]), allowed, scanned)

    m, h = eta * scale, field_of(scale)
    return MassFit(
        eta=eta,
        eta_error=math.hypot(*spread[0]),
        m=m,
        m_error=math.hypot(*(scale * spread[0] + m * spread[1])),
        h=h,
        h_error=15 / 8 * h * math.hypot(*spread[1]),
        chi2=chi2 if errors is not None else math.nan,
        degrees_of_freedom=freedom,
        predicted=_predicted(eta, scale, spread),
    )


class _Data(NamedTuple):
    masses: Floats
    errors: Floats
    levels: Ints

    def weighed(self, etas: Floats) -> tuple[Floats, Floats]:
        """[mass, η]: our masses at h = 1, and the errors with our own bars included."""
        theory = table.masses(etas, self.levels.max())[self.levels - 1]
        bars = np.array([table.levels()[level - 1].bars.at(etas)[0] for level in self.levels])
        return theory, np.hypot(self.errors[:, None], self.masses[:, None] * bars / theory)

    def scaled(self, etas: Floats) -> tuple[Floats, Floats]:
        """At each η, the best h^(8/15), and the residuals in error bars."""
        theory, errors = self.weighed(etas)
        theory, seen = theory / errors, self.masses[:, None] / errors
        scale = np.sum(theory * seen, axis=0) / np.sum(theory**2, axis=0)
        return scale, scale * theory - seen

    def chi2(self, etas: Floats) -> Floats:
        return np.sum(self.scaled(etas)[1] ** 2, axis=0)


def _checked(masses: ArrayLike, errors: ArrayLike | None, levels: ArrayLike | None) -> _Data:
    values = real_array("masses", masses, "[1.0, 1.6]").squeeze()
    if values.ndim != 1 or len(values) < 2:
        raise InputError("give a list of at least two masses: one fixes only the scale, and not eta")
    if len(values) > LEVELS_BEYOND:
        raise InputError(f"there are {len(values)} masses: give only the lowest {LEVELS_BEYOND}")
    if errors is None:
        errors = _UNSTATED_ERROR * values.max()
    bars = real_array("errors", errors, "0.01").squeeze()
    numbers = np.argsort(np.argsort(values)) + 1 if levels is None else real_array("levels", levels, "[1, 3]")
    numbers = numbers.squeeze()
    if bars.shape not in ((), values.shape) or numbers.shape != values.shape:
        raise InputError(f"there are {len(values)} masses: give as many levels, and as many errors or one")
    for name, given in (("masses", values), ("errors", bars)):
        if not np.all((given > 1e-100) & (given < 1e100)):
            raise InputError(f"{name} must be positive and finite, not {given.tolist()}")
    if len(set(numbers)) < len(numbers) or not set(numbers) <= set(range(1, LEVELS_BEYOND + 1)):
        raise InputError(f"levels must be different whole numbers from 1 to {LEVELS_BEYOND}")
    return _Data(values, np.broadcast_to(bars, values.shape), numbers.astype(int))


def _minimum(data: _Data, low: float, high: float) -> float:
    def chi2(share: float) -> float:
        return data.chi2(np.array([low + share * (high - low)]))[0]

    return low + minimize_scalar(chi2, bounds=(0, 1), options={"xatol": 1e-9}).x * (high - low)


def _variance_from_scatter(chi2: float, freedom: int) -> float:
    """A few residuals may be small by chance. Student's t says by how much two bars must grow for that."""
    return chi2 / freedom * (stdtrit(freedom, ndtr(2)) / 2) ** 2 if freedom else math.nan


def _spacing(scanned: Floats, eta: float) -> float:
    return float(np.interp(eta, scanned, np.gradient(scanned)))


def _spread(data: _Data, eta: float, scale: float, variance: float, reach: float) -> Floats:
    """[parameter, source of error], for η and log(scale). The data allow no η further off than `reach`."""
    design = _gradients(eta, scale, data.levels.max())[data.levels - 1] / data.weighed(np.array([eta]))[1]
    spread = np.linalg.inv(np.linalg.qr(design, mode="r")) * math.sqrt(variance)
    if math.hypot(*spread[0]) > reach:
        # At a threshold or an extremum, a ratio has no slope in η, and only its curvature bounds η.
        bounded = np.vstack([design, [2 * math.sqrt(variance) / reach, 0]])
        return np.linalg.inv(np.linalg.qr(bounded, mode="r")) * math.sqrt(variance)
    return spread


def _predicted(eta: float, scale: float, spread: Floats) -> pd.DataFrame:
    """The stable levels, each of whose bars also holds the fit's error."""

    def levels(eta: float, scale: float) -> pd.DataFrame:
        return pd.DataFrame(tabulated([Couplings(eta, eta * scale, field_of(scale))], LEVELS_BEYOND))

    # A lower η has every level that this one has.
    step, best = _SLOPE_STEP * max(1.0, abs(eta)), levels(eta, scale)
    lower, smaller = levels(eta - step, scale)[: len(best)], levels(eta, scale * (1 - _SLOPE_STEP))
    for name in QUANTITIES:
        slopes = [(best[name] - lower[name]) / step, (best[name] - smaller[name]) / _SLOPE_STEP]
        of_the_fit = np.linalg.norm(np.transpose(slopes) @ spread, axis=1)
        best[f"{name}_error"] = np.hypot(best[f"{name}_error"], of_the_fit)
    return best


def _gradients(eta: float, scale: float, count: int) -> Floats:
    """[level, parameter]: the masses' slopes in η and in log(scale). The step avoids a threshold."""
    step = _SLOPE_STEP * max(1.0, abs(eta))
    here, below = scale * table.masses(np.array([eta, eta - step]), count).T
    return np.column_stack([(here - below) / step, here])


def _report_misfit(data: _Data, eta: float, chi2: float, has_errors: bool, is_hopeless: bool) -> None:
    worst = data.levels[abs(data.scaled(np.array([eta]))[1]).argmax()]
    cause = (
        f"the best, {eta:.3g}, has chi2 = {chi2:.3g}{'' if has_errors else ' for errors of 1%'}, and fits "
        f"level {worst} worst"
        if np.all(np.diff(data.masses[data.levels.argsort()]) >= 0)
        else "they do not rise with their levels"
    )
    problem = (
        f"no eta gives these mass ratios: {cause}. {'Check' if has_errors else 'Give'} `errors`, name the "
        "`levels` that you saw, and leave out peaks above twice the lightest mass"
    )
    if is_hopeless:
        raise InputError(problem)
    warnings.warn(problem, AccuracyWarning, stacklevel=3)


def _warn_if_loose(eta: float, error: float, allowed: Floats, scanned: Floats) -> None:
    ends, problems = f"{allowed.min():.3g} and {allowed.max():.3g}", []
    near = 2 * _spacing(scanned, eta) if math.isnan(error) else _ALLOWED_BARS * error + _SLOPE_STEP
    if allowed.min() <= scanned[0] or abs(allowed - eta).max() > near:
        problems.append(f"these masses do not fix eta: they allow values as far apart as {ends}. Add a level")
    if allowed.max() >= scanned[-1]:
        problems.append(f"the heaviest level may be at its threshold, so eta ends at {scanned[-1]:.3g}")
    if math.isnan(error):
        problems.append("two masses with no errors give eta no error bar: pass `errors`")
    if problems:
        warnings.warn("; ".join(problems), AccuracyWarning, stacklevel=3)
