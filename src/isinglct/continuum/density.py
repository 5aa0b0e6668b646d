"""The spectral densities in the elastic window, with no smoothing.

A level of weight w stands for ρ = w dn/dμ², and the box's condition gives dn/dμ². By Watson's theorem the
two-particle form factor has the poles of the phase, so with D = c − u² + 2ibu for each meson,

    ρ = sin φ · A²/Π |D|²

where A is real and smooth even across the narrowest resonance. It is A that is fitted.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.legendre import legvander

from isinglct.arrays import Floats, Ints
from isinglct.continuum.box import BoxLevels, Window, u_of
from isinglct.continuum.evidence import LinearProblem
from isinglct.continuum.fit import BoxFit
from isinglct.continuum.model import REFERENCE_WALL, SERIES_SCALE, meson_phases, soft_factor, total_slopes
from isinglct.continuum.phase import PhaseCurve
from isinglct.numerics.series import Estimate

# A is a series of Legendre polynomials in φ². Once there have been enough for one zero beside each meson,
# each is guessed to be this much smaller than the last.
_DEGREE, _DECAY = 10, 0.4
# The next meson is a pole of A. These are places for it, in windows beyond m1 + m2, and the distance below
# m1 + m2 at which its term may be as large as A.
_NEXT_POLES, _POLE_REACH = np.array([0.0, 0.05, 0.2]), 0.1
# Levels above this share of the window may be that meson, and are left out.
_USED_SHARE = 0.96
# Below this η, A has a zero near the top of the window, where the few levels leave its sign open. So the fit
# is repeated with the levels up to the first share alone, and the second share of the change joins the error.
# All three are set by Δmax = 44 to 52 against 60.
_SPARSE_BELOW_ETA, _SAFE_SHARE, _CHANGE_SHARE = -2.0, 0.75, 0.2
# The share by which A is off is about this over N², and the part that alternates from level to level this
# over N. Both are from the exact density at η = 0, and the data rescale them.
_DRIFT, _ALTERNATION = 10.0, 0.03
# Guesses of the scatter at the reference wall, as shares of A and of its mean size nearby. That mean is over
# this share of the window.
_RELATIVE_NOISE, _NEARBY_NOISE, _NEARBY = 3e-3, 3e-3, 0.12
# The same for a level that the basis barely holds, in units of `Window.tail`.
_UNRESOLVED_NOISE = 0.5
# While the signs are sought, the scatter is taken to be this much larger.
_SIGN_NOISE = 10.0
# A change of signs must lower χ²/4 by this much, which ends the search.
_LEAST_GAIN = 0.1
# Against the exact density, equal time and Δmax = 60, the fit's own errors are too small by this factor.
_WIDENING = 1.5


@dataclass(frozen=True, eq=False)
class DensityCurve:
    """The coefficients of A are `mean` + `root` z, with unit Gaussians z."""

    mean: Floats
    root: Floats

    def at(self, window: Window, phase: PhaseCurve, angles: Floats) -> Estimate:
        terms = _terms(window, angles)
        amplitude, error = abs(terms @ self.mean), _WIDENING * np.linalg.norm(terms @ self.root, axis=1)
        factor = np.sin(angles) / _denominator(angles, phase.c, phase.b)
        value = factor * amplitude**2
        # Two bars are to reach as far as two of A do, and as the highest peak that c and b allow.
        gain = _largest_gain(angles, phase)
        from_amplitude = 2 * factor * error * (amplitude + error)
        return Estimate(value, np.hypot(from_amplitude * gain, value * (gain - 1) / 2))


def fit_density(levels: BoxLevels, weights: Floats, fit: BoxFit, phase: PhaseCurve) -> DensityCurve:
    c, b = fit.condition.mesons(fit.parameters)

    def amplitudes(b: Floats) -> Floats:
        slopes = total_slopes(fit.regular_slopes, meson_phases(fit.angles, c, b))
        densities = weights * slopes / (2 * np.pi * levels.masses**2 * np.tan(levels.angles))
        return np.sqrt(densities * _denominator(fit.angles, c, b) / np.sin(levels.angles))

    sizes, shares = amplitudes(b), levels.window.share(levels.masses)
    # The level of a narrow resonance gives A² in proportion to the width, and so only as well as that.
    from_widths = abs(amplitudes(b + phase.b_error * (phase.c > phase.b**2)) - sizes)

    def fitted(share: float) -> DensityCurve:
        used = shares < share
        return _fitted(levels.selected(used), sizes[used], from_widths[used], len(phase.c))

    whole = fitted(_USED_SHARE)
    if levels.window.eta >= _SPARSE_BELOW_ETA:
        return whole
    cautious = fitted(_SAFE_SHARE)
    # The sign of all of A is free, so it is matched at the levels that both fits use.
    terms = _terms(levels.window, levels.angles[shares < _SAFE_SHARE])
    change = whole.mean - np.sign((terms @ whole.mean) @ (terms @ cautious.mean)) * cautious.mean
    return DensityCurve(whole.mean, np.column_stack([whole.root, _CHANGE_SHARE * change]))


def _fitted(levels: BoxLevels, sizes: Floats, known_noise: Floats, mesons: int) -> DensityCurve:
    problem, order = _problem(levels, sizes, known_noise, mesons), np.argsort(levels.angles)
    relative, nearby, unresolved = problem.noises
    rough_noise = np.linalg.norm(
        [_SIGN_NOISE * relative, _SIGN_NOISE * nearby, unresolved, known_noise], axis=0
    )
    signed = _signed(problem, rough_noise, order)
    posterior = signed.solve()
    if np.any((again := _signed(signed, posterior.noise, order)).data * signed.data < 0):
        posterior = again.solve(posterior.log_factors)
    limit = slice(_DEGREE + 1 + len(_NEXT_POLES))
    return DensityCurve(posterior.mean[limit], posterior.root[limit])


def _problem(levels: BoxLevels, sizes: Floats, known_noise: Floats, mesons: int) -> LinearProblem:
    """The parameters begin with the coefficients of `_terms`."""
    window, angles, walls = levels.window, levels.angles, levels.walls[:, None]
    terms = _terms(window, angles)
    nearness = np.exp(-(((angles[:, None] - angles) / (_NEARBY * window.angle(window.top))) ** 2) / 2)
    nearby = np.sqrt(nearness @ sizes**2 / nearness.sum(axis=1))
    series = np.sqrt(np.mean(sizes**2)) * _DECAY ** np.maximum(np.arange(_DEGREE + 1) - mesons, 0)
    limit_priors = np.append(series, np.full(len(_NEXT_POLES), nearby[angles.argmax()]))

    shapes, step = nearby[:, None] * terms[:, : mesons + 3], SERIES_SCALE / walls
    drift = _DRIFT / walls**2 * shapes
    alternating = _ALTERNATION * levels.parities[:, None] / walls * shapes
    blocks = [
        terms,
        np.hstack([drift, drift * step, drift * soft_factor(window, walls)]),
        np.hstack([alternating, alternating * step]),
    ]
    counts, scale = [block.shape[1] for block in blocks], (REFERENCE_WALL / levels.walls) ** 2
    unresolved = _UNRESOLVED_NOISE * nearby * window.tail(levels.masses, levels.delta_max)
    return LinearProblem(
        data=sizes,
        design=np.hstack(blocks),
        priors=np.append(limit_priors, np.ones(sum(counts[1:]))),
        groups=np.repeat(np.eye(len(blocks)), counts, axis=1),
        noises=np.array([_RELATIVE_NOISE * scale * sizes, _NEARBY_NOISE * scale * nearby, unresolved]),
        known_noise=known_noise,
    )


def _terms(window: Window, angles: Floats) -> Floats:
    below_top = 1 - window.share(2 * window.lightest / np.cos(angles))[:, None]
    polynomials = legvander(2 * (angles / window.angle(window.top)) ** 2 - 1, _DEGREE)
    return np.hstack([polynomials, (_NEXT_POLES + _POLE_REACH) / (_NEXT_POLES + below_top)])


def _denominator(angles: Floats, c: Floats, b: Floats) -> Floats:
    """Π |D|², each over a smooth factor that keeps A from growing with u."""
    return np.prod(meson_phases(angles, c, b).modulus_squared / (1 + u_of(angles)[:, None] ** 2) ** 2, axis=1)


def _largest_gain(angles: Floats, phase: PhaseCurve) -> Floats:
    """By how much 1/Π |D|² may grow within two bars of each pole's place."""
    u, c, b, is_real = u_of(angles)[:, None], phase.c, phase.b, phase.c < phase.b**2
    # A stable or virtual level's mirror image is hardly known, but A makes up for it. Only the level counts.
    beta = np.sqrt(np.maximum(b**2 - c, 0)) - b
    level_error = np.linalg.norm(phase.c_root + 2 * beta[:, None] * phase.b_root, axis=1)
    nearest = np.maximum(abs(c - u**2) - 2 * np.where(is_real, level_error, phase.c_error), 0)
    narrowest = np.where(is_real, b, b**2 / (b + 2 * phase.b_error))
    return np.prod(((c - u**2) ** 2 + (2 * b * u) ** 2) / (nearest**2 + (2 * narrowest * u) ** 2), axis=1)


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
