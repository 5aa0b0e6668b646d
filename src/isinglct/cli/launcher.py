"""This module holds the commands that start the workflow, `isinglct init` and `isinglct run`."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from platformdirs import site_config_path, user_config_path

import isinglct
from isinglct.errors import InputError
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.config_file import CONFIG, DEFAULTS, EXTRA_FILES_VARIABLE, QUICK, with_nested_keys


def init(options: argparse.Namespace) -> None:
    """Write a commented config.yaml into the working folder, unless there is one."""
    if CONFIG.exists():
        raise InputError(f"{CONFIG} exists already and was left as it is: remove it first to get a fresh one")
    write_text(CONFIG, (QUICK if options.quick else DEFAULTS).read_text(encoding="utf-8"))
    command = "isinglct run paper" if options.quick else "isinglct run"
    print(f"Wrote {CONFIG}. Edit it, then: {command} --cores 8")


def run(arguments: Sequence[str]) -> NoReturn:
    """Replace this process by Snakemake, with our Snakefile and these arguments."""
    home = Path(isinglct.snakefile()).parent
    parser = argparse.ArgumentParser(prog="isinglct run", add_help=False, allow_abbrev=False)
    # Snakemake itself would read these files as UTF-8 only.
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, action="extend", default=[])
    parser.add_argument("--profile", action="append", default=[])
    ours, others = parser.parse_known_args(with_nested_keys(arguments))
    # Without -P, a signal.py in this folder would take the place of Python's own.
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(home / "Snakefile")]
    for profile in ours.profile:
        command += ["--profile", _profile(profile, home)]
    files = os.pathsep.join(str(path.absolute()) for path in ours.configfile)
    # Snakemake takes this process's place, and with it the signals and the exit code.
    os.execve(sys.executable, [*command, *others], {**os.environ, EXTRA_FILES_VARIABLE: files})


def _profile(name: str, home: Path) -> str:
    """Return the user's own profile of this name, wherever Snakemake looks for one, or else ours."""
    folders = (Path(), user_config_path("snakemake", "snakemake"), site_config_path("snakemake", "snakemake"))
    if any((folder / name).exists() for folder in folders):
        return name
    ours = {path.name: path for path in (home / "profiles").iterdir()}
    if Path(name).parent.as_posix() in (".", "profiles", "workflow/profiles") and Path(name).name in ours:
        return str(ours[Path(name).name])
    raise InputError(f"there is no profile {name}: name a folder that exists, or {' or '.join(sorted(ours))}")
