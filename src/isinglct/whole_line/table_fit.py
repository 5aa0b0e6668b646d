"""From the nodes to the text of the table that ships with the package."""

import json

from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.whole_line.data import Nodes
from isinglct.whole_line.level import Level
from isinglct.whole_line.level_fit import fit_level
from isinglct.whole_line.nodes import CUTOFF, DELTA_MAX
from isinglct.whole_line.two_quarks import completed
from isinglct.whole_line.vacuum_fit import fit_vacuum

_ABOUT = "Our own results, written by `make line-table`. Every full run compares them with fresh ones."


def table_text(lightcone: Nodes, equal_time: Nodes, critical_offset: float) -> str:
    """JSON, with a line for each level."""
    vacuum, lightcone = fit_vacuum(lightcone, equal_time), completed(lightcone)
    levels: list[Level] = []
    for index in range(LEVELS_BEYOND):
        levels.append(fit_level(index, lightcone, equal_time, vacuum, levels[0] if levels else None))
    entries = {
        "about": _ABOUT,
        "delta_max": DELTA_MAX,
        "cutoff": CUTOFF,
        "critical_offset": float(f"{critical_offset:.6e}"),
        "vacuum": vacuum.to_json(),
        **{f"level {number}": level.to_json() for number, level in enumerate(levels, 1)},
    }
    lines = (f'"{key}":{json.dumps(value, separators=(",", ":"))}' for key, value in entries.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
