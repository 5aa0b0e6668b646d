"""Figure 7: observables against m2/m1, which needs no value of ⟨σ⟩."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from style import (
    GREEN,
    boosted_setups,
    curve,
    key,
    legend_below,
    note,
    panel_grid,
    render,
    taking_turns,
    title,
    truncation,
)

_PANELS = {r"$m_3\,/\,m_1$": "mass of particle 3"} | {
    f"$c_{n}$": f"share of particle {n} in the central charge" for n in (1, 2, 3)
}


def draw(vev_scan: pd.DataFrame, equal_time: pd.DataFrame) -> Figure:
    figure, panels = panel_grid(4, height=2.7)
    setups = boosted_setups(equal_time)
    series = [(vev_scan.rename(columns={"vev_ratio": "point", "mass_ratio": "mass"}), {"color": GREEN})]
    series += [
        (taking_turns(rows, index, len(setups)).rename(columns={"eta": "point"}), style)
        for index, (rows, style) in enumerate(setups)
    ]
    for rows, style in series:
        masses, c = (
            rows.pivot(index="point", columns="level", values=name).reindex(columns=[1, 2, 3])
            for name in ("mass", "c")
        )
        for axes, values in zip(panels, (masses[3] / masses[1], c[1], c[2], c[3]), strict=True):
            curve(axes, masses[2] / masses[1], values, **style)
    for axes, (label, name) in zip(panels, _PANELS.items(), strict=True):
        axes.set(xlabel=r"$m_2\,/\,m_1$", ylabel=label)
        title(axes, name)
        if not any(np.isfinite(line.get_xydata()).all(axis=1).any() for line in axes.lines):
            note(axes, "too few levels at this truncation")
    line = key(rf"lightcone, {truncation(vev_scan)}, scanning $\langle\sigma\rangle/\eta^2$", color=GREEN)
    legend_below(figure, [*(key(**style) for _, style in setups), line], columns=2)
    return figure


if __name__ == "__main__":
    render(draw)
