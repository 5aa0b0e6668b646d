"""The fit of ⟨σ⟩ and χ to the nodes of both methods."""

from dataclasses import replace

import numpy as np

from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.chebyshev import SmoothFit, series
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.interpolated_bars import Bars
from isinglct.vacuum.endpoint import exponent
from isinglct.vacuum.line import ALMOST_ZERO, LinePoints, VacuumLine
from isinglct.whole_line.data import best_bars, gathered, rounded
from isinglct.whole_line.table_tuning import TUNED

# Stands in for the bar of an exact value.
_EXACT = 1e-13
_LOG_STEP = 1e-4


def fit_vacuum(lightcone: LimitPoints, equal_time: LimitPoints) -> VacuumLine:
    # Where its bar is the wider, equal time would add nothing to ⟨σ⟩ but its bias.
    equal_time = {
        eta: point
        for eta, point in equal_time.items()
        if eta not in lightcone or point.sigma_vev.error < lightcone[eta].sigma_vev.error
    }
    etas, (vev, errors) = gathered([lightcone, equal_time], "sigma_vev")
    shares = np.maximum(errors / vev, _EXACT)
    safe = np.where(etas, etas, ALMOST_ZERO)
    place = LinePoints.of(safe**2 / (4 * vev * exponent(safe, vev)), vev)
    fit = SmoothFit.through(place.x, np.log(vev / place.vev_power), TUNED.noise_share * shares)
    line = VacuumLine(rounded(fit.coefficients, _EXACT), np.zeros(1), Bars(etas, shares))
    vev_bars = best_bars(etas, shares, line.locate(etas).vev / vev - 1)

    etas, (chi, errors) = gathered([lightcone, _from_slope(line, equal_time)], "susceptibility")
    place = line.locate(etas)
    logarithms = np.log(chi / (place.vev * place.x**3))
    shares = np.where(etas, errors / chi, _EXACT)
    # At η = 0 scaling alone gives χ = ⟨σ⟩/15.
    logarithms[etas == 0] = -np.log(15 * place.x[etas == 0] ** 3)
    fit = SmoothFit.through(place.x, logarithms, TUNED.noise_share * shares)
    response = rounded(fit.coefficients, _EXACT)
    chi_bars = best_bars(etas, shares, series(place.x, response) - logarithms)
    bars = Bars(np.unique(etas), np.column_stack([vev_bars, chi_bars]))
    return replace(line, response_series=response, bars=bars)


def _from_slope(line: VacuumLine, equal_time: LimitPoints) -> LimitPoints:
    """χ = (1 − 8 η ∂/∂η) ⟨σ⟩/15."""
    derived = {}
    for eta, point in equal_time.items():
        lower, vev, upper = line.locate(eta * np.exp(_LOG_STEP * np.arange(-1.0, 2))).vev
        chi = vev * (1 - 4 * np.log(upper / lower) / _LOG_STEP) / 15
        error = point.sigma_vev.error * np.hypot(chi / vev, 8 / 15 * TUNED.bars_per_e_fold)
        derived[eta] = replace(point, susceptibility=Estimate(np.array([chi]), error))
    return derived
