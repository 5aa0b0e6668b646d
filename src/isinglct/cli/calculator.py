"""The commands that compute and print: all but `init` and `run`."""

import io
from argparse import Namespace
from collections.abc import Callable

import isinglct
from isinglct import limits
from isinglct.api.spectrum import highest_eta, tabulated
from isinglct.api.units import Couplings, checked_points
from isinglct.cli.destination import check_destination, deliver
from isinglct.continuum.verified import DEFAULT_DELTA_MAX, checked_continuum_delta_max
from isinglct.display import Cells, error_cells, level_cells, text_table
from isinglct.errors import InputError
from isinglct.lightcone.wanted_levels import checked_levels
from isinglct.minimal_models.kac import check_converges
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
    check_destination(options.csv)
    if options.converged:
        _report(options, points, _extrapolating(options), lambda rows: error_cells(rows, "mass", "c"))
    else:
        _report(options, points, _truncated(options, points), level_cells)


def resonances(options: Namespace) -> None:
    # The other commands need none of what this imports.
    from isinglct.api.continuum import checked_continuum_points, resonance_rows

    points = checked_continuum_points(*_couplings(options))
    delta_max = checked_continuum_delta_max(whole_number(options.delta_max or DEFAULT_DELTA_MAX))
    check_destination(options.csv)
    _report(
        options,
        points,
        lambda point: (
            f"eta = {point.eta:g}, from delta_max <= {delta_max}",
            resonance_rows(point, delta_max),
        ),
        lambda rows: {"level": list(map(str, rows["level"]))} | error_cells(rows, "mass", "width"),
    )


def structure_factor(options: Namespace) -> None:
    from isinglct.api.structure import checked_instrument, structure_rows

    points = checked_points(*_couplings(options), limits.LARGEST_ETA)
    delta_max = checked_continuum_delta_max(whole_number(options.delta_max or DEFAULT_DELTA_MAX))
    q, omega = ([value for word in words for value in _range(word)] for words in (options.q, options.omega))
    resolution, velocity = _number(options.resolution), _number(options.velocity)
    instrument = checked_instrument(
        q, omega, resolution, options.operator, options.shape, velocity, len(points)
    )
    check_destination(options.csv)
    groups = structure_rows(points, instrument, delta_max)
    named: list[Rows] = [
        {name: value for name, value in rows.items() if value is not None} for rows in groups
    ]
    _report(
        options,
        points,
        lambda point: (f"S of {options.operator} at eta = {point.eta:g}", named[points.index(point)]),
        lambda rows: (
            {name: [f"{value:g}" for value in rows[name]] for name in ("q", "omega")} | error_cells(rows, "s")
        ),
    )


def fit(options: Namespace) -> None:
    check_destination(options.csv)
    given = (options.peaks, options.errors, options.levels)
    result = isinglct.fit_masses(*(words and list(map(_number, words)) for words in given))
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
    eta, m, h = (
        [_number(word) for word in words] if words else None for words in (options.eta, options.m, options.h)
    )
    return eta, m, h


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
        raise InputError(
            f"{word!r} has a comma: write a decimal point, and put spaces between several values"
        )
    return float(number(word))


def _extrapolating(options: Namespace) -> Solver:
    if options.levels not in (None, "stable") or options.regulator not in (None, "matched"):
        raise InputError(
            "--converged gives the stable levels, and sets xi itself: drop --levels and --regulator"
        )
    if options.delta_max is None:
        return lambda point: (f"eta = {point.eta:g}, from the table of the whole line", tabulated([point]))
    limits.check_converged_fits(delta_max := limits.checked_delta_max(whole_number(options.delta_max)))
    hamiltonian = isinglct.Hamiltonian.build(delta_max)
    return lambda point: (
        f"eta = {point.eta:g}, extrapolated from delta_max <= {delta_max}",
        point.converted(hamiltonian.converged(point.eta).columns()),
    )


def _truncated(options: Namespace, points: list[Couplings]) -> Solver:
    delta_max = limits.checked_delta_max(whole_number(options.delta_max or 36))
    regulator, word = limits.checked_regulator(options.regulator or "goldilocks"), options.levels or "stable"
    if any(point.eta for point in points):
        limits.check_regulator_fits(regulator, delta_max)
    levels = checked_levels(int(word) if word.isdecimal() else word, delta_max)
    hamiltonian = isinglct.Hamiltonian.build(delta_max)

    def solve(point: Couplings) -> tuple[str, Rows]:
        state = hamiltonian.solve(point.eta, regulator, levels=levels)
        labels = {
            "delta_max": delta_max,
            "eta": point.eta,
            "regulator": regulator,
            "level": numbered(state.masses),
        }
        rows = {**labels, "mass": state.masses, "c": state.c, "stable": state.stable, "caveat": state.caveats}
        xi = f"xi = {state.xi:.6g} ({state.xi_source})" if point.eta else "no regulator"
        return (
            f"eta = {point.eta:g}, delta_max = {delta_max} ({len(hamiltonian)} states), {xi}",
            point.converted(rows),
        )

    return solve


def minimal_model(options: Namespace) -> None:
    labels = {name: whole_number(getattr(options, name)) for name in ("p", "q", "r", "s", "delta_max")}
    check_converges(labels["delta_max"])
    check_destination(options.csv)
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
