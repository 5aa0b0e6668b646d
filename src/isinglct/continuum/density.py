"""This module fits the spectral densities in the elastic window, with no smoothing.

A level of weight w stands for ρ = w dn/dμ², and the condition gives dn/dμ². By Watson's theorem the
two-particle form factor has the poles of the phase, so with D = c − u² + 2ibu for each meson,

    ρ = sin φ · A²/Π |D|²

where A is real and smooth even across the narrowest resonance. It is A that is fitted, as a series of
Legendre polynomials in φ².
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.legendre import legvander

from isinglct.arrays import Floats, Ints
from isinglct.continuum.condition import meson_phases, total_slopes
from isinglct.continuum.fit import WindowFit
from isinglct.continuum.fit_tuning import TUNED
from isinglct.continuum.levels import WindowLevels
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.continuum.window import Window, u_of
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import check_chi2_excess
from isinglct.numerics.sized_fit import LinearProblem, Posterior

# A change of signs must lower χ²/4 by this much, which ends the search.
_LEAST_GAIN = 0.1


@dataclass(frozen=True, eq=False)
class DensityCurve:
    """This is one operator's ρ(φ). The coefficients of its A are `mean` + `root` z, with unit Gaussians z."""

    mean: Floats
    root: Floats

    def at(self, window: Window, phase: PhaseCurve, angles: Floats) -> Estimate:
        """Return ρ per unit of μ² at these φ. Its bar holds the errors of A and of the poles."""
        value, from_amplitude = self.with_poles_fixed(window, angles, phase.c, phase.b)
        # Two bars are to reach as far as two of A do, and as far as the peaks may move and grow.
        loss, gain = _range_of_peaks(angles, phase)
        from_poles = value * np.maximum(gain - 1, 1 - loss) / 2
        return Estimate(value, np.hypot(from_amplitude * gain, from_poles))

    def with_poles_fixed(self, window: Window, angles: Floats, c: Floats, b: Floats) -> Estimate:
        """Return ρ at these φ for mesons with exactly these c and b. Its bar is that of A alone."""
        terms = _amplitude_terms(window, angles)
        amplitude = Estimate(terms @ self.mean, np.linalg.norm(terms @ self.root, axis=1))
        return amplitude.squared().times(np.sin(angles) / _denominator(angles, c, b))


def fit_density(levels: WindowLevels, operator: int, fit: WindowFit, phase: PhaseCurve) -> DensityCurve:
    """Fit one operator's density to the weights of the levels. `operator` counts Θ, σ and ε from 0."""
    magnitudes = _magnitudes(levels, operator, fit, phase)
    shares = levels.window.share(levels.masses)

    def fitted_below(share: float) -> tuple[LinearProblem, Posterior]:
        is_used = shares < share
        kept = levels.selected(is_used)
        return _solved_with_signs(_linear_problem(kept, operator, magnitudes.at(is_used), len(phase.c)), kept)

    problem, posterior = fitted_below(TUNED.used_share)
    curve = _curve(posterior)
    if levels.window.eta >= TUNED.sparse_below_eta:
        return curve

    # Two other fits show what the few levels at the top leave open. Two bars reach from our fit to each.
    _, without_the_top = fitted_below(TUNED.safe_share)
    uncrossed = _with_one_sign_at_the_top(problem, shares[shares < TUNED.used_share])
    with_one_sign = uncrossed.solve(posterior.log_factors)
    safe_terms = _amplitude_terms(levels.window, levels.angles[shares < TUNED.safe_share])
    doubts = []
    for other in (_curve(without_the_top), _curve(with_one_sign)):
        # The sign of all of A is free, so it is matched at the levels that all fits share.
        sign = np.sign((safe_terms @ curve.mean) @ (safe_terms @ other.mean))
        doubts.append((curve.mean - sign * other.mean) / 2)
    return DensityCurve(curve.mean, np.column_stack([curve.root, *doubts]))


