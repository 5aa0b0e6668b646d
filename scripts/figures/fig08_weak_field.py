"""Draw figure 8: the mesons at small h beside McCoy and Wu's Airy zeros."""

import pandas as pd
from matplotlib.figure import Figure

from style import BLACK, MARKERS, Style, colour, key, legend_below, panel_grid, render, title, truncation

_UNRESOLVED: Style = {"linestyle": "", "markerfacecolor": "white", "markeredgewidth": 0.6}


def draw(weak_field: pd.DataFrame) -> Figure:
    figure, (energies, ratios) = panel_grid(2, height=3.1)
    handles = []
    for level in weak_field.level.unique():
        rows = weak_field[weak_field.level == level]
        style: Style = {"color": colour(level), "marker": MARKERS[level - 1], "markersize": 3.5}
        energies.plot(rows.h, rows.mccoy_wu, color=colour(level), linewidth=0.6)
        handles.append(key(f"$n = {level}$", linestyle="", **style))
        ratio = rows.binding / rows.mccoy_wu
        is_resolved = rows.caveat != "unresolved"
        ratios.plot(rows.h, ratio, color=colour(level), linewidth=0.6)
        for axes, values in ((energies, rows.binding), (ratios, ratio)):
            axes.plot(rows.h, values.where(is_resolved), linestyle="", **style)
            axes.plot(rows.h, values.mask(is_resolved), **style, **_UNRESOLVED)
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
    handles += [
        key("McCoy–Wu", color=BLACK, linewidth=0.6),
        key("open: the basis is too small", color=BLACK, marker="o", **_UNRESOLVED),
    ]
    legend_below(figure, handles, columns=7)
    return figure


if __name__ == "__main__":
    render(draw)
