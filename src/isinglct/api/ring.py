"""This module gives the ground state and the levels of a ring, with bars that hold the lattice's error.

A ring of N sites is the field theory's circle of length N/v. The ring at h = 0 is solved exactly, and the
circle adds only the effect of the field to its ground state.

At h = 0 the two lowest levels are split by s, which the circle misses by a known δ. The field mixes the two,
and widens their gap to G = √(s² + B²). So δ moves that gap by δ·s/G, and the ground state by δ(1 − s/G)/2.
That part of the lattice's error matters in a weak field, and is added to each bar.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from isinglct.api.chain_scales import ChainScales, with_error
from isinglct.api.lattice_tuning import TUNED
from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.errors import InputError
from isinglct.limits import is_real, scalar
from isinglct.numerics.estimate import Estimate
from isinglct.volume import circle_limit, circle_ranges, free_chain
from isinglct.volume.followed import energy_scale

FEWEST_SITES = 8
LISTED_LEVELS = 6
# A momentum may miss one of the ring's by this share of their spacing, as one that was typed does.
_MOMENTUM_TOLERANCE = 1e-4
# To differentiate by g, the fermion's mass is moved by this over the length of the circle.
_MASS_STEP = 2e-3


class _Doublet(NamedTuple):
    """These are s, δ and G of the module's opening, in the unit of J."""

    splitting: float
    error: float
    gap: float

    @property
    def cosine(self) -> float:
        """Return s/G, which is 1 without a field and 0 in a strong one."""
        return self.splitting / self.gap

    @property
    def gap_share(self) -> float:
        """Return the relative error of G. It is also that of ⟨σᶻ⟩ in both levels."""
        return self.error * self.cosine / self.gap


