"""What is said of each level at one truncation. The library, the command line and the tables all ask here."""

from typing import Any

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.observables.accuracy import level_caveats
from isinglct.observables.spectral import c_contributions, is_stable, theta_weights


def level_columns(
    states: Eigenstates, eta: float, vev: float, delta_max: int, xi_source: str
) -> dict[str, Any]:
    masses, c = states.masses.copy(), c_contributions(states.stress_overlaps)
    return {
        "mass": masses,
        "c": c,
        "stable": is_stable(masses),
        "caveat": level_caveats(masses, eta, vev, delta_max, xi_source),
        "weight": theta_weights(masses, c),
    }