def _magnitudes(levels: WindowLevels, operator: int, fit: WindowFit, phase: PhaseCurve) -> Estimate:
    """Return the size of the amplitude A at each level, with the error from its weight and the widths."""
    c, b = fit.condition.mesons(fit.parameters)
    weights, weight_errors = levels.weight(operator)

    def magnitudes_for(b: Floats) -> Floats:
        slopes = total_slopes(fit.regular_slopes, meson_phases(fit.angles, c, b))
        densities = weights * slopes / (2 * np.pi * levels.masses**2 * np.tan(levels.angles))
        return np.sqrt(densities * _denominator(fit.angles, c, b) / np.sin(levels.angles))

    magnitudes = magnitudes_for(b)
    # The level of a narrow resonance gives A² in proportion to the width, and so only as well as that.
    wider = b + np.where(phase.is_resonance, phase.b_error, 0.0)
    from_widths = abs(magnitudes_for(wider) - magnitudes)
    from_weights = magnitudes * (np.sqrt(1 + weight_errors / weights) - 1)
    return Estimate(magnitudes, np.hypot(from_widths, from_weights))


def _with_one_sign_at_the_top(problem: LinearProblem, shares: Floats) -> LinearProblem:
    """Return the problem in which A keeps, above the safe share of the window, the sign it has just below."""
    is_safe = shares < TUNED.safe_share
    last_sign = np.sign(problem.data[is_safe][shares[is_safe].argmax()])
    return replace(problem, data=np.where(is_safe, problem.data, last_sign * abs(problem.data)))


def _solved_with_signs(problem: LinearProblem, levels: WindowLevels) -> tuple[LinearProblem, Posterior]:
    """Return the problem with the sign of A chosen at each level, and its solution."""
    order = np.argsort(levels.angles)
    guessed_noise = np.linalg.norm([*problem.noises, problem.known_noise], axis=0)
    signed = _with_smoothest_signs(problem, guessed_noise, order)
    posterior = signed.solve()
    # The fitted noise may favour other signs than its guess did.
    again = _with_smoothest_signs(signed, posterior.noise, order)
    if np.any(again.data * signed.data < 0):
        signed = again
        posterior = again.solve(posterior.log_factors)
    chi2_excess = posterior.chi2_excess if posterior.is_converged else np.inf
    subject = f"the spectral density at eta = {levels.window.eta:g}"
    check_chi2_excess(chi2_excess, subject, "use another delta_max")
    return signed, posterior


def _curve(posterior: Posterior) -> DensityCurve:
    """Return the density of a solved fit, without the terms that vanish in an infinite space."""
    limit = slice(TUNED.degree + 1 + len(TUNED.next_poles))
    return DensityCurve(posterior.mean[limit], TUNED.bar_factor * posterior.root[limit])


def _linear_problem(levels: WindowLevels, operator: int, magnitudes: Estimate, mesons: int) -> LinearProblem:
    """Return the linear fit of A. Its parameters are the coefficients of `_amplitude_terms`, then drifts."""
    angles = levels.angles
    sizes = magnitudes.value
    terms = _amplitude_terms(levels.window, angles)
    nearby = _nearby_size(levels.window, angles, sizes)

    decays = TUNED.decay ** np.maximum(np.arange(TUNED.degree + 1) - mesons, 0)
    series_priors = np.sqrt(np.mean(sizes**2)) * decays
    pole_priors = np.full(len(TUNED.next_poles), nearby[angles.argmax()])

    shapes = nearby[:, None] * terms[:, : mesons + 3]
    drifts = np.hstack([shapes * drift[:, None] for drift in levels.amplitude_drifts(operator).T])
    scatter, unresolved = levels.amplitude_noises()
    return LinearProblem(
        data=sizes,
        design=np.hstack([terms, drifts]),
        priors=np.concatenate([series_priors, pole_priors, np.ones(drifts.shape[1])]),
        groups=np.repeat(np.eye(2), [terms.shape[1], drifts.shape[1]], axis=1),
        noises=np.array([scatter * sizes, scatter * nearby, unresolved * nearby]),
        known_noise=magnitudes.error,
    )


