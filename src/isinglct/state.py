"""The spectrum at one η, and what can be measured on it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from numpy.typing import ArrayLike

from isinglct.arrays import Bools, Floats
from isinglct.errors import InputError
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.observables.form_factors import FormFactor
from isinglct.observables.spectral import c_contributions, is_stable
from isinglct.pipeline.loading import load_stress
from isinglct.pipeline.store import read_points

Files = str | Path | Iterable[str | Path]


@dataclass(frozen=True, eq=False)
class State:
    """The spectrum at one η, ascending, in units h = 1. At η = 0 there is no regulator, and `xi` is NaN."""

    eta: float
    delta_max: int
    sigma_vev: float
    xi: float
    xi_source: str
    _states: Eigenstates = field(repr=False)
    _stress: Floats | None = field(repr=False)

    @property
    def masses(self) -> Floats:
        return self._states.masses.copy()

    @property
    def c(self) -> Floats:
        return c_contributions(self._states.stress_overlaps)

    @property
    def stable(self) -> Bools:
        return is_stable(self._states.masses)

    def form_factor(self, a: int, b: int, s: ArrayLike, improved: bool = True) -> Floats:
        """⟨a|Θ|b⟩/(2π m1²) between stable levels, at the momentum transfers s, in units of m1²."""
        if self._stress is None:
            raise InputError(
                "form factors need the stress tensor: give its file to stored_states as `stress`"
            )
        return FormFactor(self.delta_max, self._stress, self._states, a, b)(s, improved)


def stored_states(eigenstates: Files, stress: Files | None = None) -> list[State]:
    """The states in the files of the workflow's `eigenstates` rule, in descending order of η."""
    points = read_points(_paths(eigenstates))
    if not points:
        return []
    delta_max = int(next(iter(points.values()))["delta_max"])
    matrix = None if stress is None else load_stress(_paths(stress), delta_max)
    return [
        State(
            eta,
            delta_max,
            point["sigma_vev"].item(),
            point["xi"].item(),
            point["xi_source"].item(),
            Eigenstates.from_arrays(point),
            matrix,
        )
        for eta, point in points.items()
    ]


def _paths(files: Files) -> list[Path]:
    return [Path(files)] if isinstance(files, str | Path) else list(map(Path, files))
