"""Progress of long loops, as whole lines, which stay readable when jobs share a terminal or a log."""

import logging
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
SECONDS_BETWEEN_REPORTS = 10.0
logger = logging.getLogger(__name__)


def progress(items: Sequence[Item], label: str, costs: Sequence[float] | None = None) -> Iterator[Item]:
    """Yield the items, logging the share done and the time left. Short loops stay silent."""
    costs = [1.0] * len(items) if costs is None else costs
    total, done = sum(costs), 0.0
    started = reported = time.monotonic()
    for item, cost in zip(items, costs, strict=True):
        yield item
        done += cost
        now = time.monotonic()
        if now - reported >= SECONDS_BETWEEN_REPORTS and 0 < done < total:
            left = (now - started) * (total - done) / done
            logger.info("%s: %.0f%% done, about %.0f s left", label, 100 * done / total, left)
            reported = now
