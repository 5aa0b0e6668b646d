"""This module puts each method's values beside better ones, at given η. bars.py turns them into a table."""

import hashlib
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, wraps
from itertools import combinations, combinations_with_replacement, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from isinglct import Hamiltonian, IsingError, MinimalModel
from isinglct.continuum.absorber import method as absorber
from isinglct.continuum.box import method as box
from isinglct.continuum.box_spectra import BoxMatrices
from isinglct.continuum.choice import Method, methods_at
from isinglct.continuum.circles.method import solve_circles
from isinglct.continuum.instrument import Instrument
from isinglct.continuum.resonance import Resonance
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.shipped.table import shipped_weights
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.continuum.weights import spectral_weights
from isinglct.equal_time import circle_phase, cutoff_series
from isinglct.equal_time.infinite_volume import rest_frame_limit
from isinglct.extrapolation import extrapolate
from isinglct.extrapolation.ladder import response_columns
from isinglct.extrapolation.limit_point import LimitPoint, Observables
from isinglct.lightcone.basis import Basis
from isinglct.limits import OPERATORS
from isinglct.minimal_models.kac import Deformation
from isinglct.numerics.estimate import Estimate
from isinglct.references.integrable import lowest_level
from isinglct.vacuum.curve import MagnetizationCurve
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table

REFERENCE_DELTA_MAX = 60
REFERENCE_CUTOFF = 44
# Above this η all truncations share an error, which only equal time can show.
_EQUAL_TIME_ABOVE = 0.4
# The box and the absorber are tested at these truncations.
_BOX_TRUNCATIONS = (44, 48)


class Compared(NamedTuple):
    """This is one named value at one η, beside a better estimate of it."""

    eta: float
    name: str
    ours: Estimate
    better: Estimate


def keep_solutions(folder: Path) -> None:
    """Save what the eigensolvers find, so that only the fits are repeated after a change to their tuning."""

    def kept(function: Callable[..., Any]) -> Callable[..., Any]:
        """Return the function, changed so that it reads its result from the folder if it is there."""

        @wraps(function)
        def read_or_solve(*arguments: Any) -> Any:
            key = repr([getattr(value, "delta_max", value) for value in arguments])
            digest = hashlib.sha256(key.encode()).hexdigest()[:16]
            path = folder / f"{function.__name__}-{digest}.pickle"
            if not path.exists():
                built = [value.built() if isinstance(value, _Unbuilt) else value for value in arguments]
                path.write_bytes(pickle.dumps(function(*built)))
            return pickle.loads(path.read_bytes())

        return read_or_solve

    for owner, name in (
        (extrapolate, "climb"),
        (box, "box_spectra"),
        (absorber, "box_spectra"),
        (cutoff_series.CircleLevels, "solve"),
        (circle_phase, "_solved"),
    ):
        setattr(owner, name, kept(getattr(owner, name)))


class _Unbuilt(NamedTuple):
    """This stands for matrices, which a kept solution does not need."""

    delta_max: int
    is_for_box: bool = False

    def built(self) -> Any:
        """Return the matrices that this stands for."""
        matrices = reference_hamiltonian().truncate(self.delta_max)
        if self.is_for_box:
            return BoxMatrices(matrices, _soft_fermion().truncate(self.delta_max))
        return matrices


@cache
def reference_hamiltonian() -> Hamiltonian:
    """Return the Hamiltonian of the largest truncation, from which all others are cut."""
    return Hamiltonian.build(REFERENCE_DELTA_MAX)


@cache
def _soft_fermion() -> SoftFermion:
    return SoftFermion.build(Basis.build(REFERENCE_DELTA_MAX))


@cache
def _lightcone(eta: float, delta_max: int) -> LimitPoint:
    """Return the lightcone's levels, extrapolated from the truncations up to this one."""
    matrices: Any = _Unbuilt(delta_max)
    return LimitPoint.from_columns(extrapolate.converge(matrices, eta, magnetization(eta)).columns())


@cache
def _equal_time(eta: float, cutoff: int) -> LimitPoint:
    """Return the equal-time levels, extrapolated from the cutoffs up to this one."""
    return LimitPoint.from_columns(rest_frame_limit(eta, cutoff))


@cache
def _scattering(eta: float, delta_max: int) -> Scattering:
    """Return the results of the box, from the truncations up to this one."""
    matrices: Any = _Unbuilt(delta_max, is_for_box=True)
    return box.solve_box(matrices, eta)


@cache
def _absorbed(eta: float, delta_max: int) -> absorber.Absorbed:
    """Return the results of the absorber at this truncation."""
    matrices: Any = _Unbuilt(delta_max, is_for_box=True)
    return absorber.solve_absorber(matrices, eta)


def _levels(
    eta: float, ours: LimitPoint, better: LimitPoint, method: str | None = None
) -> Iterator[Compared]:
    """Yield each observable of the levels that both have. With a `method`, only our levels from it count."""
    for level in range(min(len(ours), len(better))):
        is_wanted = method is None or ours.methods[level] == method
        # A two-quark value is no reference.
        if is_wanted and better.methods[level] != "two_quark":
            for name in Observables._fields:
                yield Compared(eta, f"{name} {level + 1}", ours[name].at(level), better[name].at(level))


