"""This module hands out the resonances and the phase shift on a grid, as DataFrames."""

from __future__ import annotations

from functools import lru_cache, partial
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api import spectrum as spectrum_api
from isinglct.api.units import Couplings, checked_points
from isinglct.continuum.absorber.method import Absorbed, solve_absorber
from isinglct.continuum.box.method import solve_box
from isinglct.continuum.box_spectra import BoxMatrices
from isinglct.continuum.circles.method import solve_circles
from isinglct.continuum.methods import Methods
from isinglct.continuum.rapidities import checked_rapidities
from isinglct.continuum.scattering import PHASE_COLUMNS, RESONANCE_COLUMNS, Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.continuum.verified import DEFAULT_DELTA_MAX, checked_continuum_delta_max, checked_continuum_eta
from isinglct.errors import InputError
from isinglct.lightcone.basis import Basis
from isinglct.limits import LARGEST_ETA, eta_array, real_array
from isinglct.progress import progress
from isinglct.threads import ONE_AT_A_TIME

# The results of so many points are kept, so that all functions can share them.
_KEPT_POINTS = 256


def resonances(
    eta: ArrayLike | None = None,
    *,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
    delta_max: int = DEFAULT_DELTA_MAX,
) -> pd.DataFrame:
    """Return the mass M and the full width Γ of each resonance.

    A resonance is a pole of the S-matrix at M − iΓ/2 (docs/resonances.md).

    It lists the mesons up to 3.3·m1 where the basis resolves them, and above η = 0.25 those below m1 + m2.
    The first call builds the matrices, which takes some seconds. Each further point takes about two, or five
    above η = 0.1, where the values come from equal time.

    Args:
        eta: One value of m/h^(8/15) or several, from −3 upwards. The results are then in units h = 1.
        m: The fermion mass, one value or several, in any unit of mass.
        h: The magnetic field, in that unit to the power 15/8. The results are then in the same unit.
        delta_max: The largest truncation that is used, from 44 to 60.

    Returns:
        One row for each point and resonance, with the columns of resonances.csv. `level` continues the
        numbering of the stable levels, and a `flag` other than "ok" urges caution. If you gave m and h, they
        follow as two more columns.

    Raises:
        IsingError: If η or `delta_max` is outside its range, or unless either η or both m and h are given.
        IsingError: If no phase shift fits the levels at some point.

    >>> isinglct.resonances(-0.5)[["level", "mass", "width", "flag"]][:2].round(2)
       level   mass  width flag
    0      4  11.33   0.15   ok
    1      5  12.54   0.07   ok
    """
    points = checked_continuum_points(eta, m, h)
    delta_max = checked_continuum_delta_max(delta_max)
    rows = (resonance_rows(point, delta_max) for point in progress(points, "resonances"))
    return spectrum_api.frame(rows, RESONANCE_COLUMNS, has_units=eta is None)


