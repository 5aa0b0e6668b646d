"""The `isinglct` command."""

import argparse
import logging
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import isinglct
from isinglct import limits
from isinglct.errors import InputError, IsingError
from isinglct.lightcone.levels import checked_levels
from isinglct.pipeline.config_file import CONFIG, DEFAULTS, EXTRA_FILES_VARIABLE, with_nested_keys
from isinglct.pipeline.spelling import number, whole_number


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        if arguments and arguments[0] == "run":
            _run(arguments[1:])
        options = _parser().parse_args(arguments)
        options.command(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (IsingError, OSError) as error:
        print(f"isinglct: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="isinglct", description="Ising field theory below Tc.")
    parser.add_argument("--version", action="version", version=isinglct.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    spectrum = commands.add_parser("spectrum", help="print the masses and c_i at one eta")
    # Otherwise argparse takes -1e-3 for a flag.
    spectrum._negative_number_matcher = re.compile(r"-(\d|\.\d|inf|nan)")
    spectrum.add_argument("--eta", required=True, help="m/h^(8/15): zero or negative")
    spectrum.add_argument("--delta-max", help="the truncation (default: 36, or 48 with --converged)")
    spectrum.add_argument("--regulator", help="goldilocks (default) or matched")
    spectrum.add_argument("--levels", help="stable (default), all, or a count")
    spectrum.add_argument(
        "--converged", action="store_true", help="extrapolate in delta_max, with error bars"
    )
    spectrum.set_defaults(command=_spectrum)

    commands.add_parser("init", help="write a commented config.yaml here").set_defaults(command=_init)
    commands.add_parser("run", help="run the workflow here; takes Snakemake's arguments, such as --cores 8")
    return parser


def _spectrum(options: argparse.Namespace) -> None:
    # All input is checked before the matrices are built, which can take minutes.
    eta = limits.checked_eta(float(number(options.eta)))
    delta_max = limits.checked_delta_max(whole_number(options.delta_max or (48 if options.converged else 36)))
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    if options.converged:
        if options.levels not in (None, "stable") or options.regulator not in (None, "matched"):
            raise InputError(
                "--converged gives the stable levels with the matched regulator: drop the other flag"
            )
        limits.check_converged_fits(delta_max)
        _print_converged(eta, delta_max)
    else:
        regulator = limits.checked_regulator(options.regulator or "goldilocks")
        if eta != 0:
            limits.check_regulator_fits(regulator, delta_max)
        levels = options.levels or "stable"
        _print_spectrum(
            eta, delta_max, regulator, checked_levels(int(levels) if levels.isdigit() else levels, delta_max)
        )


def _print_spectrum(eta: float, delta_max: int, regulator: str, levels: str | int) -> None:
    hamiltonian = isinglct.Hamiltonian.build(delta_max)
    with warnings.catch_warnings(record=True) as caught:
        state = hamiltonian.solve(eta, regulator, levels=levels)
    xi = f"xi = {state.xi:.6g} ({state.xi_source})" if eta else "no regulator"
    print(f"eta = {eta:g}, delta_max = {delta_max} ({len(hamiltonian)} states), {xi}, units h = 1")
    print(f"{'level':>5} {'mass':>14} {'mass/m1':>12} {'c':>12}  stable")
    for level, (mass, c, stable) in enumerate(zip(state.masses, state.c, state.stable, strict=True), 1):
        print(f"{level:5} {mass:14.7f} {mass / state.masses[0]:12.7f} {c:12.8f}  {'yes' if stable else 'no'}")
    for warning in caught:
        print(f"warning: {warning.message}", file=sys.stderr)


def _print_converged(eta: float, delta_max: int) -> None:
    limit = isinglct.Hamiltonian.build(delta_max).converged(eta)
    print(f"eta = {eta:g}, extrapolated from delta_max <= {delta_max}, units h = 1")
    print(f"{'level':>5} {'mass':>16} {'mass_error':>10} {'c':>13} {'c_error':>8}  flag")
    rows = zip(limit.masses, limit.mass_errors, limit.c, limit.c_errors, limit.flags, strict=True)
    for level, (mass, mass_error, c, c_error, flag) in enumerate(rows, 1):
        mass_cells = f"{_rounded(mass, mass_error):>16} {mass_error:10.1e}"
        print(f"{level:5} {mass_cells} {_rounded(c, c_error):>13} {c_error:8.1e}  {flag}")


def _rounded(value: float, error: float) -> str:
    """The value down to the second digit of its error."""
    exponent = int(f"{error:.1e}".partition("e")[2] or 0)
    return f"{value:.{max(0, 1 - exponent)}f}"


def _init(_: argparse.Namespace) -> None:
    if CONFIG.exists():
        raise InputError(f"{CONFIG} exists already and was left as it is: remove it first to get a fresh one")
    CONFIG.write_bytes(DEFAULTS.read_bytes())
    print(f"Wrote {CONFIG}. Edit it, then: isinglct run --cores 8")


def _run(arguments: Sequence[str]) -> NoReturn:
    home = Path(isinglct.snakefile()).parent
    parser = argparse.ArgumentParser(prog="isinglct run", add_help=False, allow_abbrev=False)
    # Snakemake itself would read these files as UTF-8 only.
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, action="extend", default=[])
    parser.add_argument("--profile", action="append", default=[])
    ours, others = parser.parse_known_args(with_nested_keys(arguments))
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(home / "Snakefile")]
    for profile in ours.profile:
        packaged = home / "profiles" / Path(profile).name
        command += [
            "--profile",
            str(packaged) if packaged.is_dir() and not Path(profile).exists() else profile,
        ]
    files = os.pathsep.join(str(path.absolute()) for path in ours.configfile)
    # Snakemake takes this process's place, and with it the signals and the exit code.
    os.execve(sys.executable, [*command, *others], {**os.environ, EXTRA_FILES_VARIABLE: files})