def _nearby_size(window: Window, angles: Floats, sizes: Floats) -> Floats:
    """Return the root mean square of the `sizes` about each level, which does not vanish at a zero of A."""
    distances = (angles[:, None] - angles) / (TUNED.nearby_share * window.angle(window.top))
    nearness = np.exp(-(distances**2) / 2)
    return np.sqrt(nearness @ sizes**2 / nearness.sum(axis=1))


def _amplitude_terms(window: Window, angles: Floats) -> Floats:
    """Return the terms [point, term] of A: Legendre polynomials in φ², and poles beyond the window."""
    polynomials = legvander(2 * (angles / window.angle(window.top)) ** 2 - 1, TUNED.degree)
    below_top = 1 - window.share(window.mass_of_angle(angles))[:, None]
    poles = np.array(TUNED.next_poles)
    return np.hstack([polynomials, (poles + TUNED.pole_reach) / (poles + below_top)])


def _denominator(angles: Floats, c: Floats, b: Floats) -> Floats:
    """Return Π |D|² at these φ, with each factor over (1 + u²)², which keeps A from growing with u."""
    growth = (1 + u_of(angles)[:, None] ** 2) ** 2
    return np.prod(meson_phases(angles, c, b).modulus_squared / growth, axis=1)


def _range_of_peaks(angles: Floats, phase: PhaseCurve) -> tuple[Floats, Floats]:
    """Return the least and the largest factor by which two bars of each pole's place may change 1/Π |D|²."""
    u = u_of(angles)[:, None]
    c = phase.c
    b = phase.b
    has_real_mass = c < b**2
    # A stable or virtual level's mirror image is hardly known, but A makes up for it. Only the level counts.
    beta = np.sqrt(np.maximum(b**2 - c, 0)) - b
    level_error = np.linalg.norm(phase.c_root + 2 * beta[:, None] * phase.b_root, axis=1)
    move = 2 * np.where(has_real_mass, level_error, phase.c_error)
    narrowest = np.where(has_real_mass, b, b**2 / (b + 2 * phase.b_error))

    distance = abs(c - u**2)
    present = distance**2 + (2 * b * u) ** 2
    farthest = (distance + move) ** 2 + (2 * b * u) ** 2
    nearest = np.maximum(distance - move, 0) ** 2 + (2 * narrowest * u) ** 2
    return np.prod(present / farthest, axis=1), np.prod(present / nearest, axis=1)


def _with_smoothest_signs(problem: LinearProblem, noise: Floats, order: Ints) -> LinearProblem:
    """Return the problem with the signs of its data changed so that A is as smooth as can be found.

    The weights give only |A|. Runs of neighbours, in this `order`, change their sign while that lowers χ².
    """
    design = (problem.design * problem.priors / noise[:, None])[order]
    data = (problem.data / noise)[order]
    vectors, singular, _ = np.linalg.svd(design, full_matrices=False)
    # The χ² of the best fit is data · misfit · data.
    misfit = np.eye(len(data)) - vectors * (singular**2 / (1 + singular**2)) @ vectors.T
    while True:
        contributions = misfit * np.outer(data, data)
        sums = np.pad(contributions.cumsum(axis=0).cumsum(axis=1), (1, 0))
        within_run = sums.diagonal() + sums.diagonal()[:, None] - 2 * sums
        # This is a quarter of the fall in χ² if the run from one index up to the other changes its sign.
        gains = np.triu(sums[-1] - sums[-1][:, None] - within_run)
        start, stop = np.unravel_index(gains.argmax(), gains.shape)
        if gains[start, stop] < _LEAST_GAIN:
            return replace(problem, data=data[np.argsort(order)] * noise)
        data[start:stop] *= -1
