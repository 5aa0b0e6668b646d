"""Masses, c_i and ⟨σ⟩ from the truncated free-fermion space, at h = 1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.davidson import lowest_states
from isinglct.equal_time.stress_tensor import mass_term, momentum_density
from isinglct.errors import InputError

_VACUUM_RESIDUAL, _BOOSTED_RESIDUAL = 1e-6, 7e-4
_SMALL_VOLUME = 4.0
# A bound state has the size 1/κ, with κ² = m1² − m²/4. One that fills the circle is a scattering state.
_SMALLEST_SIZES_PER_CIRCLE = 1.5


@dataclass(frozen=True, eq=False)
class EqualTimeLevels:
    """The lowest levels, without the false vacuum. The first `particles` of them are one-particle states.

    In the rest frame, `amplitudes` has the two rows ⟨0|σ|i⟩ and η⟨0|ε|i⟩, with the first made positive.
    """

    states: int
    vacuum_energy: float
    sigma_vev: float
    masses: Floats
    c: Floats
    particles: int
    amplitudes: Floats | None = None


def solve(momentum: int, cutoff: int, volume: float, eta: float, count: int = 3) -> EqualTimeLevels:
    """`momentum` and the `cutoff` on Σ|n| are in units of 2π/volume; η > 0 is the high-temperature phase."""
    if not momentum:
        return next(at_rest([cutoff], volume, eta, count))
    if eta > 0:
        raise InputError(f"eta = {eta:g} is in the high-temperature phase: use it with momentum 0 only")
    circle, depth = Circle(abs(eta), volume), (cutoff - momentum) // 2
    # The truncation errors cancel against a vacuum of the same depth. A better vacuum gives worse masses.
    (rest,) = lowest_states(0, [depth], False, circle, 1, _VACUUM_RESIDUAL)
    (boosted,) = lowest_states(momentum, [depth], False, circle, count, _BOOSTED_RESIDUAL)
    energies, p = boosted.energies - rest.energies[0], 2 * np.pi * momentum / volume
    if energies[0] <= p:
        fix = "raise it, or lower the volume"
        raise InputError(f"cutoff = {cutoff} is too low for volume = {volume:g}: {fix}")
    masses = np.sqrt(energies**2 - p**2)
    overlaps = boosted.vectors @ momentum_density(rest.space, rest.vectors[0], boosted.space, circle)
    c = 24 * np.pi * volume * overlaps**2 / (energies * p**2)
    kept, particles = _selected(masses, boosted.sigma / rest.sigma[0], volume, eta)
    states = len(boosted.space)
    return EqualTimeLevels(states, rest.energies[0], rest.sigma[0], masses[kept], c[kept], particles)


def at_rest(cutoffs: Sequence[int], volume: float, eta: float, count: int = 3) -> Iterator[EqualTimeLevels]:
    """The levels at each of the ascending cutoffs."""
    circle, depths = Circle(abs(eta), volume), [cutoff // 2 for cutoff in cutoffs]
    # On a small circle the field's term is small, and the residual must be smaller still.
    residual = _VACUUM_RESIDUAL * min(1.0, volume / _SMALL_VOLUME)
    solutions = lowest_states(0, depths, eta > 0, circle, count + 1 + (eta <= 0), residual)
    for depth, rest in zip(depths, solutions, strict=True):
        vacuum, masses = rest.vectors[0], rest.energies[1:] - rest.energies[0]
        # Θ/2π is (15/8) h ∂H/∂h + m ∂H/∂m, and between two eigenstates h ∂H/∂h = −D.
        sources = np.array([-rest.free_energies * vacuum, 2 * np.pi * mass_term(rest.space, vacuum, circle)])
        amplitudes = np.sqrt(masses / volume) * (sources @ rest.vectors[1:].T)
        theta = 15 * np.pi / 4 * amplitudes[0] + amplitudes[1]
        c = 6 * theta**2 / (np.pi * masses**4)
        kept, particles = _selected(masses, rest.sigma[1:] / rest.sigma[0], volume, eta)
        kept, states = kept[:count], rest.space.state_count(depth)
        signed = (amplitudes * np.sign(amplitudes[0]))[:, kept]
        energy, vev = rest.energies[0], rest.sigma[0]
        yield EqualTimeLevels(states, energy, vev, masses[kept], c[kept], min(particles, count), signed)


def _selected(masses: Floats, magnetizations: Floats, volume: float, eta: float) -> tuple[Ints, int]:
    """All levels but the false vacuum, and how many of them are particles."""
    kept = np.arange(len(masses))
    if eta <= 0:
        # The false vacuum is fully magnetized against the field.
        kept = np.delete(kept, np.flatnonzero(magnetizations < -1 / 2)[:1])
    masses, magnetizations = masses[kept], magnetizations[kept]
    is_bound = (masses[:1] ** 2 - masses**2 / 4) * volume**2 > _SMALLEST_SIZES_PER_CIRCLE**2
    # Any other level with ⟨σ⟩ < 0 is mixed with the false vacuum, or its string spans half the circle.
    return kept, int(np.cumprod(is_bound & ((magnetizations > 0) | (eta > 0))).sum())
