"""The rest frame at an infinite cutoff and volume, with error bars."""

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle_tuning import TUNED
from isinglct.equal_time.cutoff_series import NAMES, CircleLevels, checked_limit, circle_guesses, cutoffs_from
from isinglct.equal_time.solver import at_rest
from isinglct.equal_time.weak_binding import weakly_bound
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import constant_term, stacked
from isinglct.references import e8

_LOWEST_CUTOFF, _VOLUME_RATIO = 12, 4 / 3
# Between these η the third level may be weakly bound, and the fourth is needed too.
_THIRD_IS_WEAK = (-0.9, 0.3)
# Beyond this η, the field's effect on the fermion drowns in rounding. Its relative size is then below the
# second number, and each column follows the power of η that it has in the free theory.
_LARGEST_SOLVED_ETA, _FIELD_EFFECT = 100.0, 1e-6
_FREE_POWERS = {"mass": 1, "c": -15 / 4, "sigma": 1 / 8, "epsilon": -7 / 8, "sigma_vev": -7 / 4}


def rest_frame_limit(eta: float, cutoff: int) -> dict[str, Floats]:
    """The columns of equal_time_limit.csv, for those of the three lowest levels that are particles."""
    if eta > _LARGEST_SOLVED_ETA:
        return _nearly_free(rest_frame_limit(_LARGEST_SOLVED_ETA, cutoff), eta / _LARGEST_SOLVED_ETA)
    cutoffs = cutoffs_from(_LOWEST_CUTOFF, cutoff)
    volume, count = _smaller_volume(eta), 4 if _THIRD_IS_WEAK[0] < eta < _THIRD_IS_WEAK[1] else 3
    circles = [CircleLevels.solve(eta, volume * ratio, cutoffs, count) for ratio in (1, _VOLUME_RATIO)]
    masses = circles[-1].tables["mass"][-1]
    # The volume's effect falls like exp(−κR), where κ is the momentum with which two lightest particles bind.
    squared_decays = masses[0] ** 2 - masses**2 / 4
    levels: list[dict[str, Estimate]] = []
    for level, squared in enumerate(squared_decays[:3]):
        if squared * volume**2 > TUNED.least_decay**2 or (squared > 0 and level + 1 == count):
            levels.append({name: _bound_limit(name, circles, level, np.sqrt(squared)) for name in NAMES})
            continue
        # A bound level lies below 2·m1 on every circle. The margin is for the error of the cutoff.
        if squared > -1e-3 * masses[0] ** 2 and level + 1 < count:
            between = CircleLevels.solve(eta, volume * _VOLUME_RATIO**0.5, cutoffs, count)
            if weak := weakly_bound([*circles, between], level, levels[0]["mass"]):
                levels.append({name: each.widened(TUNED.bar_factor) for name, each in weak._asdict().items()})
        break
    vacuum = _bound_limit("sigma_vev", circles, 0, np.sqrt(squared_decays[0]))
    mass, theta, sigma, mass_term = (Estimate.joined(level[name] for level in levels) for name in NAMES)
    # c is a square that touches zero, so it is the amplitude of Θ that is extrapolated.
    c, error = theta.squared().times(6 / (np.pi * mass.value**4))
    columns = mass.named("mass") | Estimate(c, np.hypot(error, 4 * c * mass.error / mass.value)).named("c")
    # At η = 0 the mass term vanishes, and with it our only handle on ε.
    columns |= sigma.named("sigma") | mass_term.times(1 / (eta or np.nan)).named("epsilon")
    return columns | Estimate.joined([vacuum]).named("sigma_vev")


def _smaller_volume(eta: float) -> float:
    shrinking = min(1.0, e8.lightest_mass() / eta) if eta > 0 else 1.0
    rough_mass = next(at_rest([_LOWEST_CUTOFF], TUNED.least_volume * shrinking, eta)).masses[0]
    if eta > TUNED.one_particle_eta:
        return TUNED.mass_times_small_volume / rough_mass
    return max(TUNED.least_volume, round(TUNED.mass_times_volume / rough_mass, 1))


def _bound_limit(name: str, circles: list[CircleLevels], level: int, decay: float) -> Estimate:
    """One fit of every cutoff on both circles."""
    values = np.concatenate([circle.tables[name][:, level] for circle in circles])
    size, volumes = abs(values).max(), np.array([circle.length for circle in circles])
    if not size:
        return Estimate(0.0, 0.0)
    on_circle = np.repeat(np.eye(2), len(values) // 2, axis=1)
    of_each = [circle.series(name, level, size) for circle in circles]
    series, noise = (np.concatenate(parts, axis=-1) for parts in zip(*of_each, strict=True))
    *_, effect = circle_guesses()
    shift = np.minimum(effect * np.exp(-decay * volumes[0]), TUNED.largest_shift if name == "mass" else 1.0)
    finite_size = size * shift * (np.exp(-decay * (volumes - volumes[0])) @ on_circle)
    # The exponential is only the leading form, and a poor one for a particle that fills the circle.
    roughness = min(1.0, TUNED.roughness / (decay * volumes[0])) * finite_size * on_circle
    terms = stacked(series * on_circle[0], series * on_circle[1], finite_size, roughness)
    return checked_limit(constant_term(values, size, terms, noise)).widened(TUNED.bar_factor)


def _nearly_free(columns: dict[str, Floats], ratio: float) -> dict[str, Floats]:
    scaled: dict[str, Floats] = {}
    for name, power in _FREE_POWERS.items():
        value, error = Estimate.of(columns, name).times(ratio**power)
        scaled |= Estimate(value, np.hypot(error, _FIELD_EFFECT * value)).named(name)
    return scaled
