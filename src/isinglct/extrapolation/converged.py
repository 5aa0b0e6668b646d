"""This module has the stable levels at Δmax = ∞ as the library hands them out, and their flags."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from isinglct.arrays import Floats, Numbers, Words
from isinglct.display import Displayed, bracket_cells, with_error
from isinglct.errors import AccuracyWarning
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.numerics.estimate import Estimate
from isinglct.observables.resolution import binding_of
from isinglct.vacuum.phase_name import phase_of

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    "eta level mass mass_error c c_error flag delta_max phase sigma sigma_error epsilon epsilon_error method"
)
# Up to this |η| all stable levels are listed. Their number grows like |η|^(15/8).
LARGEST_COMPLETE_ETA = 30.0
# Beyond it, only so many are listed.
LEVELS_BEYOND = 20
# A wider relative bar on a mass is flagged.
_LARGEST_CONVERGED_ERROR = 1e-3


def flags_of(
    eta: Numbers, mass: Floats, mass_error: Floats, lightest: Numbers, method: Words, delta_max: int
) -> Words:
    """Return a flag for each level: the first reason for caution that applies to it, or "ok"."""
    binding = binding_of(mass**2, 4 * lightest**2)
    reasons = {
        "two_fermion": method == "two_quark",
        "near_threshold": binding * delta_max < TUNED.resolved_binding,
        "soft_pair": (eta > 0) & (mass > lightest) & (method == "lightcone"),
        "unconverged": mass_error > _LARGEST_CONVERGED_ERROR * mass,
    }
    return np.select(list(reasons.values()), list(reasons), "ok")


def warn_if_incomplete(eta: float) -> None:
    """Give an AccuracyWarning if η is so far below Tc that not all stable levels are listed."""
    if -eta > LARGEST_COMPLETE_ETA:
        advice = f"beyond |eta| = {LARGEST_COMPLETE_ETA:g}, only the lowest {LEVELS_BEYOND} levels are listed"
        warnings.warn(advice, AccuracyWarning, stacklevel=4)


@dataclass(frozen=True, eq=False, repr=False)
class Converged(Displayed):
    """This holds the stable levels at one η, extrapolated to Δmax = ∞, in units h = 1.

    Each array and tuple has one entry for each level, from the lightest up. Each error is one standard error.

    Attributes:
        masses: The masses.
        mass_errors: Their errors.
        c: Each level's part of the central charge ½.
        c_errors: Their errors.
        flags: "ok", or a word that says why the level's bar is wide.
        sigma: The amplitudes ⟨0|σ|i⟩. The sign of each state makes them positive.
        sigma_errors: Their errors.
        epsilon: The amplitudes ⟨0|ε|i⟩.
        epsilon_errors: Their errors.
        methods: The method that gave each level, such as "lightcone" or "two_quark".
        eta: m/h^(8/15), which is negative below Tc.
        delta_max: The largest truncation that was used.
        sigma_vev: The magnetization ⟨σ⟩.
        sigma_vev_error: Its error.
        susceptibility: The derivative of ⟨σ⟩ by the field h.
        susceptibility_error: Its error.
    """

    masses: Floats
    mass_errors: Floats
    c: Floats
    c_errors: Floats
    flags: tuple[str, ...]
    sigma: Floats
    sigma_errors: Floats
    epsilon: Floats
    epsilon_errors: Floats
    methods: tuple[str, ...]
    eta: float
    delta_max: int
    sigma_vev: float
    sigma_vev_error: float
    susceptibility: float
    susceptibility_error: float

    @property
    def phase(self) -> str:
        """Return the name of the phase: "T<Tc", "T=Tc" or "T>Tc"."""
        return phase_of(self.eta)

    def to_frame(self) -> pd.DataFrame:
        """Return the levels as a table.

        Returns:
            A DataFrame with a row for each level, and the columns of converged.csv.

        >>> H.converged(-2).to_frame().shape
        (5, 14)
        """
        import pandas as pd

        return pd.DataFrame(self.columns())

    def columns(self) -> dict[str, Any]:
        """Return the columns of converged.csv, without importing pandas.

        Returns:
            The columns by name. One that is the same for all levels is a single value.
        """
        return {
            "eta": self.eta,
            "level": np.arange(1, len(self.masses) + 1),
            **Estimate(self.masses, self.mass_errors).named("mass"),
            **Estimate(self.c, self.c_errors).named("c"),
            "flag": list(self.flags),
            "delta_max": self.delta_max,
            "phase": self.phase,
            **Estimate(self.sigma, self.sigma_errors).named("sigma"),
            **Estimate(self.epsilon, self.epsilon_errors).named("epsilon"),
            "method": list(self.methods),
        }

    def _title(self) -> str:
        """Return the line that is printed above the table."""
        vev = with_error(self.sigma_vev, self.sigma_vev_error)
        chi = with_error(self.susceptibility, self.susceptibility_error)
        source = f"eta = {self.eta:g} ({self.phase}), extrapolated from delta_max <= {self.delta_max}"
        return f"{source}, units h = 1, <sigma> = {vev}, susceptibility = {chi}"

    def _cells(self) -> dict[str, list[str]]:
        """Return the text of the printed table's cells, by column, with the errors in brackets."""
        return bracket_cells(self.columns(), "mass", "c", "sigma", "epsilon")
