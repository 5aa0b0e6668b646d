"""This module lists what is said of each level at one truncation, for the library and the tables alike."""

from typing import Any

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.observables.accuracy import level_caveats
from isinglct.observables.spectral import c_contributions, is_stable, theta_weights

# These stand in spectrum.csv, and in the file of `isinglct spectrum --csv`.
SPECTRUM_COLUMNS = ("mass", "c", "stable", "caveat")


def level_columns(
    states: Eigenstates, eta: float, vev: float, delta_max: int, xi_source: str
) -> dict[str, Any]:
    """Return the `SPECTRUM_COLUMNS` and `weight`. Each has a value for each level, or one for the whole η.

    `states` has only the levels that the setting `levels` has kept.
    """
    masses = states.masses.copy()
    c = c_contributions(states.stress_overlaps)
    return {
        "mass": masses,
        "c": c,
        "stable": is_stable(masses),
        "caveat": level_caveats(masses, eta, vev, delta_max, xi_source),
        "weight": theta_weights(masses, c),
    }
