"""For each method, its values beside better ones, on two sets of η. bars.py turns them into a table."""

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
from isinglct.continuum import absorber, analysis
from isinglct.continuum.broadening import Instrument
from isinglct.continuum.circle_scan import scan_circles
from isinglct.continuum.poles import Resonance
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.continuum.verified import HIGHEST_BOX_ETA
from isinglct.continuum.weights import created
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

REFERENCE_DELTA_MAX, REFERENCE_CUTOFF = 60, 44


class Compared(NamedTuple):
    eta: float
    name: str
    ours: Estimate
    better: Estimate


def keep_solutions(folder: Path) -> None:
    """Save what the eigensolvers find, so that only the fits are repeated after a change to their tuning."""

    def kept(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def read_or_solve(*arguments: Any) -> Any:
            key = repr([getattr(value, "delta_max", value) for value in arguments])
            path = folder / f"{function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:16]}.pickle"
            if not path.exists():
                built = (value.built() if isinstance(value, _Unbuilt) else value for value in arguments)
                path.write_bytes(pickle.dumps(function(*built)))
            return pickle.loads(path.read_bytes())

        return read_or_solve

    for owner, name in (
        (extrapolate, "climb"),
        (analysis, "box_spectra"),
        (absorber, "box_spectra"),
        (cutoff_series.CircleLevels, "solve"),
        (circle_phase, "_solved"),
    ):
        setattr(owner, name, kept(getattr(owner, name)))


class _Unbuilt(NamedTuple):
    """Stands for matrices, which a kept solution does not need."""

    delta_max: int
    is_soft: bool = False

    def built(self) -> Any:
        return (_soft_fermion() if self.is_soft else _hamiltonian()).truncate(self.delta_max)


@cache
def _hamiltonian() -> Hamiltonian:
    return Hamiltonian.build(REFERENCE_DELTA_MAX)


@cache
def _soft_fermion() -> SoftFermion:
    return SoftFermion.build(Basis.build(REFERENCE_DELTA_MAX))


@cache
def _lightcone(eta: float, delta_max: int) -> LimitPoint:
    matrices: Any = _Unbuilt(delta_max)
    return LimitPoint.from_columns(extrapolate.converge(matrices, eta, magnetization(eta)).columns())


@cache
def _equal_time(eta: float, cutoff: int) -> LimitPoint:
    return LimitPoint.from_columns(rest_frame_limit(eta, cutoff))


@cache
def _scattering(eta: float, delta_max: int) -> Scattering:
    return analysis.scattering_at(*_both(delta_max), eta)


@cache
def _absorbed(eta: float, delta_max: int) -> absorber.Absorbed:
    return absorber.absorb(*_both(delta_max), eta)


def _both(delta_max: int) -> tuple[Any, Any]:
    return _Unbuilt(delta_max), _Unbuilt(delta_max, is_soft=True)


def _levels(
    eta: float, ours: LimitPoint, better: LimitPoint, method: str | None = None
) -> Iterator[Compared]:
    """Of one method, or of any. A two-quark value is no reference."""
    for level, name in product(range(min(len(ours), len(better))), Observables._fields):
        if method in (None, ours.methods[level]) and better.methods[level] != "two_quark":
            yield Compared(eta, f"{name} {level + 1}", ours[name].at(level), better[name].at(level))


def lightcone(etas: Sequence[float], method: str = "lightcone") -> Iterator[Compared]:
    """Above Tc all truncations share an error, which only equal time can show."""
    for eta, size in product(etas, range(28, 49, 4)):
        better = _equal_time(eta, REFERENCE_CUTOFF) if eta > 0.4 else _lightcone(eta, REFERENCE_DELTA_MAX)
        yield from _levels(eta, _lightcone(eta, size), better, method)


def two_quarks(etas: Sequence[float]) -> Iterator[Compared]:
    return lightcone(etas, "two_quark")


@cache
def _curve(delta_max: int) -> MagnetizationCurve:
    nodes = response_columns(_hamiltonian().truncate(delta_max))
    return MagnetizationCurve(nodes["g"], nodes["g_error"])


def vacuum(etas: Sequence[float]) -> Iterator[Compared]:
    for eta, size, name in product(etas, (36, 48), ("sigma_vev", "susceptibility")):
        ours = LimitPoint.from_columns(_curve(size)([eta])._asdict())
        yield Compared(eta, name, ours[name].at(0), table.point(eta)[name].at(0))


def equal_time(etas: Sequence[float]) -> Iterator[Compared]:
    for eta, cutoff in product(etas, (28, 32, 36)):
        ours, better = (
            _equal_time(eta, cutoff),
            table.point(eta) if eta < 0 else _equal_time(eta, REFERENCE_CUTOFF),
        )
        yield from _levels(eta, ours, better)
        yield Compared(eta, "sigma_vev", ours.sigma_vev.at(0), better.sigma_vev.at(0))


def shipped_table(etas: Sequence[float]) -> Iterator[Compared]:
    """None of these truncations and cutoffs is one of the table's."""
    for eta in etas:
        yield from _levels(eta, table.point(eta), _equal_time(eta, 42) if eta > 0.4 else _lightcone(eta, 58))


def _poles(eta: float, ours: Sequence[Resonance], better: Sequence[Resonance]) -> Iterator[Compared]:
    references = {row.level: row for row in better}
    for row, name in product(ours, ("mass", "width")):
        if (other := references.get(row.level)) and getattr(row, f"{name}_error") > 0:
            pair = (Estimate(getattr(each, name), getattr(each, f"{name}_error")) for each in (row, other))
            yield Compared(eta, f"{name} {row.level}", *pair)


def _curves(ours: Scattering, better: Scattering) -> Iterator[Compared]:
    rapidities = np.linspace(*ours.rapidity_range, 15)
    both = [each.phase_columns(rapidities) for each in (ours, better)]
    for name, index in product(("delta", "rho_theta", "rho_sigma"), range(len(rapidities))):
        pair = (Estimate(each[name], each[f"{name}_error"]).at(index) for each in both)
        yield Compared(ours.eta, f"{name} {rapidities[index]:.2f}", *pair)


def resonances(etas: Sequence[float]) -> Iterator[Compared]:
    for eta, size in product(etas, (44, 48)):
        yield from _poles(eta, *(_scattering(eta, each).resonances for each in (size, REFERENCE_DELTA_MAX)))


def phases_and_densities(etas: Sequence[float]) -> Iterator[Compared]:
    for eta, size in product(etas, (44, 48)):
        yield from _curves(_scattering(eta, size), _scattering(eta, REFERENCE_DELTA_MAX))


def absorbed_resonances(etas: Sequence[float]) -> Iterator[Compared]:
    for eta, size in product(etas, (44, 48)):
        yield from _poles(eta, *(_absorbed(eta, each).resonances for each in (size, REFERENCE_DELTA_MAX)))


def structure_factor(etas: Sequence[float]) -> Iterator[Compared]:
    for eta, size, operator, width in product(etas, (44, 48), OPERATORS, (0.05, 0.1)):
        lightest, ratios = table.point(eta).mass.value[0], np.linspace(2, 3.25, 26)
        instrument = Instrument(np.zeros(1), lightest * ratios, width * lightest, "gaussian", operator)
        both = [
            instrument.seeing(created(eta, _absorbed(eta, each).continuum))
            for each in (size, REFERENCE_DELTA_MAX)
        ]
        for index, ratio in enumerate(ratios):
            yield Compared(eta, f"S of {operator} {ratio:.2f}", *(each.at((0, index)) for each in both))


def circle_scans(etas: Sequence[float]) -> Iterator[Compared]:
    """Against the box where that holds, since two cutoffs share the errors of their circles."""
    for eta in etas:
        ours, has_box = scan_circles(eta), eta <= HIGHEST_BOX_ETA
        better = _scattering(eta, REFERENCE_DELTA_MAX) if has_box else scan_circles(eta, REFERENCE_CUTOFF)
        yield from _poles(eta, ours.resonances, better.resonances)
        yield from _curves(ours, better)


def circle_phases(etas: Sequence[float]) -> Iterator[Compared]:
    for eta, volume in product(etas, (6.5, 7.5)):
        points, better = circle_phase.phase_points(eta, volume, 36), _scattering(eta, REFERENCE_DELTA_MAX)
        for theta, *ours in zip(points["rapidity"], points["delta"], points["delta_error"], strict=True):
            with suppress(IsingError):
                columns = better.phase_columns(theta)
                yield Compared(
                    eta, "delta", Estimate(*ours), Estimate(columns["delta"], columns["delta_error"]).at(0)
                )


def form_factors(etas: Sequence[float]) -> Iterator[Compared]:
    """A larger Δmax shares most of the error. So the reference is extrapolated in 1/Δmax², in two ways."""
    s, sizes = np.array([-10, -2, -0.5]), (40, 44, 48)
    for eta, size in product(etas, (26, 36)):
        ours = _hamiltonian().truncate(size).solve(eta, levels="stable")
        larger = [_hamiltonian().truncate(each).solve(eta, "matched", levels="stable") for each in sizes]
        for a, b in combinations_with_replacement(range(1, min(ours.stable.sum(), 3) + 1), 2):
            values = [state.form_factor(a, b, s) for state in larger]
            far, near = (values[2] + (values[2] - values[n]) / ((48 / sizes[n]) ** 2 - 1) for n in (0, 1))
            both = (
                Estimate(ours.form_factor(a, b, s), ours.form_factor_error(a, b, s)),
                Estimate(far, abs(far - near)),
            )
            yield from (Compared(eta, f"F_{a}{b}", *(each.at(n) for each in both)) for n in range(len(s)))


def minimal_models(orders: Sequence[float]) -> Iterator[Compared]:
    """The lowest level of each integrable deformation of M(p,q). The values of q take the place of η."""
    models = {}
    for (p, q), (r, s) in product(combinations(range(2, 12), 2), ((1, 3), (2, 1), (1, 2))):
        with suppress(IsingError):
            # Two labels may name one primary.
            models[p, q, Deformation(p, q, r, s).weight] = p, q, r, s
    for p, q, r, s in (labels for labels in models.values() if labels[1] in orders):
        model, exact = MinimalModel.build(p, q, r, s, 20), lowest_level(p, q, r, s)
        assert exact is not None
        for size in (16, 18, 20):
            # A spurious level may be refused.
            with suppress(IsingError):
                limit = LimitPoint.from_columns(model.truncate(size).converged().columns())
                yield Compared(q, f"M({p},{q}) + ({r},{s})", limit.mass.at(0), Estimate(exact.mass, 0.0))
