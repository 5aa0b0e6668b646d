"""This module fits one level to the nodes of both methods, up to its threshold."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.extrapolation.limit_point import LimitPoints, Observables
from isinglct.limits import LARGEST_ETA
from isinglct.numerics.chebyshev import SmoothFit
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.interpolated_bars import Bars
from isinglct.observables.resolution import binding_of
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vacuum.line import LinePoints, VacuumLine
from isinglct.whole_line.data import best_bars, gathered, rounded
from isinglct.whole_line.level import (
    Level,
    LevelCurve,
    amplitude_powers,
    coupling_at,
    scaled_mass,
    side_by_side,
)
from isinglct.whole_line.table_tuning import TUNED

# These couplings G are tried. The second level needs about 1, and a high one less than the data can tell.
_COUPLINGS = np.geomspace(1e-4, 3, 91)
# Near a threshold the nodes' bars are wide, and the bar is the spread of so many fits that the data allow.
_DRAWS = 200
# The bars get further knots at these shares of the way from the threshold to the last node but one.
_TOWARDS_THRESHOLD = np.array([0, 1e-3, 0.01, 0.04, 0.12, 0.3, 0.6])
# The mass of a free fermion is η. As a series this is −3αy at y = 0, and it gets a bar of rounding size.
_FREE_MASS = -6 / np.pi
_FREE_MASS_ERROR = 1e-13
# This lies beyond every η of the table.
_OFF_THE_LINE = 2 * LARGEST_ETA


def first_crossing(function: Callable[[float], float], grid: Floats) -> float:
    """Return where the function first rises through 0, or the end of the grid beyond which that lies."""
    for index, eta in enumerate(grid):
        if function(eta) > 0:
            if index == 0:
                return grid[0]
            return brentq(function, grid[index - 1], eta, xtol=1e-14)
    return grid[-1]


class LevelFit:
    """This fits the series of one level to its nodes. `result` gives the level.

    `index` counts the levels from 0, and `methods` has the nodes of each method. `first` is the lightest
    level, or None if that is the one to fit.
    """

    def __init__(
        self, index: int, methods: list[LimitPoints], vacuum: VacuumLine, first: Level | None
    ) -> None:
        self._name = f"level {index + 1}"
        self._vacuum = vacuum
        self._first = first
        self._etas, _ = gathered(methods, "mass", index)
        self._distinct_etas = np.unique(self._etas)
        estimates = [gathered(methods, name, index)[1] for name in Observables._fields]
        self._values = Observables(*(estimate.value for estimate in estimates))
        self._errors = Observables(*(estimate.error for estimate in estimates))
        nodes = [node for method in methods for node in method.values() if len(node) > index]
        self._methods = np.array([node.methods[index] for node in nodes])
        self._points, self._lightest = self._located(self._etas)
        if first is None:
            self._end = LARGEST_ETA
            self._reach = 1.0
        else:
            # The series reaches to the second node at which the level is gone.
            beyond = sorted(eta for eta in set().union(*methods) if eta > self._etas.max())
            self._end = beyond[1]
            self._reach = round(vacuum.locate(np.array([self._end])).x[0], 6)
        self._fits = cache(self._fit_all)

    def result(self) -> Level:
        """Return the fitted level, with its bars and its threshold.

        Raises:
            ConvergenceError: The fit misses a node by far, or puts the threshold away from the last nodes.
        """
        couplings, weights = self._weighted_couplings()
        median_coupling = couplings[np.searchsorted(np.cumsum(weights), weights.sum() / 2)]
        curve = self._best_curve(median_coupling)
        node_bars = self._bars_at_the_nodes(curve)
        if self._first is None:
            bars = self._bars_to_the_end(node_bars, curve)
            return Level(curve, bars, _OFF_THE_LINE, 0.0, self._switches())

        threshold = self._threshold(curve)
        if not self._distinct_etas[-TUNED.near_nodes] < threshold < self._end:
            raise ConvergenceError(
                f"the threshold of {self._name} is not among its last nodes: add nodes there"
            )
        random = np.random.default_rng(0)
        drawn_couplings = random.choice(couplings, _DRAWS, p=weights / weights.sum())
        drawn = [self._drawn_curve(coupling, random) for coupling in drawn_couplings]
        threshold_error = np.sqrt(np.mean([(self._threshold(other) - threshold) ** 2 for other in drawn]))
        bars = self._bars_to_the_threshold(threshold, node_bars, curve, drawn)
        return Level(curve, bars, threshold, threshold_error, self._switches())

    def _located(self, etas: Floats) -> tuple[LinePoints, Floats | None]:
        """Return the points of the line at these η, and m1 there. For level 1 itself m1 is None."""
        points = self._vacuum.locate(etas)
        if self._first is None:
            return points, None
        return points, self._first.curve.at(points, None).mass

    def _weighted_couplings(self) -> tuple[Floats, Floats]:
        """Return the couplings G that the level may have, and the evidence for each, relative to the best."""
        # The two-quark equation knows nothing of the pair.
        is_coupled = self._first is not None and self._methods[self._etas.argmax()] != "two_quark"
        couplings = _COUPLINGS if is_coupled else np.zeros(1)
        # An error that the nodes share could pass for a coupling, so here their whole bars count.
        log_evidence = np.array([self._fit_mass(each, noise_share=1.0).log_evidence for each in couplings])
        return couplings, np.exp(log_evidence - log_evidence.max())

    def _fit_mass(self, coupling: float, noise_share: float = TUNED.noise_share) -> SmoothFit:
        """Fit the series of the bare mass for one coupling G. `noise_share` of each bar counts as scatter."""
        masses = self._values.mass
        errors = self._errors.mass
        points = self._points
        noise = noise_share * 2 * masses * errors * points.x * points.y / points.vev
        if self._lightest is None:
            scaled = np.append(scaled_mass(points, masses**2), _FREE_MASS)
            return SmoothFit.through(np.append(points.x, 1), scaled, np.append(noise, _FREE_MASS_ERROR))
        threshold = (2 * self._lightest) ** 2
        couplings = coupling_at(coupling, points.x / self._reach)
        momentum = binding_of(masses**2, threshold)
        momentum_one_bar_lower = binding_of((masses - errors) ** 2, threshold)
        # The bare m² changes this many times as fast as m².
        jacobian = 1 + couplings / (momentum + momentum_one_bar_lower)
        bare = scaled_mass(points, masses**2 - threshold * couplings * momentum)
        fit = SmoothFit.through(points.x / self._reach, bare, jacobian * noise)
        return fit._replace(log_evidence=fit.log_evidence + np.log(jacobian).sum())

    def _fit_all(self, coupling: float) -> list[SmoothFit]:
        """Fit the series of the mass, of sqrt(2c) and of the amplitudes of σ and ε, for one coupling G."""
        points = self._points
        mass_fit = self._fit_mass(coupling)
        units = amplitude_powers(points)
        if self._lightest is not None:
            curve = LevelCurve(mass_fit.coefficients[:, None], self._reach, coupling)
            units *= curve.binding(points, curve.bare_squares(points), self._lightest).amplitude_share
        is_bound = units[0] > 0
        x = points.x[is_bound] / self._reach
        fits = [mass_fit]
        for amplitude, unit in zip(self._amplitudes(), units[:, is_bound], strict=True):
            values, errors = amplitude.at(is_bound)
            fits.append(SmoothFit.through(x, values / unit, TUNED.noise_share * (errors / unit)))
        return fits

    def _amplitudes(self) -> list[Estimate]:
        """Return sqrt(2c), signed like the amplitude of Θ, and the amplitudes of σ and ε, at the nodes."""
        values = self._values
        errors = self._errors
        # The amplitude of Θ changes its sign once for the second level.
        theta = values.sigma / SIGMA_AMPLITUDE + self._etas * values.epsilon / EPSILON_AMPLITUDE
        stress = np.copysign(np.sqrt(2 * values.c), theta)
        # This undoes `Estimate.squared`.
        stress_errors = 2 * errors.c / (np.sqrt(2 * values.c + 4 * errors.c) + abs(stress))
        return [
            Estimate(stress, stress_errors),
            Estimate(values.sigma, errors.sigma),
            Estimate(values.epsilon, errors.epsilon),
        ]

    def _best_curve(self, coupling: float) -> LevelCurve:
        """Return the best fit for one coupling G, rounded to the digits that the table keeps."""
        columns = []
        for fit in self._fits(coupling):
            bars = np.linalg.norm(fit.spread, axis=1)
            smallest_leading_bar = bars[: len(bars) // 2].min()
            columns.append(rounded(fit.coefficients, smallest_leading_bar / 10))
        return LevelCurve(side_by_side(columns), self._reach, coupling)

    def _drawn_curve(self, coupling: float, random: np.random.Generator) -> LevelCurve:
        """Return a random one of the fits that the nodes allow for one coupling G."""
        columns = [fit.draw(random, TUNED.spread_factor) for fit in self._fits(coupling)]
        return LevelCurve(side_by_side(columns), self._reach, coupling)

    def _threshold(self, curve: LevelCurve) -> float:
        """Return the η at which a curve's mass reaches 2·m1."""

        def excess(eta: float) -> float:
            points, lightest = self._located(np.array([eta]))
            assert lightest is not None
            return curve.bare_squares(points)[0] - 4 * lightest[0] ** 2

        grid = np.linspace(self._distinct_etas[-TUNED.near_nodes], self._end, 12)
        return first_crossing(excess, grid)

    def _bars_at_the_nodes(self, curve: LevelCurve) -> Bars:
        """Return the bars of the four quantities at the nodes, from their errors and the fit's residuals."""
        residuals = np.subtract(curve.at(self._points, self._lightest), self._values)
        columns = [
            best_bars(self._etas, errors, residual)
            for errors, residual in zip(self._errors, residuals, strict=True)
        ]
        return Bars(self._distinct_etas, np.transpose(columns))

    def _bars_to_the_threshold(
        self, threshold: float, node_bars: Bars, curve: LevelCurve, drawn: list[LevelCurve]
    ) -> Bars:
        """Return the nodes' bars, continued to the threshold by the spread of the `drawn` curves."""
        nodes = node_bars.etas[node_bars.etas < threshold]
        knots = np.round(threshold + _TOWARDS_THRESHOLD * (nodes[-2] - threshold), 7)
        etas = np.union1d(nodes, knots)
        bars = node_bars.at(etas)
        # Two quarks alone have no coupling, and their bars do not grow at the threshold.
        if curve.coupling == 0:
            return Bars(etas, bars.T)

        points, lightest = self._located(etas)
        changes = np.subtract([other.at(points, lightest) for other in drawn], curve.at(points, lightest))
        spread = np.sqrt(np.mean(changes**2, axis=0))
        # Near the threshold, the bar is made of the spread and of the bar of the last node well away.
        last_far_node = nodes[[-TUNED.near_nodes]]
        from_spread = np.hypot(spread, node_bars.at(last_far_node))
        # Up to the last node, the nodes' own bar serves if it is less.
        near_bars = np.where(etas <= nodes[-1], np.minimum(bars, from_spread), from_spread)
        is_near = etas > last_far_node
        bars[:, is_near] = near_bars[:, is_near]
        return Bars(etas, bars.T)

    def _bars_to_the_end(self, node_bars: Bars, curve: LevelCurve) -> Bars:
        """Return the nodes' bars, continued to the largest η with the relative size of the last."""
        points, lightest = self._located(np.array([node_bars.etas[-1], LARGEST_ETA]))
        at_last_node, at_end = np.transpose(curve.at(points, lightest))
        end_bars = node_bars.values[-1] * at_end / at_last_node
        return Bars(np.append(node_bars.etas, LARGEST_ETA), np.vstack([node_bars.values, end_bars]))

    def _switches(self) -> tuple[float, float]:
        """Return the two η at which the best mass passes from two quarks to the lightcone, and to equal time.

        Each lies halfway between two nodes.
        """
        etas = self._distinct_etas
        errors_by_eta = np.where(self._etas == etas[:, None], self._errors.mass, np.inf)
        best_methods = self._methods[errors_by_eta.argmin(axis=1)]
        halfway = np.concatenate([[-_OFF_THE_LINE], (etas[1:] + etas[:-1]) / 2, [_OFF_THE_LINE]])
        to_lightcone = halfway[np.sum(best_methods == "two_quark")]
        to_equal_time = halfway[np.sum(best_methods != "equal_time")]
        return round(to_lightcone, 3), round(to_equal_time, 3)
