"""This module is the paper's calculation as a class: build the matrices once, then solve at any η."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from typing import Self

from isinglct.api.state import Files, State, as_paths
from isinglct.arrays import Floats, Ints
from isinglct.errors import AccuracyWarning, CollapseError, InputError
from isinglct.extrapolation.converged import Converged
from isinglct.extrapolation.extrapolate import converge
from isinglct.lightcone.basis import Basis, state_labels
from isinglct.lightcone.bilinears import mass_matrices, stress_matrix
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.matrices import Matrices, mass_blocks
from isinglct.lightcone.memory import check_fits, library_megabytes
from isinglct.lightcone.regulator import SMALLEST_XI, Xi, checked_regulator, find_xi
from isinglct.lightcone.sigma import sigma_matrix
from isinglct.lightcone.wanted_levels import checked_levels
from isinglct.limits import HIGHEST_LIGHTCONE_ETA, at_least, checked_delta_max, checked_eta
from isinglct.observables import accuracy
from isinglct.pipeline.loading import load_matrices, open_stress
from isinglct.pipeline.stored_matrices import files_by_matrix
from isinglct.vacuum.magnetization import chosen_vev, magnetization

_ALTERED = "these matrices are not as isinglct built them"


@dataclass(frozen=True, eq=False)
class Hamiltonian(Matrices):
    """This is the lightcone Hamiltonian of the Ising field theory, truncated at the conformal level Δmax.

    The Euclidean action is S = S_CFT − ∫d²x (h σ + m ε/2π), with ⟨σσ⟩ → r^(−1/4) and ⟨εε⟩ → r^(−2) at short
    distance. Units are h = 1, and η = m/h^(8/15) is negative in the low-temperature phase. The operator is

        M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log)

    on the quasi-primary states of one free fermion, in order of level. The regulator ξ cuts off soft
    fermions. These three matrices, and the stress tensor `stress`, are read-only attributes.

    The basis is real and orthonormal. Its states ascend in their conformal level, and within one level in
    their number of fermions. `levels` and `fermions` list both. The first state is the one that the stress
    tensor creates. To add a term of your own, use `dataclasses.replace`, or `State.mass_squared`.
    """

    mass_finite: Floats = field(repr=False)
    mass_log: Floats = field(repr=False)
    stress: Floats = field(repr=False)
    # The fast solvers and the two-quark equation hold only for the Ising theory. `replace` resets this.
    _is_ising: bool = field(default=False, init=False, repr=False)

    @classmethod
    def build(cls, delta_max: int) -> Hamiltonian:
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
        return cls(delta_max, sigma_matrix(basis), finite, log, stress_matrix(basis))._marked(is_ising=True)

    def truncate(self, delta_max: int) -> Self:
        """Return the same Hamiltonian at a lower Δmax. Its matrices are the leading blocks of these.

        Args:
            delta_max: The highest conformal level that is kept, from 2 to the present one.

        Raises:
            IsingError: If `delta_max` is not a whole number in that range.

        >>> len(H.truncate(10))
        7
        """
        return super().truncate(delta_max)._marked(self._is_ising)

    @property
    def levels(self) -> Ints:
        """Return the conformal level of each basis state."""
        return state_labels(self.delta_max)[0].copy()

    @property
    def fermions(self) -> Ints:
        """Return the number of fermions in each basis state."""
        return state_labels(self.delta_max)[1].copy()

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
            regulator: How ξ is chosen. "goldilocks" is the paper's way, and "matched" is ours.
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
        chosen = self._chosen_xi(eta, vev, regulator, xi)
        states = diagonalize(self, eta, vev, chosen.value, wanted, in_full=not self._is_ising)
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
            IsingError: If η is above 1, if Δmax is below 28, or if altered matrices cannot be extrapolated.

        >>> limit = H.converged(0.5)
        >>> limit.masses.round(2), limit.phase
        (array([3.81, 6.63]), 'T>Tc')
        """
        eta = checked_eta(eta, HIGHEST_LIGHTCONE_ETA)
        if self._is_ising:
            return converge(self, eta, magnetization(eta))
        refusal = InputError(f"{_ALTERED}, and cannot be extrapolated at eta = {eta:g}: use `solve`")
        try:
            limit = converge(self, eta, magnetization(eta))
        except CollapseError:
            raise refusal from None
        if "two_quark" in limit.methods:
            raise refusal
        advice = f"{_ALTERED}. The extrapolation and its bars assume the Ising theory: compare with `solve`"
        warnings.warn(advice, AccuracyWarning, stacklevel=2)
        return limit

    def _chosen_xi(self, eta: float, vev: float, regulator: str, xi: float | None) -> Xi:
        if xi is not None and eta != 0:
            return Xi(at_least("xi", xi, SMALLEST_XI), "given")
        try:
            return find_xi(self, eta, vev, regulator)
        except CollapseError:
            if self._is_ising:
                raise
            raise InputError(f"{_ALTERED}, and the {regulator} regulator fails on them: give xi") from None

    def _marked(self, is_ising: bool) -> Self:
        object.__setattr__(self, "_is_ising", is_ising)
        return self


def stored_hamiltonian(files: Files, delta_max: int) -> Hamiltonian:
    """Read the matrices that the workflow has stored, for a rule of your own (docs/extending.md).

    Args:
        files: The files of the rules `sigma`, `mass` and `stress`, in any order.
        delta_max: The truncation. It may be lower than that of the files.

    Returns:
        What `Hamiltonian.build` would give.

    Raises:
        IsingError: If one of the three files is missing or too small, or if they would not fit in memory.

    >>> isinglct.stored_hamiltonian(snakemake.input.matrices, 36)  # doctest: +SKIP
    """
    delta_max = checked_delta_max(delta_max)
    check_fits(f"delta_max = {delta_max}", library_megabytes(delta_max))
    paths = files_by_matrix(as_paths(files))
    matrices = load_matrices([paths["sigma"], paths["mass"]], delta_max)
    finite, log = mass_blocks(matrices)
    stress = open_stress([paths["stress"]]).leading(len(matrices))
    return Hamiltonian(delta_max, matrices.sigma, finite.dense(), log.dense(), stress)._marked(is_ising=True)
