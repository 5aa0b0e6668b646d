"""The commands, their flags, and how they end."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Sequence

import isinglct
from isinglct.cli import calculator, launcher
from isinglct.cli.destination import check_destination
from isinglct.errors import InputError, IsingError, describe, shorten_accuracy_warnings

_CSV = "write a CSV table to this file, or with - to the terminal"


def main(arguments: Sequence[str] | None = None) -> int:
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
        print(f"isinglct: {error if isinstance(error, IsingError) else describe(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _refuse_empty_values(arguments: Sequence[str]) -> None:
    """An unset variable of the shell gives one, and a default must not take its place."""
    flag = "an argument"
    for word in arguments:
        flag = word.partition("=")[0] if word.startswith("--") else flag
        if word.strip() in ("", f"{flag}="):
            raise InputError(f"{flag} has an empty value: give one, or leave it out")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("isinglct", description="The 2d Ising field theory.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=isinglct.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    def calculation(run: Callable[[argparse.Namespace], None], summary: str) -> argparse.ArgumentParser:
        """A command that is named for its function, and prints a table."""
        added = command(run.__name__.replace("_", "-"), summary)
        added.add_argument("--csv", metavar="FILE", help=_CSV)
        added.set_defaults(command=run)
        return added

    spectrum = calculation(calculator.spectrum, "print the masses and c_i at some eta, or at some m and h")
    _add_couplings(spectrum, "negative below Tc; positive values need --converged")
    spectrum.add_argument(
        "--delta-max", help="the truncation (default: 36); with --converged, compute afresh up to it"
    )
    spectrum.add_argument("--regulator", help="goldilocks (default) or matched")
    spectrum.add_argument("--levels", help="stable (default), all, or a count")
    spectrum.add_argument(
        "--converged", action="store_true", help="give the values at delta_max = infinity, with error bars"
    )

    resonances = calculation(
        calculator.resonances, "print the resonances' masses and widths, with error bars"
    )
    _add_couplings(resonances, "from -3 upwards")

    structure = calculation(calculator.structure_factor, "print S(q, omega) as an instrument sees it")
    _add_couplings(structure, "on either side of Tc")
    for name, default, meaning in (("q", "0", "the momenta (default: 0)"), ("omega", None, "the energies")):
        text = f"{meaning}: numbers, or ranges START:STOP:STEP"
        structure.add_argument(f"--{name}", nargs="+", default=[default], required=not default, help=text)
    structure.add_argument("--resolution", required=True, help="its full width at half height, in omega")
    structure.add_argument("--shape", default="gaussian", help="gaussian (default) or lorentzian")
    structure.add_argument("--operator", default="sigma", help="sigma (default), epsilon or theta")
    structure.add_argument("--velocity", default="1", help="in the unit of omega over that of q (default: 1)")
    for each in (resonances, structure):
        each.add_argument("--delta-max", help="the largest truncation, from 44 to 60 (default: 48)")

    fit = calculation(calculator.fit, "find eta, m and h from measured peaks, and say which peak is which")
    fit.add_argument("peaks", nargs="+", help="their energies at zero momentum, in any one unit")
    fit.add_argument("--errors", nargs="+", help="their standard errors, or one for all")
    fit.add_argument("--levels", nargs="+", help="the level of each, from 1 (default: worked out)")

    model = calculation(calculator.minimal_model, "print the masses of M(p,q), deformed by the primary (r,s)")
    for label in "pqrs":
        model.add_argument(f"--{label}", required=True)
    model.add_argument("--delta-max", default="28", help="the largest truncation (default: 28)")

    init = command("init", "write a commented config.yaml here")
    init.add_argument("--quick", action="store_true", help="a small one, for `isinglct run paper` in seconds")
    init.set_defaults(command=launcher.init)
    command("run", "run the workflow here; takes Snakemake's arguments, such as --cores 8")
    return parser


def _add_couplings(command: argparse.ArgumentParser, range_of_eta: str) -> None:
    # Otherwise argparse takes -1e-3 for a flag.
    command._negative_number_matcher = re.compile(r"-(\d|\.\d|inf|nan)")
    for name, meaning in {
        "eta": f"m/h^(8/15), {range_of_eta}",
        "m": "the fermion mass, in your own unit of mass",
        "h": "the magnetic field, in that unit to the power 15/8",
    }.items():
        command.add_argument(f"--{name}", nargs="+", action="extend", help=meaning)
