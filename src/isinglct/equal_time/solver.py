"""This module gives the masses, the c_i and ⟨σ⟩ on one circle at one cutoff, in units h = 1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.davidson import Eigenpairs, lowest_states
from isinglct.equal_time.stress_tensor import mass_term, momentum_density
from isinglct.errors import InputError

# Θ is this times σ, plus η·ε.
SIGMA_IN_THETA = 15 * np.pi / 4

_VACUUM_RESIDUAL = 1e-6
_BOOSTED_RESIDUAL = 7e-4
_SMALL_VOLUME = 4.0
# A bound state has the size 1/κ, with κ² = m1² − m²/4. One that fills the circle is a scattering state.
_SMALLEST_SIZES_PER_CIRCLE = 1.5
# Below this m1·R, the circle moves even the lightest mass by over about 1%.
_SHORTEST_CIRCLE = 12.0


@dataclass(frozen=True, eq=False)
class EqualTimeLevels:
    """These are the lowest levels on one circle, without the vacuum and the false vacuum.

    Attributes:
        states: The size of the basis.
        vacuum_energy: The vacuum's energy, without the constant R m² ln m²/8π.
        sigma_vev: ⟨σ⟩ in the vacuum.
        masses: The ascending masses sqrt(E² − p²), with E measured from the vacuum.
        c: Each level's part of the central charge.
        particles: So many of the first levels are one-particle states.
        amplitudes: Only at rest, the two rows ⟨0|σ|i⟩ and η⟨0|ε|i⟩. Each level has the sign that makes the
            first positive, and the norm ⟨i|i⟩ = m·R. For a particle, that is ⟨θ|θ′⟩ = 2π δ(θ − θ′).
    """

    states: int
    vacuum_energy: float
    sigma_vev: float
    masses: Floats
    c: Floats
    particles: int
    amplitudes: Floats | None = None


def solve(momentum: int, cutoff: int, volume: float, eta: float, count: int = 3) -> EqualTimeLevels:
    """Return the lowest levels of this total momentum on a circle.

    Args:
        momentum: The total momentum, in units of 2π/volume. At 0, only the even levels are found.
        cutoff: The most that the fermions' |momenta| may sum to, in the same units.
        volume: The length of the circle.
        eta: m/h^(8/15), which is positive above Tc.
        count: The number of levels. In a moving frame, the false vacuum may take the place of one.

    Raises:
        InputError: If a moving frame is asked for above Tc, or if the cutoff is too low to give a mass.
    """
    if momentum == 0:
        return next(at_rest([cutoff], volume, eta, count))
    if eta > 0:
        raise InputError(f"eta = {eta:g} is in the high-temperature phase: use it with momentum 0 only")
    circle = Circle(abs(eta), volume)
    depth = (cutoff - momentum) // 2
    # The truncation errors cancel against a vacuum of the same depth. A better vacuum gives worse masses.
    (rest,) = lowest_states(0, [depth], False, circle, 1, _VACUUM_RESIDUAL)
    (boosted,) = lowest_states(momentum, [depth], False, circle, count, _BOOSTED_RESIDUAL)
    energies = boosted.energies - rest.energies[0]
    p = 2 * np.pi * momentum / volume
    if energies[0] <= p:
        fix = "raise it, or lower the volume"
        raise InputError(f"cutoff = {cutoff} is too low for volume = {volume:g}: {fix}")
    masses = np.sqrt(energies**2 - p**2)
    overlaps = boosted.vectors @ momentum_density(rest.space, rest.vectors[0], boosted.space, circle)
    c = 24 * np.pi * volume * overlaps**2 / (energies * p**2)
    magnetizations = boosted.sigma / rest.sigma[0]
    kept = _without_false_vacuum(magnetizations, eta)
    return EqualTimeLevels(
        states=len(boosted.space),
        vacuum_energy=rest.energies[0],
        sigma_vev=rest.sigma[0],
        masses=masses[kept],
        c=c[kept],
        particles=_particle_count(masses[kept], magnetizations[kept], volume, eta),
    )


def at_rest(cutoffs: Sequence[int], volume: float, eta: float, count: int = 3) -> Iterator[EqualTimeLevels]:
    """Yield the lowest `count` even levels at rest, with their amplitudes, at each ascending cutoff."""
    circle = Circle(abs(eta), volume)
    depths = [cutoff // 2 for cutoff in cutoffs]
    # On a small circle the field's term is small, and the residual must be smaller still.
    residual = _VACUUM_RESIDUAL * min(1.0, volume / _SMALL_VOLUME)
    is_above_tc = eta > 0
    vacua = 1 if is_above_tc else 2
    solutions = lowest_states(0, depths, is_above_tc, circle, count + vacua, residual)
    for depth, rest in zip(depths, solutions, strict=True):
        masses = rest.energies[1:] - rest.energies[0]
        amplitudes = _amplitudes(rest, masses, circle)
        of_sigma, of_mass_term = amplitudes
        theta = SIGMA_IN_THETA * of_sigma + of_mass_term
        c = 6 * theta**2 / (np.pi * masses**4)
        magnetizations = rest.sigma[1:] / rest.sigma[0]
        kept = _without_false_vacuum(magnetizations, eta)[:count]
        yield EqualTimeLevels(
            states=rest.space.state_count(depth),
            vacuum_energy=rest.energies[0],
            sigma_vev=rest.sigma[0],
            masses=masses[kept],
            c=c[kept],
            particles=_particle_count(masses[kept], magnetizations[kept], volume, eta),
            amplitudes=(amplitudes * np.sign(of_sigma))[:, kept],
        )


def _amplitudes(rest: Eigenpairs, masses: Floats, circle: Circle) -> Floats:
    """Return the two rows ⟨0|σ|i⟩ and η⟨0|ε|i⟩, for all levels above the vacuum and with either sign."""
    vacuum = rest.vectors[0]
    # Θ/2π is (15/8) h ∂H/∂h + m ∂H/∂m, and between two eigenstates h ∂H/∂h = −D.
    of_sigma = -rest.free_energies * vacuum
    of_mass_term = 2 * np.pi * mass_term(rest.space, vacuum, circle)
    overlaps = np.array([of_sigma, of_mass_term]) @ rest.vectors[1:].T
    return np.sqrt(masses / circle.length) * overlaps


def _without_false_vacuum(magnetizations: Floats, eta: float) -> Ints:
    """Return the indices of all levels but the false vacuum, from their ⟨σ⟩ over that of the vacuum."""
    levels = np.arange(len(magnetizations))
    # The false vacuum is fully magnetized against the field.
    reversed_levels = np.flatnonzero(magnetizations < -1 / 2)
    if eta > 0 or len(reversed_levels) == 0:
        return levels
    return np.delete(levels, reversed_levels[0])


def _particle_count(masses: Floats, magnetizations: Floats, volume: float, eta: float) -> int:
    """Return how many of the first levels are one-particle states that fit on the circle."""
    if len(masses) == 0 or masses[0] * volume < _SHORTEST_CIRCLE:
        return 0
    for level, (mass, magnetization) in enumerate(zip(masses, magnetizations, strict=True)):
        kappa_squared = masses[0] ** 2 - mass**2 / 4
        is_bound = kappa_squared * volume**2 > _SMALLEST_SIZES_PER_CIRCLE**2
        # Below Tc, a level with ⟨σ⟩ < 0 is mixed with the false vacuum, or its string spans half the circle.
        is_in_true_vacuum = eta > 0 or magnetization > 0
        if not (is_bound and is_in_true_vacuum):
            return level
    return len(masses)
