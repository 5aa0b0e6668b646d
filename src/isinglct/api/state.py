"""This module holds the spectrum at one η, and what can be measured on it."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Bools, Floats
from isinglct.display import Displayed, level_cells
from isinglct.errors import AccuracyWarning, InputError
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.eigenstates import Eigenstates, diagonalize
from isinglct.lightcone.fermion_blocks import Streamed
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.memory import check_fits, library_megabytes, matrix_megabytes
from isinglct.limits import at_least, is_whole, real_array
from isinglct.observables import accuracy
from isinglct.observables.amplitudes import amplitudes, correlator, regulator_error_of_epsilon
from isinglct.observables.form_factor_errors import FormFactorErrors
from isinglct.observables.form_factors import FormFactor, StressElements
from isinglct.observables.level_columns import level_columns
from isinglct.observables.spectral import smoothed_density
from isinglct.pipeline.loading import open_stress
from isinglct.pipeline.store import read_points, settings_of
from isinglct.threads import cached_property
from isinglct.vacuum.phase_name import phase_of

Files = str | Path | Iterable[str | Path]
_TOLERATED_EPSILON_ERROR = 0.01


@dataclass(frozen=True, eq=False, repr=False)
class State(Displayed):
    """A state holds the spectrum at one η and one Δmax, in ascending order of mass and in units h = 1.

    Its attributes `eta`, `delta_max`, `sigma_vev` and `xi` are the settings. `regulator` names the one that
    was asked for, or is "given", and `xi_source` says which gave ξ. At η = 0, `xi` is NaN. The examples use

    >>> state = isinglct.Hamiltonian.build(36).solve(-2, regulator="matched")
    >>> state.masses[:2].round(3)
    array([7.513, 9.926])
    """

    eta: float
    delta_max: int
    sigma_vev: float
    xi: float
    xi_source: str
    _states: Eigenstates
    _stress: Floats | Streamed | None
    _matrices: Matrices | None = None
    regulator: str = "given"

    @property
    def masses(self) -> Floats:
        """Return the mass of each level."""
        return self._states.masses.copy()

    @property
    def c(self) -> Floats:
        """Return each level's part of the central charge. Those of all levels sum to ½."""
        return self._columns()["c"]

    @property
    def stable(self) -> Bools:
        """Say for each level whether it lies below the two-particle threshold, 2·m1."""
        return self._columns()["stable"]

    @property
    def caveats(self) -> list[str]:
        """Return for each level "none", or why it is far less accurate: "small_eta" or "unresolved"."""
        return self._columns()["caveat"].tolist()

    @property
    def resolved(self) -> Bools:
        """Say for each level whether this Δmax resolves it. If not, its mass is over about 0.2% off."""
        return self._columns()["caveat"] != "unresolved"

    @cached_property
    def vectors(self) -> Floats:
        """Return the unit eigenvectors of M² as a read-only array [basis state, level].

        The basis is that of the `Hamiltonian`. The sign of each vector makes its first component positive. A
        stored state has only the vectors of its stable levels.

        >>> state.vectors.shape
        (471, 471)
        """
        vectors = self._states.stable_vectors
        count = len(self._states.masses)
        if self._matrices is not None and vectors.shape[1] < count:
            self._check_dense_fits(copies=4)
            settings = (self.eta, self.sigma_vev, self.xi)
            vectors = diagonalize(self._matrices, *settings, count, count, in_full=True).stable_vectors
        # A view of its own cannot be made writable again, since its base is not.
        vectors.flags.writeable = False
        return vectors.view()

    @property
    def mass_squared(self) -> Floats:
        """Return the dense M² that the `vectors` diagonalize, as a new array to which you may add a term.

        Raises:
            IsingError: If it would not fit in memory, or if this is a stored state.
        """
        if self._matrices is None:
            fix = "use stored_hamiltonian(files, delta_max).solve(eta)"
            raise InputError(f"a stored state has no matrices, and so no M²: {fix}")
        self._check_dense_fits(copies=2)
        return self._matrices.mass_squared(self.eta, self.sigma_vev, self.xi)

    def parton_distribution(self, level: int, x: ArrayLike) -> Floats:
        """Return the density f(x) of fermions that carry the share x of a level's lightcone momentum.

        ∫f dx is the mean number of fermions, and ∫x f dx = 1. The highest basis states are faded out, which
        removes the truncation's ripples. It has no error bar: compare two Δmax.

        Args:
            level: The level, counted from 1.
            x: The shares, from 0 to 1.

        Returns:
            An array of the shape of `x`.

        Raises:
            IsingError: If x is outside that range, or if the state has no vector for the level.

        >>> state.parton_distribution(1, [0.1, 0.3]).round(2)
        array([1.06, 3.94])
        """
        # Nothing else needs what this imports.
        from isinglct.particles.partons import parton_distribution

        shares = real_array("x", x, "[0.1, 0.5]")
        if not np.all((shares >= 0) & (shares <= 1)):
            raise InputError("x is a share of the momentum: use values from 0 to 1")
        return parton_distribution(self._vector(level), self.delta_max, shares.ravel()).reshape(shares.shape)

    def amplitudes(self, operator: str) -> Floats:
        """Return ⟨0|O(0)|i⟩ for each level, with the sign of each state such that ⟨0|Θ|i⟩ is positive.

        Args:
            operator: "theta", "sigma" or "epsilon". They obey Θ = (15π/4) σ + η ε.

        Raises:
            IsingError: If the operator is none of those.

        >>> state.amplitudes("sigma")[:2].round(3)
        array([0.525, 0.386])
        """
        point = (self.eta, self.sigma_vev, self.xi, self.delta_max)
        if not isinstance(operator, str):
            raise InputError(f'name one operator, such as "sigma", not {operator!r}')
        error = regulator_error_of_epsilon(*point) if operator == "epsilon" else 0.0
        if error > _TOLERATED_EPSILON_ERROR:
            fix = "use the matched regulator"
            self._warn(f"this xi moves the amplitudes of epsilon by about {error:.0%}: {fix}")
        return amplitudes(operator, self._states, *point)

    def spectral_density(self, operator: str, mu: ArrayLike, window: float) -> Floats:
        """Return ρ(μ) = Σ_i |⟨0|O|i⟩|² δ(μ² − m_i²), smoothed, with the stable levels included.

        Args:
            operator: "theta", "sigma" or "epsilon".
            mu: The invariant masses at which it is wanted, in units h = 1.
            window: The half-width in μ of the Lorentzian that replaces each δ function.

        Returns:
            An array of the shape of `mu`. A mass that the basis cannot resolve gives an `AccuracyWarning`.

        Raises:
            IsingError: If an argument is out of range, or if not all levels were solved for.

        >>> state.spectral_density("sigma", [7.5, 8.7], window=0.5).round(4)
        array([0.0119, 0.0025])
        """
        weights = self._weights(operator, operator)
        window = at_least("window", window, 1e-100)
        mu = real_array("mu", mu, "[4, 8]")
        if not np.all((mu >= 0) & np.isfinite(mu)):
            raise InputError("mu is a mass: use finite values of at least 0")
        lightest = self.masses[0]
        largest = accuracy.largest_resolved_mass(self.eta, self.sigma_vev, self.delta_max, lightest, window)
        if np.any(mu > largest):
            reach = f"with window = {window:g}, delta_max = {self.delta_max} resolves mu up to {largest:.3g}"
            self._warn(f"{reach}; above that, widen the window or raise delta_max")
        return smoothed_density(mu.ravel(), self._states.masses, weights, window).reshape(mu.shape)

    def correlator(self, first: str, second: str, r: ArrayLike) -> Floats:
        """Return the connected Euclidean two-point function ⟨A(r) B(0)⟩ − ⟨A⟩⟨B⟩.

        Args:
            first: A, which is "theta", "sigma" or "epsilon".
            second: B, likewise.
            r: The distances, in units h = 1.

        Returns:
            An array of the shape of `r`. A distance that the basis cannot resolve gives an `AccuracyWarning`.

        Raises:
            IsingError: If an argument is out of range, or if not all levels were solved for.

        >>> state.correlator("sigma", "sigma", [0.1, 0.3]).round(4)
        array([0.1136, 0.0103])
        """
        weights = self._weights(first, second)
        r = real_array("r", r, "[0.1, 0.5]")
        if not np.all(r > 0):
            raise InputError("r is a distance: use values above 0")
        shortest = accuracy.shortest_distance(first, second, self.eta, self.delta_max)
        if np.any(r < shortest):
            reach = f"delta_max = {self.delta_max} resolves this correlator for r >= {shortest:.2g}"
            self._warn(f"{reach}; below that, raise delta_max")
        return correlator(r, self._states.masses, weights)

    def form_factor(self, a: int, b: int, s: ArrayLike, improved: bool = True) -> Floats:
        """Return −⟨a|Θ|b⟩/(2π m1²) between two stable levels, with Θ = (15π/4) σ + η ε.

        The trace of the stress tensor is −Θ, so the value for a = b at s = 0 is +(m_a/m1)².

        Args:
            a: One level, counted from 1.
            b: The other level.
            s: The momentum transfers (p_a − p_b)², in units of m1².
            improved: Whether a Padé resummation removes the ripples that the truncation leaves.

        Raises:
            IsingError: If a level is not stable, or if s is beyond what this Δmax resolves.

        >>> state.form_factor(1, 1, [-1, 0]).round(3)
        array([-0.136,  1.   ])
        """
        return FormFactor(self._elements, a, b)(s, improved)

    def form_factor_error(self, a: int, b: int, s: ArrayLike) -> Floats:
        """Estimate the absolute error of `form_factor(a, b, s)`, from smaller bases.

        >>> bool(state.form_factor_error(1, 1, -1) < 1e-3)
        True
        """
        ours = FormFactor(self._elements, a, b)
        return self._errors(ours, a, b, ours.checked(s))

    @cached_property
    def _errors(self) -> FormFactorErrors:
        if self._matrices is None or self._stress is None:
            raise InputError(
                "a stored state has no matrices: read the error in form_factors.csv, or use H.solve"
            )
        masses = self._states.masses[: self._states.stable_vectors.shape[1]]
        return FormFactorErrors(self._matrices, self._stress, self.eta, self.sigma_vev, masses)

    @cached_property
    def _elements(self) -> StressElements:
        if self._stress is None:
            raise InputError(
                "form factors need the stress tensor: pass its file as `stress` to stored_states"
            )
        return StressElements(self.delta_max, self._stress, self._states)

    def _vector(self, level: int) -> Floats:
        if np.ndim(level) > 0:
            raise InputError("the first argument is one level, and the shares x come second")
        if not is_whole(level) or level < 1:
            raise InputError(f"levels are whole numbers that count from 1, not {level!r}")
        kept = self._states.stable_vectors
        vectors = kept if level <= kept.shape[1] else self.vectors
        if level > vectors.shape[1]:
            raise InputError(f"this state has no vector for level {level}: use 1 to {vectors.shape[1]}")
        return vectors[:, level - 1]

    def _check_dense_fits(self, copies: int) -> None:
        """Refuse to make so many dense matrices, beside those of the Hamiltonian, if they would not fit."""
        size = matrix_megabytes(self.delta_max)
        what = f"the dense M² of {size / 1000:,.1f} GB at delta_max = {self.delta_max}"
        check_fits(what, library_megabytes(self.delta_max) + copies * size)

    def _weights(self, first: str, second: str) -> Floats:
        if len(self._states.masses) < state_count(self.delta_max):
            raise InputError("a density or a correlator sums over every level: solve with levels='all'")
        return self.amplitudes(first) * self.amplitudes(second)

    def _warn(self, message: str) -> None:
        warnings.warn(f"eta = {self.eta:g}: {message}", AccuracyWarning, stacklevel=3)

    def _title(self) -> str:
        xi = f"xi = {self.xi:.6g} ({self.xi_source})" if self.eta else "no regulator"
        size = f"delta_max = {self.delta_max} ({state_count(self.delta_max)} states)"
        return f"eta = {self.eta:g}, {size}, {xi}, {phase_of(self.eta)}, units h = 1"

    def _columns(self) -> dict[str, Any]:
        return level_columns(self._states, self.eta, self.sigma_vev, self.delta_max, self.xi_source)

    def _cells(self) -> dict[str, list[str]]:
        return level_cells(self._columns())