class Ring:
    """This is a ring of so many `sites`, with these `scales`. It raises InputError if that is not served."""

    def __init__(self, scales: ChainScales, sites: Any) -> None:
        self._scales = scales
        self.sites = _checked_sites(scales, sites)
        self._length = _circle_length(scales, self.sites)
        self._circles: dict[int, dict[str, Any]] = {}

    def index_of(self, k: float) -> int:
        """Return the size of a momentum as a whole number of 2π/sites, or raise InputError if it is none."""
        spacing = 2 * np.pi / self.sites
        nearest = round(k / spacing)
        if abs(k / spacing - nearest) > _MOMENTUM_TOLERANCE:
            fix = f"use a multiple of 2 pi/{self.sites}, such as {nearest * spacing:.6f}"
            raise InputError(f"a ring of {self.sites} sites does not have the momentum k = {k:g}: {fix}")
        index = min(nearest % self.sites, -nearest % self.sites)
        if index > circle_ranges.LARGEST_MOMENTUM:
            largest = circle_ranges.LARGEST_MOMENTUM * spacing
            raise InputError(f"k = {k:g} is too large for the cutoff on this ring: use at most {largest:.6f}")
        return index

    def energy(self) -> Estimate:
        """Return the ground state's energy for each site."""
        scales = self._scales
        shift = circle_limit.vacuum_limit(self._shifts(scales), self._least_shift_error())
        free = scales.J * free_chain.energy(scales.g, self.sites)
        ours = Estimate(free + shift.value, shift.error)
        doublet = self._doublet()
        return with_error(
            ours, scales.energy_error(), doublet.error * (1 - doublet.cosine) / (2 * self.sites)
        )

    def magnetization(self) -> Estimate:
        """Return ⟨σᶻ⟩ in the ground state."""
        scales = self._scales
        ours = Estimate.of(self._circle(0), "magnetization").at(0).times(scales.magnetization_unit)
        of_lattice = scales.magnetization_error(ours.value)
        return with_error(ours, of_lattice, self._doublet().gap_share * ours.value)

    def transverse_magnetization(self) -> Estimate:
        """Return ⟨σˣ⟩ = −∂e/∂g over J, in the ground state."""
        scales = self._scales
        step = _MASS_STEP * scales.g**0.5 / self.sites
        below = scales._replace(g=scales.g - step)
        above = scales._replace(g=scales.g + step)
        per_step = 1 / (2 * step * scales.J)
        slopes = (self._shifts(below) - self._shifts(above)) * per_step
        shift = circle_limit.vacuum_limit(slopes, self._least_shift_error() * per_step)
        ours = Estimate(free_chain.transverse_magnetization(scales.g, self.sites) + shift.value, shift.error)

        doublet = self._doublet()
        splitting_slope, error_slope = np.subtract(self._splitting(above), self._splitting(below)) * per_step
        by_error = error_slope * (1 - doublet.cosine)
        by_splitting = doublet.error * splitting_slope / doublet.gap * (1 - doublet.cosine**2)
        of_doublet = (abs(by_error) + abs(by_splitting)) / (2 * self.sites)
        return with_error(ours, scales.transverse_error(self.sites), of_doublet)

    def levels(self, index: int) -> dict[str, Any]:
        """Return the columns of the lowest excited levels at the momentum 2π·`index`/sites."""
        scales = self._scales
        circle = self._circle(index)
        gap = Estimate.of(circle, "gap").times(scales.unit)
        weight = Estimate.of(circle, "weight").times(
            scales.velocity * scales.spin**2 * scales.unit ** (-3 / 4)
        )
        magnetization = Estimate.of(circle, "magnetization").times(scales.magnetization_unit)

        coarseness = np.maximum((gap.value / scales.velocity) ** 2, scales.coarseness())
        k = 2 * np.pi * index / self.sites
        gap_shares = TUNED.ring_gap_by_energy * coarseness + TUNED.ring_gap_by_momentum * k**2
        of_gap, of_amplitude = self._doublet_shares(circle)
        gap_errors = np.hypot(gap_shares, of_gap) * gap.value

        angles = _mixing_angles(gap.value, gap_errors, circle["parity"])
        amplitudes = np.sqrt(weight.value)
        amplitude_shares = np.hypot(TUNED.weight * coarseness / 2, of_amplitude)
        by_mixing = np.linalg.norm(angles * amplitudes, axis=1)
        weight_errors = (
            Estimate(amplitudes, np.hypot(amplitude_shares * amplitudes, by_mixing)).squared().error
        )

        values = magnetization.value
        parts = [
            TUNED.level_magnetization * coarseness * abs(values).max(),
            np.linalg.norm(angles * (values[:, None] - values), axis=1),
            of_gap * values,
        ]
        columns = {
            "level": circle["level"],
            "parity": circle["parity"],
            **_widened(gap, gap_errors).named("gap"),
            **_widened(weight, weight_errors).named("weight"),
            **_widened(magnetization, np.linalg.norm(parts, axis=0)).named("magnetization"),
        }
        is_listed = (circle["level"] > 0) & (circle["level"] <= LISTED_LEVELS)
        return {name: column[is_listed] for name, column in columns.items()}

    def _circle(self, index: int) -> dict[str, Any]:
        """Return the circle's levels in units h = 1. One more than is listed may mix with them."""
        if index not in self._circles:
            count = LISTED_LEVELS + 2 if index == 0 else LISTED_LEVELS + 1
            self._circles[index] = circle_limit.circle_columns(self._scales.eta, self._length, index, count)
        return self._circles[index]

    def _shifts(self, scales: ChainScales) -> Floats:
        """Return what the field adds to the energy of a site with these couplings, at each depth."""
        energies = circle_limit.field_energies(scales.eta, _circle_length(scales, self.sites))
        return energies * scales.unit / self.sites

    def _least_shift_error(self) -> float:
        error = circle_limit.least_energy_error(energy_scale(self._scales.eta, self._length))
        return error * self._scales.unit / self.sites

    def _doublet(self) -> _Doublet:
        splitting, error = self._splitting(self._scales)
        gap = self._circle(0)["gap"][1] * self._scales.unit
        return _Doublet(splitting, abs(error), max(gap, splitting))

    def _doublet_shares(self, circle: dict[str, Any]) -> tuple[Floats, Floats]:
        """Return the relative errors that δ gives to each level's gap and to its amplitude.

        It moves only the ground state's partner, which is the first level that is not magnetized along h.
        """
        of_gap = np.zeros(len(circle["level"]))
        of_amplitude = np.zeros(len(circle["level"]))
        if circle["momentum"] == 0:
            doublet = self._doublet()
            is_opposed = (circle["magnetization"] < circle["magnetization_error"]) & (circle["level"] > 0)
            partner = np.flatnonzero(is_opposed)[:1]
            of_gap[partner] = doublet.gap_share
            # The amplitude between the two is proportional to s/G.
            of_amplitude[partner] = doublet.error / max(doublet.splitting, doublet.error)
        return of_gap, of_amplitude

    def _splitting(self, scales: ChainScales) -> tuple[float, float]:
        """Return the circle's lowest gap at h = 0, and its difference from the ring's, widened to a bar."""
        circle = Circle(abs(scales.eta), _circle_length(scales, self.sites))
        casimir = circle.casimir_energy(ramond=True) - circle.casimir_energy(ramond=False)
        splitting = scales.unit * (casimir + max(scales.eta, 0.0))
        exact = scales.J * free_chain.lowest_gap(scales.g, self.sites)
        return splitting, TUNED.ring_doublet * (splitting - exact)


def _circle_length(scales: ChainScales, sites: int) -> float:
    """Return the length of the ring in the field theory's units h = 1."""
    return sites * scales.unit / scales.velocity


def _checked_sites(scales: ChainScales, sites: Any) -> int:
    count = scalar(sites, "sites")
    if not is_real(count) or not float(count).is_integer() or count < FEWEST_SITES:
        fix = "or leave it out for the infinite chain"
        raise InputError(f"sites must be a whole number of at least {FEWEST_SITES}, not {count!r}; {fix}")
    site_length = _circle_length(scales, 1)
    most = int(circle_ranges.longest_length(scales.eta) / site_length)
    if count > most:
        fix = f"use at most {most}, or leave out `sites` for the infinite chain"
        raise InputError(f"sites = {count} is too long a ring for the cutoff at these couplings: {fix}")
    if count * site_length < circle_ranges.SHORTEST_LENGTH:
        raise InputError(f"h = {scales.h:g} is too weak to be felt on {count} sites: give a larger field")
    return int(count)


def _mixing_angles(gaps: Floats, errors: Floats, parities: Floats) -> Floats:
    """Return how far the lattice may turn each level into each other one of its parity.

    Its terms couple two levels about as strongly as they move them.
    """
    couplings = np.sqrt(errors[:, None] * errors)
    angles = np.arctan2(2 * couplings, abs(gaps[:, None] - gaps)) / 2
    np.fill_diagonal(angles, 0)
    return np.where(parities[:, None] == parities, angles, 0)


def _widened(estimate: Estimate, errors: Floats) -> Estimate:
    return Estimate(estimate.value, np.hypot(estimate.error, errors))
