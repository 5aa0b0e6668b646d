"""This module holds what a run tells its user at the start and at the end."""

import sys
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from isinglct.pipeline.paths import CHECKS, RESULTS, STORE, keep_copy, withdraw_verdicts
from isinglct.pipeline.receipts import Recipe, outdated
from isinglct.pipeline.verdict import failures, read_checks, report

_MOST_NAMED = 3


def say(message: str) -> None:
    """Print one line for the user."""
    print(f"isinglct: {message}", file=sys.stderr)


@cache
def say_once(message: str) -> None:
    """Print one line for the user, unless this process has printed it before."""
    say(message)


def say_config(sources: Sequence[str]) -> None:
    """Name the sources of the run's settings."""
    remark = "" if sources else " (no config.yaml was found)"
    say(f"config: {', then '.join(['the defaults', *sources])}{remark}")
    if "--delete-all-output" in sys.argv:
        say(f"cached points are no rule's output, and stay. To start clean, also delete {STORE}")


def set_aside(files: Mapping[Path, str]) -> None:
    """Keep the files that are about to be replaced, each given with its damage, if it has any."""
    copies = [keep_copy(path) for path in files]
    problems = [damage or f"{path} is not as the workflow wrote it" for path, damage in files.items()]
    for problem, copy in zip(problems[:_MOST_NAMED], copies, strict=False):
        say(f"{problem}: making it again. The old file is {copy}")
    if len(copies) > _MOST_NAMED:
        say(f"{len(copies) - _MOST_NAMED} more edited or earlier files are kept in {copies[-1].parent}")


def say_finished(recipes: Sequence[Recipe]) -> bool:
    """Say where the results are, and return False if a check has failed."""
    say(f"the results are in {RESULTS.absolute()}")
    checks = _current_checks(recipes)
    if not checks:
        say(f"the checks have not been run: ask for the target {CHECKS}")
    elif not failures(checks):
        say(f"all {len(checks)} checks passed")
    return not failures(checks)


def say_failed() -> None:
    """Say that the run has failed. If it has lost the checks, withdraw the verdict on them too."""
    if not CHECKS.exists():
        withdraw_verdicts()
    say("the run FAILED. The cause is above, and in results/logs. Finished work is kept.")


def warn(recipes: Sequence[Recipe]) -> None:
    """Name the results that are outdated, and the checks that have failed."""
    names = sorted(recipe.outputs[0].name for recipe in outdated(recipes))
    if names:
        say(f"these do not match the present config and code: {', '.join(names)}")
    failed = failures(_current_checks(recipes))
    if failed:
        say(report(failed))


def _current_checks(recipes: Sequence[Recipe]) -> list[dict[str, str]]:
    """Return the rows of checks.csv, or none if the present config and code have not been checked."""
    is_current = any(CHECKS in recipe.outputs and recipe.is_current() for recipe in recipes)
    return read_checks(CHECKS) if is_current else []
