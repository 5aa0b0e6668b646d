"""What is known above the threshold at one η, in a form that can be stored and evaluated later."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.continuum.box import Window
from isinglct.continuum.density import DensityCurve, fit_density
from isinglct.continuum.fit import BoxFit
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.continuum.poles import Resonance, resonance_arrays, resonances, stored_resonances
from isinglct.continuum.verified import checked_rapidities, rapidity_range
from isinglct.errors import AccuracyWarning, InputError
from isinglct.limits import at_least
from isinglct.whole_line import table

RESONANCE_COLUMNS = "eta level mass mass_error width width_error flag"
PHASE_COLUMNS = "eta rapidity mu delta delta_error rho_theta rho_theta_error rho_sigma rho_sigma_error"
PHASE_COLUMNS += " time_delay time_delay_error"

DENSITIES = ("rho_theta", "rho_sigma", "rho_epsilon")
_PARTS = {"window": Window, "phase": PhaseCurve} | dict.fromkeys(DENSITIES, DensityCurve)
# Where `rapidities` adds points about a resonance, in half-widths: they divide its step about evenly.
_ACROSS_A_STEP = np.array([0.4, 1, 2, 4, 10, 30])
# A finer grid would only fill the memory.
_FINEST_STEP = 1e-5


@dataclass(frozen=True, eq=False)
class Scattering:
    """The resonances, the phase shift of two lightest particles and the densities, in units h = 1."""

    window: Window
    stable_masses: Floats
    resonances: tuple[Resonance, ...]
    phase: PhaseCurve
    rho_theta: DensityCurve
    rho_sigma: DensityCurve
    rho_epsilon: DensityCurve

    @classmethod
    def of(cls, fit: BoxFit, stable_masses: Floats) -> Self:
        levels, phase = fit.condition.levels, PhaseCurve.of(fit)
        rows = tuple(resonances(levels.window, phase, len(stable_masses)))
        densities = (fit_density(levels, operator, fit, phase) for operator in range(len(DENSITIES)))
        return cls(levels.window, stable_masses, rows, phase, *densities)

    def continued_by(self, rows: Iterable[Resonance]) -> Self:
        """With those of these resonances that follow the window's own."""
        last = self.resonances[-1].level if self.resonances else len(self.stable_masses)
        return replace(self, resonances=(*self.resonances, *(row for row in rows if row.level > last)))

    @property
    def eta(self) -> float:
        return self.window.eta

    @property
    def rapidity_range(self) -> tuple[float, float]:
        """The rapidities that `phase_columns` accepts."""
        return rapidity_range(self.eta)

    @property
    def has_doubtful_branch(self) -> bool:
        """Whether a level is too near 2·m1 to tell if it is stable. δ is then known only up to π."""
        return any(abs(self.eta - level.threshold) < 2 * level.threshold_error for level in table.levels())

    def level(self, number: int) -> Resonance:
        for row in self.resonances:
            if row.level == number:
                return row
        listed = ", ".join(str(row.level) for row in self.resonances)
        raise InputError(f"level {number} is not a resonance at eta = {self.eta:g}: use one of {listed}")

    def rapidities(self, step: float) -> Floats:
        """The accepted multiples of `step`, and more points across each resonance too narrow for it."""
        step, (low, high) = at_least("step", step, _FINEST_STEP), self.rapidity_range
        multiples: Floats = step * np.arange(1, high / step + 1, dtype=float)
        points = [multiples.round(12)]
        for row in (row for row in self.resonances if row.mass < self.window.top):
            offsets = max(row.width / 2, row.mass_error) * np.r_[-_ACROSS_A_STEP, 0, _ACROSS_A_STEP]
            masses = row.mass + offsets[row.mass + offsets > 2 * self.window.lightest]
            across = self.window.rapidity(masses)
            points.append(across[abs(across - np.median(across)) < 2 * step] if len(across) else across)
        every = np.unique(np.concatenate(points))
        return every[(every >= low) & (every <= high)]

    def resonance_columns(self) -> dict[str, Any]:
        """The `RESONANCE_COLUMNS`. `level` continues the numbering of the stable levels."""
        return {"eta": np.full(len(self.resonances), self.eta), **resonance_arrays(self.resonances)}

    def phase_columns(self, rapidity: ArrayLike) -> dict[str, Floats]:
        """The `PHASE_COLUMNS`, with one entry for each rapidity. The densities are per unit μ²."""
        theta = checked_rapidities(self.eta, rapidity)
        mu = self.window.mass(theta)
        angles = self.window.angle(mu)
        densities = (each.at(self.window, self.phase, angles) for each in (self.rho_theta, self.rho_sigma))
        curves = self.phase.at(self.window, angles), *densities, self.phase.delay(self.window, angles)
        cells = np.full(len(theta), self.eta), theta, mu, *np.concatenate(curves)
        return dict(zip(PHASE_COLUMNS.split(), cells, strict=True))

    def quoted_phases(self, rapidity: ArrayLike | None = None, step: float = 0.02) -> dict[str, Floats]:
        """`phase_columns` for a user: on the `rapidities` unless others are given, and with their caveat."""
        if self.has_doubtful_branch:
            advice = "a level is too near 2 m1 to tell whether it is stable, so delta is known only up to pi"
            warnings.warn(f"eta = {self.eta:g}: {advice}", AccuracyWarning, stacklevel=2)
        return self.phase_columns(self.rapidities(step) if rapidity is None else rapidity)

    def to_arrays(self) -> dict[str, Any]:
        """Arrays of numbers and of text, none of which needs pickling."""
        arrays = {"stable_masses": self.stable_masses}
        for name in _PARTS:
            part = getattr(self, name)
            arrays |= {f"{name}_{field.name}": np.array(getattr(part, field.name)) for field in fields(part)}
        return arrays | resonance_arrays(self.resonances)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        def stored(name: str) -> Any:
            array = np.asarray(arrays[name])
            return array if array.ndim else array.item()

        parts: dict[str, Any] = {
            name: kind(**{field.name: stored(f"{name}_{field.name}") for field in fields(kind)})
            for name, kind in _PARTS.items()
        }
        return cls(stable_masses=stored("stable_masses"), resonances=stored_resonances(arrays), **parts)
