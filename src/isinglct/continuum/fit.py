"""This module fits the condition of condition.py to all the levels in the elastic window at once.

A residual is the model's level less the true one, in φ. In the phase it would jump by π wherever a narrow
resonance passes a level.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from isinglct.arrays import Floats
from isinglct.continuum.condition import Condition, MesonPhases, meson_phases, meson_steps, total_slopes
from isinglct.continuum.fit_tuning import TUNED
from isinglct.continuum.levels import WindowLevels
from isinglct.continuum.window import u_of
from isinglct.errors import ConvergenceError
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import GaussianFit, check_chi2_excess
from isinglct.numerics.sized_fit import LinearProblem, Posterior

# These priors only keep the algebra regular. The widest resonance has b = 0.2.
_C_PRIOR = 30.0
_B_PRIOR = 0.5
# A width must stay positive for the levels to keep their order. This b is a width of 1e-9.
_LEAST_B = 1e-10
_FIRST_B = 0.01
# The first guess trusts each level only this far in the phase.
_ROUGH_PHASE = 0.3
# It trusts a level less where a step is steeper than this.
_GENTLE_SLOPE = 3.0
# The first pass trusts each level this far in φ.
_ROUGH_ANGLE = 3e-4
# The eigensolver leaves this error in φ.
_SOLVER_NOISE = 1e-8
# A level of the model is sought within this of the true one, in φ.
_SEARCH_RANGE = 0.2
# Halving that range so often reaches the last bit.
_HALVINGS = 52
# The noise is fitted anew in each pass.
_PASSES = 2
# A pass ends once a step changes χ² by less than this share.
_SETTLED = 1e-6
_MOST_STEPS = 500
_FIX = "use another delta_max"


@dataclass(frozen=True, eq=False)
class WindowFit:
    """This holds the best parameters of the condition, and their posterior.

    The first meson is the heaviest stable level, and the resonances follow it in order. `angles` are the
    model's levels in φ, and `regular_slopes` is the slope there of all but the mesons' steps.
    """

    condition: Condition
    parameters: Floats
    posterior: Posterior
    angles: Floats
    regular_slopes: Floats


class _ModelLevels(NamedTuple):
    """These are the model's levels: φ, the mesons' phases there, and the slope in φ of the left side."""

    angles: Floats
    phases: MesonPhases
    slopes: Floats


def fit_levels(
    levels: WindowLevels, stable_count: int, heaviest_stable: Estimate, rough_masses: Floats
) -> WindowFit:
    """Fit the phase shift to the levels, with one resonance near each of the `rough_masses`.

    `heaviest_stable` is the mass of the last of the `stable_count` stable levels. It raises ConvergenceError
    if no phase shift fits.
    """
    condition = Condition(levels, np.array([heaviest_stable.value, *rough_masses]))
    return _Fitter(condition, stable_count, heaviest_stable).run()


class _Fitter:
    """This carries out one fit. Its data are the levels, and last the pole of the heaviest stable level."""

    def __init__(self, condition: Condition, stable_count: int, heaviest: Estimate) -> None:
        self.condition = condition
        self.levels = condition.levels
        self.layout = condition.layout
        window = self.levels.window
        self._where = f"at eta = {window.eta:g}"
        # This is the right side of the condition. The step of the heaviest stable level starts from π.
        self.targets = (self.levels.below - (stable_count - 1) + 0.5) * np.pi
        # That level is the pole at u = iβ.
        self.beta, deeper = window.depth(heaviest.value - np.array([0, heaviest.error]))
        self.beta_error = deeper - self.beta
        self.stable_b = self.levels.stable_b(self.beta)
        self.priors = np.ones(self.layout.b_drift.stop)
        self.priors[self.layout.c] = _C_PRIOR
        self.priors[self.layout.b] = _B_PRIOR

    def run(self) -> WindowFit:
        """Return the fit. It finds in turn the best parameters for the noise, and the likeliest noise."""
        parameters = self._first_guess()
        noise = np.append(np.full(len(self.targets), _ROUGH_ANGLE), self._pole_noise(parameters))
        parameters = self._minimized(parameters, self.priors, noise)
        posterior = self._linearized(parameters).solve()
        for _ in range(_PASSES):
            parameters = self._minimized(parameters, posterior.priors, posterior.noise)
            posterior = self._linearized(parameters).solve(posterior.log_factors)
        self._check_converged(posterior.is_converged)
        check_chi2_excess(posterior.chi2_excess, f"the box {self._where}", _FIX, TUNED.largest_chi2_excess)
        angles = self._model_levels(parameters).angles
        slopes = self.condition.regular_slope(parameters)
        return WindowFit(self.condition, parameters, posterior, angles, slopes)

    def _first_guess(self) -> Floats:
        """Return parameters with narrow mesons at their rough masses, and a linear fit of all other terms."""
        condition = self.condition
        parameters = np.zeros_like(self.priors)
        parameters[self.layout.c] = self.levels.window.u_squared(condition.masses)
        parameters[self.layout.b] = _FIRST_B
        # The stable level's c moves with its b, so that its pole stays in place.
        parameters[self.layout.b.start] += self.stable_b.guess
        parameters[self.layout.c.start] -= 2 * self.stable_b.guess * self.beta

        c, b = condition.mesons(parameters)
        phases = meson_phases(self.levels.angles, c, b)
        missing = self.targets - condition.regular(parameters) - phases.value.sum(axis=1)
        # A level within a step says nothing of the smooth part.
        noise = _ROUGH_PHASE * np.hypot(1, phases.by_angle.sum(axis=1) / _GENTLE_SLOPE)
        parameters[: condition.terms.shape[1]] = GaussianFit(missing, condition.terms.T, noise).mean
        return parameters

    def _model_levels(self, parameters: Floats) -> _ModelLevels:
        """Return the levels at which the condition holds for these parameters.

        They are found by bisection, which a step of any steepness cannot mislead. The smooth part is taken as
        linear about each true level.
        """
        true_angles = self.condition.angles
        c, b = self.condition.mesons(parameters)
        slopes = self.condition.regular_slope(parameters)
        offsets = self.condition.regular(parameters) - slopes * true_angles - self.targets
        angles = true_angles.copy()
        step = np.minimum(_SEARCH_RANGE, true_angles)
        for _ in range(_HALVINGS):
            step = step / 2
            u = u_of(angles)[:, None]
            excess = offsets + slopes * angles + meson_steps(u, c, b).sum(axis=1)
            angles -= np.copysign(step, excess)
        phases = meson_phases(angles, c, b)
        return _ModelLevels(angles, phases, total_slopes(slopes, phases))

    def _residuals(self, parameters: Floats, model: _ModelLevels) -> Floats:
        """Return each model level less the true one in φ, and last the first meson's D at u = iβ."""
        c = parameters[self.layout.c.start]
        b = parameters[self.layout.b.start]
        at_the_pole = c + self.beta**2 + 2 * b * self.beta
        return np.append(model.angles - self.condition.angles, at_the_pole)

    def _jacobian(self, parameters: Floats, model: _ModelLevels) -> Floats:
        """Return the derivatives of `_residuals`, as [residual, parameter]."""
        of_levels = -self.condition.gradient(parameters, model.phases) / model.slopes[:, None]
        of_pole = np.zeros(len(parameters))
        of_pole[self.layout.c.start] = 1
        of_pole[self.layout.b.start] = 2 * self.beta
        return np.vstack([of_levels, of_pole])

    def _pole_noise(self, parameters: Floats) -> float:
        """Return the error that the bar of the stable level's mass gives to the last residual."""
        b = parameters[self.layout.b.start]
        return self.beta_error * (2 * (self.beta + b) + self.beta_error) + _SOLVER_NOISE

    def _minimized(self, parameters: Floats, priors: Floats, noise: Floats) -> Floats:
        """Return the parameters with the least χ². SciPy varies z, which is each one over its prior."""

        # SciPy asks for the residuals and then for their derivatives at the same z.
        @lru_cache(maxsize=1)
        def model_at(z: tuple[float, ...]) -> _ModelLevels:
            return self._model_levels(np.array(z) * priors)

        def residuals(z: Floats) -> Floats:
            of_data = self._residuals(z * priors, model_at(tuple(z)))
            return np.append(of_data / noise, z)

        def jacobian(z: Floats) -> Floats:
            of_data = self._jacobian(z * priors, model_at(tuple(z)))
            return np.vstack([of_data * priors / noise[:, None], np.eye(len(z))])

        lowest = np.full(len(priors), -np.inf)
        lowest[self.layout.b] = _LEAST_B / _B_PRIOR
        lowest[self.layout.b.start] += self.stable_b.least / _B_PRIOR
        start = np.maximum(parameters / priors, lowest)
        best = least_squares(
            residuals,
            start,
            jacobian,
            bounds=(lowest, np.inf),
            ftol=_SETTLED,
            xtol=1e-15,
            max_nfev=_MOST_STEPS,
        )
        self._check_converged(best.success)
        return best.x * priors

    def _check_converged(self, is_converged: bool) -> None:
        if not is_converged:
            raise ConvergenceError(f"no phase shift fits the levels {self._where}: {_FIX}")

    def _linearized(self, parameters: Floats) -> LinearProblem:
        """Return the linear fit near these parameters. It sizes the priors and the noise, and gives bars."""
        model = self._model_levels(parameters)
        jacobian = self._jacobian(parameters, model)
        own_errors = self.levels.angle_errors() + _SOLVER_NOISE
        by_mass = abs(model.phases.by_c * self.condition.c_scales).T
        phase_noises = self.levels.phase_noises(self.condition.masses, by_mass)
        angle_noises = np.array(phase_noises) / model.slopes
        # The data rescale the priors of each of these groups together.
        groups = np.zeros((3, len(parameters)))
        for group, members in enumerate((self.layout.boundary, self.layout.ripple, self.layout.c_drift)):
            groups[group, members] = 1
        return LinearProblem(
            data=jacobian @ parameters - self._residuals(parameters, model),
            design=jacobian,
            priors=self.priors,
            groups=groups,
            # The pole's residual has none of these noises.
            noises=np.pad(angle_noises, [(0, 0), (0, 1)]),
            known_noise=np.append(own_errors, self._pole_noise(parameters)),
        )
