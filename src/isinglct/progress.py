"""This module reports on long loops in whole lines, which stay readable when jobs share a terminal."""

import logging
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
SECONDS_TO_FIRST_REPORT = 3.0
SECONDS_BETWEEN_REPORTS = 10.0
_LEAST_TIMED_SHARE = 0.05
logger = logging.getLogger(__name__)


def progress(items: Sequence[Item], label: str, costs: Iterable[float] | None = None) -> Iterator[Item]:
    """Yield the items, reporting the share done and the time left. Short loops stay silent."""
    costs = [1.0] * len(items) if costs is None else list(costs)
    total = sum(costs)
    done = 0.0
    due = time.monotonic() + SECONDS_TO_FIRST_REPORT
    after_first = 0.0
    for index, (item, cost) in enumerate(zip(items, costs, strict=True)):
        yield item
        done = done + cost
        now = time.monotonic()
        # The first item also prepares what the others use, so it says nothing about their pace.
        if index == 0:
            after_first = now
        if now >= due and 0 < done < total:
            line = f"{label}: {done / total:.0%} done"
            timed = done - costs[0]
            if timed > _LEAST_TIMED_SHARE * total:
                line += f", about {(now - after_first) * (total - done) / timed:.0f} s left"
            _report(line)
            due = now + SECONDS_BETWEEN_REPORTS


def _report(line: str) -> None:
    """Write a line to the log if that would show it or our logger has a level, and else to the terminal."""
    has_level = logger.level or logging.getLogger("isinglct").level
    if logger.hasHandlers() and (logger.isEnabledFor(logging.INFO) or has_level):
        logger.info(line)
    else:
        print(line, file=sys.stderr, flush=True)
