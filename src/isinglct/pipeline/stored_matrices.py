"""The bases and matrices that are in the store already, including those of an earlier release."""

import re
from contextlib import suppress
from pathlib import Path

from isinglct.errors import StoreError
from isinglct.pipeline import store
from isinglct.pipeline.paths import STORE

# Release 0.1 named its files differently. They hold the same numbers as the folders on the left, which are
# those of this release's unedited code. A test fails when that code changes, and says how to renew them.
SAME_AS_RELEASED = {
    "basis/9570acbe98e5": "basis/basis-d{delta_max}-b5365cf1d3a30239.npz",
    "sigma/e815e83805d1": "sigma/sigma-d{delta_max}-7d9b797399d0aa1c.npz",
    "mass/431e2fc02ccf": "mass/mass-d{delta_max}-1bad275f56ba4160.npz",
    "stress/2e9816a1a759": "stress/stress-d{delta_max}-bc0603295b7bbe67.npz",
}


def stored_files(pattern: str, with_released: bool) -> dict[str, str]:
    """The files that fill in a pattern with {delta_max}, by Δmax."""
    files = _matches(Path(pattern))
    if with_released and (
        released := SAME_AS_RELEASED.get(Path(pattern).parent.relative_to(STORE).as_posix())
    ):
        # No rule makes these files, so a damaged one is passed over.
        intact = {
            size: name for size, name in _matches(STORE / released).items() if not store.damage(Path(name))
        }
        return intact | files
    return files


def shards_summed(sigma: str) -> list[str]:
    """The shards from which a stored σ was summed."""
    with suppress(StoreError, KeyError):
        return list(store.read_header(Path(sigma))["provenance"]["inputs"]["shards"])
    return []


def _matches(pattern: Path) -> dict[str, str]:
    name = re.compile(re.escape(pattern.name).replace(r"\{delta_max\}", r"(\d+)"))
    return {
        found[1]: str(path) for path in pattern.parent.glob("*.npz") if (found := name.fullmatch(path.name))
    }
