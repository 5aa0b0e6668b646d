"""The public face of the library: build the matrices once, then solve at any η."""

import math
import warnings
from dataclasses import dataclass, field
from numbers import Real

from isinglct import accuracy, vev
from isinglct.arrays import Floats, Ints
from isinglct.errors import AccuracyWarning, InputError
from isinglct.lightcone.basis import Basis, state_labels
from isinglct.lightcone.bilinears import mass_matrices, stress_matrix
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.ladder import climb
from isinglct.lightcone.levels import checked_levels
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.regulator import SMALLEST_XI, Xi, find_xi
from isinglct.lightcone.sigma import sigma_matrix
from isinglct.limits import checked_delta_max, checked_eta, checked_regulator, scalar
from isinglct.memory import check_fits, library_megabytes
from isinglct.observables.extrapolation import Converged, extrapolate
from isinglct.state import State


@dataclass(frozen=True, eq=False)
class Hamiltonian(Matrices):
    """The lightcone matrices on all quasi-primary states up to Δmax, in order of level."""

    stress: Floats = field(repr=False)

    @classmethod
    def build(cls, delta_max: int) -> "Hamiltonian":
        delta_max = checked_delta_max(delta_max)
        check_fits(f"delta_max = {delta_max}", library_megabytes(delta_max))
        basis = Basis.build(delta_max)
        return cls(delta_max, sigma_matrix(basis), *mass_matrices(basis), stress_matrix(basis))

    @property
    def levels(self) -> Ints:
        """The conformal level of each basis state."""
        return state_labels(self.delta_max)[0]

    def solve(
        self,
        eta: float,
        regulator: str = "goldilocks",
        sigma_vev: float | None = None,
        xi: float | None = None,
        levels: str | int = "auto",
    ) -> State:
        """The spectrum at η ≤ 0.

        `sigma_vev` replaces ⟨σ⟩(η), and `xi` the regulator's choice. `levels` is "all", "stable" or a
        count; "auto" is "all" up to Δmax = 48 and "stable" above.
        """
        eta, regulator = checked_eta(eta), checked_regulator(regulator)
        wanted = checked_levels(levels, self.delta_max)
        usual_vev = vev.sigma_vev(eta)
        magnetization = usual_vev if sigma_vev is None else _at_least("sigma_vev", sigma_vev, 1e-100)
        # Only η²/⟨σ⟩ matters to ξ, whose search range assumes the usual size of ⟨σ⟩.
        equivalent_eta = eta * math.sqrt(usual_vev / magnetization)
        if xi is None or eta == 0:
            chosen = find_xi(self, equivalent_eta, usual_vev, regulator)
        else:
            chosen = Xi(_at_least("xi", xi, SMALLEST_XI), "given")
        if (caveat := accuracy.caveat(equivalent_eta, self.delta_max, chosen.source)) != "none":
            warnings.warn(f"eta = {eta:g}: {accuracy.CAVEATS[caveat]}", AccuracyWarning, stacklevel=2)
        states = diagonalize(self, eta, magnetization, chosen.value, wanted)
        return State(eta, self.delta_max, magnetization, *chosen, states, self.stress)

    def converged(self, eta: float) -> Converged:
        """The stable levels at Δmax = ∞, extrapolated from this truncation and its slices."""
        eta = checked_eta(eta)
        return extrapolate(climb(self, eta, vev.sigma_vev(eta)), eta)


def _at_least(name: str, value: float, smallest: float) -> float:
    value = scalar(value)
    if isinstance(value, bool) or not isinstance(value, Real) or not smallest <= value < math.inf:
        raise InputError(f"{name} must be a finite number of at least {smallest:g}, not {value!r}")
    return float(value)
