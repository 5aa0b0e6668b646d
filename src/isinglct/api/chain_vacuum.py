"""This module gives the ground state of the infinite chain, with bars that hold the lattice's error.

The chain at h = 0 is solved exactly. The field theory adds only the effect of the field, which is Φ(η) in
units h = 1.
"""

from __future__ import annotations

import numpy as np
from scipy.special import xlogy

from isinglct.api.chain_scales import ChainScales, with_error
from isinglct.api.lattice_tuning import TUNED
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.magnetization import magnetization
from isinglct.volume import free_chain
from isinglct.volume.free_energy import free_energy


class InfiniteVacuum:
    """This is the ground state of the infinite chain with these `scales`."""

    def __init__(self, scales: ChainScales) -> None:
        self._scales = scales

    def energy(self) -> Estimate:
        """Return the energy of a site."""
        scales = self._scales
        phi, _ = self._scaling_function()
        shift = phi.times(scales.unit**2 / scales.velocity)
        free = scales.J * free_chain.energy(scales.g)
        return with_error(Estimate(free + shift.value, shift.error), scales.energy_error())

    def magnetization(self) -> Estimate:
        """Return ⟨σᶻ⟩."""
        scales = self._scales
        ours = Estimate.of(magnetization(scales.eta), "sigma_vev").times(scales.magnetization_unit)
        return with_error(ours, scales.magnetization_error(ours.value))

    def transverse_magnetization(self) -> Estimate:
        """Return ⟨σˣ⟩ = −∂e/∂g over J. The fermion's mass, the field and the velocity all depend on g."""
        scales = self._scales
        g = scales.g
        phi, slope = self._scaling_function()
        vev = Estimate.of(magnetization(scales.eta), "sigma_vev")
        log_field_slope = 1 / (2 * g) + 1 / (8 * (1 + g))
        terms = [
            slope.times(2 * scales.J / scales.unit),
            vev.times(-log_field_slope),
            phi.times(-1 / (2 * g)),
        ]
        values, errors = Estimate.joined(terms).times(-(scales.unit**2) / (scales.velocity * scales.J))
        ours = Estimate(free_chain.transverse_magnetization(g) + values.sum(), errors.sum())
        return with_error(ours, scales.transverse_error())

    def correlation_length(self) -> Estimate:
        """Return the correlation length ξ in sites. The lightest level's gap vanishes at k = i/ξ."""
        scales = self._scales
        lightest = scales.lightest()
        length = 1 / (2 * np.arcsinh(lightest.value / (2 * scales.velocity)))
        lattice_share = (TUNED.gap_by_mass + TUNED.gap_by_momentum) * scales.coarseness()
        return with_error(Estimate(length, length * lightest.error / lightest.value), length * lattice_share)

    def _scaling_function(self) -> tuple[Estimate, Estimate]:
        """Return Φ and its derivative by η. They are those of f, less those of its logarithm."""
        eta = self._scales.eta
        energy = free_energy(np.array([eta]))
        value, value_error = energy.value.at(0)
        slope, slope_error = energy.slope.at(0)
        logarithm = xlogy(eta, eta**2)
        phi = Estimate(value - eta * logarithm / (8 * np.pi), value_error)
        return phi, Estimate(slope - (logarithm + eta) / (4 * np.pi), slope_error)