def lightcone(etas: Sequence[float], method: str = "lightcone") -> Iterator[Compared]:
    """Yield the extrapolated levels from Δmax = 28 to 48, beside those of a larger Δmax or of equal time."""
    for eta, delta_max in product(etas, range(28, 49, 4)):
        if eta > _EQUAL_TIME_ABOVE:
            better = _equal_time(eta, REFERENCE_CUTOFF)
        else:
            better = _lightcone(eta, REFERENCE_DELTA_MAX)
        yield from _levels(eta, _lightcone(eta, delta_max), better, method)


def two_quarks(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the levels that come from the two-quark equation, beside those of a larger Δmax."""
    return lightcone(etas, "two_quark")


@cache
def _magnetization_curve(delta_max: int) -> MagnetizationCurve:
    nodes = response_columns(reference_hamiltonian().truncate(delta_max))
    return MagnetizationCurve(nodes["g"], nodes["g_error"])


def vacuum(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield ⟨σ⟩ and the susceptibility from two truncations, beside those of the shipped table."""
    for eta, delta_max, name in product(etas, (36, 48), ("sigma_vev", "susceptibility")):
        curve = _magnetization_curve(delta_max)
        ours = LimitPoint.from_columns(curve([eta])._asdict())
        yield Compared(eta, name, ours[name].at(0), table.point(eta)[name].at(0))


def equal_time(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the equal-time levels and ⟨σ⟩, beside the shipped table below Tc and a larger cutoff above it."""
    for eta, cutoff in product(etas, (28, 32, 36)):
        ours = _equal_time(eta, cutoff)
        better = table.point(eta) if eta < 0 else _equal_time(eta, REFERENCE_CUTOFF)
        yield from _levels(eta, ours, better)
        yield Compared(eta, "sigma_vev", ours.sigma_vev.at(0), better.sigma_vev.at(0))


def shipped_table(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the shipped table's levels, beside those of a truncation or a cutoff that did not go into it."""
    for eta in etas:
        better = _equal_time(eta, 42) if eta > _EQUAL_TIME_ABOVE else _lightcone(eta, 58)
        yield from _levels(eta, table.point(eta), better)


def _poles(eta: float, ours: Sequence[Resonance], better: Sequence[Resonance]) -> Iterator[Compared]:
    """Yield the mass and the width of each resonance that both list, where ours has a bar."""
    references = {row.level: row for row in better}
    for row, name in product(ours, ("mass", "width")):
        estimate = Estimate.of(row, name)
        if row.level in references and estimate.error > 0:
            yield Compared(eta, f"{name} {row.level}", estimate, Estimate.of(references[row.level], name))


def _curves(ours: Scattering, better: Scattering) -> Iterator[Compared]:
    """Yield δ and the densities of Θ and σ of two results, at rapidities across the verified range."""
    rapidities = np.linspace(*ours.rapidity_range, 15)
    our_columns = ours.phase_columns(rapidities)
    better_columns = better.phase_columns(rapidities)
    for name in ("delta", "rho_theta", "rho_sigma"):
        our_curve = Estimate.of(our_columns, name)
        better_curve = Estimate.of(better_columns, name)
        for index, rapidity in enumerate(rapidities):
            yield Compared(ours.eta, f"{name} {rapidity:.2f}", our_curve.at(index), better_curve.at(index))


def resonances(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the masses and widths from the box, beside those of a larger Δmax."""
    for eta, delta_max in product(etas, _BOX_TRUNCATIONS):
        ours = _scattering(eta, delta_max)
        better = _scattering(eta, REFERENCE_DELTA_MAX)
        yield from _poles(eta, ours.resonances, better.resonances)


def phases_and_densities(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield δ and the densities from the box, beside those of a larger Δmax."""
    for eta, delta_max in product(etas, _BOX_TRUNCATIONS):
        yield from _curves(_scattering(eta, delta_max), _scattering(eta, REFERENCE_DELTA_MAX))


def absorbed_resonances(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the masses and widths from the absorber, beside those of a larger Δmax."""
    for eta, delta_max in product(etas, _BOX_TRUNCATIONS):
        ours = _absorbed(eta, delta_max)
        better = _absorbed(eta, REFERENCE_DELTA_MAX)
        yield from _poles(eta, ours.resonances, better.resonances)


def structure_factor(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield S at rest from the absorber, for each operator and two resolutions, beside a larger Δmax."""
    ratios = np.linspace(2, 3.25, 26)
    for eta, delta_max, operator, width in product(etas, _BOX_TRUNCATIONS, OPERATORS, (0.05, 0.1)):
        lightest = table.point(eta).mass.value[0]
        instrument = Instrument(np.zeros(1), lightest * ratios, width * lightest, "gaussian", operator)
        our_weights = spectral_weights(eta, _absorbed(eta, delta_max).continuum)
        better_weights = spectral_weights(eta, _absorbed(eta, REFERENCE_DELTA_MAX).continuum)
        ours = instrument.structure_factor(our_weights).at(0)
        better = instrument.structure_factor(better_weights).at(0)
        for index, ratio in enumerate(ratios):
            yield Compared(eta, f"S of {operator} {ratio:.2f}", ours.at(index), better.at(index))


def shipped_structure(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield S at rest from the shipped table, beside a fresh one from a larger Δmax or cutoff."""
    for eta in etas:
        if methods_at(eta).continuum is Method.ABSORBER:
            continuum = _absorbed(eta, REFERENCE_DELTA_MAX).continuum
        else:
            continuum = solve_circles(eta, 40).continuum
        both = [shipped_weights(eta), spectral_weights(eta, continuum)]
        lightest = both[0].lightest
        energies = np.arange(1.95 * lightest, min(weights.reach for weights in both), 0.037 * lightest)
        for operator, width in product(OPERATORS, (0.05, 0.1)):
            instrument = Instrument(np.zeros(1), energies, width * lightest, "gaussian", operator)
            ours, better = (instrument.structure_factor(weights).at(0) for weights in both)
            for index, energy in enumerate(energies):
                yield Compared(
                    eta, f"S of {operator} {energy / lightest:.2f}", ours.at(index), better.at(index)
                )


def circle_scans(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the results of the circles, beside those of the box where it holds, or of a larger cutoff."""
    for eta in etas:
        ours = solve_circles(eta)
        # The box is the better reference, since two cutoffs share the errors of their circles.
        if methods_at(eta).window is Method.BOX:
            better = _scattering(eta, REFERENCE_DELTA_MAX)
        else:
            better = solve_circles(eta, REFERENCE_CUTOFF)
        yield from _poles(eta, ours.resonances, better.resonances)
        yield from _curves(ours, better)


def circle_phases(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield δ from the single levels of two circles, beside that of the box."""
    for eta, volume in product(etas, (6.5, 7.5)):
        points = circle_phase.phase_points(eta, volume, 36)
        ours = Estimate.of(points, "delta")
        of_box = _scattering(eta, REFERENCE_DELTA_MAX)
        for index, rapidity in enumerate(points["rapidity"]):
            # The box refuses a rapidity outside its verified range.
            with suppress(IsingError):
                better = Estimate.of(of_box.phase_columns(rapidity), "delta")
                yield Compared(eta, "delta", ours.at(index), better.at(0))


def form_factors(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the form factors of the lowest three levels at two truncations, beside their limit.

    A larger Δmax shares most of the error. So the reference is extrapolated in 1/Δmax², in two ways.
    """
    s = np.array([-10, -2, -0.5])
    for eta, delta_max in product(etas, (26, 36)):
        state = reference_hamiltonian().truncate(delta_max).solve(eta, levels="stable")
        larger = [
            reference_hamiltonian().truncate(each).solve(eta, "matched", levels="stable")
            for each in (40, 44, 48)
        ]
        levels = range(1, min(state.stable.sum(), 3) + 1)
        for a, b in combinations_with_replacement(levels, 2):
            at_40, at_44, at_48 = [each.form_factor(a, b, s) for each in larger]
            from_far = at_48 + (at_48 - at_40) / ((48 / 40) ** 2 - 1)
            from_near = at_48 + (at_48 - at_44) / ((48 / 44) ** 2 - 1)
            ours = Estimate(state.form_factor(a, b, s), state.form_factor_error(a, b, s))
            better = Estimate(from_far, abs(from_far - from_near))
            for index in range(len(s)):
                yield Compared(eta, f"F_{a}{b}", ours.at(index), better.at(index))


def _integrable_deformations() -> list[tuple[int, int, int, int]]:
    """Return the labels (p, q, r, s) of each integrable deformation of the models M(p,q) with q up to 11."""
    models = {}
    for (p, q), (r, s) in product(combinations(range(2, 12), 2), ((1, 3), (2, 1), (1, 2))):
        with suppress(IsingError):
            # Two labels may name one primary.
            models[p, q, Deformation(p, q, r, s).weight] = p, q, r, s
    return list(models.values())


def minimal_models(orders: Sequence[float]) -> Iterator[Compared]:
    """Yield the lowest mass of each integrable deformation of M(p,q), beside the exact one.

    The values of q take the place of η.
    """
    for p, q, r, s in _integrable_deformations():
        if q not in orders:
            continue
        model = MinimalModel.build(p, q, r, s, 20)
        exact = lowest_level(p, q, r, s)
        assert exact is not None
        for delta_max in (16, 18, 20):
            # A spurious level may be refused.
            with suppress(IsingError):
                limit = LimitPoint.from_columns(model.truncate(delta_max).converged().columns())
                yield Compared(q, f"M({p},{q}) + ({r},{s})", limit.mass.at(0), Estimate(exact.mass, 0.0))
