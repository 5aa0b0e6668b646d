"""This module gives the lightest particle's form factor F_11 from equal time, at the momenta of a circle.

Take the particle at rest, and with the momentum p = 2πn/L and the energy E. In units m1 = 1, conservation of
the stress tensor relates its trace to the momentum density between the two unit vectors:

    s = (E − 1)² − p²          F_11 = |⟨p|T⁰¹(0)|rest⟩| · L √E |s| / ((E − 1) p)

The sign is not seen, so this holds only as far as F_11 stays positive. The cutoff moves F_11 mostly in
proportion to how it moves m1, whose limit is known. So the mass's error is the extrapolation's first term.
"""

import math
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_tuning import TUNED as CIRCLE
from isinglct.equal_time.davidson import Eigenpairs, lowest_states
from isinglct.equal_time.stress_tensor import momentum_density
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import constant_term, guesses, stacked
from isinglct.particles.particle_tuning import TUNED
from isinglct.particles.ranges import HIGHEST_LIGHTCONE_ETA

_MOMENTA = np.arange(1, 7)
_RESIDUAL = 1e-6
# These powers of 1/cutoff stand for all that is not in proportion to the error of m1.
_POWERS = np.array([3, 4, 6, 8, 11])


class CircleSetup(NamedTuple):
    """This is the length of the circle in units of 1/m1, and the largest depth that is solved."""

    length: float
    depth: int = 14


def usual_setup(eta: float) -> CircleSetup:
    """Return the circle for this η. A shorter one converges faster, but needs a weakly coupled particle."""
    return CircleSetup(length=20.0 if eta > HIGHEST_LIGHTCONE_ETA else 22.0)


def circle_form_factor(eta: float, lightest: Estimate, setup: CircleSetup) -> tuple[Floats, Estimate]:
    """Return six momentum transfers s in units of m1², and F_11 at each, extrapolated in the cutoff.

    `lightest` is m1 at h = 1. The bars include what the circle's length leaves.
    """
    circle = Circle(abs(eta), setup.length / lightest.value)
    depths = list(range(setup.depth - 6, setup.depth + 1))
    at_rest = lowest_states(0, depths, eta > 0, circle, 2, _RESIDUAL)
    masses = np.array([states.energies[1] - states.energies[0] for states in at_rest])
    mass_errors = Estimate(masses / lightest.value - 1, lightest.error / lightest.value)
    fits = []
    for momentum in _MOMENTA.tolist():
        moving = lowest_states(momentum, depths, eta > 0, circle, 1, _RESIDUAL)
        values = np.array([_form_factor(*pair, circle) for pair in zip(at_rest, moving, strict=True)])
        fits.append(_without_cutoff(np.array(depths), values, mass_errors))
    limits = Estimate.joined(fits)
    transfers = 2 - 2 * np.hypot(1, 2 * np.pi * _MOMENTA / setup.length)
    # Two lightest particles bind into a third with the momentum √3/2. Free fermions feel no circle.
    interaction = abs(limits.value[0] - math.sqrt(1 - transfers[0] / 4))
    of_circle = (
        TUNED.circle_effect * interaction / np.sqrt(_MOMENTA) * math.exp(-math.sqrt(3) / 2 * setup.length)
    )
    return transfers, Estimate(limits.value, np.hypot(CIRCLE.bar_factor * limits.error, of_circle))


def _without_cutoff(depths: Ints, values: Floats, mass_errors: Estimate) -> Estimate:
    """Extrapolate F_11 from these depths. `mass_errors` are the relative errors of m1 at each."""
    (strength,) = guesses(TUNED.cutoff_strengths)
    inverse_cutoffs = (2 * depths[-1] + 1) / (2 * depths + 1)
    last_step = abs(values[-1] - values[-2]) + abs(mass_errors.value[-1])
    series = last_step * strength * inverse_cutoffs ** _POWERS[:, None]
    # The true m1 has a bar, which is the same at every depth.
    with_the_mass = np.array([mass_errors.value, np.full(len(depths), mass_errors.error)])
    terms = stacked(TUNED.error_over_that_of_mass * with_the_mass, series)
    noise = np.hypot(_RESIDUAL / 10, TUNED.cutoff_scatter * series[:, -1:])
    return constant_term(values, 1.0, terms, noise).checked("F_11 on a circle", "use an eta nearby")


def _form_factor(at_rest: Eigenpairs, moving: Eigenpairs, circle: Circle) -> float:
    """Return F_11 at one depth, in units of that depth's own m1."""
    mass = at_rest.energies[1] - at_rest.energies[0]
    length = mass * circle.length
    p = 2 * np.pi * moving.space.momentum / length
    energy = math.hypot(1, p)
    density = momentum_density(at_rest.space, at_rest.vectors[1], moving.space, circle)
    element = abs(moving.vectors[0] @ density) / mass**2
    # On the mass shell, |s| = 2 (E − 1).
    return 2 * element * length * math.sqrt(energy) / p
