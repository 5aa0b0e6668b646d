"""The quantum Ising chain: from its couplings to those of the field theory, and back to its own units."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.spectrum import spectrum
from isinglct.api.units import aligned, checked_points, field_of, mass_unit
from isinglct.arrays import Floats, Numbers
from isinglct.errors import AccuracyWarning, InputError
from isinglct.limits import LARGEST_ETA, real_array
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table

# Up to this lightest gap, in units of J, the two lowest gaps are within 1% of the chain's own.
_LARGEST_GAP = 2.0
# Beyond these, the lattice's error was not measured: a momentum, and a mass over the velocity.
_LARGEST_MOMENTUM, _LARGEST_MASS = np.pi / 3, 2.0


@dataclass(frozen=True)
class LatticeTuning:
    """The lattice's relative errors are these times (mass/v)² or (momentum/v)².

    tests/api/test_lattice.py sets them against the chain itself, and tests them at other couplings.
    """

    gap_by_mass: float = 0.005
    gap_by_momentum: float = 0.02
    weight: float = 0.04
    magnetization: float = 0.015


TUNED = LatticeTuning()


def from_chain(g: ArrayLike, h: ArrayLike, J: ArrayLike = 1.0) -> dict[str, Any]:
    """The m and h of the field theory, for the chain H = −J Σ (σᶻσᶻ + g σˣ + h σᶻ) of Pauli matrices.

    They match the chain's fermion mass, its velocity and its string tension. The masses of the field theory
    are then the chain's energy gaps at zero momentum, in the unit of J. It warns if the lightest gap exceeds
    2 J, which is too far from the critical point g = 1, h = 0.

    The bars of those masses leave out the error of the lattice, which is far larger. `Chain` includes it.

    Args:
        g: The transverse field, one value or several. The chain is ordered for g < 1.
        h: The longitudinal field.
        J: The ferromagnetic exchange, in any unit of energy.

    Returns:
        A dict of `m` and `h`, to pass to `spectrum`.

    >>> isinglct.spectrum(**isinglct.from_chain(g=0.95, h=0.01)).mass[:2].round(2).tolist()
    [0.6, 0.87]
    """
    given = [
        real_array(name, value, "1.0") for name, value in zip("ghJ", aligned(g=g, h=h, J=J), strict=True)
    ]
    try:
        transverse, longitudinal, exchange = np.broadcast_arrays(*given)
    except ValueError:
        raise InputError("g, h and J have different lengths: give as many of each, or one") from None
    for name, values in zip("ghJ", given, strict=True):
        if not np.all(abs(values) < 1e100):
            raise InputError(f"{name} must be a finite number such as 0.5")
    for name, values, meaning in (("g", transverse, "is classical"), ("J", exchange, "has no energy scale")):
        if np.any(values == 0):
            raise InputError(f"{name} must be positive: at 0 the chain {meaning}, and no field theory holds")
        if np.any(values < 0):
            raise InputError(f"{name} must be positive. For a negative one, turn the spins first")
    mass = 2 * (transverse - 1)
    field = 2 * longitudinal * np.sqrt(transverse) * _spin_factor(transverse)
    if (gap := _lightest(mass.ravel(), field.ravel()).max(initial=0)) > _LARGEST_GAP:
        advice = (
            f"the lightest gap is {gap:.3g} J, and beyond {_LARGEST_GAP:g} J the field theory may miss the "
            "chain's gaps by over 1%: take g nearer to 1, or a smaller h"
        )
        warnings.warn(advice, AccuracyWarning, stacklevel=2)
    couplings = {"m": exchange * mass, "h": field_of(exchange) * field}
    return {name: values if np.ndim(values) else float(values) for name, values in couplings.items()}


def _spin_factor(g: Numbers) -> Numbers:
    """σᶻ over σ at J = 1. It makes the spontaneous magnetization the chain's (1 − g²)^(1/8)."""
    return ((1 + g) / 2) ** (1 / 8) / SPONTANEOUS_MAGNETIZATION


def _lightest(mass: Any, field: Any) -> Any:
    unit = np.maximum(np.maximum(mass_unit(field), abs(mass) / LARGEST_ETA), 1e-300)
    return unit * table.masses(mass / unit, 1)[0]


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
        self.g, self.h, self.J, self.eta = float(g), float(h), float(J), self._point.eta
        self.velocity = 2 * self.J * self.g**0.5
        self._spin = self.J ** (-1 / 8) * _spin_factor(self.g)
        self._levels = spectrum(**couplings)
        size = self._spin * abs(couplings["h"]) ** (1 / 15) * magnetization(self.eta).sigma_vev
        self.magnetization = float(np.copysign(size, self.h))
        self.magnetization_error = float(
            size * TUNED.magnetization * (self._levels.mass[0] / self.velocity) ** 2
        )

    def __repr__(self) -> str:
        return f"Chain(g={self.g:g}, h={self.h:g}, J={self.J:g})"

    def spectrum(self, k: ArrayLike = 0.0) -> pd.DataFrame:
        """The stable levels at each momentum k.

        Returns:
            One row for each k and level. `gap` is the energy above the ground state, `mass` is the gap at
            k = 0, and `weight` is the peak's ∫S dω/2π. Each has its `_error`. The `flag` is that of
            `spectrum`, or `lattice` for a mass above twice the velocity, whose bars were not tested.

        >>> isinglct.Chain(g=1.25, h=0.15).spectrum(k=0)[["gap", "gap_error"]].round(4)
              gap  gap_error
        0  1.5946     0.0041
        1  2.9854     0.0266
        """
        rows = self._moving(self._levels[["eta", "phase", "level", "mass", "mass_error", "flag"]], k)
        sigma, error = (np.resize(self._levels[name], len(rows)) for name in ("sigma", "sigma_error"))
        weight = self.velocity * (self._spin * sigma) ** 2 / rows.gap
        return rows.assign(
            flag=rows.flag.where(rows.mass < _LARGEST_MASS * self.velocity, "lattice"),
            weight=weight,
            weight_error=weight * np.hypot(2 * error / sigma, TUNED.weight * (rows.gap / self.velocity) ** 2),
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
        from isinglct.api.structure import checked_instrument, structure_factor

        ks = _checked_momenta(k)
        momenta = self._momenta(ks)
        energies = checked_instrument(momenta, omega, resolution, "sigma", shape, 1.0).energies
        options: dict[str, Any] = {
            "m": self._point.m,
            "h": self._point.h,
            "resolution": resolution,
            "shape": shape,
        }
        rows = structure_factor(momenta, energies, **options)
        rest = np.sqrt(np.maximum(rows.omega**2 - rows.q**2, 0))
        shifts = (rows.omega * self._share(rest, rows.q)).to_numpy().reshape(len(ks), len(energies))
        # The lattice moves each peak. What that does to S is seen by moving ω instead.
        with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
            moved = [
                structure_factor(momentum, [energies - shift, energies + shift], **options)
                .s.to_numpy()
                .reshape(2, -1)
                for momentum, shift in zip(momenta, shifts, strict=True)
            ]
        by_place = np.fmax(*abs(np.hstack([np.zeros((2, 0)), *moved]) - rows.s.to_numpy()))
        by_weight = rows.s * TUNED.weight * (rows.omega / self.velocity) ** 2
        error, factor = (
            np.linalg.norm([rows.s_error, by_place, by_weight], axis=0),
            self.velocity * self._spin**2,
        )
        return pd.DataFrame(
            {
                "k": np.repeat(ks, len(energies)),
                "omega": rows.omega,
                "s": factor * rows.s,
                "s_error": factor * error,
            }
        )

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
