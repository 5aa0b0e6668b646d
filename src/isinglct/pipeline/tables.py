"""This module writes tidy tables."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats, Ints
from isinglct.pipeline.atomic import atomic_file

Rows = Mapping[str, Any]


def write_table(path: Path, columns: str, groups: Iterable[Rows]) -> None:
    """Write a CSV file. `columns` are names with spaces between them, and `groups` are as in `write_rows`."""
    with atomic_file(path) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", newline="")
        write_rows(text, columns, groups)
        text.detach()


def write_rows(file: TextIO, columns: str, groups: Iterable[Rows]) -> None:
    """Write CSV text. Each group gives every column, as one value or one for each row. NaN is left empty."""
    writer = csv.writer(file, lineterminator="\n")
    names = columns.split()
    writer.writerow(names)
    for group in groups:
        arrays = np.broadcast_arrays(*(np.atleast_1d(group[name]) for name in names))
        cells = ([value if value == value else "" for value in array.tolist()] for array in arrays)
        writer.writerows(zip(*cells, strict=True))


def read_numbers(path: Path) -> dict[str, Floats]:
    """Return the columns of a table that holds only numbers."""
    table = np.genfromtxt(path, delimiter=",", names=True, encoding="utf-8")
    return {name: table[name] for name in table.dtype.names or ()}


def numbered(values: ArrayLike) -> Ints:
    """Return the level numbers 1, 2, … for these values."""
    return np.arange(1, np.size(values) + 1)


def level_rows(points: Mapping[float, Rows], **labels: ArrayLike) -> Iterator[dict[str, Any]]:
    """Yield a group of rows for each η, with these labels and one row for each entry of its `mass`."""
    for eta, point in points.items():
        yield {**labels, "eta": eta, "level": numbered(point["mass"]), **point}
