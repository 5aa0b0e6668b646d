"""This module fits the nodes, and gives the text of the tables that ship with the package."""

import json

from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.whole_line.level_fit import LevelFit
from isinglct.whole_line.nodes import CUTOFF, DELTA_MAX
from isinglct.whole_line.two_quarks import with_better_two_quark_values
from isinglct.whole_line.vacuum_fit import fit_vacuum

_ABOUT = "Our own results, written by `make line-table`. Every full run compares them with fresh ones."


def table_texts(lightcone: LimitPoints, equal_time: LimitPoints, critical_offset: float) -> tuple[str, str]:
    """Fit the nodes of both methods, and return the texts of table.json and of vev_table.json."""
    vacuum = fit_vacuum(lightcone, equal_time)
    methods = [with_better_two_quark_values(lightcone), equal_time]
    first = LevelFit(0, methods, vacuum, None).result()
    levels = [first]
    for index in range(1, LEVELS_BEYOND):
        levels.append(LevelFit(index, methods, vacuum, first).result())
    of_levels = {f"level {number}": level.to_json() for number, level in enumerate(levels, 1)}
    of_vacuum = {"critical_offset": float(f"{critical_offset:.6e}"), "vacuum": vacuum.to_json()}
    return _text({"delta_max": DELTA_MAX, "cutoff": CUTOFF, **of_levels}), _text(of_vacuum)


def _text(entries: dict[str, object]) -> str:
    """Return the entries as JSON, with one line for each."""
    lines = []
    for key, value in {"about": _ABOUT, **entries}.items():
        compact = json.dumps(value, separators=(",", ":"))
        lines.append(f'"{key}":{compact}')
    return "{\n" + ",\n".join(lines) + "\n}\n"
