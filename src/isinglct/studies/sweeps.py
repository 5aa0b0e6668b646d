"""What the paper's figures 7, 8 and 10 make of a `point`: the stored observables at one η."""

import numpy as np

from isinglct.observables.accuracy import largest_resolved_mass
from isinglct.observables.spectral import smoothed_density, smoothing_grid
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references.mccoy_wu import binding_energies


def mass_ratios(eta: float, point: Rows) -> Rows:
    """Against ⟨σ⟩/η², they need no knowledge of ⟨σ⟩(η)."""
    masses, ratio = point["mass"], point["sigma_vev"] / eta**2
    return {**point, "vev_ratio": ratio, "level": numbered(masses), "mass_ratio": masses / masses[0]}


def weak_field(eta: float, point: Rows) -> Rows:
    """M_n − 2m in units m = 1, beside McCoy and Wu's."""
    masses, field = point["mass"] / -eta, (-eta) ** (-15 / 8)
    energies = {"binding": masses - 2, "mccoy_wu": binding_energies(field, len(masses))}
    return {**point, "h": field, "eta": eta, "level": numbered(masses), **energies}


def c_function(point: Rows) -> Rows:
    return {**point, "c_function": np.cumsum(point["c"])}


def theta_density(eta: float, point: Rows, delta_max: int, window: float, largest_mu: float) -> Rows:
    """Of the levels above the threshold, and of all."""
    mu, parts = smoothing_grid(window, largest_mu), (~point["stable"], point["stable"])
    above, below = (smoothed_density(mu, point["mass"][at], point["weight"][at], window) for at in parts)
    largest = largest_resolved_mass(eta, point["sigma_vev"].item(), delta_max, point["mass"][0], window)
    labels = {"delta_max": delta_max, "eta": eta, "window": window, "mu": mu}
    return {**labels, "rho": above, "rho_all": above + below, "artefact": mu > largest}
