"""Where things stand under results/."""

import shutil
import time
from contextlib import suppress
from pathlib import Path

RESULTS = Path("results")
STORE = RESULTS / "store"
TABLES = RESULTS / "tables"
FIGURES = RESULTS / "figures"
CHECKS = TABLES / "checks.csv"


def eta_label(eta: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(eta) + 0.0)


def point_file(series: str, eta: float) -> Path:
    return STORE / "points" / series / f"eta{eta_label(eta)}.npz"


def receipt_file(name: str) -> Path:
    return RESULTS / "receipts" / f"{name}.json"


def set_aside(path: Path) -> Path:
    """Move a file that is not what its name says out of the way. It may be somebody's work."""
    target = RESULTS / "set_aside" / f"{time.strftime('%Y%m%d-%H%M%S')}-{path.name}"
    target.parent.mkdir(exist_ok=True)
    # Two jobs may have found the same damage.
    with suppress(FileNotFoundError):
        shutil.move(path, target)
    return target
