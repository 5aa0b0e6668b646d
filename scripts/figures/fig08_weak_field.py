"""Figure 8: the mesons at small h beside McCoy and Wu's Airy zeros."""

import pandas as pd
from matplotlib.figure import Figure

from style import BLACK, MARKERS, Style, colour, key, legend_below, panel_grid, render, title, truncation


def draw(weak_field: pd.DataFrame) -> Figure:
    figure, (energies, ratios) = panel_grid(2, height=3.1)
    handles = []
    for level in weak_field.level.unique():
        rows = weak_field[weak_field.level == level]
        style: Style = {"color": colour(level), "marker": MARKERS[level - 1], "markersize": 3}
        energies.plot(rows.h, rows.mccoy_wu, color=colour(level), linewidth=0.6)
        handles += energies.plot(rows.h, rows.binding, linestyle="", label=f"$n = {level}$", **style)
        ratios.plot(rows.h, rows.binding / rows.mccoy_wu, linewidth=0.6, **style)
    ratios.axhline(1, color=BLACK, linewidth=0.6)
    field = r"$h\,/\,|\,m\,|^{15/8}$"
    energies.set(
        xlabel=field,
        ylabel=r"$(M_n - 2|\,m\,|)\,/\,|\,m\,|$",
        xscale="log",
        yscale="log",
    )
    ratios.set(xlabel=field, ylabel=r"lightcone$\;/\;$McCoy–Wu", xscale="log", ylim=(0.8, 1.3))
    title(energies, f"binding energies, {truncation(weak_field)}")
    title(ratios, "ratio to the prediction")
    legend_below(figure, [*handles, key("McCoy–Wu, in each colour", color=BLACK, linewidth=0.6)], columns=6)
    return figure


if __name__ == "__main__":
    render(draw)
