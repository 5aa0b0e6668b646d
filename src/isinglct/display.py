"""Results as small tables, in a terminal and in a notebook."""

import html

_MOST_ROWS = 20


def decimals(error: float) -> int:
    """How many show a value down to the second digit of its error."""
    return max(0, 1 - int(f"{error:.1e}".partition("e")[2] or 0))


def with_error(value: float, error: float) -> str:
    """Such as 7.51320693(12), where the digits in brackets are the error of the last two."""
    if not 0 < error < float("inf"):
        return f"{value:.10g}"
    places = decimals(error)
    return f"{value:.{places}f}({error * 10**places:.0f})"


class Displayed:
    """A title over a table with one row for each level."""

    def _title(self) -> str:
        raise NotImplementedError

    def _cells(self) -> dict[str, list[str]]:
        raise NotImplementedError

    def _rows(self) -> tuple[list[list[str]], str]:
        cells = self._cells()
        rows = [[str(level), *row] for level, row in enumerate(zip(*cells.values(), strict=True), 1)]
        more = f"and {len(rows) - _MOST_ROWS} more levels" if len(rows) > _MOST_ROWS else ""
        return [["level", *cells], *rows[:_MOST_ROWS]], more

    def __repr__(self) -> str:
        rows, more = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join(filter(None, [self._title(), *lines, more]))

    def _repr_html_(self) -> str:
        (head, *rows), more = self._rows()
        lines = [
            "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for tag, row in [("th", head), *(("td", row) for row in rows)]
        ]
        return f"<p>{html.escape(self._title())}</p><table>{''.join(lines)}</table>{more}"