def phase_shift(
    eta: ArrayLike | None = None,
    rapidity: ArrayLike | None = None,
    *,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
    delta_max: int = DEFAULT_DELTA_MAX,
) -> pd.DataFrame:
    """Return the elastic phase shift δ of two lightest particles, and the unsmoothed densities of Θ and σ.

    S = exp(2iδ). δ starts from −π/2 at the threshold, and rises by π at each resonance
    (docs/resonances.md). The cost is that of `resonances`, with which it shares its work.

    Args:
        eta: One value of m/h^(8/15) or several, from −3 upwards. The results are then in units h = 1.
        rapidity: One rapidity difference θ of the pair or several, each of which is used at every point.
            The pair's mass is μ = 2·m1·cosh(θ/2). θ may run from 0.2 to an end that rises from 0.93 at
            η = −3 to 1.83 far above Tc. The default covers that in steps of 0.02, and more finely across
            each resonance.
        m: The fermion mass, one value or several, in any unit of mass.
        h: The magnetic field, in that unit to the power 15/8. The results are then in the same unit.
        delta_max: The largest truncation that is used, from 44 to 60.

    Returns:
        One row for each point and rapidity, with the columns of phase_shifts.csv. δ is in radians, and the
        densities are per unit of μ². `time_delay` is 2 dδ/dμ. If you gave m and h, they follow as two more
        columns.

    Raises:
        IsingError: If η, a rapidity or `delta_max` is outside its range, or unless either η or both m and h
            are given.
        IsingError: If no phase shift fits the levels at some point.

    Warns:
        AccuracyWarning: If a level is too near 2·m1 to tell whether it is stable. δ is then known up to π.

    >>> isinglct.phase_shift(-0.5, rapidity=[0.5, 0.7])[["rapidity", "mu", "delta"]].round(1)
       rapidity    mu  delta
    0       0.5  10.5   -3.2
    1       0.7  10.8   -3.7
    """
    points = checked_continuum_points(eta, m, h)
    delta_max = checked_continuum_delta_max(delta_max)
    if rapidity is not None:
        rapidity = real_array("rapidity", rapidity, "[0.4, 0.7]")
        for point in points:
            checked_rapidities(point.eta, rapidity)
    rows = (_phase_rows(point, rapidity, delta_max) for point in progress(points, "phase shifts"))
    return spectrum_api.frame(rows, PHASE_COLUMNS, has_units=eta is None)


def checked_continuum_points(eta: Any, m: Any, h: Any) -> list[Couplings]:
    """Return the points that η, or m and h, name. It raises InputError if one has no verified resonances."""
    # The general limits are wider, so their advice would mislead: ours must come first.
    if eta is not None:
        eta = [checked_continuum_eta(value) for value in eta_array(eta).flat]
    return [_verified(point) for point in checked_points(eta, m, h, LARGEST_ETA)]


def resonance_rows(point: Couplings, delta_max: int) -> dict[str, Any]:
    """Return the columns of `resonances` at one checked point, in its units."""
    result = methods(delta_max).scattering(point.eta)
    return point.converted(result.resonance_columns())


def _phase_rows(point: Couplings, rapidity: ArrayLike | None, delta_max: int) -> dict[str, Any]:
    """Return the columns of `phase_shift` at one checked point, in its units."""
    result = methods(delta_max).window(point.eta)
    return point.converted(result.quoted_phases(rapidity))


def _verified(point: Couplings) -> Couplings:
    """Return the point with its η checked. The InputError names m and h, which the user gave."""
    try:
        return point._replace(eta=checked_continuum_eta(point.eta))
    except InputError as error:
        raise InputError(f"for m = {point.m:g} and h = {point.h:g}, {error}") from None


def methods(delta_max: int) -> Methods:
    """Return the three methods at this Δmax. They compute each η when it is first asked for, and keep it."""
    # Only even truncations are used.
    even = delta_max // 2 * 2
    return Methods(
        box=partial(_kept_box, even), absorber=partial(_kept_absorber, even), circles=_kept_circles
    )


@lru_cache(maxsize=_KEPT_POINTS)
def _kept_box(delta_max: int, eta: float) -> Scattering:
    with ONE_AT_A_TIME:
        # The absorber solves the largest truncations, which take most of the time.
        solved = _kept_absorber(delta_max, eta).spectra
        return solve_box(_box_matrices(delta_max), eta, solved)


@lru_cache(maxsize=_KEPT_POINTS)
def _kept_absorber(delta_max: int, eta: float) -> Absorbed:
    with ONE_AT_A_TIME:
        return solve_absorber(_box_matrices(delta_max), eta)


@lru_cache(maxsize=_KEPT_POINTS)
def _kept_circles(eta: float) -> Scattering:
    return solve_circles(eta)


def _box_matrices(delta_max: int) -> BoxMatrices:
    return BoxMatrices(spectrum_api.built(delta_max), _soft_fermion(delta_max))


@lru_cache(maxsize=1)
def _soft_fermion(delta_max: int) -> SoftFermion:
    return SoftFermion.build(Basis.build(delta_max))
