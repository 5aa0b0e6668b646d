"""The fit of one level to the nodes of both methods, up to its threshold."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.extrapolation.limit_point import LimitPoints, Observables
from isinglct.limits import LARGEST_ETA
from isinglct.numerics.chebyshev import SmoothFit
from isinglct.numerics.interpolated_bars import Bars
from isinglct.observables.resolution import binding_of
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vacuum.line import LinePoints, VacuumLine
from isinglct.whole_line.data import best_bars, gathered, rounded
from isinglct.whole_line.level import Level, LevelCurve, amplitude_powers, falling, scaled_mass, side_by_side
from isinglct.whole_line.table_tuning import TUNED

# The couplings G that are tried. The second level needs about 1, and a high one less than the data can tell.
_COUPLINGS = np.geomspace(1e-4, 3, 91)
# Near a threshold the nodes' bars are wide, and the bar is the spread of so many fits that the data allow.
_DRAWS = 200
# Knots for the bars, at these shares of the way from the threshold to the last node but one.
_TOWARDS_THRESHOLD = np.array([0, 1e-3, 0.01, 0.04, 0.12, 0.3, 0.6])
# The mass of a free fermion is η. As a series this is −3αy at y = 0, and it gets a bar of rounding size.
_FREE_MASS, _EXACT = -6 / np.pi, 1e-13


def first_crossing(function: Callable[[float], float], grid: Floats) -> float:
    """Where the function first rises through 0, or the end of the grid beyond which that lies."""
    above = next((index for index, eta in enumerate(grid) if function(eta) > 0), len(grid))
    if above in (0, len(grid)):
        return grid[-1 if above else 0]
    return brentq(function, grid[above - 1], grid[above], xtol=1e-14)


class LevelFit:
    """`index` counts from 0, `methods` has the nodes of both, and `first` is the lightest level."""

    def __init__(
        self, index: int, methods: list[LimitPoints], vacuum: VacuumLine, first: Level | None
    ) -> None:
        self._vacuum, self._first = vacuum, first
        self._etas, self._name = gathered(methods, "mass", index)[0], f"level {index + 1}"
        nodes = [gathered(methods, name, index)[1] for name in Observables._fields]
        self._values, self._errors = (Observables(*part) for part in zip(*nodes, strict=True))
        points = [point for nodes in methods for point in nodes.values() if len(point) > index]
        self._methods = np.array([point.methods[index] for point in points])
        self._place, self._lightest = self._located(self._etas)
        # The series reaches to the second node at which the level is gone.
        beyond = sorted(eta for eta in set().union(*methods) if eta > self._etas.max())
        self._end = beyond[1] if first else LARGEST_ETA
        self._reach = round(vacuum.locate(np.array([self._end])).x[0], 6) if first else 1.0
        self._fits = cache(self._fit_all)

    def result(self) -> Level:
        # The two-quark equation knows nothing of the pair.
        is_coupled = self._first is not None and self._methods[self._etas.argmax()] != "two_quark"
        couplings = _COUPLINGS if is_coupled else np.zeros(1)
        # An error that the nodes share could pass for a coupling, so here their whole bars count.
        evidence = np.array([self._fit_mass(coupling, 1.0).log_evidence for coupling in couplings])
        weights = np.exp(evidence - evidence.max())
        curve = self._best(couplings[np.searchsorted(np.cumsum(weights), weights.sum() / 2)])
        residuals = np.subtract(curve.at(self._place, self._lightest), self._values)
        own = [best_bars(self._etas, *pair) for pair in zip(self._errors, residuals, strict=True)]
        bars = Bars(np.unique(self._etas), np.transpose(own))
        if self._first is None:
            return Level(curve, self._continued(bars, curve), 2 * LARGEST_ETA, 0.0, self._switches())
        random = np.random.default_rng(0)
        chosen = random.choice(couplings, _DRAWS, p=weights / weights.sum())
        drawn = [self._drawn(coupling, random) for coupling in chosen]
        if not np.unique(self._etas)[-TUNED.near_nodes] < (threshold := self._threshold(curve)) < self._end:
            fix = "add nodes there"
            raise ConvergenceError(f"the threshold of {self._name} is not among its last nodes: {fix}")
        error = np.sqrt(np.mean([(self._threshold(other) - threshold) ** 2 for other in drawn]))
        return Level(curve, self._up_to(threshold, bars, curve, drawn), threshold, error, self._switches())

    def _located(self, etas: Floats) -> tuple[LinePoints, Floats | None]:
        place = self._vacuum.locate(etas)
        return place, self._first.curve.at(place, None).mass if self._first else None

    def _fit_mass(self, coupling: float, share: float = TUNED.noise_share) -> SmoothFit:
        masses, errors, place = self._values.mass, self._errors.mass, self._place
        noise = share * 2 * masses * errors * place.x * place.y / place.vev
        if self._lightest is None:
            scaled = np.append(scaled_mass(place, masses**2), _FREE_MASS)
            return SmoothFit.through(np.append(place.x, 1), scaled, np.append(noise, _EXACT))
        threshold = (2 * self._lightest) ** 2
        couplings = falling(coupling, place.x / self._reach)
        momentum, deeper = (binding_of(mass**2, threshold) for mass in (masses, masses - errors))
        # The bare m² changes this many times as fast as m².
        stretch = 1 + couplings / (momentum + deeper)
        bare = scaled_mass(place, masses**2 - threshold * couplings * momentum)
        fit = SmoothFit.through(place.x / self._reach, bare, stretch * noise)
        return fit._replace(log_evidence=fit.log_evidence + np.log(stretch).sum())

    def _fit_all(self, coupling: float) -> list[SmoothFit]:
        """The mass, and then the three amplitudes."""
        values, errors, place, mass = self._values, self._errors, self._place, self._fit_mass(coupling)
        # c is the square of the amplitude of Θ, which changes its sign once for the second level.
        theta = values.sigma / SIGMA_AMPLITUDE + self._etas * values.epsilon / EPSILON_AMPLITUDE
        stress = np.copysign(np.sqrt(2 * values.c), theta)
        # This undoes `Estimate.squared`.
        stress_errors = 2 * errors.c / (np.sqrt(2 * values.c + 4 * errors.c) + abs(stress))
        units = amplitude_powers(place)
        if self._lightest is not None:
            curve = LevelCurve(mass.coefficients[:, None], self._reach, coupling)
            units *= curve.binding(place, curve.bare_squares(place), self._lightest).amplitude_share
        amplitudes = [[stress, values.sigma, values.epsilon], [stress_errors, errors.sigma, errors.epsilon]]
        x, bound = place.x / self._reach, units[0] > 0
        scaled = zip(*np.array(amplitudes)[..., bound] / units[:, bound], strict=True)
        return [mass, *(SmoothFit.through(x[bound], value, TUNED.noise_share * bar) for value, bar in scaled)]

    def _best(self, coupling: float) -> LevelCurve:
        def digits(fit: SmoothFit) -> Floats:
            bars = np.linalg.norm(fit.spread, axis=1)
            return rounded(fit.coefficients, bars[: len(bars) // 2].min() / 10)

        return LevelCurve(side_by_side(list(map(digits, self._fits(coupling)))), self._reach, coupling)

    def _drawn(self, coupling: float, random: np.random.Generator) -> LevelCurve:
        columns = [fit.draw(random, TUNED.spread_factor) for fit in self._fits(coupling)]
        return LevelCurve(side_by_side(columns), self._reach, coupling)

    def _threshold(self, curve: LevelCurve) -> float:
        def excess(eta: float) -> float:
            place, lightest = self._located(np.array([eta]))
            assert lightest is not None
            return curve.bare_squares(place)[0] - 4 * lightest[0] ** 2

        grid = np.linspace(np.unique(self._etas)[-TUNED.near_nodes], self._end, 12)
        return first_crossing(excess, grid)

    def _up_to(self, threshold: float, own: Bars, curve: LevelCurve, drawn: list[LevelCurve]) -> Bars:
        nodes = own.etas[own.etas < threshold]
        close = np.round(threshold + _TOWARDS_THRESHOLD * (nodes[-2] - threshold), 7)
        etas = np.union1d(nodes, close)
        located = self._located(etas)
        changes = np.subtract([other.at(*located) for other in drawn], curve.at(*located))
        spread = np.sqrt(np.mean(changes**2, axis=0))
        bars = own.at(etas)
        # Two quarks alone have no coupling, and their bars do not grow at the threshold.
        if curve.coupling:
            # The bar is the spread and that of the last node well away, or a near node's own if that is less.
            last_far = nodes[[-TUNED.near_nodes]]
            near, borrowed = etas > last_far, np.hypot(spread, own.at(last_far))
            bars[:, near] = np.where(etas <= nodes[-1], np.minimum(bars, borrowed), borrowed)[:, near]
        return Bars(etas, bars.T)

    def _continued(self, own: Bars, curve: LevelCurve) -> Bars:
        """Beyond the last node the relative bars stay as they are."""
        last, end = np.transpose(curve.at(*self._located(np.array([own.etas[-1], LARGEST_ETA]))))
        return Bars(np.append(own.etas, LARGEST_ETA), np.vstack([own.values, own.values[-1] * end / last]))

    def _switches(self) -> tuple[float, float]:
        """Halfway between the nodes at which the best mass passes from one method to the next."""
        etas = np.unique(self._etas)
        best = self._methods[np.where(self._etas == etas[:, None], self._errors.mass, np.inf).argmin(axis=1)]
        halfway = np.concatenate([[-2 * LARGEST_ETA], (etas[1:] + etas[:-1]) / 2, [2 * LARGEST_ETA]])
        low, high = halfway[[np.sum(best == "two_quark"), np.sum(best != "equal_time")]]
        return round(low, 3), round(high, 3)
