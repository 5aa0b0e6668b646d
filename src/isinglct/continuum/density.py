"""The spectral densities in the elastic window, with no smoothing.

A level of weight w stands for ρ = w dn/dμ², and the box's condition gives dn/dμ². By Watson's theorem the
two-particle form factor has the poles of the phase, so with D = c − u² + 2ibu for each meson,

    ρ = sin φ · A²/Π |D|²

where A is real and smooth even across the narrowest resonance. It is A that is fitted, as a series of
Legendre polynomials in φ².
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.legendre import legvander

from isinglct.arrays import Floats, Ints
from isinglct.continuum.box import BoxLevels, Window, u_of
from isinglct.continuum.box_tuning import TUNED
from isinglct.continuum.condition import meson_phases, total_slopes
from isinglct.continuum.fit import BoxFit
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import check_chi2_excess
from isinglct.numerics.sized_fit import LinearProblem, Posterior

# A change of signs must lower χ²/4 by this much, which ends the search.
_LEAST_GAIN = 0.1


@dataclass(frozen=True, eq=False)
class DensityCurve:
    """The coefficients of A are `mean` + `root` z, with unit Gaussians z."""

    mean: Floats
    root: Floats

    def at(self, window: Window, phase: PhaseCurve, angles: Floats) -> Estimate:
        value, from_amplitude = self.with_poles_fixed(window, angles, phase.c, phase.b)
        # Two bars are to reach as far as two of A do, and as far as the peaks may move and grow.
        loss, gain = _range_of_peaks(angles, phase)
        return Estimate(value, np.hypot(from_amplitude * gain, value * np.maximum(gain - 1, 1 - loss) / 2))

    def with_poles_fixed(self, window: Window, angles: Floats, c: Floats, b: Floats) -> Estimate:
        """The bar is that of A alone."""
        terms = _terms(window, angles)
        amplitude = Estimate(terms @ self.mean, np.linalg.norm(terms @ self.root, axis=1))
        return amplitude.squared().times(np.sin(angles) / _denominator(angles, c, b))


def fit_density(levels: BoxLevels, operator: int, fit: BoxFit, phase: PhaseCurve) -> DensityCurve:
    (c, b), (weights, errors) = fit.condition.mesons(fit.parameters), levels.weight(operator)

    def amplitudes(b: Floats) -> Floats:
        slopes = total_slopes(fit.regular_slopes, meson_phases(fit.angles, c, b))
        densities = weights * slopes / (2 * np.pi * levels.masses**2 * np.tan(levels.angles))
        return np.sqrt(densities * _denominator(fit.angles, c, b) / np.sin(levels.angles))

    sizes, shares = amplitudes(b), levels.window.share(levels.masses)
    # The level of a narrow resonance gives A² in proportion to the width, and so only as well as that.
    from_widths = abs(amplitudes(b + phase.b_error * (phase.c > phase.b**2)) - sizes)

    known = np.hypot(from_widths, sizes * (np.sqrt(1 + errors / weights) - 1))

    def signed(share: float) -> tuple[LinearProblem, Posterior]:
        used = shares < share
        kept = levels.selected(used)
        return _with_signs(_problem(kept, operator, Estimate(sizes, known).at(used), len(phase.c)), kept)

    problem, posterior = signed(TUNED.used_share)
    whole = _curve(posterior)
    if levels.window.eta >= TUNED.sparse_below_eta:
        return whole
    # Two other fits show what the few levels at the top leave open. One does without them. In the other, A
    # keeps there the sign that it has just below. Two bars reach from our fit to each.
    used = shares[shares < TUNED.used_share]
    is_safe = used < TUNED.safe_share
    last_sign = np.sign(problem.data[is_safe][used[is_safe].argmax()])
    uncrossed = replace(problem, data=np.where(is_safe, problem.data, last_sign * abs(problem.data)))
    others = _curve(signed(TUNED.safe_share)[1]).mean, _curve(uncrossed.solve(posterior.log_factors)).mean
    # The sign of all of A is free, so it is matched at the levels that all fits share.
    terms = _terms(levels.window, levels.angles[shares < TUNED.safe_share])
    changes = [whole.mean - np.sign((terms @ whole.mean) @ (terms @ other)) * other for other in others]
    return DensityCurve(whole.mean, np.column_stack([whole.root, *np.divide(changes, 2)]))


def _with_signs(problem: LinearProblem, levels: BoxLevels) -> tuple[LinearProblem, Posterior]:
    order = np.argsort(levels.angles)
    signed = _signed(problem, np.linalg.norm([*problem.noises, problem.known_noise], axis=0), order)
    posterior = signed.solve()
    if np.any((again := _signed(signed, posterior.noise, order)).data * signed.data < 0):
        signed, posterior = again, again.solve(posterior.log_factors)
    chi2_excess = posterior.chi2_excess if posterior.is_converged else np.inf
    check_chi2_excess(chi2_excess, f"the spectral density at eta = {levels.window.eta:g}", "use another delta_max")
    return signed, posterior


def _curve(posterior: Posterior) -> DensityCurve:
    limit = slice(TUNED.degree + 1 + len(TUNED.next_poles))
    return DensityCurve(posterior.mean[limit], TUNED.bar_factor * posterior.root[limit])


def _problem(levels: BoxLevels, operator: int, amplitudes: Estimate, mesons: int) -> LinearProblem:
    """The parameters begin with the coefficients of `_terms`."""
    window, angles, (sizes, known_noise) = levels.window, levels.angles, amplitudes
    terms = _terms(window, angles)
    distances = (angles[:, None] - angles) / (TUNED.nearby_share * window.angle(window.top))
    nearness = np.exp(-(distances**2) / 2)
    nearby = np.sqrt(nearness @ sizes**2 / nearness.sum(axis=1))
    series = np.sqrt(np.mean(sizes**2)) * TUNED.decay ** np.maximum(np.arange(TUNED.degree + 1) - mesons, 0)
    limit_priors = np.append(series, np.full(len(TUNED.next_poles), nearby[angles.argmax()]))

    shapes = nearby[:, None] * terms[:, : mesons + 3]
    blocks = [terms, np.hstack([shapes * drift[:, None] for drift in levels.amplitude_drifts(operator).T])]
    counts, (scatter, unresolved) = [block.shape[1] for block in blocks], levels.amplitude_noises()
    return LinearProblem(
        data=sizes,
        design=np.hstack(blocks),
        priors=np.append(limit_priors, np.ones(sum(counts[1:]))),
        groups=np.repeat(np.eye(len(blocks)), counts, axis=1),
        noises=np.array([scatter * sizes, scatter * nearby, unresolved * nearby]),
        known_noise=known_noise,
    )


def _terms(window: Window, angles: Floats) -> Floats:
    below_top = 1 - window.share(window.mass_of_angle(angles))[:, None]
    polynomials = legvander(2 * (angles / window.angle(window.top)) ** 2 - 1, TUNED.degree)
    poles = np.array(TUNED.next_poles)
    return np.hstack([polynomials, (poles + TUNED.pole_reach) / (poles + below_top)])


def _denominator(angles: Floats, c: Floats, b: Floats) -> Floats:
    """Π |D|², each over a smooth factor that keeps A from growing with u."""
    return np.prod(meson_phases(angles, c, b).modulus_squared / (1 + u_of(angles)[:, None] ** 2) ** 2, axis=1)


def _range_of_peaks(angles: Floats, phase: PhaseCurve) -> tuple[Floats, Floats]:
    """The least and the largest factor by which two bars of each pole's place may change 1/Π |D|²."""
    u, c, b, is_real = u_of(angles)[:, None], phase.c, phase.b, phase.c < phase.b**2
    # A stable or virtual level's mirror image is hardly known, but A makes up for it. Only the level counts.
    beta = np.sqrt(np.maximum(b**2 - c, 0)) - b
    level_error = np.linalg.norm(phase.c_root + 2 * beta[:, None] * phase.b_root, axis=1)
    distance, move = abs(c - u**2), 2 * np.where(is_real, level_error, phase.c_error)
    narrowest = np.where(is_real, b, b**2 / (b + 2 * phase.b_error))
    present = distance**2 + (2 * b * u) ** 2
    farthest = (distance + move) ** 2 + (2 * b * u) ** 2
    nearest = np.maximum(distance - move, 0) ** 2 + (2 * narrowest * u) ** 2
    return np.prod(present / farthest, axis=1), np.prod(present / nearest, axis=1)


def _signed(problem: LinearProblem, noise: Floats, order: Ints) -> LinearProblem:
    """The weights give only |A|. Runs of neighbours change their sign as long as that makes A smoother."""
    design, data = (problem.design * problem.priors / noise[:, None])[order], (problem.data / noise)[order]
    vectors, singular, _ = np.linalg.svd(design, full_matrices=False)
    misfit = np.eye(len(data)) - vectors * (singular**2 / (1 + singular**2)) @ vectors.T
    while True:
        sums = np.pad((misfit * np.outer(data, data)).cumsum(axis=0).cumsum(axis=1), (1, 0))
        inner = sums.diagonal() + sums.diagonal()[:, None] - 2 * sums
        # A quarter of the fall in χ² if the run from one index up to the other changes its sign.
        gains = np.triu(sums[-1] - sums[-1][:, None] - inner)
        start, stop = np.unravel_index(gains.argmax(), gains.shape)
        if gains[start, stop] < _LEAST_GAIN:
            return replace(problem, data=data[np.argsort(order)] * noise)
        data[start:stop] *= -1
