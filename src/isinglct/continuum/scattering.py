"""This module holds the results of the elastic window at one η, in a form that can be stored."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.continuum.density import DensityCurve, fit_density
from isinglct.continuum.fit import WindowFit
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.continuum.poles import resonances
from isinglct.continuum.rapidities import checked_rapidities, rapidity_range
from isinglct.continuum.resonance import Resonance, resonance_arrays, stored_resonances
from isinglct.continuum.tabulated import HIGHEST_MASS, Continuum
from isinglct.continuum.window import Window
from isinglct.errors import AccuracyWarning, InputError
from isinglct.limits import at_least
from isinglct.whole_line import table

RESONANCE_COLUMNS = "eta level mass mass_error width width_error flag"
PHASE_COLUMNS = (
    "eta rapidity mu delta delta_error rho_theta rho_theta_error rho_sigma rho_sigma_error"
    " time_delay time_delay_error"
)

DENSITIES = ("rho_theta", "rho_sigma", "rho_epsilon")
# Each field of these parts is stored under the key "part_field".
_STORED_PARTS = {"window": Window, "phase": PhaseCurve} | dict.fromkeys(DENSITIES, DensityCurve)
# `rapidities` adds points at so many half-widths from a resonance. They divide its step about evenly.
_ACROSS_A_STEP = np.array([0.4, 1, 2, 4, 10, 30])
# A finer grid would only fill the memory.
_FINEST_STEP = 1e-5
# The densities are summed over a grid of so many angles.
_TABULATED_ANGLES = 4000


@dataclass(frozen=True, eq=False)
class Scattering:
    """This holds the resonances, the phase shift of two lightest particles and the densities, at h = 1.

    It is the `MethodResult` of the box and of the circles.
    """

    window: Window
    stable_masses: Floats
    resonances: tuple[Resonance, ...]
    phase: PhaseCurve
    rho_theta: DensityCurve
    rho_sigma: DensityCurve
    rho_epsilon: DensityCurve

    @classmethod
    def of(cls, fit: WindowFit, stable_masses: Floats) -> Self:
        """Return the results of a fit of the levels. It also fits the three densities."""
        levels = fit.condition.levels
        phase = PhaseCurve.of(fit)
        rows = tuple(resonances(levels.window, phase, len(stable_masses)))
        densities = [fit_density(levels, operator, fit, phase) for operator in range(len(DENSITIES))]
        return cls(levels.window, stable_masses, rows, phase, *densities)

    def continued_by(self, rows: Iterable[Resonance]) -> Self:
        """Return a copy that also lists those of these resonances whose level follows its own last one."""
        last = self.resonances[-1].level if self.resonances else len(self.stable_masses)
        further = tuple(row for row in rows if row.level > last)
        return replace(self, resonances=self.resonances + further)

    @property
    def eta(self) -> float:
        """Return the η of these results."""
        return self.window.eta

    @property
    def rapidity_range(self) -> tuple[float, float]:
        """Return the lowest and the highest rapidity that `phase_columns` accepts."""
        return rapidity_range(self.eta)

    @property
    def has_doubtful_branch(self) -> bool:
        """Return whether a level is too near 2·m1 to tell if it is stable. δ is then known only up to π."""
        return any(abs(self.eta - level.threshold) < 2 * level.threshold_error for level in table.levels())

    @property
    def continuum(self) -> Continuum:
        """Return the spectral weight of the three densities, summed over the verified part of the window.

        Beyond that, each density is guessed to stay constant. It may as well be twice as high or absent.
        """
        window = self.window
        phase = self.phase
        highest_angle = window.angle(window.mass(self.rapidity_range[1]))
        edges = window.mass_of_angle(np.linspace(0, highest_angle, _TABULATED_ANGLES))
        angles = window.angle((edges[1:] + edges[:-1]) / 2)

        def densities_for(c: Floats) -> Floats:
            """Return [value or bar, operator, angle], with the mesons at these c."""
            curves = (self.rho_theta, self.rho_sigma, self.rho_epsilon)
            return np.stack([curve.with_poles_fixed(window, angles, c, phase.b) for curve in curves], axis=1)

        best, error = densities_for(phase.c)
        shifted, _ = densities_for(phase.c + np.where(phase.is_resonance, phase.c_error, 0.0))
        # The last version differs from the best only beyond the window.
        versions = np.array([best, best + error, shifted, best])
        heights_beyond = versions[..., -1:] * np.array([1, 1, 1, 2])[:, None, None]

        end = HIGHEST_MASS * window.lightest
        inside = versions * np.diff(edges**2)
        beyond = heights_beyond * (end**2 - edges[-1] ** 2)
        below = np.cumsum(np.concatenate([np.zeros_like(beyond), inside, beyond], axis=-1), axis=-1)
        return Continuum(np.append(edges, end), below, sharp_count=len(self.stable_masses), last_meson=0)

    def level(self, number: int) -> Resonance:
        """Return the resonance with this level number, or raise InputError if there is none."""
        for row in self.resonances:
            if row.level == number:
                return row
        listed = ", ".join(str(row.level) for row in self.resonances)
        raise InputError(f"level {number} is not a resonance at eta = {self.eta:g}: use one of {listed}")

    def rapidities(self, step: float) -> Floats:
        """Return the accepted multiples of `step`, with more points across each resonance that is narrow."""
        step = at_least("step", step, _FINEST_STEP)
        low, high = self.rapidity_range
        multiples: Floats = step * np.arange(1, high / step + 1, dtype=float)
        across = [self._rapidities_across(row, step) for row in self.resonances if row.mass < self.window.top]
        every = np.unique(np.concatenate([multiples.round(12), *across]))
        return every[(every >= low) & (every <= high)]

    def _rapidities_across(self, row: Resonance, step: float) -> Floats:
        """Return the rapidities that resolve one resonance, as far as they lie within two steps of it."""
        offsets = max(row.width / 2, row.mass_error) * np.r_[-_ACROSS_A_STEP, 0, _ACROSS_A_STEP]
        masses = row.mass + offsets
        across = self.window.rapidity(masses[masses > 2 * self.window.lightest])
        if len(across) == 0:
            return across
        return across[abs(across - np.median(across)) < 2 * step]

    def resonance_columns(self) -> dict[str, Any]:
        """Return the `RESONANCE_COLUMNS`, with one entry for each resonance."""
        return {"eta": np.full(len(self.resonances), self.eta), **resonance_arrays(self.resonances)}

    def phase_columns(self, rapidity: ArrayLike) -> dict[str, Floats]:
        """Return the `PHASE_COLUMNS`, with one entry for each rapidity. The densities are per unit of μ²."""
        theta = checked_rapidities(self.eta, rapidity)
        mu = self.window.mass(theta)
        angles = self.window.angle(mu)
        return {
            "eta": np.full(len(theta), self.eta),
            "rapidity": theta,
            "mu": mu,
            **self.phase.at(self.window, angles).named("delta"),
            **self.rho_theta.at(self.window, self.phase, angles).named("rho_theta"),
            **self.rho_sigma.at(self.window, self.phase, angles).named("rho_sigma"),
            **self.phase.delay(self.window, angles).named("time_delay"),
        }

    def quoted_phases(self, rapidity: ArrayLike | None = None, step: float = 0.02) -> dict[str, Floats]:
        """Return the `phase_columns` for a user, and warn if δ is known only up to π.

        With no `rapidity`, they are given on the `rapidities` of this `step`.
        """
        if self.has_doubtful_branch:
            advice = "a level is too near 2 m1 to tell whether it is stable, so delta is known only up to pi"
            warnings.warn(f"eta = {self.eta:g}: {advice}", AccuracyWarning, stacklevel=2)
        return self.phase_columns(self.rapidities(step) if rapidity is None else rapidity)

    def to_arrays(self) -> dict[str, Any]:
        """Return the arrays for the store. They hold numbers and text, and none needs pickling."""
        arrays = {"stable_masses": self.stable_masses}
        for name in _STORED_PARTS:
            part = getattr(self, name)
            for field in fields(part):
                arrays[f"{name}_{field.name}"] = np.array(getattr(part, field.name))
        return arrays | resonance_arrays(self.resonances)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        """Return the results from the arrays that `to_arrays` made."""

        def stored(key: str) -> Any:
            array = np.asarray(arrays[key])
            return array.item() if array.ndim == 0 else array

        parts: dict[str, Any] = {}
        for name, kind in _STORED_PARTS.items():
            values = {field.name: stored(f"{name}_{field.name}") for field in fields(kind)}
            parts[name] = kind(**values)
        return cls(stable_masses=stored("stable_masses"), resonances=stored_resonances(arrays), **parts)
