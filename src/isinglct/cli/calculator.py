"""This module holds the commands that compute and print, which are all but `init` and `run`."""

import io
from argparse import Namespace
from collections.abc import Callable

import isinglct
from isinglct import limits
from isinglct.api.spectrum import highest_eta, tabulated
from isinglct.api.units import Couplings, checked_points
from isinglct.cli.destination import deliver
from isinglct.continuum.verified import DEFAULT_DELTA_MAX, checked_continuum_delta_max
from isinglct.display import Cells, error_cells, level_cells, text_table
from isinglct.errors import InputError
from isinglct.lightcone.regulator import DEFAULT_REGULATOR, check_regulator_fits, checked_regulator
from isinglct.lightcone.wanted_levels import checked_levels
from isinglct.minimal_models.kac import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.pipeline.spelling import number, points_in_order, whole_number
from isinglct.pipeline.tables import Rows, numbered, write_rows
from isinglct.progress import progress
from isinglct.vacuum.phase_name import phase_of

# For one point, it gives the title of its printout, and its rows.
Solver = Callable[[Couplings], tuple[str, Rows]]
Values = list[float] | None


def spectrum(options: Namespace) -> None:
    """Print the levels at each point, at one truncation or at Δmax = ∞."""
    # All input is checked before the matrices are built, which can take minutes.
    highest = highest_eta(options.delta_max) if options.converged else 0.0
    points = checked_points(*_couplings(options), highest)
    if options.converged:
        _report(options, points, _extrapolating_solver(options), lambda rows: error_cells(rows, "mass", "c"))
    else:
        _report(options, points, _truncated_solver(options, points), level_cells)


def resonances(options: Namespace) -> None:
    """Print the mass and the width of each resonance at each point."""
    # The other commands need none of what this imports.
    from isinglct.api.continuum import checked_continuum_points, resonance_rows

    points = checked_continuum_points(*_couplings(options))
    delta_max = _continuum_delta_max(options)

    def solve(point: Couplings) -> tuple[str, Rows]:
        return f"eta = {point.eta:g}, from delta_max <= {delta_max}", resonance_rows(point, delta_max)

    def cells(rows: Rows) -> Cells:
        return _plain_cells(rows, "level") | error_cells(rows, "mass", "width")

    _report(options, points, solve, cells)


def structure_factor(options: Namespace) -> None:
    """Print S(q, ω) at each point."""
    from isinglct.api.structure import checked_instrument, structure_rows

    points = checked_points(*_couplings(options), limits.LARGEST_ETA)
    delta_max = _continuum_delta_max(options) if options.delta_max else None
    momenta = _axis(options.q or ["0"])
    energies = _axis(options.omega)
    resolution = _number(options.resolution)
    velocity = _number(options.velocity)
    instrument = checked_instrument(
        momenta, energies, resolution, options.operator, options.shape, velocity, len(points), options.beyond
    )
    groups = dict(zip(points, structure_rows(points, instrument, delta_max), strict=True))

    def solve(point: Couplings) -> tuple[str, Rows]:
        rows = {name: value for name, value in groups[point].items() if value is not None}
        return f"S of {options.operator} at eta = {point.eta:g}", rows

    def cells(rows: Rows) -> Cells:
        return _plain_cells(rows, "q", "omega") | error_cells(rows, "s")

    _report(options, points, solve, cells)


def fit(options: Namespace) -> None:
    """Print the couplings that fit some peaks, and the peaks that they predict."""
    peaks = _numbers(options.peaks) or []
    result = isinglct.fit_masses(peaks, _numbers(options.errors), _numbers(options.levels))
    if not options.csv:
        print(result)
        return
    columns = {str(name): column.to_numpy() for name, column in result.peaks.items()}
    names = ("eta", "eta_error", "m", "m_error", "h", "h_error")
    couplings = {name: getattr(result, name) for name in names}
    _write(options.csv, [columns | couplings])


def minimal_model(options: Namespace) -> None:
    """Print the extrapolated masses of one deformed minimal model."""
    labels = {name: whole_number(getattr(options, name)) for name in ("p", "q", "r", "s", "delta_max")}
    limits.check_converged_fits(labels["delta_max"], SMALLEST_CONVERGED_DELTA_MAX)
    limit = isinglct.MinimalModel.build(**labels).converged()
    # The extrapolation uses the even truncations.
    labels["delta_max"] -= labels["delta_max"] % 2
    rows = {**labels, "level": numbered(limit.masses), **limit.columns()}
    if options.csv:
        _write(options.csv, [rows])
    else:
        print(text_table(limit.title, error_cells(rows, "mass", "c")))


