"""This module is the paper's calculation as a class: build the matrices once, then solve at any η."""

from dataclasses import dataclass, field

from isinglct.api.state import State
from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.converged import Converged
from isinglct.extrapolation.extrapolate import converge
from isinglct.lightcone.basis import Basis, state_labels
from isinglct.lightcone.bilinears import mass_matrices, stress_matrix
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.memory import check_fits, library_megabytes
from isinglct.lightcone.regulator import SMALLEST_XI, Xi, checked_regulator, find_xi
from isinglct.lightcone.sigma import sigma_matrix
from isinglct.lightcone.wanted_levels import checked_levels
from isinglct.limits import HIGHEST_LIGHTCONE_ETA, at_least, checked_delta_max, checked_eta
from isinglct.observables import accuracy
from isinglct.vacuum.magnetization import chosen_vev, magnetization


@dataclass(frozen=True, eq=False)
class Hamiltonian(Matrices):
    """This is the lightcone Hamiltonian of the Ising field theory, truncated at the conformal level Δmax.

    The Euclidean action is S = S_CFT − ∫d²x (h σ + m ε/2π), with ⟨σσ⟩ → r^(−1/4) and ⟨εε⟩ → r^(−2) at short
    distance. Units are h = 1, and η = m/h^(8/15) is negative in the low-temperature phase. The operator is

        M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log)

    on the quasi-primary states of one free fermion, in order of level. The regulator ξ cuts off soft
    fermions. These three matrices, and the stress tensor `stress`, are read-only attributes.
    """

    mass_finite: Floats = field(repr=False)
    mass_log: Floats = field(repr=False)
    stress: Floats = field(repr=False)

    @classmethod
    def build(cls, delta_max: int) -> "Hamiltonian":
        """Compute the matrices. That takes a second at Δmax = 36, and a minute and 2 GB at 60.

        Args:
            delta_max: The highest conformal level that is kept, from 2 to 100.

        Raises:
            IsingError: If Δmax is out of range, or if the matrices would not fit in memory.

        >>> H = isinglct.Hamiltonian.build(36)
        >>> len(H), len(H.truncate(14))
        (471, 16)
        """
        delta_max = checked_delta_max(delta_max)
        check_fits(f"delta_max = {delta_max}", library_megabytes(delta_max))
        basis = Basis.build(delta_max)
        finite, log = (blocks.dense() for blocks in mass_matrices(basis))
        return cls(delta_max, sigma_matrix(basis), finite, log, stress_matrix(basis))

    @property
    def levels(self) -> Ints:
        """Return the conformal level of each basis state."""
        return state_labels(self.delta_max)[0].copy()

    def solve(
        self,
        eta: float,
        regulator: str = "goldilocks",
        sigma_vev: float | str | None = None,
        xi: float | None = None,
        levels: str | int = "auto",
    ) -> State:
        """Diagonalize M² at this truncation, as the paper does.

        Args:
            eta: m/h^(8/15), which must be 0 or negative. For η > 0, use `converged`.
            regulator: How ξ is chosen: "goldilocks", which is the paper's way, or "matched".
            sigma_vev: A value that replaces our ⟨σ⟩(η), or "published" for the series that the paper uses.
            xi: A value that replaces the regulator's choice.
            levels: "all", "stable" or a count. "auto" is "all" up to Δmax = 48, and "stable" above.

        Returns:
            The state, which has the masses and gives amplitudes, correlators and form factors.

        Raises:
            IsingError: If an argument is out of range, or if M² is not positive with the given ξ.

        >>> H.solve(-2).masses[:2].round(4)
        array([7.5132, 9.9258])
        """
        eta = checked_eta(eta)
        regulator = checked_regulator(regulator)
        wanted = checked_levels(levels, self.delta_max)
        vev = chosen_vev(eta, "computed" if sigma_vev is None else sigma_vev)
        if xi is None or eta == 0:
            chosen = find_xi(self, eta, vev, regulator)
        else:
            chosen = Xi(at_least("xi", xi, SMALLEST_XI), "given")
        states = diagonalize(self, eta, vev, chosen.value, wanted)
        state = State(
            eta, self.delta_max, vev, *chosen, states, self.stress, self, regulator if xi is None else "given"
        )
        caveat = accuracy.point_caveat(eta, vev, self.delta_max, chosen.source)
        if caveat != "none":
            state._warn(accuracy.CAVEATS[caveat])
        if not state.resolved.all():
            first = state.resolved.argmin() + 1
            advice = f"delta_max = {self.delta_max} does not resolve the stable levels from {first} on"
            state._warn(f"{advice}: raise it, or use `converged`")
        return state

    def converged(self, eta: float) -> Converged:
        """Extrapolate the stable levels to Δmax = ∞, from this truncation and lower ones. It needs Δmax ≥ 28.

        The first call prepares the truncations, and later calls are fast.

        Args:
            eta: m/h^(8/15), up to 1. Positive values are in the high-temperature phase.

        Returns:
            The masses, c_i and amplitudes with their error bars, in units h = 1.

        Raises:
            IsingError: If η is above 1, or Δmax is below 28.

        >>> limit = H.converged(0.5)
        >>> limit.masses.round(2), limit.phase
        (array([3.81, 6.63]), 'T>Tc')
        """
        eta = checked_eta(eta, HIGHEST_LIGHTCONE_ETA)
        return converge(self, eta, magnetization(eta))
