"""The masses on the whole line of η, and how far this run's two methods differ from them."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import BLACK, ETA, GREY, MASS, Style, colour, key, legend_below, render

_METHODS: dict[str, Style] = {
    "lightcone": {"linestyle": "", "marker": ".", "markersize": 2.5},
    "equal_time": {
        "linestyle": "",
        "marker": "o",
        "markerfacecolor": "none",
        "markersize": 4.5,
        "markeredgewidth": 0.8,
    },
}
_THRESHOLD: Style = {"color": BLACK, "linestyle": "--", "linewidth": 0.8}
_ENDS: Style = {"color": BLACK, "linestyle": "", "marker": "|", "markersize": 7}
_HIGHER: Style = {"color": GREY, "linewidth": 0.9}
# For each strip's level, its range of relative errors.
_STRIPS = {1: (1e-11, 1e-3), 2: (1e-10, 1e-2), 3: (1e-9, 1e-2)}
_ETA_TICKS, _MASS_TICKS = (-100, -30, -10, -3, -1, 0, 1, 3, 10, 30, 100), (3, 10, 30, 100)


def draw(whole_line: pd.DataFrame, thresholds: pd.DataFrame, line_differences: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(6.0, 8.0), layout="constrained")
    masses, ratios, *strips = figure.subplots(5, sharex=True, height_ratios=(2.6, 2.2, 1, 1, 1))
    lightest = whole_line[whole_line.level == 1].set_index("eta").mass
    for level in whole_line.level.unique():
        rows = whole_line[whole_line.level == level].set_index("eta")
        style = {"color": colour(level)} if level in _STRIPS else _HIGHER
        masses.plot(rows.mass, **style)
        ratios.plot(rows.mass / lightest[rows.index], **style)
        if level in _STRIPS:
            _differences(strips[level - 1], level, rows, line_differences[line_differences.level == level])
    masses.plot(2 * lightest, **_THRESHOLD)
    masses.set(
        yscale="log", ylabel=MASS, ylim=(2.5, 300), yticks=_MASS_TICKS, yticklabels=map(str, _MASS_TICKS)
    )
    for text, side, offset in (("$T < T_c$", "right", -4), ("$T > T_c$", "left", 4)):
        masses.annotate(
            text,
            (0, 0.9),
            (offset, 0),
            xycoords=masses.get_xaxis_transform(),
            textcoords="offset points",
            ha=side,
        )
    ratios.axhline(2, **_THRESHOLD)
    ratios.plot(thresholds.eta, [2] * len(thresholds), **_ENDS)
    for level, eta in zip(thresholds.level, thresholds.eta, strict=True):
        ratios.annotate(str(level), (eta, 2), (0, 5), textcoords="offset points", ha="center", fontsize=8)
    ratios.set(ylabel=r"$m_n\,/\,m_1$", ylim=(0.95, 2.15))
    strips[-1].set_xscale("asinh")
    strips[-1].set(
        xlabel=ETA + "  (asinh scale)",
        xlim=(lightest.index.min(), lightest.index.max()),
        xticks=_ETA_TICKS,
        xticklabels=[f"${tick}$" for tick in _ETA_TICKS],
    )
    for panel in figure.axes:
        panel.axvline(0, color=GREY, linewidth=0.6, zorder=0)
        panel.minorticks_off()
    handles = [key(f"$m_{level}$", color=colour(level)) for level in _STRIPS]
    handles += [
        key("$m_4$ to $m_8$", **_HIGHER),
        key("threshold $2m_1$", **_THRESHOLD),
        key("where level $n$ meets it", **_ENDS),
        key("error bar of the table", color=GREY, linewidth=6, alpha=0.6),
        key("fresh lightcone $-$ table", color=BLACK, **_METHODS["lightcone"]),
        key("fresh equal time $-$ table", color=BLACK, **_METHODS["equal_time"]),
    ]
    legend_below(figure, handles, columns=3)
    return figure


def _differences(axes: Axes, level: int, table: pd.DataFrame, fresh: pd.DataFrame) -> None:
    lowest, highest = _STRIPS[level]
    axes.fill_between(
        table.index, lowest, table.mass_error / table.mass, color=colour(level), alpha=0.35, linewidth=0
    )
    for method, style in _METHODS.items():
        rows = fresh[fresh.method == method]
        axes.plot(rows.eta, abs(rows.mass / rows.reference - 1).clip(lower=lowest), color=BLACK, **style)
    axes.set(yscale="log", ylim=(lowest, highest), ylabel=rf"$|\delta m_{level}|\,/\,m_{level}$")


if __name__ == "__main__":
    render(draw)
