"""This module gathers the columns of thermodynamics.csv, in units h = 1."""

from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.phase_name import phase_of
from isinglct.volume.free_energy import free_energy, vev_and_susceptibility
from isinglct.whole_line import table

COLUMNS = (
    "eta phase free_energy free_energy_error sigma_vev sigma_vev_error epsilon_vev epsilon_vev_error "
    "susceptibility susceptibility_error specific_heat specific_heat_error "
    "correlation_length correlation_length_error"
)


def thermodynamic_columns(etas: Floats) -> dict[str, Any]:
    """Return the `COLUMNS` at each η: f, ⟨σ⟩, ⟨ε⟩ = −2πf′, χ, the specific heat −f″ and the length 1/m1."""
    energy = free_energy(etas)
    vacuum = vev_and_susceptibility(etas)
    lightest = Estimate.of(table.columns(etas, 1), "mass")
    correlation_length = Estimate(1 / lightest.value, lightest.error / lightest.value**2)
    return {
        "eta": etas,
        "phase": [phase_of(eta) for eta in etas.tolist()],
        **energy.value.named("free_energy"),
        **Estimate.of(vacuum, "sigma_vev").named("sigma_vev"),
        **energy.slope.times(-2 * np.pi).named("epsilon_vev"),
        **Estimate.of(vacuum, "susceptibility").named("susceptibility"),
        **energy.curvature.times(-1).named("specific_heat"),
        **correlation_length.named("correlation_length"),
    }
