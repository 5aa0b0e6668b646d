"""This module makes the rows of figures 7, 8 and 10. A `point` has the stored observables at one η."""

import numpy as np

from isinglct.observables.accuracy import largest_resolved_mass
from isinglct.observables.spectral import smoothed_density, smoothing_grid
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references.mccoy_wu import binding_energies


def mass_ratios(eta: float, point: Rows) -> Rows:
    """Return rows of m_n/m1 and of ⟨σ⟩/η². Against each other, those need no knowledge of ⟨σ⟩(η)."""
    masses = point["mass"]
    vev_ratio = point["sigma_vev"] / eta**2
    return {**point, "vev_ratio": vev_ratio, "level": numbered(masses), "mass_ratio": masses / masses[0]}


def weak_field(eta: float, point: Rows) -> Rows:
    """Return rows of the binding energies M_n − 2m in units m = 1, beside McCoy and Wu's."""
    masses = point["mass"] / -eta
    field = (-eta) ** (-15 / 8)
    energies = {"binding": masses - 2, "mccoy_wu": binding_energies(field, len(masses))}
    return {**point, "h": field, "eta": eta, "level": numbered(masses), **energies}


def c_function(point: Rows) -> Rows:
    """Return the point's rows with the c-function, which is the sum of c_i up to each level."""
    return {**point, "c_function": np.cumsum(point["c"])}


def theta_density(eta: float, point: Rows, delta_max: int, window: float, largest_mu: float) -> Rows:
    """Return rows of the smoothed ρ_Θ against μ: `rho` from the unstable levels, `rho_all` from all."""
    mu = smoothing_grid(window, largest_mu)
    masses = point["mass"]
    weights = point["weight"]
    is_stable = point["stable"]
    above = smoothed_density(mu, masses[~is_stable], weights[~is_stable], window)
    below = smoothed_density(mu, masses[is_stable], weights[is_stable], window)
    largest_resolved = largest_resolved_mass(eta, point["sigma_vev"].item(), delta_max, masses[0], window)
    labels = {"delta_max": delta_max, "eta": eta, "window": window, "mu": mu}
    return {**labels, "rho": above, "rho_all": above + below, "artefact": mu > largest_resolved}