def _extrapolating_solver(options: Namespace) -> Solver:
    if options.levels not in (None, "stable") or options.regulator not in (None, "matched"):
        fix = "drop --levels and --regulator"
        raise InputError(f"--converged gives the stable levels, and sets xi itself: {fix}")
    if options.delta_max is None:
        return lambda point: (f"eta = {point.eta:g}, from the table of the whole line", tabulated([point]))
    delta_max = limits.checked_delta_max(whole_number(options.delta_max))
    limits.check_converged_fits(delta_max)
    hamiltonian = isinglct.Hamiltonian.build(delta_max)

    def solve(point: Couplings) -> tuple[str, Rows]:
        title = f"eta = {point.eta:g}, extrapolated from delta_max <= {delta_max}"
        return title, point.converted(hamiltonian.converged(point.eta).columns())

    return solve


def _truncated_solver(options: Namespace, points: list[Couplings]) -> Solver:
    delta_max = limits.checked_delta_max(whole_number(options.delta_max or 36))
    regulator = checked_regulator(options.regulator or DEFAULT_REGULATOR)
    if any(point.eta for point in points):
        check_regulator_fits(regulator, delta_max)
    wanted = options.levels or "stable"
    levels = checked_levels(int(wanted) if wanted.isdecimal() else wanted, delta_max)
    hamiltonian = isinglct.Hamiltonian.build(delta_max)
    # The other commands need none of what this imports.
    from isinglct.observables.level_columns import SPECTRUM_COLUMNS

    def solve(point: Couplings) -> tuple[str, Rows]:
        state = hamiltonian.solve(point.eta, regulator, levels=levels)
        labels = {"delta_max": delta_max, "eta": point.eta, "regulator": regulator}
        columns = {name: values for name, values in state._columns().items() if name in SPECTRUM_COLUMNS}
        xi = f"xi = {state.xi:.6g} ({state.xi_source})" if point.eta else "no regulator"
        title = f"eta = {point.eta:g}, delta_max = {delta_max} ({len(hamiltonian)} states), {xi}"
        return title, point.converted({**labels, "level": numbered(state.masses), **columns})

    return solve


def _report(
    options: Namespace, points: list[Couplings], solve: Solver, cells: Callable[[Rows], Cells]
) -> None:
    """Solve each point, and print a table for each, or write all their rows to the --csv file."""
    if options.csv:
        _write(options.csv, [solve(point)[1] for point in progress(points, "solving")])
        return
    for index, point in enumerate(points):
        title, rows = solve(point)
        units = "units h = 1" if point.h is None else f"in the units of m = {point.m:g} and h = {point.h:g}"
        if index > 0:
            print()
        print(text_table(f"{title}, {phase_of(point.eta)}, {units}", cells(rows)))


def _write(name: str, groups: list[Rows]) -> None:
    text = io.StringIO(newline="")
    write_rows(text, " ".join(groups[0]), groups)
    deliver(name, text.getvalue())


def _plain_cells(rows: Rows, *names: str) -> Cells:
    return {name: [f"{value:g}" for value in rows[name]] for name in names}


def _continuum_delta_max(options: Namespace) -> int:
    return checked_continuum_delta_max(whole_number(options.delta_max or DEFAULT_DELTA_MAX))


def _couplings(options: Namespace) -> tuple[Values, Values, Values]:
    """Return the values of --eta, --m and --h in the order written, or None for a flag that was not given."""
    eta, m, h = (_grid(words) if words else None for words in (options.eta, options.m, options.h))
    return eta, m, h


def _axis(words: list[str]) -> list[float]:
    """Return the momenta or energies that some words give. The points of each range ascend."""
    return [point for word in words for point in sorted(_grid([word]))]


def _grid(words: list[str]) -> list[float]:
    for word in words:
        _refuse_a_comma(word)
    return points_in_order(words)


def _numbers(words: list[str] | None) -> Values:
    return [_number(word) for word in words] if words else None


def _number(word: str) -> float:
    _refuse_a_comma(word)
    return float(number(word))


def _refuse_a_comma(word: str) -> None:
    if "," in word:
        raise InputError(f"{word!r} has a comma: write a decimal point, and put spaces between values")
