"""Masses, c_i and ⟨σ⟩ from the truncated free-fermion space, at h = 1."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.davidson import lowest_states
from isinglct.equal_time.stress_tensor import mass_term, momentum_density
from isinglct.errors import InputError

_VACUUM_RESIDUAL, _BOOSTED_RESIDUAL = 1e-5, 1e-3
# A bound state has the size 1/κ, with κ² = m1² − m²/4. One that fills the circle is a scattering state.
_SMALLEST_SIZES_PER_CIRCLE = 1.5


@dataclass(frozen=True, eq=False)
class EqualTimeLevels:
    """The lowest levels, without the false vacuum. The first `particles` of them are one-particle states."""

    states: int
    vacuum_energy: float
    sigma_vev: float
    masses: Floats
    c: Floats
    particles: int


def solve(momentum: int, cutoff: int, volume: float, eta: float, count: int = 3) -> EqualTimeLevels:
    """`momentum` and the `cutoff` on Σ|n| are in units of 2π/volume; η > 0 is the high-temperature phase."""
    if eta > 0 and momentum:
        raise InputError(f"eta = {eta:g} is in the high-temperature phase: use it with momentum 0 only")
    circle, depth = Circle(abs(eta), volume), (cutoff - momentum) // 2
    # The truncation errors cancel against a vacuum of the same depth. A better vacuum gives worse masses.
    rest = lowest_states(0, depth, eta > 0, circle, 1 if momentum else count + 2, _VACUUM_RESIDUAL)
    vacuum = rest.vectors[0]
    if momentum:
        boosted = lowest_states(momentum, depth, False, circle, count, _BOOSTED_RESIDUAL)
        states, sigma = len(boosted.space), boosted.sigma
        energies, p = boosted.energies - rest.energies[0], 2 * np.pi * momentum / volume
        if energies[0] <= p:
            raise InputError(
                f"cutoff = {cutoff} is too low for volume = {volume:g}: raise it, or lower the volume"
            )
        masses = np.sqrt(energies**2 - p**2)
        overlaps = boosted.vectors @ momentum_density(rest.space, vacuum, boosted.space, circle)
        c = 24 * np.pi * volume * overlaps**2 / (energies * p**2)
    else:
        states, sigma, masses = len(rest.space), rest.sigma[1:], rest.energies[1:] - rest.energies[0]
        # The trace is (15/8) h ∂H/∂h + m ∂H/∂m, and between two eigenstates h ∂H/∂h = −D.
        trace = mass_term(rest.space, vacuum, circle) - 15 / 8 * rest.free_energies * vacuum
        c = 24 * np.pi * (rest.vectors[1:] @ trace) ** 2 / (volume * masses**3)

    kept = np.arange(len(masses))
    if eta <= 0:
        # The false vacuum is fully magnetized against the field.
        kept = np.delete(kept, np.flatnonzero(sigma < -rest.sigma[0] / 2)[:1])
    masses, c, sigma = (column[kept[:count]] for column in (masses, c, sigma))
    is_bound = (masses[:1] ** 2 - masses**2 / 4) * volume**2 > _SMALLEST_SIZES_PER_CIRCLE**2
    # Any other level with ⟨σ⟩ < 0 is mixed with the false vacuum, or its string spans half the circle.
    particles = int(np.cumprod(is_bound & ((sigma > 0) | (eta > 0))).sum())
    return EqualTimeLevels(states, rest.energies[0], rest.sigma[0], masses, c, particles)
