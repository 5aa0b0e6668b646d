"""Writing tidy tables."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Ints
from isinglct.pipeline.atomic import atomic_file

Rows = Mapping[str, Any]


def write_table(path: Path, columns: str, groups: Iterable[Rows]) -> None:
    """Each group gives every column, as one value or as one for each of its rows. NaN is left empty."""
    names = columns.split()
    with atomic_file(path) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", newline="")
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(names)
        for group in groups:
            arrays = np.broadcast_arrays(*(np.atleast_1d(group[name]) for name in names))
            cells = ([value if value == value else "" for value in array.tolist()] for array in arrays)
            writer.writerows(zip(*cells, strict=True))
        text.detach()


def numbered(values: ArrayLike) -> Ints:
    """Level numbers, which count from 1."""
    return np.arange(1, np.size(values) + 1)


def level_rows(points: Mapping[float, Rows], **labels: ArrayLike) -> Iterator[dict[str, Any]]:
    """One group for each η, with one row for each entry of its `mass`."""
    for eta, point in points.items():
        yield {**labels, "eta": eta, "level": numbered(point["mass"]), **point}
