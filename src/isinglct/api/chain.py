"""The quantum Ising chain in its own units, as the field theory predicts it."""

from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.chain_couplings import from_chain, spin_factor
from isinglct.api.lattice_tuning import TUNED
from isinglct.api.spectrum import spectrum
from isinglct.api.units import checked_points
from isinglct.arrays import Floats
from isinglct.continuum.verified import DEFAULT_DELTA_MAX
from isinglct.errors import AccuracyWarning, InputError
from isinglct.limits import LARGEST_ETA, real_array
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.magnetization import magnetization

# Beyond these, the lattice's error was not measured: a momentum, and a mass over the velocity.
_LARGEST_MOMENTUM = np.pi / 3
_LARGEST_MASS = 2.0


class Chain:
    """The infinite chain H = −J Σ (σᶻσᶻ + g σˣ + h σᶻ), as the field theory predicts it.

    Energies are in the unit of J, and momenta in radians for each site. Every bar holds the error of the
    lattice. It warns if the lightest gap exceeds 2 J, or a momentum π/3.

    Args:
        g: The transverse field. The chain is ordered for g < 1.
        h: The longitudinal field, which must not be 0.
        J: The ferromagnetic exchange, in any unit of energy.

    Attributes:
        eta: η of the field theory.
        velocity: The speed of light, 2 J √g.
        magnetization: ⟨σᶻ⟩, whose bar is `magnetization_error`.
    """

    def __init__(self, g: float, h: float, J: float = 1.0) -> None:
        couplings = from_chain(g, h, J)
        if np.ndim(couplings["m"]):
            raise InputError("a Chain takes one g, one h and one J: make a Chain for each point")
        (self._point,) = checked_points(None, couplings["m"], couplings["h"], LARGEST_ETA)
        self.g = float(g)
        self.h = float(h)
        self.J = float(J)
        self.eta = self._point.eta
        self.velocity = 2 * self.J * self.g**0.5
        self._spin = self.J ** (-1 / 8) * spin_factor(self.g)
        self._levels = spectrum(**couplings)
        vacuum = magnetization(self.eta)
        unit = self._spin * abs(couplings["h"]) ** (1 / 15)
        size = unit * vacuum.sigma_vev
        self.magnetization = float(np.copysign(size, self.h))
        coarseness = (self._levels.mass[0] / self.velocity) ** 2
        lattice_error = size * TUNED.magnetization * coarseness
        self.magnetization_error = float(np.hypot(unit * vacuum.sigma_vev_error, lattice_error))

    def __repr__(self) -> str:
        return f"Chain(g={self.g:g}, h={self.h:g}, J={self.J:g})"

    def spectrum(self, k: ArrayLike = 0.0) -> pd.DataFrame:
        """The stable levels at each momentum k.

        Returns:
            One row for each k and level. `gap` is the energy above the ground state, `mass` is the gap at
            k = 0, and `weight` is the peak's ∫S dω/2π. Each has its `_error`. The `flag` is that of
            `spectrum`, or `lattice` for a mass above twice the velocity, whose bars were not tested.

        >>> isinglct.Chain(g=1.25, h=0.15).spectrum(k=0)[["gap", "gap_error"]].round(3)
             gap  gap_error
        0  1.595      0.004
        1  2.985      0.027
        """
        rows = self._moving(self._levels[["eta", "phase", "level", "mass", "mass_error", "flag"]], k)
        sigma, error = (np.resize(self._levels[name], len(rows)) for name in ("sigma", "sigma_error"))
        weight = self.velocity * (self._spin * sigma) ** 2 / rows.gap
        lattice_share = TUNED.weight * (rows.gap / self.velocity) ** 2
        gap_share = np.resize(self._levels.mass_error, len(rows)) / rows.gap
        return rows.assign(
            flag=rows.flag.where(rows.mass < _LARGEST_MASS * self.velocity, "lattice"),
            weight=weight,
            weight_error=weight * np.sqrt((2 * error / sigma) ** 2 + gap_share**2 + lattice_share**2),
        )

    def thresholds(self, k: ArrayLike = 0.0) -> pd.DataFrame:
        """The `gap` at which each continuum begins, for the `particles` 1+1, 1+2 and 1+1+1.

        >>> isinglct.Chain(g=1.25, h=0.15).thresholds().gap.round(1).tolist()
        [3.2, 4.6, 4.8]
        """
        lowest = self._levels[["mass", "mass_error"]].to_numpy()
        rows = [
            ("+".join(str(index + 1) for index in indices), *lowest[indices].sum(axis=0))
            for indices in ([0, 0], [0, 1], [0, 0, 0])
            if max(indices) < len(lowest)
        ]
        return self._moving(pd.DataFrame(rows, columns=["particles", "mass", "mass_error"]), k)

    def structure_factor(
        self, k: ArrayLike, omega: ArrayLike, *, resolution: float, shape: str = "gaussian"
    ) -> pd.DataFrame:
        """S(k, ω) = Σ_j ∫dt exp(iωt − ikj) ⟨σᶻ_j(t) σᶻ_0(0)⟩, connected.

        The arguments are as for `isinglct.structure_factor`.

        Returns:
            One row for each k and ω, with the columns `k`, `omega`, `s` and `s_error`.

        >>> isinglct.Chain(g=1, h=0.02).structure_factor(0, 0.67, resolution=0.1).s.round().tolist()
        [40.0]
        """
        # The gaps need none of what this imports.
        from isinglct.api.structure import checked_instrument, structure_rows

        ks = _checked_momenta(k)
        instrument = checked_instrument(self._momenta(ks), omega, resolution, "sigma", shape, 1.0)

        def seen(**changes: Any) -> dict[str, Any]:
            return structure_rows([self._point], replace(instrument, **changes), DEFAULT_DELTA_MAX)[0]

        rows = seen()
        energies = instrument.energies
        moved = [np.zeros((2, 0))]
        # The lattice moves each peak. What that does to S is seen by moving ω instead.
        with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
            for momentum in instrument.momenta[:, None]:
                shifts = energies * self._share(np.sqrt(np.maximum(energies**2 - momentum**2, 0)), momentum)
                both = np.append(energies - shifts, energies + shifts)
                moved.append(seen(momenta=momentum, energies=both)["s"].reshape(2, -1))
        by_place = np.fmax(*abs(np.hstack(moved) - rows["s"]))
        by_weight = rows["s"] * TUNED.weight * (rows["omega"] / self.velocity) ** 2
        s = Estimate(rows["s"], np.linalg.norm([rows["s_error"], by_place, by_weight], axis=0))
        columns = s.times(self.velocity * self._spin**2).named("s")
        return pd.DataFrame({"k": np.repeat(ks, len(energies)), "omega": rows["omega"], **columns})

    def _momenta(self, ks: Floats) -> Floats:
        """Those of the field theory. The sine makes the free fermion's energy exact."""
        return 2 * self.velocity * np.sin(ks / 2)

    def _share(self, mass: Any, momentum: Any) -> Any:
        """The lattice's error in a gap, over that gap."""
        return (TUNED.gap_by_mass * mass**2 + TUNED.gap_by_momentum * momentum**2) / self.velocity**2

    def _moving(self, at_rest: pd.DataFrame, k: ArrayLike) -> pd.DataFrame:
        rows = pd.DataFrame({"k": _checked_momenta(k)}).merge(at_rest, how="cross")
        momenta = self._momenta(rows.k.to_numpy())
        gap = np.hypot(rows.mass, momenta)
        return rows.assign(
            gap=gap,
            gap_error=np.hypot(rows.mass_error, gap * self._share(rows.mass, momenta)),
            mass_error=np.hypot(rows.mass_error, rows.mass * self._share(rows.mass, 0)),
        )


def _checked_momenta(k: ArrayLike) -> Floats:
    if not np.isfinite(ks := real_array("k", k, "[0, 0.3]").ravel()).all():
        raise InputError("k must be finite: give it in radians for each site")
    if np.any(abs(np.sin(ks / 2)) > np.sin(_LARGEST_MOMENTUM / 2) + 1e-12):
        advice = "beyond |k| = pi/3 the lattice matters, and our bars were not tested: take a smaller k"
        warnings.warn(advice, AccuracyWarning, stacklevel=4)
    return ks
