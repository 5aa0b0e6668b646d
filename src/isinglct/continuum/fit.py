"""The fit of the box's condition to the levels of all truncations at once.

A residual is the model's level less the true one, in φ. In the phase it would jump by π wherever a narrow
resonance passes a level.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from isinglct.arrays import Floats
from isinglct.continuum.box import BoxLevels, u_of
from isinglct.continuum.box_tuning import TUNED
from isinglct.continuum.condition import Condition, MesonPhases, meson_phases, meson_steps, total_slopes
from isinglct.errors import ConvergenceError
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import GaussianFit, check_chi2_excess
from isinglct.numerics.sized_fit import LinearProblem, Posterior

# Priors that only keep the algebra regular. The widest resonance has b = 0.2.
_C_PRIOR, _B_PRIOR = 30.0, 0.5
# A width must stay positive for the levels to keep their order. This b is a width of 1e-9.
_LEAST_B, _FIRST_B = 1e-10, 0.01
# The first guess trusts each level only this far in the phase, and less where a step is steeper than the
# second number. The first pass trusts it this far in φ.
_ROUGH_PHASE, _GENTLE_SLOPE, _ROUGH_ANGLE = 0.3, 3.0, 3e-4
_FIX = "use another delta_max"
# What the eigensolver leaves in φ.
_SOLVER_NOISE = 1e-8
# A level is sought within this of the true one, and halving that so often reaches the last bit.
_REACH, _HALVINGS = 0.2, 52
# The noise is fitted anew in each pass, which ends once a step changes χ² by less than this share.
_PASSES, _SETTLED, _MOST_STEPS = 2, 1e-6, 500


@dataclass(frozen=True, eq=False)
class BoxFit:
    """The first meson is the heaviest stable level, and the others follow it in order.

    `angles` are the model's levels, and `regular_slopes` the slope in φ there of all but the mesons' terms.
    """

    condition: Condition
    parameters: Floats
    posterior: Posterior
    angles: Floats
    regular_slopes: Floats


class _ModelLevels(NamedTuple):
    """The model's levels: φ, the mesons' phases there, and the slope in φ of the condition's left side."""

    angles: Floats
    phases: MesonPhases
    slopes: Floats


def fit_levels(
    levels: BoxLevels,
    stable_count: int,
    heaviest_stable: Estimate,
    masses: Floats,
    kind: type[Condition] = Condition,
) -> BoxFit:
    """`masses` are rough masses of the resonances."""
    condition = kind(levels, np.array([heaviest_stable.value, *masses]))
    return _Fitter(condition, stable_count, heaviest_stable).run()


