"""The commands that compute and print: all but `init` and `run`."""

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
from isinglct.lightcone.wanted_levels import checked_levels
from isinglct.minimal_models.kac import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.pipeline.spelling import grid, number, whole_number
from isinglct.pipeline.tables import Rows, numbered, write_rows
from isinglct.progress import progress
from isinglct.vacuum.phase_name import phase_of

# For one point: the title of its printout, and its rows.
Solver = Callable[[Couplings], tuple[str, Rows]]


def spectrum(options: Namespace) -> None:
    # All input is checked before the matrices are built, which can take minutes.
    highest = highest_eta(options.delta_max) if options.converged else 0.0
    points = checked_points(*_couplings(options), highest)
    if options.converged:
        _report(options, points, _extrapolating(options), lambda rows: error_cells(rows, "mass", "c"))
    else:
        _report(options, points, _truncated(options, points), level_cells)


def resonances(options: Namespace) -> None:
    # The other commands need none of what this imports.
    from isinglct.api.continuum import checked_continuum_points, resonance_rows

    points, delta_max = checked_continuum_points(*_couplings(options)), _continuum_delta_max(options)

    def solve(point: Couplings) -> tuple[str, Rows]:
        return f"eta = {point.eta:g}, from delta_max <= {delta_max}", resonance_rows(point, delta_max)

    _report(options, points, solve, lambda rows: _plain(rows, "level") | error_cells(rows, "mass", "width"))


def structure_factor(options: Namespace) -> None:
    from isinglct.api.structure import checked_instrument, structure_rows

    points = checked_points(*_couplings(options), limits.LARGEST_ETA)
    delta_max = _continuum_delta_max(options)
    q, omega = ([value for word in words for value in _range(word)] for words in (options.q, options.omega))
    settings = _number(options.resolution), options.operator, options.shape, _number(options.velocity)
    groups = structure_rows(points, checked_instrument(q, omega, *settings, len(points)), delta_max)

    def solve(point: Couplings) -> tuple[str, Rows]:
        rows = {name: value for name, value in groups[points.index(point)].items() if value is not None}
        return f"S of {options.operator} at eta = {point.eta:g}", rows

    _report(options, points, solve, lambda rows: _plain(rows, "q", "omega") | error_cells(rows, "s"))


def _continuum_delta_max(options: Namespace) -> int:
    return checked_continuum_delta_max(whole_number(options.delta_max or DEFAULT_DELTA_MAX))


def _plain(rows: Rows, *names: str) -> Cells:
    return {name: [f"{value:g}" for value in rows[name]] for name in names}


def fit(options: Namespace) -> None:
    result = isinglct.fit_masses(
        _numbers(options.peaks) or [], *map(_numbers, (options.errors, options.levels))
    )
    if not options.csv:
        print(result)
        return
    names = (name + suffix for name in ("eta", "m", "h") for suffix in ("", "_error"))
    columns = {str(name): column.to_numpy() for name, column in result.peaks.items()}
    _write(options.csv, [columns | {name: getattr(result, name) for name in names}])


def _range(word: str) -> list[float]:
    if word.count(":") not in (0, 2):
        raise InputError(f"cannot read {word!r}: write a number, or START:STOP:STEP")
    if ":" not in word:
        return [_number(word)]
    return sorted(grid(dict(zip(("start", "stop", "step"), word.split(":"), strict=True))))


def _couplings(options: Namespace) -> tuple[list[float] | None, list[float] | None, list[float] | None]:
    return _numbers(options.eta), _numbers(options.m), _numbers(options.h)


def _numbers(words: list[str] | None) -> list[float] | None:
    return list(map(_number, words)) if words else None


def _report(
    options: Namespace, points: list[Couplings], solve: Solver, cells: Callable[[Rows], Cells]
) -> None:
    if options.csv:
        _write(options.csv, [solve(point)[1] for point in progress(points, "solving")])
        return
    for index, point in enumerate(points):
        title, rows = solve(point)
        units = "units h = 1" if point.h is None else f"in the units of m = {point.m:g} and h = {point.h:g}"
        print("\n" * (index > 0) + text_table(f"{title}, {phase_of(point.eta)}, {units}", cells(rows)))


def _number(word: str) -> float:
    if "," in word:
        raise InputError(f"{word!r} has a comma: write a decimal point, and put spaces between values")
    return float(number(word))


def _extrapolating(options: Namespace) -> Solver:
    if options.levels not in (None, "stable") or options.regulator not in (None, "matched"):
        fix = "drop --levels and --regulator"
        raise InputError(f"--converged gives the stable levels, and sets xi itself: {fix}")
    if options.delta_max is None:
        return lambda point: (f"eta = {point.eta:g}, from the table of the whole line", tabulated([point]))
    limits.check_converged_fits(delta_max := limits.checked_delta_max(whole_number(options.delta_max)))
    limit = isinglct.Hamiltonian.build(delta_max).converged
    source = f"extrapolated from delta_max <= {delta_max}"
    return lambda point: (f"eta = {point.eta:g}, {source}", point.converted(limit(point.eta).columns()))


def _truncated(options: Namespace, points: list[Couplings]) -> Solver:
    delta_max = limits.checked_delta_max(whole_number(options.delta_max or 36))
    regulator, word = limits.checked_regulator(options.regulator or "goldilocks"), options.levels or "stable"
    if any(point.eta for point in points):
        limits.check_regulator_fits(regulator, delta_max)
    levels = checked_levels(int(word) if word.isdecimal() else word, delta_max)
    hamiltonian = isinglct.Hamiltonian.build(delta_max)

    def solve(point: Couplings) -> tuple[str, Rows]:
        state = hamiltonian.solve(point.eta, regulator, levels=levels)
        labels = {"delta_max": delta_max, "eta": point.eta, "regulator": regulator}
        columns = {"mass": state.masses, "c": state.c, "stable": state.stable, "caveat": state.caveats}
        xi = f"xi = {state.xi:.6g} ({state.xi_source})" if point.eta else "no regulator"
        title = f"eta = {point.eta:g}, delta_max = {delta_max} ({len(hamiltonian)} states), {xi}"
        return title, point.converted({**labels, "level": numbered(state.masses), **columns})

    return solve


def minimal_model(options: Namespace) -> None:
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


def _write(name: str, groups: list[Rows]) -> None:
    text = io.StringIO(newline="")
    write_rows(text, " ".join(groups[0]), groups)
    deliver(name, text.getvalue())
