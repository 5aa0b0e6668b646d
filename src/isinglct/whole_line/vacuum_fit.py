"""This module fits ⟨σ⟩ and χ to the nodes of both methods."""

from dataclasses import replace

import numpy as np

from isinglct.arrays import Floats
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.chebyshev import SmoothFit, series
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.interpolated_bars import Bars
from isinglct.vacuum.endpoint import exponent
from isinglct.vacuum.line import ALMOST_ZERO, LinePoints, VacuumLine
from isinglct.whole_line.data import best_bars, gathered, rounded
from isinglct.whole_line.table_tuning import TUNED

# This stands in for the bar of an exact value.
_EXACT = 1e-13
# The slope of ⟨σ⟩ is a central difference with this step in log η.
_LOG_STEP = 1e-4


def fit_vacuum(lightcone: LimitPoints, equal_time: LimitPoints) -> VacuumLine:
    """Return the series for ⟨σ⟩ and χ at every η, fitted to the nodes of both methods."""
    # Where its bar is the wider, equal time would add nothing to ⟨σ⟩ but its bias.
    equal_time = {
        eta: point
        for eta, point in equal_time.items()
        if eta not in lightcone or point.sigma_vev.error < lightcone[eta].sigma_vev.error
    }
    line, vev_bars = _fit_vev([lightcone, equal_time])
    response_series, chi_bars = _fit_response(line, [lightcone, _with_susceptibility(line, equal_time)])
    etas = np.unique([*lightcone, *equal_time])
    return VacuumLine(line.vev_series, response_series, Bars(etas, np.column_stack([vev_bars, chi_bars])))


def _fit_vev(methods: list[LimitPoints]) -> tuple[VacuumLine, Floats]:
    """Return a line that has ⟨σ⟩ but no χ yet, and the relative bar of ⟨σ⟩ at each distinct η."""
    etas, (vev, errors) = gathered(methods, "sigma_vev")
    relative_errors = np.maximum(errors / vev, _EXACT)
    nonzero_etas = np.where(etas == 0, ALMOST_ZERO, etas)
    tangent = nonzero_etas**2 / (4 * vev * exponent(nonzero_etas, vev))
    points = LinePoints.of(tangent, vev)
    fit = SmoothFit.through(points.x, np.log(vev / points.vev_power), TUNED.noise_share * relative_errors)
    line = VacuumLine(rounded(fit.coefficients, _EXACT), np.zeros(1), Bars(etas, relative_errors))
    residuals = line.locate(etas).vev / vev - 1
    return line, best_bars(etas, relative_errors, residuals)


def _fit_response(line: VacuumLine, methods: list[LimitPoints]) -> tuple[Floats, Floats]:
    """Return the series of log(χ/⟨σ⟩x³), and the relative bar of χ at each distinct η."""
    etas, (chi, errors) = gathered(methods, "susceptibility")
    points = line.locate(etas)
    logarithms = np.log(chi / (points.vev * points.x**3))
    # At η = 0 scaling alone gives χ = ⟨σ⟩/15.
    is_critical = etas == 0
    logarithms[is_critical] = -np.log(15 * points.x[is_critical] ** 3)
    relative_errors = np.where(is_critical, _EXACT, errors / chi)
    fit = SmoothFit.through(points.x, logarithms, TUNED.noise_share * relative_errors)
    coefficients = rounded(fit.coefficients, _EXACT)
    residuals = series(points.x, coefficients) - logarithms
    return coefficients, best_bars(etas, relative_errors, residuals)


def _with_susceptibility(line: VacuumLine, equal_time: LimitPoints) -> LimitPoints:
    """Return the equal-time nodes with χ = (1 − 8 η ∂/∂η) ⟨σ⟩/15, from the slope of the fitted ⟨σ⟩."""
    derived = {}
    for eta, point in equal_time.items():
        lower, vev, upper = line.locate(eta * np.exp(_LOG_STEP * np.array([-1.0, 0.0, 1.0]))).vev
        log_slope = np.log(upper / lower) / (2 * _LOG_STEP)
        chi = vev * (1 - 8 * log_slope) / 15
        error = point.sigma_vev.error * np.hypot(chi / vev, 8 / 15 * TUNED.bars_per_e_fold)
        derived[eta] = replace(point, susceptibility=Estimate(np.array([chi]), error))
    return derived