class _Fitter:
    def __init__(self, condition: Condition, stable_count: int, heaviest: Estimate) -> None:
        self.condition, self.levels, self.masses = condition, condition.levels, condition.masses
        levels, window = self.levels, self.levels.window
        self.layout, self._at = condition.layout, f"at eta = {window.eta:g}"
        self.targets = (levels.below - (stable_count - 1) + 0.5) * np.pi
        # The stable level is the pole at u = iβ.
        self.beta, deeper = window.depth(heaviest.value - np.array([0, heaviest.error]))
        self.beta_error = deeper - self.beta
        self.priors = np.ones(self.layout.b_drift.stop)
        self.priors[self.layout.c], self.priors[self.layout.b] = _C_PRIOR, _B_PRIOR

    def run(self) -> BoxFit:
        """In turn: the best parameters for the present noise, and the likeliest noise for those."""
        parameters = self._first_guess()
        noise = np.append(np.full(len(self.targets), _ROUGH_ANGLE), self._pole_noise(parameters))
        parameters = self._minimized(parameters, self.priors, noise)
        posterior = self._linearized(parameters).solve()
        for _ in range(_PASSES):
            parameters = self._minimized(parameters, posterior.priors, posterior.noise)
            posterior = self._linearized(parameters).solve(posterior.log_factors)
        self._check_converged(posterior.is_converged)
        check_chi2_excess(posterior.chi2_excess, f"the box {self._at}", _FIX, TUNED.largest_chi2_excess)
        slopes = self.condition.regular_slope(parameters)
        return BoxFit(self.condition, parameters, posterior, self._solved(parameters).angles, slopes)

    def _first_guess(self) -> Floats:
        parameters, terms = np.zeros_like(self.priors), self.condition.terms
        parameters[self.layout.c] = self.levels.window.u_squared(self.masses)
        parameters[self.layout.b] = _FIRST_B
        guess = self.condition.first_b(self.beta)[1]
        parameters[[self.layout.b.start, self.layout.c.start]] += guess, -2 * guess * self.beta
        phases = meson_phases(self.levels.angles, *self.condition.mesons(parameters))
        missing = self.targets - self.condition.regular(parameters) - phases.value.sum(axis=1)
        # A level within a step says nothing of the smooth part.
        noise = _ROUGH_PHASE * np.hypot(1, phases.by_angle.sum(axis=1) / _GENTLE_SLOPE)
        parameters[: terms.shape[1]] = GaussianFit(missing, terms.T, noise).mean
        return parameters

    def _solved(self, parameters: Floats) -> _ModelLevels:
        """By bisection, which a step of any steepness cannot mislead. The smooth part is taken as linear."""
        true, (c, b) = self.condition.angles, self.condition.mesons(parameters)
        slopes = self.condition.regular_slope(parameters)
        offsets = self.condition.regular(parameters) - slopes * true - self.targets
        angles, step = true.copy(), np.minimum(_REACH, true)
        for _ in range(_HALVINGS):
            u, step = u_of(angles)[:, None], step / 2
            excess = offsets + slopes * angles + meson_steps(u, c, b).sum(axis=1)
            angles -= np.copysign(step, excess)
        phases = meson_phases(angles, c, b)
        return _ModelLevels(angles, phases, total_slopes(slopes, phases))

    def _residuals(self, parameters: Floats, model: _ModelLevels) -> Floats:
        """The last one says that the first meson has its pole at the stable level."""
        c, b = parameters[self.layout.c][0], parameters[self.layout.b][0]
        return np.append(model.angles - self.condition.angles, c + self.beta**2 + 2 * b * self.beta)

    def _jacobian(self, parameters: Floats, model: _ModelLevels) -> Floats:
        pole = np.zeros(len(parameters))
        pole[[self.layout.c.start, self.layout.b.start]] = 1, 2 * self.beta
        return np.vstack([-self.condition.gradient(parameters, model.phases) / model.slopes[:, None], pole])

    def _pole_noise(self, parameters: Floats) -> float:
        b = parameters[self.layout.b][0]
        return self.beta_error * (2 * (self.beta + b) + self.beta_error) + _SOLVER_NOISE

    def _minimized(self, parameters: Floats, priors: Floats, noise: Floats) -> Floats:
        """The parameters with the least χ². SciPy varies z, which is each over its prior."""

        solved = lru_cache(1)(lambda *z: self._solved(z * priors))

        def residuals(z: Floats) -> Floats:
            return np.append(self._residuals(z * priors, solved(*z)) / noise, z)

        def jacobian(z: Floats) -> Floats:
            slopes = self._jacobian(z * priors, solved(*z))
            return np.vstack([slopes * priors / noise[:, None], np.eye(len(z))])

        lowest = np.full(len(priors), -np.inf)
        lowest[self.layout.b] = _LEAST_B / _B_PRIOR
        lowest[self.layout.b.start] += self.condition.first_b(self.beta)[0] / _B_PRIOR
        limits = {"bounds": (lowest, np.inf), "ftol": _SETTLED, "xtol": 1e-15, "max_nfev": _MOST_STEPS}
        best = least_squares(residuals, np.maximum(parameters / priors, lowest), jacobian, **limits)
        self._check_converged(best.success)
        return best.x * priors

    def _check_converged(self, is_converged: bool) -> None:
        if not is_converged:
            raise ConvergenceError(f"no phase shift fits the levels {self._at}: {_FIX}")

    def _linearized(self, parameters: Floats) -> LinearProblem:
        """The fit near these parameters. Its solution sizes the priors and the noise, and gives the bars."""
        model, layout = self._solved(parameters), self.layout
        jacobian = self._jacobian(parameters, model)
        own_errors = self.condition.angle_errors() + _SOLVER_NOISE
        phase_noises = self.condition.noises(abs(model.phases.by_c * self.condition.c_scales).T)
        groups = np.zeros((3, len(parameters)))
        groups[0, layout.wall] = groups[1, layout.ripple] = groups[2, layout.c_drift] = 1
        return LinearProblem(
            data=jacobian @ parameters - self._residuals(parameters, model),
            design=jacobian,
            priors=self.priors,
            groups=groups,
            noises=np.pad(np.array(phase_noises) / model.slopes, [(0, 0), (0, 1)]),
            known_noise=np.append(own_errors, self._pole_noise(parameters)),
        )
