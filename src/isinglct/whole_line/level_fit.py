"""The fit of one level to the nodes of both methods, up to its threshold."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.extrapolation.limit_point import LimitPoints, Observables
from isinglct.limits import LARGEST_ETA
from isinglct.numerics.chebyshev import SmoothFit
from isinglct.numerics.interpolated_bars import Bars
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vacuum.line import LinePoints, VacuumLine
from isinglct.whole_line.data import best_bars, gathered, rounded
from isinglct.whole_line.level import (
    QUANTITIES,
    Level,
    LevelCurve,
    amplitude_powers,
    scaled_mass,
    side_by_side,
)
from isinglct.whole_line.table_tuning import TUNED

# The couplings G that are tried. The second level needs about 1, and a high one less than the data can tell.
_COUPLINGS = np.geomspace(1e-4, 3, 91)
# Near a threshold the nodes' bars are wide, and the bar is the spread of so many fits that the data allow.
_DRAWS = 200
# Knots for the bars, at these shares of the way from the threshold to the last node but one.
_TOWARDS_THRESHOLD = np.array([0, 1e-3, 0.01, 0.04, 0.12, 0.3, 0.6])
# The mass of a free fermion is η. As a series this is −3αy at y = 0, and it gets a bar of rounding size.
_FREE_MASS, _EXACT = -6 / np.pi, 1e-13


def fit_level(
    index: int, lightcone: LimitPoints, equal_time: LimitPoints, vacuum: VacuumLine, first: Level | None
) -> Level:
    """`index` counts from 0, and `first` is the fit of the lightest level."""
    return _LevelFit(index, lightcone, equal_time, vacuum, first).result()


def first_crossing(function: Callable[[float], float], grid: Floats) -> float:
    """Where the function first rises through 0, or the end of the grid beyond which that lies."""
    above = next((index for index, eta in enumerate(grid) if function(eta) > 0), len(grid))
    if above in (0, len(grid)):
        return grid[-1 if above else 0]
    return brentq(function, grid[above - 1], grid[above], xtol=1e-14)


class _LevelFit:
    def __init__(
        self,
        index: int,
        lightcone: LimitPoints,
        equal_time: LimitPoints,
        vacuum: VacuumLine,
        first: Level | None,
    ) -> None:
        self._vacuum, self._first, methods = vacuum, first, [lightcone, equal_time]
        self._etas, self._name = gathered(methods, "mass", index)[0], f"level {index + 1}"
        nodes = [gathered(methods, name, index)[1] for name in QUANTITIES]
        self._values, self._errors = (Observables(*part) for part in zip(*nodes, strict=True))
        self._methods = np.array(
            [point.methods[index] for nodes in methods for point in nodes.values() if len(point) > index]
        )
        self._place, self._lightest = self._located(self._etas)
        # The series reaches to the second node at which the level is gone.
        beyond = sorted(eta for eta in {*lightcone, *equal_time} if eta > self._etas.max())
        self._end = beyond[1] if first else LARGEST_ETA
        self._reach = round(vacuum.locate(np.array([self._end])).x[0], 6) if first else 1.0
        self._mass_fit, self._amplitude_fits = cache(self._fit_mass), cache(self._fit_amplitudes)

    def result(self) -> Level:
        # The two-quark equation knows nothing of the pair.
        is_coupled = self._first is not None and self._methods[self._etas.argmax()] != "two_quark"
        couplings = _COUPLINGS if is_coupled else np.zeros(1)
        # An error that the nodes share could pass for a coupling, so here their whole bars count.
        evidence = np.array([self._fit_mass(coupling, 1.0).log_evidence for coupling in couplings])
        weights = np.exp(evidence - evidence.max())
        curve = self._best(couplings[np.searchsorted(np.cumsum(weights), weights.sum() / 2)])
        residuals = np.subtract(curve.at(self._place, self._lightest), self._values)
        own = np.transpose(
            [best_bars(self._etas, *pair) for pair in zip(self._errors, residuals, strict=True)]
        )
        bars = Bars(np.unique(self._etas), own)
        if self._first is None:
            return Level(curve, self._continued(bars, curve), 2 * LARGEST_ETA, 0.0, self._switches())
        random = np.random.default_rng(0)
        chosen = random.choice(couplings, _DRAWS, p=weights / weights.sum())
        drawn = [self._drawn(coupling, random) for coupling in chosen]
        if not np.unique(self._etas)[-4] < (threshold := self._threshold(curve)) < self._end:
            raise ConvergenceError(
                f"the threshold of {self._name} is not among its last nodes: add nodes there"
            )
        error = np.sqrt(np.mean([(self._threshold(other) - threshold) ** 2 for other in drawn]))
        return Level(curve, self._up_to(threshold, bars, curve, drawn), threshold, error, self._switches())

    def _located(self, etas: Floats) -> tuple[LinePoints, Floats | None]:
        place = self._vacuum.locate(etas)
        return place, self._first.curve.at(place, None).mass if self._first else None

    def _fit_mass(self, coupling: float, share: float = TUNED.noise_share) -> SmoothFit:
        masses, errors, place = self._values.mass, self._errors.mass, self._place
        if self._lightest is None:
            scaled, noise = scaled_mass(place, masses**2), 2 * masses * errors * place.x * place.y / place.vev
            data = np.append(place.x, 1), np.append(scaled, _FREE_MASS), np.append(share * noise, _EXACT)
            return SmoothFit.through(*data)
        threshold, couplings = (
            (2 * self._lightest) ** 2,
            LevelCurve(masses, self._reach, coupling).couplings(place),
        )
        momentum, deeper = (
            np.sqrt(np.maximum(1 - mass**2 / threshold, 0)) for mass in (masses, masses - errors)
        )
        # The bare m² changes this many times as fast as m².
        stretch = 1 + couplings / (momentum + deeper)
        noise = share * stretch * 2 * masses * errors * place.x * place.y / place.vev
        fit = SmoothFit.through(
            place.x / self._reach, scaled_mass(place, masses**2 - threshold * couplings * momentum), noise
        )
        return fit._replace(log_evidence=fit.log_evidence + np.log(stretch).sum())

    def _fit_amplitudes(self, coupling: float) -> list[SmoothFit]:
        values, errors, place = self._values, self._errors, self._place
        # c is the square of the amplitude of Θ, which changes its sign once for the second level.
        stress = np.copysign(
            np.sqrt(2 * values.c),
            values.sigma / SIGMA_AMPLITUDE + self._etas * values.epsilon / EPSILON_AMPLITUDE,
        )
        # This undoes `Estimate.squared`.
        stress_errors = 2 * errors.c / (np.sqrt(2 * values.c + 4 * errors.c) + abs(stress))
        units = amplitude_powers(place)
        if self._lightest is not None:
            curve = LevelCurve(self._mass_fit(coupling).coefficients[:, None], self._reach, coupling)
            units *= curve.binding(place, curve.bare_squares(place), self._lightest).amplitude_share
        bound = units[0] > 0
        return [
            SmoothFit.through(
                place.x[bound] / self._reach,
                value[bound] / unit[bound],
                TUNED.noise_share * error[bound] / unit[bound],
            )
            for value, error, unit in zip(
                (stress, values.sigma, values.epsilon),
                (stress_errors, errors.sigma, errors.epsilon),
                units,
                strict=True,
            )
        ]

    def _best(self, coupling: float) -> LevelCurve:
        fits = [self._mass_fit(coupling), *self._amplitude_fits(coupling)]
        columns = [
            rounded(fit.coefficients, np.linalg.norm(fit.spread, axis=1)[: len(fit.spread) // 2].min() / 10)
            for fit in fits
        ]
        return LevelCurve(side_by_side(columns), self._reach, coupling)

    def _drawn(self, coupling: float, random: np.random.Generator) -> LevelCurve:
        fits = [self._mass_fit(coupling), *self._amplitude_fits(coupling)]
        return LevelCurve(
            side_by_side([fit.draw(random, TUNED.spread_factor) for fit in fits]), self._reach, coupling
        )

    def _threshold(self, curve: LevelCurve) -> float:
        def excess(eta: float) -> float:
            place, lightest = self._located(np.array([eta]))
            assert lightest is not None
            return curve.bare_squares(place)[0] - 4 * lightest[0] ** 2

        grid = np.linspace(np.unique(self._etas)[-4], self._end, 12)
        return first_crossing(excess, grid)

    def _up_to(self, threshold: float, own: Bars, curve: LevelCurve, drawn: list[LevelCurve]) -> Bars:
        nodes = own.etas[own.etas < threshold]
        close = np.round(threshold + _TOWARDS_THRESHOLD * (nodes[-2] - threshold), 7)
        etas = np.union1d(nodes, close)
        located = self._located(etas)
        spread = np.sqrt(
            np.mean([np.subtract(other.at(*located), curve.at(*located)) ** 2 for other in drawn], axis=0)
        )
        bars = own.at(etas)
        if curve.coupling:
            # A value is never better than at the last node that lies well away from the threshold.
            near = etas > nodes[-4]
            floor = own.at(nodes[-4:-3])
            borrowed = np.hypot(spread, floor)
            bars[:, near] = np.where(etas <= nodes[-1], np.minimum(bars, borrowed), borrowed)[:, near]
        return Bars(etas, bars.T)

    def _continued(self, own: Bars, curve: LevelCurve) -> Bars:
        """Beyond the last node the relative bars stay as they are."""
        last, end = np.transpose(curve.at(*self._located(np.array([own.etas[-1], LARGEST_ETA]))))
        return replace(
            own,
            etas=np.append(own.etas, LARGEST_ETA),
            values=np.vstack([own.values, own.values[-1] * end / last]),
        )

    def _switches(self) -> tuple[float, float]:
        """Halfway between the nodes at which the best mass passes from one method to the next."""
        etas = np.unique(self._etas)
        best = np.array(
            [self._methods[np.where(self._etas == eta, self._errors.mass, np.inf).argmin()] for eta in etas]
        )
        halfway = np.concatenate([[-2 * LARGEST_ETA], (etas[1:] + etas[:-1]) / 2, [2 * LARGEST_ETA]])
        low, high = halfway[[np.sum(best == "two_quark"), np.sum(best != "equal_time")]]
        return round(low, 3), round(high, 3)
