"""The stable levels at Δmax = ∞, as the library hands them out."""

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
LARGEST_COMPLETE_ETA, LEVELS_BEYOND = 30.0, 20
# A wider relative bar on a mass is flagged.
_LARGEST_CONVERGED_ERROR = 1e-3


def flags_of(
    eta: Numbers, mass: Floats, mass_error: Floats, lightest: Numbers, method: Words, delta_max: int
) -> Words:
    """For each level, the first reason for caution that applies to it, or "ok"."""
    reasons = {
        "two_fermion": method == "two_quark",
        "near_threshold": binding_of(mass**2, 4 * lightest**2) * delta_max < TUNED.resolved_binding,
        "soft_pair": (eta > 0) & (mass > lightest) & (method == "lightcone"),
        "unconverged": mass_error > _LARGEST_CONVERGED_ERROR * mass,
    }
    return np.select(list(reasons.values()), list(reasons), "ok")


def warn_if_incomplete(eta: float) -> None:
    if -eta > LARGEST_COMPLETE_ETA:
        advice = f"beyond |eta| = {LARGEST_COMPLETE_ETA:g}, only the lowest {LEVELS_BEYOND} levels are listed"
        warnings.warn(advice, AccuracyWarning, stacklevel=4)


@dataclass(frozen=True, eq=False, repr=False)
class Converged(Displayed):
    """The stable levels at one η, extrapolated to Δmax = ∞, in units h = 1.

    `masses`, `c`, and the amplitudes `sigma` = ⟨0|σ|i⟩ and `epsilon` = ⟨0|ε|i⟩ have one entry for each level,
    and each has its error bars beside it. The sign of each state makes `sigma` positive. A flag other than
    "ok" says why a bar is wide.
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
        """Either "T<Tc", "T=Tc" or "T>Tc"."""
        return phase_of(self.eta)

    def to_frame(self) -> "pd.DataFrame":
        """The levels as a DataFrame, with the columns of converged.csv.

        >>> H.converged(-2).to_frame().shape
        (5, 14)
        """
        import pandas as pd

        return pd.DataFrame(self.columns())

    def columns(self) -> dict[str, Any]:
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
        vev, chi = (with_error(*Estimate.of(vars(self), name)) for name in ("sigma_vev", "susceptibility"))
        source = f"eta = {self.eta:g} ({self.phase}), extrapolated from delta_max <= {self.delta_max}"
        return f"{source}, units h = 1, <sigma> = {vev}, susceptibility = {chi}"

    def _cells(self) -> dict[str, list[str]]:
        return bracket_cells(self.columns(), "mass", "c", "sigma", "epsilon")
