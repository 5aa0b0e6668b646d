"""The stable levels on a ladder of truncations, with the matched ξ: the data of an extrapolation."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.regulator import find_xi
from isinglct.limits import check_converged_fits
from isinglct.observables.spectral import c_contributions
from isinglct.progress import progress

# Four-fermion states make the error wiggle with period 4 in Δmax.
_RUNG_SPACING, _LOWEST_RUNG = 4, 12
_XI_STEP, _VEV_STEP = 0.1, 1e-4


@dataclass(frozen=True, eq=False)
class Ladder:
    """`values[rung, 0]` are the masses and `values[rung, 1]` the c_i, NaN where a rung has too few states.

    `by_xi` holds their derivatives by ξ on every rung, and `by_vev` those by ⟨σ⟩ on the top rung.
    """

    delta_max: Ints
    values: Floats
    by_xi: Floats
    by_vev: Floats

    def lowest(self, rungs: int, levels: int) -> "Ladder":
        """A shorter ladder. It keeps the top rung's `by_vev`, which hardly depends on Δmax."""
        part = np.s_[:rungs, :, :levels]
        return Ladder(self.delta_max[:rungs], self.values[part], self.by_xi[part], self.by_vev[:, :levels])


def _rungs(delta_max: int) -> Ints:
    return np.arange(delta_max, _LOWEST_RUNG - 1, -_RUNG_SPACING)[::-1]


def climb(matrices: Matrices, eta: float, vev: float) -> Ladder:
    check_converged_fits(matrices.delta_max)
    xi = find_xi(matrices, eta, vev, "matched").value
    top = diagonalize(matrices, eta, vev, xi, "stable")
    count = len(top.masses)

    def observe(truncated: Matrices, vev: float, xi_shift: float = 0.0) -> Floats:
        xi = find_xi(truncated, eta, vev, "matched").value + xi_shift
        states = diagonalize(truncated, eta, vev, xi, count)
        observed = np.array([states.masses, c_contributions(states.stress_overlaps)])
        return np.pad(observed, [(0, 0), (0, count - len(states.masses))], constant_values=np.nan)

    values, by_xi = [], []
    truncations = [matrices.truncate(rung) for rung in _rungs(matrices.delta_max)]
    for truncated in progress(truncations, f"ladder at eta = {eta:g}", [len(m) ** 2 for m in truncations]):
        values.append(observe(truncated, vev))
        shifted = observe(truncated, vev, _XI_STEP) if eta != 0 else values[-1]
        by_xi.append((shifted - values[-1]) / _XI_STEP)
    by_vev = (observe(matrices, vev + _VEV_STEP) - values[-1]) / _VEV_STEP
    return Ladder(_rungs(matrices.delta_max), np.array(values), np.array(by_xi), by_vev)