def stored_states(eigenstates: Files, stress: Files | None = None) -> list[State]:
    """Read the states that the workflow has stored, for a rule of your own (docs/extending.md).

    Args:
        eigenstates: Files of the rule `eigenstates`. They may be of several Δmax and regulators.
        stress: The file of the rule `stress`, which only form factors need. That of the largest Δmax
            serves all.

    Returns:
        Every state in those files, each with its `delta_max`, `regulator` and `eta`. They ascend in Δmax.
        Within one Δmax and regulator, they descend in η.

    >>> isinglct.stored_states(snakemake.input.eigenstates)  # doctest: +SKIP
    """
    paths = as_paths(eigenstates)
    stress_matrix = open_stress(as_paths(stress)) if paths and stress is not None else None
    states = {}
    for path in paths:
        regulator = settings_of(path)["regulator"]
        for eta, point in read_points([path]).items():
            state = State(
                eta=eta,
                delta_max=point["delta_max"].item(),
                sigma_vev=point["sigma_vev"].item(),
                xi=point["xi"].item(),
                xi_source=point["xi_source"].item(),
                _states=Eigenstates.from_arrays(point),
                _stress=stress_matrix,
                regulator=regulator,
            )
            # Blocks of different grids may hold the same point, which is listed once.
            states[state.delta_max, regulator, -eta, state.sigma_vev, len(state.masses)] = state
    return [states[key] for key in sorted(states)]


def as_paths(files: Files) -> list[Path]:
    """Return one file or several as a list of paths."""
    return [Path(files)] if isinstance(files, str | Path) else list(map(Path, files))
