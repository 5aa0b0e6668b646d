"""This module defines the commands and their flags, and turns an error into one line and an exit code."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Sequence
from typing import Any

import isinglct
from isinglct.cli import calculator, launcher
from isinglct.cli.destination import check_destination
from isinglct.errors import InputError, IsingError, describe, shorten_accuracy_warnings
from isinglct.lightcone.regulator import DEFAULT_REGULATOR, REGULATORS
from isinglct.pipeline.spelling import word

_CSV = "write a CSV table to this file, or with - to the terminal"
_GRID = "numbers, or ranges START:STOP:STEP"
_CONTINUUM_DELTA_MAX = "the largest truncation, from 44 to 60 (default: 48)"
# A flag that takes several values collects them, however often it is given.
_SEVERAL: dict[str, Any] = {"nargs": "+", "action": "extend"}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the `isinglct` command, and return its exit code."""
    arguments = sys.argv[1:] if arguments is None else arguments
    shorten_accuracy_warnings()
    try:
        _refuse_empty_values(arguments)
        if arguments and arguments[0] == "run":
            launcher.run(arguments[1:])
        options = _parser().parse_args(arguments)
        check_destination(getattr(options, "csv", None))
        options.command(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (IsingError, OSError, MemoryError) as error:
        message = error if isinstance(error, IsingError) else describe(error)
        print(f"isinglct: {message}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _refuse_empty_values(arguments: Sequence[str]) -> None:
    """Refuse the empty value that an unset variable of the shell gives. A default must not take its place."""
    flag = "an argument"
    for argument in arguments:
        if argument.startswith("--"):
            flag = argument.partition("=")[0]
        if argument.strip() in ("", f"{flag}="):
            raise InputError(f"{flag} has an empty value: give one, or leave it out")


class _OneValue(argparse.Action):
    """It stores a flag's one value, and says so if that replaces an earlier one."""

    def __call__(self, parser: Any, options: argparse.Namespace, value: Any, flag: str | None = None) -> None:
        given = vars(options).setdefault("given", {})
        if given.get(self.dest, value) != value:
            print(f"warning: {flag} takes one value, so {value} replaces {given[self.dest]}", file=sys.stderr)
        given[self.dest] = value
        setattr(options, self.dest, value)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("isinglct", description="The 2d Ising field theory.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=isinglct.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.register("action", None, _OneValue)
        # Otherwise argparse takes -1e-3 or -5:0:1 for a flag.
        added._negative_number_matcher = re.compile(r"-(\d|\.\d|inf|nan)")
        return added

    def calculation(run: Callable[[argparse.Namespace], None], summary: str) -> argparse.ArgumentParser:
        """Add a command that is named for its function, and prints a table."""
        added = command(run.__name__.replace("_", "-"), summary)
        added.add_argument("--csv", metavar="FILE", help=_CSV)
        added.set_defaults(command=run)
        return added

    _spectrum_flags(calculation(calculator.spectrum, "print the masses and c_i at some eta, or some m and h"))
    _resonance_flags(calculation(calculator.resonances, "print the resonances' masses and widths, with bars"))
    _structure_flags(calculation(calculator.structure_factor, "print S(q, omega) as an instrument sees it"))
    _fit_flags(calculation(calculator.fit, "find eta, m and h from measured peaks, and say which is which"))
    _model_flags(calculation(calculator.minimal_model, "print the masses of M(p,q), deformed by (r,s)"))
    init = command("init", "write a commented config.yaml here")
    init.add_argument("--quick", action="store_true", help="a small one, for `isinglct run paper` in seconds")
    init.set_defaults(command=launcher.init)
    command("run", "run the workflow here; takes Snakemake's arguments, such as --cores 8")
    return parser


def _coupling_flags(command: argparse.ArgumentParser, range_of_eta: str) -> None:
    command.add_argument("--eta", **_SEVERAL, help=f"m/h^(8/15), {range_of_eta}: {_GRID}")
    command.add_argument("--m", **_SEVERAL, help=f"the fermion mass, in your own unit of mass: {_GRID}")
    command.add_argument("--h", **_SEVERAL, help=f"the magnetic field, in that unit to the 15/8: {_GRID}")


def _spectrum_flags(command: argparse.ArgumentParser) -> None:
    _coupling_flags(command, "negative below Tc; positive values need --converged")
    command.add_argument(
        "--delta-max", help="the truncation (default: 36); with --converged, compute afresh up to it"
    )
    regulators = "; ".join(f"{name}: {regulator.description}" for name, regulator in REGULATORS.items())
    command.add_argument("--regulator", type=word, help=f"{regulators} (default: {DEFAULT_REGULATOR})")
    command.add_argument("--levels", type=word, help="stable (default), all, or a count")
    command.add_argument(
        "--converged", action="store_true", help="give the values at delta_max = infinity, with error bars"
    )


def _resonance_flags(command: argparse.ArgumentParser) -> None:
    _coupling_flags(command, "from -3 upwards")
    command.add_argument("--delta-max", help=_CONTINUUM_DELTA_MAX)


def _structure_flags(command: argparse.ArgumentParser) -> None:
    _coupling_flags(command, "on either side of Tc")
    command.add_argument("--q", **_SEVERAL, help=f"the momenta (default: 0): {_GRID}")
    command.add_argument("--omega", **_SEVERAL, required=True, help=f"the energies: {_GRID}")
    command.add_argument("--resolution", required=True, help="its full width at half height, in omega")
    command.add_argument("--shape", type=word, default="gaussian", help="gaussian (default) or lorentzian")
    command.add_argument("--operator", type=word, default="sigma", help="sigma (default), epsilon or theta")
    command.add_argument("--velocity", default="1", help="in the unit of omega over that of q (default: 1)")
    command.add_argument(
        "--beyond", type=word, default="nan", help="beyond our reach: nan (default) or estimate"
    )
    command.add_argument("--delta-max", help="compute afresh at this truncation, from 44 to 60")


def _fit_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("peaks", **_SEVERAL, help="their energies at zero momentum, in any one unit")
    command.add_argument("--errors", **_SEVERAL, help="their standard errors, or one for all")
    command.add_argument(
        "--levels", **_SEVERAL, help="the level of each, from 1, or 0 to leave it out (default: worked out)"
    )


def _model_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("--p", required=True, help="the first label of the minimal model M(p,q)")
    command.add_argument("--q", required=True, help="its second label, which is larger and coprime to p")
    command.add_argument("--r", required=True, help="the first label of the primary (r,s) that deforms it")
    command.add_argument("--s", required=True, help="the second label of that primary")
    command.add_argument("--delta-max", default="28", help="the largest truncation (default: 28)")
