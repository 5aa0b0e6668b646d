"""The `isinglct` command."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from platformdirs import site_config_path, user_config_path

import isinglct
from isinglct import calculator
from isinglct.errors import InputError, IsingError, shorten_accuracy_warnings
from isinglct.pipeline.config_file import CONFIG, DEFAULTS, EXTRA_FILES_VARIABLE, with_nested_keys


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    shorten_accuracy_warnings()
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
    parser = argparse.ArgumentParser(
        prog="isinglct", description="The 2d Ising field theory.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=isinglct.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    csv: dict[str, Any] = {
        "metavar": "FILE",
        "help": "write a CSV table to this file, or with - to the terminal",
    }
    spectrum = command("spectrum", "print the masses and c_i at some eta, or at some m and h")
    # Otherwise argparse takes -1e-3 for a flag.
    spectrum._negative_number_matcher = re.compile(r"-(\d|\.\d|inf|nan)")
    for name, meaning in {
        "eta": "m/h^(8/15), negative below Tc; positive values up to 1 need --converged",
        "m": "the fermion mass, in your own unit of mass",
        "h": "the magnetic field, in that unit to the power 15/8",
    }.items():
        spectrum.add_argument(f"--{name}", nargs="+", action="extend", help=meaning)
    spectrum.add_argument("--delta-max", help="the truncation (default: 36, or 48 with --converged)")
    spectrum.add_argument("--regulator", help="goldilocks (default) or matched")
    spectrum.add_argument("--levels", help="stable (default), all, or a count")
    spectrum.add_argument(
        "--converged", action="store_true", help="extrapolate in delta_max, with error bars"
    )
    spectrum.add_argument("--csv", **csv)
    spectrum.set_defaults(command=calculator.spectrum)

    model = command("minimal-model", "print the extrapolated masses of M(p,q), deformed by the primary (r,s)")
    for label in "pqrs":
        model.add_argument(f"--{label}", required=True)
    model.add_argument("--delta-max", default="28", help="the largest truncation (default: 28)")
    model.add_argument("--csv", **csv)
    model.set_defaults(command=calculator.minimal_model)

    command("init", "write a commented config.yaml here").set_defaults(command=_init)
    command("run", "run the workflow here; takes Snakemake's arguments, such as --cores 8")
    return parser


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
        command += ["--profile", _profile(profile, home)]
    files = os.pathsep.join(str(path.absolute()) for path in ours.configfile)
    # Snakemake takes this process's place, and with it the signals and the exit code.
    os.execve(sys.executable, [*command, *others], {**os.environ, EXTRA_FILES_VARIABLE: files})


def _profile(name: str, home: Path) -> str:
    """The user's own, wherever Snakemake looks for one, or else ours under a name that the manual gives."""
    folders = (Path(), user_config_path("snakemake", "snakemake"), site_config_path("snakemake", "snakemake"))
    if any((folder / name).exists() for folder in folders):
        return name
    ours = {path.name: path for path in (home / "profiles").iterdir()}
    if Path(name).parent.as_posix() in (".", "profiles", "workflow/profiles") and Path(name).name in ours:
        return str(ours[Path(name).name])
    raise InputError(f"there is no profile {name}: name a folder that exists, or {' or '.join(sorted(ours))}")
