"""This module gives the quantum Ising chain in its own units, as the field theory predicts it."""

from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.chain_couplings import from_chain
from isinglct.api.chain_scales import ChainScales
from isinglct.api.chain_vacuum import InfiniteVacuum
from isinglct.api.lattice_tuning import TUNED
from isinglct.api.ring import Ring
from isinglct.api.spectrum import frame, spectrum
from isinglct.api.units import checked_points
from isinglct.arrays import Floats
from isinglct.errors import AccuracyWarning, InputError
from isinglct.limits import LARGEST_ETA, real_array
from isinglct.numerics.estimate import Estimate
from isinglct.threads import cached_property
from isinglct.vacuum.phase_name import phase_of

# Beyond these, the lattice's error was not measured: a momentum, and a mass over the velocity.
_LARGEST_MOMENTUM = np.pi / 3
_LARGEST_MASS = 2.0
# The lowest continua hold these levels.
_CONTINUA = ([1, 1], [1, 2], [1, 1, 1])
_RING_COLUMNS = (
    "k eta phase level parity gap gap_error weight weight_error magnetization magnetization_error flag"
)


class Chain:
    """The field theory predicts this chain H = −J Σ (σᶻσᶻ + g σˣ + h σᶻ), infinite or on a ring.

    The σ are Pauli matrices, and docs/primer.md converts from spin-½ operators.
    Energies are in the unit of J, and momenta in radians for each site. Every bar holds the error of the
    lattice (docs/chains.md). It warns if the lightest gap exceeds 2 J, or a momentum π/3.

    Args:
        g: The transverse field. The chain is ordered for g < 1.
        h: The longitudinal field, which must not be 0.
        J: The ferromagnetic exchange, in any unit of energy.
        sites: The number of spins on a ring, at least 8. Without it, the chain is infinite.

    Attributes:
        eta: η of the field theory.
        velocity: The speed of light, 2 J √g.

    Raises:
        IsingError: If g or J is not positive, if h is 0, or if the ring is too long for the cutoff.

    >>> ring = isinglct.Chain(g=1, h=0.06, sites=12)
    >>> round(ring.energy, 4), ring.spectrum().gap[:2].round(3).tolist()
    (-1.3183, [1.023, 1.563])
    """

    def __init__(self, g: float, h: float, J: float = 1.0, sites: int | None = None) -> None:
        self._couplings = from_chain(g, h, J)
        if np.ndim(self._couplings["m"]):
            raise InputError("a Chain takes one g, one h and one J: make a Chain for each point")
        (self._point,) = checked_points(None, self._couplings["m"], self._couplings["h"], LARGEST_ETA)
        self.g = float(g)
        self.h = float(h)
        self.J = float(J)
        scales = ChainScales(self.g, self.h, self.J)
        self.eta = self._point.eta
        self.velocity = scales.velocity
        self._spin = scales.spin
        self._vacuum: InfiniteVacuum | Ring
        if sites is None:
            self.sites = None
            self._vacuum = InfiniteVacuum(scales)
            self._levels = spectrum(**self._couplings)
        else:
            self._vacuum = Ring(scales, sites)
            self.sites = self._vacuum.sites

    def __repr__(self) -> str:
        ring = "" if self.sites is None else f", sites={self.sites}"
        return f"Chain(g={self.g:g}, h={self.h:g}, J={self.J:g}{ring})"

    @property
    def energy(self) -> float:
        """The ground state has this energy for each site, also on a ring."""
        return self._energy.value

    @property
    def energy_error(self) -> float:
        """This is the bar of `energy`."""
        return self._energy.error

    @property
    def magnetization(self) -> float:
        """This is ⟨σᶻ⟩ in the ground state. It has the sign of h."""
        return self._vacuum.magnetization().value

    @property
    def magnetization_error(self) -> float:
        """This is the bar of `magnetization`."""
        return self._vacuum.magnetization().error

    @property
    def transverse_magnetization(self) -> float:
        """This is ⟨σˣ⟩ in the ground state."""
        return self._transverse.value

    @property
    def transverse_magnetization_error(self) -> float:
        """This is the bar of `transverse_magnetization`."""
        return self._transverse.error

    @property
    def correlation_length(self) -> float:
        """Over so many sites, the connected ⟨σᶻσᶻ⟩ of the infinite chain falls by e. A ring refuses it."""
        return self._correlation_length().value

    @property
    def correlation_length_error(self) -> float:
        """This is the bar of `correlation_length`."""
        return self._correlation_length().error

    def spectrum(self, k: ArrayLike = 0.0) -> pd.DataFrame:
        """Return the stable levels of the infinite chain, or the six lowest excited levels of a ring.

        Args:
            k: One momentum or several, in radians for each site. On a ring it is a multiple of 2π/sites.

        Returns:
            One row for each k and level. `gap` is the energy above the ground state, and `weight` is the
            peak's ∫S dω/2π. The infinite chain also has `mass`, which is the gap at k = 0. A ring has
            `magnetization`, which is ⟨σᶻ⟩ in the level, and the `parity` of `finite_volume`. Each value has
            its `_error`. The `flag` is that of `spectrum`, or `lattice` for a mass above twice the velocity,
            whose bars were not tested. On a ring the gap takes the place of that mass.

        Raises:
            IsingError: If k is not finite, or if the ring does not have that momentum.

        >>> isinglct.Chain(g=1.25, h=0.15).spectrum(k=0)[["gap", "gap_error"]].round(3)
             gap  gap_error
        0  1.595      0.004
        1  2.985      0.027
        """
        ks = _checked_momenta(k)
        if isinstance(self._vacuum, Ring):
            return self._ring_levels(self._vacuum, ks)
        rows = self._moving(self._levels[["eta", "phase", "level", "mass", "mass_error", "flag"]], ks)
        sigma = np.tile(self._levels.sigma, len(ks))
        sigma_share = np.tile(self._levels.sigma_error, len(ks)) / sigma
        gap_share = np.tile(self._levels.mass_error, len(ks)) / rows.gap
        lattice_share = TUNED.weight * (rows.gap / self.velocity) ** 2
        weight = self.velocity * (self._spin * sigma) ** 2 / rows.gap
        weight_share = np.sqrt((2 * sigma_share) ** 2 + gap_share**2 + lattice_share**2)
        flag = self._flagged(rows.flag, rows.mass)
        return rows.assign(flag=flag, weight=weight, weight_error=weight * weight_share)

    def thresholds(self, k: ArrayLike = 0.0) -> pd.DataFrame:
        """Return the `gap` at which each continuum begins, for the `particles` 1+1, 1+2 and 1+1+1.

        Args:
            k: One momentum or several, in radians for each site.

        Raises:
            IsingError: On a ring, which has no continuum.

        >>> isinglct.Chain(g=1.25, h=0.15).thresholds().gap.round(1).tolist()
        [3.2, 4.6, 4.8]
        """
        self._refuse_ring("thresholds, since all its levels are discrete")
        stable = self._levels.set_index("level")
        rows = []
        for levels in _CONTINUA:
            if max(levels) in stable.index:
                members = stable.loc[levels]
                rows.append(("+".join(map(str, levels)), members.mass.sum(), members.mass_error.sum()))
        at_rest = pd.DataFrame(rows, columns=["particles", "mass", "mass_error"])
        return self._moving(at_rest, _checked_momenta(k))

    def resonances(self) -> pd.DataFrame:
        """Return the `mass` and the full `width` of each resonance at k = 0, as `isinglct.resonances` does.

        The first call builds the matrices, which takes some seconds. The bars follow the rules of a stable
        level's gap and weight, and were not tested on the chain.

        Raises:
            IsingError: On a ring, where no level decays, or if η is below −3.

        >>> isinglct.Chain(g=0.96, h=0.04).resonances()[["level", "mass"]][:1].round(1)
           level  mass
        0      4   2.4
        """
        self._refuse_ring("resonances, since none of its levels decays")
        # The gaps need none of what this imports.
        from isinglct.api.continuum import resonances

        rows = resonances(**self._couplings).drop(columns=["m", "h"])
        width_share = TUNED.weight * (rows.mass / self.velocity) ** 2
        return rows.assign(
            mass_error=np.hypot(rows.mass_error, rows.mass * self._share(rows.mass, 0)),
            width_error=np.hypot(rows.width_error, rows.width * width_share),
            flag=self._flagged(rows.flag, rows.mass),
        )

    def structure_factor(
        self,
        k: ArrayLike,
        omega: ArrayLike,
        *,
        resolution: ArrayLike,
        shape: str = "gaussian",
        beyond: str = "nan",
    ) -> pd.DataFrame:
        """Return S(k, ω) = Σ_j ∫dt exp(iωt − ikj) ⟨σᶻ_j(t) σᶻ_0(0)⟩, connected.

        The arguments are as for `isinglct.structure_factor`. A ring refuses it.

        Returns:
            One row for each k and ω, with the columns `k`, `omega`, `s` and `s_error`.

        >>> isinglct.Chain(g=1, h=0.02).structure_factor(0, 0.67, resolution=0.1).s.round().tolist()
        [40.0]
        """
        self._refuse_ring("continuum, but only the peaks whose gaps and weights `spectrum` lists")
        # The gaps need none of what this imports.
        from isinglct.api.structure import checked_instrument, structure_rows

        ks = _checked_momenta(k)
        instrument = checked_instrument(
            self._momenta(ks), omega, resolution, "sigma", shape, 1.0, beyond=beyond
        )
        (rows,) = structure_rows([self._point], instrument)
        energies = instrument.energies
        moved = [np.zeros((2, 0))]
        # The lattice moves each peak. What that does to S is seen by moving ω instead.
        with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
            for momentum in instrument.momenta[:, None]:
                masses = np.sqrt(np.maximum(energies**2 - momentum**2, 0))
                shifts = energies * self._share(masses, momentum)
                both = np.append(energies - shifts, energies + shifts)
                shifted = replace(
                    instrument, momenta=momentum, energies=both, resolution=np.tile(instrument.widths, 2)
                )
                (shifted_rows,) = structure_rows([self._point], shifted)
                moved.append(shifted_rows["s"].reshape(2, -1))
        by_place = np.fmax(*abs(np.hstack(moved) - rows["s"]))
        by_weight = rows["s"] * TUNED.weight * (rows["omega"] / self.velocity) ** 2
        s = Estimate(rows["s"], np.linalg.norm([rows["s_error"], by_place, by_weight], axis=0))
        columns = s.times(self.velocity * self._spin**2).named("s")
        return pd.DataFrame({"k": np.repeat(ks, len(energies)), "omega": rows["omega"], **columns})

    @cached_property
    def _energy(self) -> Estimate:
        return self._vacuum.energy()

    @cached_property
    def _transverse(self) -> Estimate:
        return self._vacuum.transverse_magnetization()

    def _correlation_length(self) -> Estimate:
        self._refuse_ring("correlation length, which describes long distances")
        return InfiniteVacuum(ChainScales(self.g, self.h, self.J)).correlation_length()

    def _refuse_ring(self, what: str) -> None:
        if self.sites is not None:
            raise InputError(f"a ring has no {what}: leave out `sites` for the infinite chain")

    def _ring_levels(self, ring: Ring, ks: Floats) -> pd.DataFrame:
        # All momenta are checked before any is solved.
        indices = [ring.index_of(k) for k in ks.tolist()]
        groups = []
        for k, index in zip(ks, indices, strict=True):
            levels = ring.levels(index)
            flag = self._flagged("ok", levels["gap"])
            groups.append({"k": k, "eta": self.eta, "phase": phase_of(self.eta), **levels, "flag": flag})
        return frame(groups, _RING_COLUMNS)

    def _flagged(self, flags: Any, masses: Any) -> Any:
        """Return the flags, with `lattice` for each mass that is too large for the bars to hold."""
        return np.where(masses < _LARGEST_MASS * self.velocity, flags, "lattice")

    def _momenta(self, ks: Floats) -> Floats:
        """Return the field theory's momenta. The sine makes the free fermion's energy exact."""
        return 2 * self.velocity * np.sin(ks / 2)

    def _share(self, mass: Any, momentum: Any) -> Any:
        """Return the lattice's error in a gap, over that gap."""
        return (TUNED.gap_by_mass * mass**2 + TUNED.gap_by_momentum * momentum**2) / self.velocity**2

    def _moving(self, at_rest: pd.DataFrame, ks: Floats) -> pd.DataFrame:
        """Return these rows at each momentum, with their gaps and with the lattice's errors."""
        rows = pd.DataFrame({"k": ks}).merge(at_rest, how="cross")
        momenta = self._momenta(rows.k.to_numpy())
        gap = np.hypot(rows.mass, momenta)
        return rows.assign(
            gap=gap,
            gap_error=np.hypot(rows.mass_error, gap * self._share(rows.mass, momenta)),
            mass_error=np.hypot(rows.mass_error, rows.mass * self._share(rows.mass, 0)),
        )


def _checked_momenta(k: ArrayLike) -> Floats:
    """Return the momenta as a flat array. It warns the caller of a public method if one is large."""
    ks = real_array("k", k, "[0, 0.3]").ravel()
    if not np.isfinite(ks).all():
        raise InputError("k must be finite: give it in radians for each site")
    if np.any(abs(np.sin(ks / 2)) > np.sin(_LARGEST_MOMENTUM / 2) + 1e-12):
        advice = "beyond |k| = pi/3 the lattice matters, and our bars were not tested: take a smaller k"
        warnings.warn(advice, AccuracyWarning, stacklevel=3)
    return ks
