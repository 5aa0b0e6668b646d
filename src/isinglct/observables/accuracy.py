"""Where a result at finite Δmax is far less accurate than usual. docs/precision.md has the measurements."""

import math

import numpy as np

from isinglct.arrays import Bools, Floats, Words
from isinglct.observables.accuracy_tuning import TUNED
from isinglct.observables.resolution import edge_width, resolution
from isinglct.vacuum.magnetization import equivalent_eta

# The relative error of a correlator at its `shortest_distance`.
CORRELATOR_ERROR = 0.02

CAVEATS = {
    "small_eta": "the goldilocks xi is poor for |eta| < 0.3 (m1 can be 1% low): use the matched regulator",
    "unresolved": "binding energies and level spacings need delta_max >= 4 |eta|^(5/8): raise delta_max",
}


def point_caveat(eta: float, vev: float, delta_max: int, xi_source: str) -> str:
    """A key of CAVEATS, or "none"."""
    if _is_regulator_poor(eta, vev, xi_source):
        return "small_eta"
    # A meson's wave function has a width |η|^(−5/8) in the momentum fraction; the basis resolves 1/Δmax.
    return "none" if delta_max >= math.ceil(4 * abs(equivalent_eta(eta, vev)) ** (5 / 8)) else "unresolved"


def level_caveats(masses: Floats, eta: float, vev: float, delta_max: int, xi_source: str) -> Words:
    """The same for each level."""
    otherwise = "small_eta" if _is_regulator_poor(eta, vev, xi_source) else "none"
    return np.where(resolved_levels(masses, eta, vev, delta_max), otherwise, "unresolved")


def _is_regulator_poor(eta: float, vev: float, xi_source: str) -> bool:
    return xi_source == "goldilocks" and abs(equivalent_eta(eta, vev)) < TUNED.goldilocks_poor_below


def resolved_levels(masses: Floats, eta: float, vev: float, delta_max: int) -> Bools:
    """False for a stable level that the truncation leaves over about 0.2% off, or even lifts above 2·m1."""
    is_wide_enough = resolution(masses**2 / vev, eta**2 / vev, delta_max) > TUNED.least_resolution
    # Bohr and Sommerfeld's rule counts the mesons below 2·m1, where each quark has the energy m1.
    energy, mass = max(masses[0], abs(eta)), abs(eta)
    action = energy * math.sqrt(energy**2 - mass**2) - (mass**2 * math.acosh(energy / mass) if mass else 0)
    is_counted = np.arange(1, len(masses) + 1) < action / (2 * math.pi * vev) + 1 / 4
    return is_wide_enough | ~(is_counted | (masses < 2 * masses[0]))


def largest_resolved_mass(eta: float, vev: float, delta_max: int, lightest: float, window: float) -> float:
    """Up to here a smoothed density is good to about 15%. benchmarks/densities.py tests the constants."""
    heaviest, threshold = _heaviest_meson(eta, vev, delta_max), 2 * lightest
    # A narrow window shows the levels of the continuum one by one. Heavy quarks give them little weight.
    weakness = equivalent_eta(eta, vev) ** 2
    overlap = max(window * delta_max - TUNED.least_overlap / (1 + weakness / 4), 0)
    continuum = threshold + max(heaviest - threshold, 0) * overlap * (1 + weakness) / TUNED.full_overlap
    if window * delta_max**2 < TUNED.least_window:
        continuum = 1.5 * lightest
    # The last mesons before `heaviest` have larger errors still.
    margin = max(TUNED.edge_margin * math.log(TUNED.edge_window / window), 0) * edge_width(heaviest**2 / vev)
    return min(continuum, _heaviest_meson(eta, vev, max(delta_max - margin, 0)))


def _heaviest_meson(eta: float, vev: float, delta_max: float) -> float:
    """The mass at which `resolution` is zero."""
    return math.sqrt(8 * vev * delta_max + 4 * eta**2)


def shortest_distance(first: str, second: str, eta: float, delta_max: int) -> float:
    """From here on a correlator is accurate. ε is the more singular, and is in Θ unless η = 0."""
    singular = sum(name == "epsilon" or (name == "theta" and eta != 0) for name in (first, second))
    return (0.4, 2.6, 4.5)[singular] / delta_max
