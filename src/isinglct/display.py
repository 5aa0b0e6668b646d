"""This module shows results as small tables, in a terminal and in a notebook."""

import html
import math
from collections.abc import Mapping
from typing import Any

_MOST_ROWS = 20
_SMALLEST_PLAIN_POWER = -6
# The text of each column.
Cells = dict[str, list[str]]


def _rounded(value: float, error: float) -> tuple[str, str, str]:
    """Return the value down to the second digit of its error, those two digits, and any power of ten."""
    if not 0 < error < math.inf:
        return f"{value:.10g}", "", ""
    power = _power_of_ten(max(abs(value), error))
    error_power = _power_of_ten(error)
    if error_power <= 1 and power >= _SMALLEST_PLAIN_POWER:
        power = 0
    digits = f"{value / 10.0**power:.{power - error_power + 1}f}"
    error_digits = f"({error / 10.0 ** (error_power - 1):.0f})"
    return digits, error_digits, f"e{power:+03}" if power else ""


def _power_of_ten(size: float) -> int:
    return int(f"{size:.1e}".partition("e")[2])


def with_error(value: float, error: float) -> str:
    """Return text such as 7.51320693(12), where the brackets hold the error of the last two digits."""
    return "".join(_rounded(value, error))


def level_cells(columns: Mapping[str, Any]) -> Cells:
    """Return the printed columns for the levels at one truncation."""
    masses = columns["mass"]
    return {
        "mass": [f"{mass:.7f}" if masses[0] >= 0.1 else f"{mass:.7e}" for mass in masses],
        "mass/m1": [f"{mass / masses[0]:.7f}" for mass in masses],
        "c": [f"{c:.8f}" for c in columns["c"]],
        "stable": ["yes" if stable else "no" for stable in columns["stable"]],
        "caveat": list(columns["caveat"]),
    }


def bracket_cells(columns: Mapping[str, Any], *names: str) -> Cells:
    """Return these columns as text with their errors in brackets, and the flags."""
    cells = {name: list(map(with_error, columns[name], columns[f"{name}_error"])) for name in names}
    return cells | {"flag": list(columns["flag"])}


def error_cells(columns: Mapping[str, Any], *names: str) -> Cells:
    """Return these columns as text, to the digits that are known, with each bar in a column of its own."""
    cells = {}
    for name in names:
        errors = columns[f"{name}_error"]
        cells[name] = [digits + power for digits, _, power in map(_rounded, columns[name], errors)]
        cells[f"{name}_error"] = [f"{error:.1e}" for error in errors]
    if "flag" in columns:
        cells["flag"] = list(columns["flag"])
    return cells


def text_table(title: str, cells: Cells, most_rows: int | None = None) -> str:
    """Return a title over aligned columns, cut after `most_rows` rows."""
    rows, more = _rows(cells, most_rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
    return "\n".join(filter(None, [title, *lines, more]))


def _rows(cells: Cells, most_rows: int | None) -> tuple[list[list[str]], str]:
    """Return the heading and the rows to show, and a remark on how many are left out."""
    count = len(next(iter(cells.values())))
    if "mass" in cells:
        cells = {"level": [str(level) for level in range(1, count + 1)]} | cells
    rows = [list(row) for row in zip(*cells.values(), strict=True)][:most_rows]
    return [list(cells), *rows], f"and {count - len(rows)} more levels" if count > len(rows) else ""


class Displayed:
    """A subclass prints as a title over a table with one row for each level."""

    def _title(self) -> str:
        raise NotImplementedError

    def _cells(self) -> Cells:
        """Return the table that shows this result, as the text of each cell by column."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return text_table(self._title(), self._cells(), _MOST_ROWS)

    def _repr_html_(self) -> str:
        (head, *rows), more = _rows(self._cells(), _MOST_ROWS)
        lines = [
            "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for tag, row in [("th", head), *(("td", row) for row in rows)]
        ]
        return f"<p>{html.escape(self._title())}</p><table>{''.join(lines)}</table>{more}"
