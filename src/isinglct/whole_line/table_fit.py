"""From the nodes to the text of the table that ships with the package."""

import json

from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.whole_line.level import Level
from isinglct.whole_line.level_fit import LevelFit
from isinglct.whole_line.nodes import CUTOFF, DELTA_MAX
from isinglct.whole_line.two_quarks import completed
from isinglct.whole_line.vacuum_fit import fit_vacuum

_ABOUT = "Our own results, written by `make line-table`. Every full run compares them with fresh ones."


def table_texts(lightcone: LimitPoints, equal_time: LimitPoints, critical_offset: float) -> tuple[str, str]:
    """The table of the levels, and that of ⟨σ⟩."""
    vacuum, lightcone = fit_vacuum(lightcone, equal_time), completed(lightcone)
    levels: list[Level] = []
    for index in range(LEVELS_BEYOND):
        levels.append(
            LevelFit(index, [lightcone, equal_time], vacuum, levels[0] if levels else None).result()
        )
    of_levels = {f"level {number}": level.to_json() for number, level in enumerate(levels, 1)}
    of_vacuum = {"critical_offset": float(f"{critical_offset:.6e}"), "vacuum": vacuum.to_json()}
    return _text({"delta_max": DELTA_MAX, "cutoff": CUTOFF, **of_levels}), _text(of_vacuum)


def _text(entries: dict[str, object]) -> str:
    """JSON, with a line for each entry."""
    pairs = ({"about": _ABOUT} | entries).items()
    lines = (f'"{key}":{json.dumps(value, separators=(",", ":"))}' for key, value in pairs)
    return "{\n" + ",\n".join(lines) + "\n}\n"
