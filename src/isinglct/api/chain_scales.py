"""This module maps the spins to the field theory, for both the infinite chain and the ring."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from isinglct.api.chain_couplings import field_theory_couplings, spin_factor
from isinglct.api.lattice_tuning import TUNED
from isinglct.api.units import mass_unit
from isinglct.numerics.estimate import Estimate
from isinglct.whole_line import table


class ChainScales(NamedTuple):
    """These are the checked couplings of a chain, from which the field theory's scales follow."""

    g: float
    h: float
    J: float

    @property
    def velocity(self) -> float:
        """Return the speed of light, which is the number of sites in the field theory's unit of length."""
        return 2 * self.J * self.g**0.5

    @property
    def spin(self) -> float:
        """Return σᶻ over the field theory's σ."""
        return self.J ** (-1 / 8) * spin_factor(self.g)

    @property
    def unit(self) -> float:
        """Return the energy that is 1 in the field theory's units h = 1."""
        _, field = field_theory_couplings(self.g, self.h)
        return self.J * mass_unit(field)

    @property
    def eta(self) -> float:
        """Return the field theory's η."""
        mass, field = field_theory_couplings(self.g, self.h)
        return mass / mass_unit(field)

    @property
    def magnetization_unit(self) -> float:
        """Return the ⟨σᶻ⟩ that stands for ⟨σ⟩ = 1 in units h = 1. It has the sign of h."""
        return np.copysign(self.spin * self.unit ** (1 / 8), self.h)

    def lightest(self) -> Estimate:
        """Return m1 of the infinite chain, with the field theory's bar alone."""
        return Estimate.of(table.columns(np.array([self.eta]), 1), "mass").at(0).times(self.unit)

    def coarseness(self) -> float:
        """Return (m1/v)², to which the lattice's relative errors are proportional."""
        return (self.lightest().value / self.velocity) ** 2

    def energy_error(self) -> float:
        """Return the lattice's error in the energy of a site."""
        return TUNED.energy * self.J * self.h**2

    def magnetization_error(self, magnetization: float) -> float:
        """Return the lattice's error in this ⟨σᶻ⟩ of the ground state."""
        relative = TUNED.magnetization * self.coarseness()
        return np.hypot(relative * magnetization, TUNED.magnetization_by_field * self.h)

    def transverse_error(self, sites: float = np.inf) -> float:
        """Return the lattice's error in ⟨σˣ⟩, on a ring of so many sites or on the infinite chain."""
        correlated_sites = np.clip(self.velocity / self.lightest().value, 1, sites)
        return TUNED.transverse_magnetization * self.h**2 * correlated_sites


def with_error(estimate: Estimate, *errors: float) -> Estimate:
    """Return one value as plain numbers, with these further errors added to its bar in quadrature."""
    return Estimate(float(estimate.value), float(np.linalg.norm([estimate.error, *errors])))
