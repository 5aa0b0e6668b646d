"""This module hands out the fit of η, m and h to measured peaks."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.spectrum import tabulated
from isinglct.api.units import DIMENSIONS, Couplings, aligned, field_of
from isinglct.arrays import Floats, Ints
from isinglct.display import Cells, Displayed, error_cells, with_error
from isinglct.errors import AccuracyWarning
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.fitting.prediction import PEAK_QUANTITIES, Predictor, peak_columns, with_error_of_fit
from isinglct.fitting.seen_peaks import checked_peaks
from isinglct.fitting.solution import Solution, solve
from isinglct.numerics.estimate import Estimate
from isinglct.whole_line.level import QUANTITIES
from isinglct.whole_line.table import Columns


@dataclass(frozen=True, eq=False, repr=False)
class MassFit(Displayed):
    """This holds the couplings that fit some peaks best, with their standard errors.

    The errors leave out the lattice, and whatever else sets a material apart from the field theory.

    Attributes:
        eta: m/h^(8/15). Its bar is `eta_error`.
        m: The fermion mass, in the unit of the peaks. Its bar is `m_error`.
        h: The magnetic field, in that unit to the power 15/8. Its bar is `h_error`.
        chi2: The least χ² of the peaks that have a level. It is NaN if you gave no errors.
        degrees_of_freedom: The number of those peaks, less two.
        predicted: The stable levels at these couplings, up to the 20th, with the columns of `spectrum`.
        levels: The level of each given peak, in the order given. A peak that was left out has 0, whether it
            is stray or too high to predict.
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
        """Return `isinglct.structure_factor` at the best m and h, with the same arguments.

        Its bars leave out the error of the fit.

        >>> fit = isinglct.fit_masses([1.0, 1.5, 1.85], errors=0.01)
        >>> seen = fit.structure_factor(0, [1.0, 1.25], resolution=0.1)
        >>> bool(seen.s[0] > 1000 * seen.s[1])
        True
        """
        # A fit needs none of what this imports.
        from isinglct.api.structure import structure_factor

        return structure_factor(q, omega, m=self.m, h=self.h, resolution=resolution, **options)

    def _title(self) -> str:
        parts = [f"{name} = {with_error(*Estimate.of(vars(self), name))}" for name in ("eta", "m", "h")]
        if not math.isnan(self.chi2):
            parts.append(f"chi2 = {self.chi2:.3g} for {self.degrees_of_freedom} degrees of freedom")
        return ", ".join(parts)

    def _cells(self) -> Cells:
        if self.peaks.empty:
            return error_cells(_columns_of(self.predicted), "mass")
        columns = _columns_of(self.peaks)
        return error_cells(columns, "mass") | {
            "measured": ["" if math.isnan(mass) else f"{mass:.6g}" for mass in columns["measured"]],
            "intensity": [f"{intensity:.2g}" for intensity in columns["intensity"]],
            "kind": list(columns["kind"]),
        }


def fit_masses(
    masses: ArrayLike, errors: ArrayLike | None = None, levels: ArrayLike | None = None
) -> MassFit:
    """Return the η, m and h that fit two or more peaks, below the threshold or above it (docs/fits.md).

    Args:
        masses: The measured masses, or energy gaps at zero momentum, in any one unit and in any order.
        errors: Their standard errors in the same unit, or one for all. Without them, the scatter about the
            fit sets the errors, which are widened so that two bars still cover 95%. Two masses then give
            none.
        levels: The level of each mass, counted from 1, or 0 to leave a peak out. By default they are worked
            out, allowing for missed levels and for stray peaks. Two masses are taken for the lowest two.

    Returns:
        The couplings with their errors, χ², the levels, and the predicted peaks.

    Raises:
        IsingError: If an argument cannot be used, or if only two peaks are fitted and no η gives their ratio.

    Warns:
        AccuracyWarning: If a peak is stray or too high to predict, and so is left out. Also if no η fits
            well, if the data do not fix η, if two peaks coincide, or if another labelling is about as good.

    >>> fit = isinglct.fit_masses([1.0, 1.5, 1.85], errors=0.01)
    >>> round(fit.eta, 2), round(fit.eta_error, 2), fit.levels.tolist()
    (-0.61, 0.08, [1, 2, 3])
    """
    seen = checked_peaks(*aligned(masses=masses, errors=errors, levels=levels))
    has_errors = errors is not None
    solution = solve(seen, has_errors=has_errors, has_levels=levels is not None)
    if solution.doubts:
        warnings.warn("; ".join(solution.doubts), AccuracyWarning, stacklevel=2)

    profile = solution.profile
    m = profile.eta * profile.scale
    h = field_of(profile.scale)
    # These are the derivatives of m and h by η and by ln(scale).
    jacobian = np.array([[profile.scale, m], [0, 15 / 8 * h]])
    shifts = jacobian @ solution.errors.matrix()
    with np.errstate(over="ignore"):
        covariance = shifts @ shifts.T
    return MassFit(
        eta=profile.eta,
        eta_error=solution.errors.eta_error,
        m=m,
        m_error=math.hypot(*shifts[0]),
        h=h,
        h_error=math.hypot(*shifts[1]),
        chi2=profile.chi2 if has_errors else math.nan,
        degrees_of_freedom=profile.degrees_of_freedom,
        predicted=pd.DataFrame(_predicted(_stable_levels, QUANTITIES, solution)),
        levels=solution.levels,
        covariance=covariance,
        peaks=_predicted_peaks(solution),
    )


def _predicted(predict: Predictor, names: tuple[str, ...], solution: Solution) -> Columns:
    """Return the prediction at the best fit, with the error of the fit in the bars of the named columns."""
    dimensions = {name: DIMENSIONS.get(name, 0) for name in names}
    return with_error_of_fit(predict, dimensions, solution.profile, solution.errors)


def _stable_levels(eta: float, scale: float) -> Columns:
    """Return the columns of `spectrum` at this η, where `scale` is h^(8/15)."""
    point = Couplings(eta, eta * scale, field_of(scale))
    return tabulated([point], LEVELS_BEYOND)


def _predicted_peaks(solution: Solution) -> pd.DataFrame:
    """Return `MassFit.peaks`, with each measured mass in the row of its level."""
    columns = _predicted(peak_columns, PEAK_QUANTITIES, solution)
    data = solution.profile.data
    mass_of_level = dict(zip(data.levels, data.masses, strict=True))
    columns["measured"] = [mass_of_level.get(level, math.nan) for level in columns["level"]]
    return pd.DataFrame(columns)


def _columns_of(frame: pd.DataFrame) -> Columns:
    return {str(name): column.to_numpy() for name, column in frame.items()}
