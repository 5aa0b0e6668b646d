"""This module finds the bases and matrices that are stored already, also by an earlier release."""

import re
from contextlib import suppress
from pathlib import Path

from isinglct.errors import InputError, StoreError
from isinglct.pipeline import store
from isinglct.pipeline.paths import STORE

# Where each release stored them. Entries are only ever added, each with a small results folder in tests/data.
RELEASED = {
    "0.1": {
        "basis": "basis/basis-d{delta_max}-b5365cf1d3a30239.npz",
        "sigma": "sigma/sigma-d{delta_max}-7d9b797399d0aa1c.npz",
        "mass": "mass/mass-d{delta_max}-1bad275f56ba4160.npz",
        "stress": "stress/stress-d{delta_max}-bc0603295b7bbe67.npz",
    },
    "0.2": {
        "basis": "basis/9570acbe98e5/dmax{delta_max}.npz",
        "sigma": "sigma/e815e83805d1/dmax{delta_max}.npz",
        "mass": "mass/431e2fc02ccf/dmax{delta_max}.npz",
        "stress": "stress/2e9816a1a759/dmax{delta_max}.npz",
    },
    "0.3": {
        "basis": "basis/0f38e5e3b0b4/dmax{delta_max}.npz",
        "sigma": "sigma/d8d1dda49613/dmax{delta_max}.npz",
        "mass": "mass/bd04bdf681ae/dmax{delta_max}.npz",
        "stress": "stress/adf1f822c755/dmax{delta_max}.npz",
    },
    "0.4": {
        "basis": "basis/3aa701e69c15/dmax{delta_max}.npz",
        "sigma": "sigma/016bc18fba85/dmax{delta_max}.npz",
        "mass": "mass/cf509a079d56/dmax{delta_max}.npz",
        "stress": "stress/723fdb63f08f/dmax{delta_max}.npz",
    },
}
# The digests of the code that is known to give those same numbers. Any other code builds its own matrices.
# tests/pipeline/test_releases.py compares the numbers, and says when to renew these.
SAME_AS_RELEASED = {
    "basis": "d52aaad9e311",
    "sigma": "4e9501f89c89",
    "mass": "04b985c8d005",
    "stress": "f4eb8e87b097",
}


def stored_files(pattern: str, with_released: bool) -> dict[str, str]:
    """Return the existing file for each Δmax that fills in a pattern, with those of earlier releases."""
    stage, code = Path(pattern).parent.relative_to(STORE).parts
    earlier: dict[str, str] = {}
    if with_released and SAME_AS_RELEASED[stage] == code:
        for release in RELEASED.values():
            if STORE / release[stage] != Path(pattern):
                # No rule makes these files, so a damaged one is passed over.
                found = _matches(STORE / release[stage]).items()
                earlier |= {size: name for size, name in found if not store.damage(Path(name))}
    return earlier | _matches(Path(pattern))


def files_by_matrix(paths: list[Path]) -> dict[str, Path]:
    """Return which of these files holds sigma, which the mass term and which the stress tensor."""
    found = {}
    for path in paths:
        first_array = next(iter(store.read_header(path)["arrays"]))
        found[first_array.partition("_")[0]] = path
    missing = [name for name in ("sigma", "mass", "stress") if name not in found]
    if missing:
        fix = 'give those of matrices("sigma", "mass", "stress", delta_max=…)'
        raise InputError(f"none of the files holds the matrix {missing[0]}: {fix}")
    return found


def shards_summed(sigma: str) -> list[str]:
    """Return the names of the shards from which a stored σ was summed."""
    with suppress(StoreError, KeyError):
        return list(store.read_header(Path(sigma))["provenance"]["inputs"]["shards"])
    return []


def _matches(pattern: Path) -> dict[str, str]:
    name = re.compile(re.escape(pattern.name).replace(r"\{delta_max\}", r"(\d+)"))
    matches = {path: name.fullmatch(path.name) for path in pattern.parent.glob("*.npz")}
    return {match[1]: str(path) for path, match in matches.items() if match}
