"""This module says where a result at finite Δmax is far less accurate than usual (docs/precision.md)."""

import math

import numpy as np

from isinglct.arrays import Bools, Floats, Words
from isinglct.observables.accuracy_tuning import TUNED
from isinglct.observables.resolution import edge_width, resolution
from isinglct.vacuum.magnetization import equivalent_eta

# This is the relative error of a correlator at its `shortest_distance`.
CORRELATOR_ERROR = 0.02

CAVEATS = {
    "small_eta": "the goldilocks xi is poor for |eta| < 0.3 (m1 can be 1% low): use the matched regulator",
    "unresolved": "binding energies and level spacings need delta_max >= 4 |eta|^(5/8): raise delta_max",
}


def point_caveat(eta: float, vev: float, delta_max: int, xi_source: str) -> str:
    """Return the key of `CAVEATS` that applies to the whole spectrum at this η, or "none"."""
    if _is_regulator_poor(eta, vev, xi_source):
        return "small_eta"
    # A meson's wave function has a width |η|^(−5/8) in the momentum fraction. The basis resolves 1/Δmax.
    needed_delta_max = math.ceil(4 * abs(equivalent_eta(eta, vev)) ** (5 / 8))
    return "none" if delta_max >= needed_delta_max else "unresolved"


def level_caveats(masses: Floats, eta: float, vev: float, delta_max: int, xi_source: str) -> Words:
    """Return, for each level, the key of `CAVEATS` that applies to it, or "none"."""
    if_resolved = "small_eta" if _is_regulator_poor(eta, vev, xi_source) else "none"
    return np.where(resolved_levels(masses, eta, vev, delta_max), if_resolved, "unresolved")


def _is_regulator_poor(eta: float, vev: float, xi_source: str) -> bool:
    """Return whether ξ is the goldilocks one, at an η too small for it."""
    return xi_source == "goldilocks" and abs(equivalent_eta(eta, vev)) < TUNED.goldilocks_poor_below


def resolved_levels(masses: Floats, eta: float, vev: float, delta_max: int) -> Bools:
    """Return, for each level, whether the truncation resolves it.

    That is false only for a stable level that is left over about 0.2% off, or is even lifted above 2·m1.
    """
    fits_in_basis = resolution(masses**2 / vev, eta**2 / vev, delta_max) > TUNED.least_resolution
    levels = np.arange(1, len(masses) + 1)
    should_be_stable = levels < _semiclassical_meson_count(masses[0], eta, vev)
    is_below_threshold = masses < 2 * masses[0]
    return fits_in_basis | ~(should_be_stable | is_below_threshold)


def _semiclassical_meson_count(lightest: float, eta: float, vev: float) -> float:
    """Return the number of mesons below 2·m1, where each quark has the energy m1, by Bohr and Sommerfeld."""
    quark_mass = abs(eta)
    energy = max(lightest, quark_mass)
    action = energy * math.sqrt(energy**2 - quark_mass**2)
    if quark_mass > 0:
        action -= quark_mass**2 * math.acosh(energy / quark_mass)
    return action / (2 * math.pi * vev) + 1 / 4


def largest_resolved_mass(eta: float, vev: float, delta_max: int, lightest: float, window: float) -> float:
    """Return the mass μ up to which a spectral density is good to about 15%.

    `lightest` is m1, and `window` the half-width of the smoothing. benchmarks/densities.py tests this.
    """
    heaviest = _heaviest_meson(eta, vev, delta_max)
    threshold = 2 * lightest
    if window * delta_max**2 < TUNED.least_window:
        end_of_continuum = 1.5 * lightest
    else:
        # A narrow window shows the continuum's levels one by one. Heavy quarks give them little weight.
        eta_squared = equivalent_eta(eta, vev) ** 2
        overlap = max(window * delta_max - TUNED.least_overlap / (1 + eta_squared / 4), 0)
        span = max(heaviest - threshold, 0)
        end_of_continuum = threshold + span * overlap * (1 + eta_squared) / TUNED.full_overlap

    # The last mesons before `heaviest` have larger errors still.
    lost_widths = max(TUNED.edge_margin * math.log(TUNED.edge_window / window), 0)
    lost_levels = lost_widths * edge_width(heaviest**2 / vev)
    end_of_mesons = _heaviest_meson(eta, vev, max(delta_max - lost_levels, 0))
    return min(end_of_continuum, end_of_mesons)


def _heaviest_meson(eta: float, vev: float, delta_max: float) -> float:
    """Return the mass of the meson that just reaches Δmax, so that its `resolution` is zero."""
    return math.sqrt(8 * vev * delta_max + 4 * eta**2)


def shortest_distance(first: str, second: str, eta: float, delta_max: int) -> float:
    """Return the distance from which the correlator of these two operators is good to about 2%."""
    # ε is more singular than σ, and is a part of Θ unless η = 0.
    with_epsilon = {"epsilon"} if eta == 0 else {"epsilon", "theta"}
    epsilon_count = sum(1 for operator in (first, second) if operator in with_epsilon)
    return TUNED.shortest_distances[epsilon_count] / delta_max
