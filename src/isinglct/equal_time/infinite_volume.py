"""This module extrapolates the particles at rest to an infinite cutoff and volume, with error bars."""

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle_tuning import TUNED
from isinglct.equal_time.cutoff_series import NAMES, CircleLevels, checked_limit, circle_guesses, cutoffs_from
from isinglct.equal_time.solver import at_rest
from isinglct.equal_time.weak_binding import weakly_bound
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import constant_term, stacked
from isinglct.references import e8

_LOWEST_CUTOFF = 12
# The larger of the two circles is so many times as long as the smaller.
_VOLUME_RATIO = 4 / 3
_LISTED_LEVELS = 3
# Between these η the third level may be weakly bound, and the fourth is needed too.
_THIRD_IS_WEAK = (-0.9, 0.3)
# A bound level lies below 2·m1 on every circle. This margin in κ²/m1² is for the error of the cutoff.
_BINDING_MARGIN = 1e-3
# Beyond this η, the field's effect on the fermion drowns in rounding.
_LARGEST_SOLVED_ETA = 100.0
# Its relative size is then below this, and each column follows the power of η that it has in the free theory.
_FIELD_EFFECT = 1e-6
_FREE_POWERS = {"mass": 1, "c": -15 / 4, "sigma": 1 / 8, "epsilon": -7 / 8, "sigma_vev": -7 / 4}


def rest_frame_limit(eta: float, cutoff: int) -> dict[str, Floats]:
    """Return the columns of equal_time_limit.csv, for those of the three lowest levels that are particles.

    They are extrapolated from two circles, and from the cutoffs up to this one.
    """
    if eta > _LARGEST_SOLVED_ETA:
        return _nearly_free(rest_frame_limit(_LARGEST_SOLVED_ETA, cutoff), eta / _LARGEST_SOLVED_ETA)
    cutoffs = cutoffs_from(_LOWEST_CUTOFF, cutoff)
    volume = _smaller_volume(eta)
    count = _LISTED_LEVELS + 1 if _THIRD_IS_WEAK[0] < eta < _THIRD_IS_WEAK[1] else _LISTED_LEVELS
    circles = [CircleLevels.solve(eta, volume * ratio, cutoffs, count) for ratio in (1, _VOLUME_RATIO)]
    particles = _particles(eta, circles, cutoffs)
    vacuum = _bound_limit("sigma_vev", circles, 0, np.sqrt(_squared_kappas(circles[-1])[0]))

    def of_all(name: str) -> Estimate:
        return Estimate.joined(particle[name] for particle in particles)

    mass = of_all("mass")
    # c is a square that touches zero, so it is the amplitude of Θ that is extrapolated.
    c, from_theta = of_all("theta").squared().times(6 / (np.pi * mass.value**4))
    from_mass = 4 * c * mass.error / mass.value
    # At η = 0 the mass term vanishes, and with it our only handle on ε.
    epsilon = of_all("mass_term").times(np.nan if eta == 0 else 1 / eta)
    return {
        **mass.named("mass"),
        **Estimate(c, np.hypot(from_theta, from_mass)).named("c"),
        **of_all("sigma").named("sigma"),
        **epsilon.named("epsilon"),
        **Estimate.joined([vacuum]).named("sigma_vev"),
    }


def _particles(eta: float, circles: list[CircleLevels], cutoffs: Ints) -> list[dict[str, Estimate]]:
    """Return the limit of each of the `NAMES`, for each listed level that is bound."""
    volume = circles[0].length
    masses = circles[-1].tables["mass"][-1]
    count = len(masses)
    particles: list[dict[str, Estimate]] = []
    for level, kappa_squared in enumerate(_squared_kappas(circles[-1])[:_LISTED_LEVELS]):
        # The method for a weakly bound level needs the next level too.
        has_next = level + 1 < count
        fits_on_circle = kappa_squared * volume**2 > TUNED.least_decay**2
        if fits_on_circle or (kappa_squared > 0 and not has_next):
            kappa = np.sqrt(kappa_squared)
            particles.append({name: _bound_limit(name, circles, level, kappa) for name in NAMES})
            continue
        if has_next and kappa_squared > -_BINDING_MARGIN * masses[0] ** 2:
            between = CircleLevels.solve(eta, volume * _VOLUME_RATIO**0.5, cutoffs, count)
            weak = weakly_bound([*circles, between], level, particles[0]["mass"])
            if weak is not None:
                particles.append({name: getattr(weak, name).widened(TUNED.bar_factor) for name in NAMES})
        break
    return particles


def _squared_kappas(circle: CircleLevels) -> Floats:
    """Return κ² = m1² − m²/4 of each level at the highest cutoff. The volume's effect falls like exp(−κR)."""
    masses = circle.tables["mass"][-1]
    return masses[0] ** 2 - masses**2 / 4


def _smaller_volume(eta: float) -> float:
    """Return the length of the smaller of the two circles, which a rough m1 sets."""
    shrinking = min(1.0, e8.lightest_mass() / eta) if eta > 0 else 1.0
    rough_levels = next(at_rest([_LOWEST_CUTOFF], TUNED.least_volume * shrinking, eta))
    rough_mass = rough_levels.masses[0]
    if eta > TUNED.one_particle_eta:
        return TUNED.mass_times_small_volume / rough_mass
    return max(TUNED.least_volume, round(TUNED.mass_times_volume / rough_mass, 1))


def _bound_limit(name: str, circles: list[CircleLevels], level: int, kappa: float) -> Estimate:
    """Return one quantity at an infinite cutoff and volume, from one fit of every cutoff on both circles."""
    values = np.concatenate([circle.tables[name][:, level] for circle in circles])
    size = abs(values).max()
    if size == 0:
        return Estimate(0.0, 0.0)
    volumes = np.array([circle.length for circle in circles])
    # `on_circle[circle, value]` is 1 for the values of that circle, and 0 for the others.
    on_circle = np.repeat(np.eye(2), len(values) // 2, axis=1)
    of_each = [circle.series(name, level, size) for circle in circles]
    series = np.concatenate([terms for terms, _ in of_each], axis=-1)
    noise = np.concatenate([scatter for _, scatter in of_each], axis=-1)

    _, _, effect = circle_guesses()
    largest_shift = TUNED.largest_shift if name == "mass" else 1.0
    shift = np.minimum(effect * np.exp(-kappa * volumes[0]), largest_shift)
    falloff = np.exp(-kappa * (volumes - volumes[0])) @ on_circle
    finite_size = size * shift * falloff
    # The exponential is only the leading form, and a poor one for a particle that fills the circle.
    roughness = min(1.0, TUNED.roughness / (kappa * volumes[0])) * finite_size * on_circle
    terms = stacked(series * on_circle[0], series * on_circle[1], finite_size, roughness)
    return checked_limit(constant_term(values, size, terms, noise)).widened(TUNED.bar_factor)


def _nearly_free(columns: dict[str, Floats], ratio: float) -> dict[str, Floats]:
    """Return the columns at an η that is `ratio` times as large, by the powers of the free fermion."""
    scaled: dict[str, Floats] = {}
    for name, power in _FREE_POWERS.items():
        value, error = Estimate.of(columns, name).times(ratio**power)
        scaled |= Estimate(value, np.hypot(error, _FIELD_EFFECT * value)).named(name)
    return scaled
