"""η and the scale, from measured peaks."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtr, stdtrit

from isinglct.api.spectrum import tabulated
from isinglct.api.units import Couplings, aligned, field_of
from isinglct.arrays import Floats, Ints
from isinglct.display import Displayed, error_cells, with_error
from isinglct.errors import AccuracyWarning, InputError
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.fitting import doubts
from isinglct.fitting.assignment import Labelling, labellings
from isinglct.fitting.profile import SLOPE_STEP, Chi2Profile, SeenPeaks
from isinglct.limits import real_array
from isinglct.numerics.estimate import Estimate
from isinglct.whole_line import peaks, table
from isinglct.whole_line.level import QUANTITIES

# A fit with a lower probability gives a warning, or an error if it also ends at the edge of the range.
_LEAST_PROBABILITY = 1e-3
# Where no errors are given, a misfit below this share of the heaviest mass is not worth a word.
_UNSTATED_ERROR = 0.01
_OF_A_PEAK = ("mass", "width", "intensity")


@dataclass(frozen=True, eq=False, repr=False)
class MassFit(Displayed):
    """The couplings that fit some peaks best, in the units of those peaks, with their standard errors.

    Attributes:
        predicted: The stable levels at these couplings, up to the 20th, with the columns of `spectrum`.
        levels: The level of each given peak, in the order given. A peak that was left out has 0.
        covariance: The 2 × 2 covariance matrix of m and h.
        peaks: The stable levels and the resonances. It has their `mass`, their full `width`, and their
            `intensity` in S(0, ω) of σ over that of level 1. Its `kind` is `stable`, `resonance` or `faint`,
            and `measured` is your mass. Here and in `predicted`, each error bar includes that of the fit.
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
    levels: Ints = field(default_factory=lambda: np.zeros(0, int))
    covariance: Floats = field(default_factory=lambda: np.full((2, 2), np.nan))
    peaks: pd.DataFrame = field(default_factory=pd.DataFrame)

    def structure_factor(
        self, q: ArrayLike, omega: ArrayLike, *, resolution: float, **options: Any
    ) -> pd.DataFrame:
        """`isinglct.structure_factor` at the best m and h. Its bars leave out the error of the fit.

        >>> fit = isinglct.fit_masses([1.0, 1.5, 1.85], errors=0.01)
        >>> seen = fit.structure_factor(0, [1.0, 1.25], resolution=0.1)
        >>> bool(seen.s[0] > 1000 * seen.s[1])
        True
        """
        # A fit needs none of what this imports.
        from isinglct.api.structure import structure_factor

        return structure_factor(q, omega, m=self.m, h=self.h, resolution=resolution, **options)

    def _title(self) -> str:
        couplings = (f"{name} = {with_error(*Estimate.of(vars(self), name))}" for name in ("eta", "m", "h"))
        quality = f", chi2 = {self.chi2:.3g} for {self.degrees_of_freedom} degrees of freedom"
        return ", ".join(couplings) + ("" if math.isnan(self.chi2) else quality)

    def _cells(self) -> dict[str, list[str]]:
        shown = self.predicted if self.peaks.empty else self.peaks
        columns = {str(name): column.to_numpy() for name, column in shown.items()}
        if self.peaks.empty:
            return error_cells(columns, "mass")
        return error_cells(columns, "mass") | {
            "measured": ["" if math.isnan(mass) else f"{mass:.6g}" for mass in columns["measured"]],
            "intensity": [f"{intensity:.2g}" for intensity in columns["intensity"]],
            "kind": list(columns["kind"]),
        }


def fit_masses(
    masses: ArrayLike, errors: ArrayLike | None = None, levels: ArrayLike | None = None
) -> MassFit:
    """Find η, m and h from two or more peaks, below the threshold or above it.

    It warns if no η fits well, if the data do not fix η, or if the peaks may as well be other levels. A peak
    above all that we can predict is left out, with a warning.

    Args:
        masses: The measured masses, or energy gaps, in any one unit.
        errors: Their standard errors, or one for all. Without them, the scatter about the fit sets the
            errors, which are widened so that two bars still cover 95%. Two masses then give none.
        levels: The level of each mass, counted from 1. By default they are worked out, and up to three may
            have been missed. Two masses are taken for the lowest two.

    Returns:
        The couplings with their errors, χ², the levels, and the predicted peaks.

    >>> fit = isinglct.fit_masses([1.0, 1.5, 1.85], errors=0.01)
    >>> round(fit.eta, 2), round(fit.eta_error, 2), fit.levels.tolist()
    (-0.61, 0.08, [1, 2, 3])
    """
    data = _checked(*aligned(masses=masses, errors=errors, levels=levels))
    has_errors = errors is not None
    order = np.argsort(data.masses)
    if levels is None and len(order) > 2:
        candidates = labellings(data.masses[order], data.errors[order])
    else:
        candidates = [Labelling(0.0, Chi2Profile.of(SeenPeaks._make(column[order] for column in data)))]
    profile = candidates[0].profile
    numbers = np.zeros(len(order), int)
    used = len(profile.data.levels)
    numbers[order[:used]] = profile.data.levels

    eta = profile.eta
    scale = profile.best()[0]
    freedom = used - 2
    variance = 1.0 if has_errors else _variance_from_scatter(profile.chi2, freedom)
    spread = profile.spread(variance)
    eta_error = math.hypot(*spread[0])
    if chdtrc(max(freedom, 1), profile.chi2) < _LEAST_PROBABILITY:
        problems = [doubts.misfit(profile, has_errors)]
        if not freedom or not profile.etas[0] < eta < profile.etas[-1]:
            raise InputError(problems[0])
    else:
        problems = [*doubts.looseness(profile, eta_error, variance), *doubts.rivals(candidates, eta_error)]
    if used < len(order):
        beyond = ", ".join(f"{mass:g}" for mass in data.masses[order[used:]])
        problems.append(f"we can predict no peak as high as {beyond} at this eta, so the fit leaves that out")
    if problems:
        warnings.warn("; ".join(problems), AccuracyWarning, stacklevel=2)

    m = eta * scale
    h = field_of(scale)
    of_couplings = np.array([[scale, m], [0, 15 / 8 * h]]) @ spread
    predicted_peaks = _with_the_fits_error(_peaks, _OF_A_PEAK, eta, scale, spread)
    predicted_peaks["measured"] = predicted_peaks.level.map(dict(zip(numbers, data.masses, strict=True)))
    with np.errstate(over="ignore"):
        covariance = of_couplings @ of_couplings.T
    return MassFit(
        eta=eta,
        eta_error=eta_error,
        m=m,
        m_error=math.hypot(*of_couplings[0]),
        h=h,
        h_error=math.hypot(*of_couplings[1]),
        chi2=profile.chi2 if has_errors else math.nan,
        degrees_of_freedom=freedom,
        predicted=_with_the_fits_error(_stable_levels, QUANTITIES, eta, scale, spread),
        levels=numbers,
        covariance=covariance,
        peaks=predicted_peaks,
    )


def _checked(masses: ArrayLike, errors: ArrayLike | None, levels: ArrayLike | None) -> SeenPeaks:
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
    return SeenPeaks(values, np.broadcast_to(bars, values.shape), numbers.astype(int))


def _variance_from_scatter(chi2: float, freedom: int) -> float:
    """A few residuals may be small by chance. Student's t says by how much two bars must grow for that."""
    return chi2 / freedom * (stdtrit(freedom, ndtr(2)) / 2) ** 2 if freedom else math.nan


def _stable_levels(eta: float, scale: float) -> pd.DataFrame:
    return pd.DataFrame(tabulated([Couplings(eta, eta * scale, field_of(scale))], LEVELS_BEYOND))


def _peaks(eta: float, scale: float) -> pd.DataFrame:
    stable = table.point(eta)
    rows: list[tuple[Any, ...]] = []
    intensities = stable.sigma.squared().times(1 / stable.mass.value)
    intensities = intensities.times(1 / intensities.value[0])
    unit = scale * stable.mass.value[0]
    for index in range(len(stable)):
        mass = stable.mass.at(index).times(scale)
        rows.append((index + 1, *mass, 0.0, 0.0, *intensities.at(index), "stable"))
    while node := peaks.resonance(len(rows) + 1, eta):
        sizes = unit * np.array([node.ratio, node.ratio_error, node.width, node.width_error])
        kind = "faint" if node.faint > 1 / 2 else "resonance"
        rows.append((len(rows) + 1, *sizes, node.intensity, node.intensity_error, kind))
    names = [name + suffix for name in _OF_A_PEAK for suffix in ("", "_error")]
    return pd.DataFrame(rows, columns=["level", *names, "kind"])


def _with_the_fits_error(
    predict: Callable[..., pd.DataFrame], names: tuple[str, ...], eta: float, scale: float, spread: Floats
) -> pd.DataFrame:
    # A lower η has every level that this one has.
    step = SLOPE_STEP * max(1.0, abs(eta))
    best = predict(eta, scale)
    lower = predict(eta - step, scale)[: len(best)]
    smaller = predict(eta, scale * (1 - SLOPE_STEP))
    for name in names:
        slopes = [(best[name] - lower[name]) / step, (best[name] - smaller[name]) / SLOPE_STEP]
        of_the_fit = np.linalg.norm(np.transpose(slopes) @ spread, axis=1)
        best[f"{name}_error"] = np.hypot(best[f"{name}_error"], of_the_fit)
    return best
