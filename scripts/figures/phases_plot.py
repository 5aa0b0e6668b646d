"""Draw the masses on the whole line of η, and how far this run's two methods differ from them."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import BLACK, ETA, GREY, MASS, Style, colour, key, legend_below, render, title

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
_COLOURED = (1, 2, 3)
_ETA_TICKS = (-100, -30, -10, -3, -1, 0, 1, 3, 10, 30, 100)
_MASS_TICKS = (3, 10, 30, 100)


def draw(whole_line: pd.DataFrame, thresholds: pd.DataFrame, line_differences: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(6.0, 8.0), layout="constrained")
    masses, ratios, bars, pulls = figure.subplots(4, sharex=True, height_ratios=(2.2, 2, 1.5, 1.3))
    lightest = whole_line[whole_line.level == 1].set_index("eta").mass
    for level in whole_line.level.unique():
        rows = whole_line[whole_line.level == level].set_index("eta")
        style = {"color": colour(level)} if level in _COLOURED else _HIGHER
        masses.plot(rows.mass, **style)
        ratios.plot(rows.mass / lightest[rows.index], **style)
        if level in _COLOURED:
            bars.plot(rows.mass_error / rows.mass, linewidth=1, **style)
            _pulls(pulls, line_differences[line_differences.level == level], colour(level))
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
    bars.set(yscale="log", ylim=(1e-11, 1e-2), yticks=(1e-10, 1e-7, 1e-4), ylabel=r"$\delta m_n\,/\,m_n$")
    pulls.axhspan(-1, 1, color=GREY, alpha=0.2, linewidth=0, zorder=0)
    reach = max(3.2, *map(abs, pulls.get_ylim()))
    pulls.set(ylim=(-reach, reach), ylabel="combined bars")
    title(masses, "masses")
    title(ratios, "ratios to the lightest")
    title(bars, "the table's error bars")
    title(pulls, "this run's masses less the table's")
    pulls.set_xscale("asinh")
    pulls.set(
        xlabel=ETA + "  (asinh scale)",
        xlim=(lightest.index.min(), lightest.index.max()),
        xticks=_ETA_TICKS,
        xticklabels=[f"${tick}$" for tick in _ETA_TICKS],
    )
    for panel in figure.axes:
        panel.axvline(0, color=GREY, linewidth=0.6, zorder=0)
        panel.minorticks_off()
    handles = [key(f"$m_{level}$", color=colour(level)) for level in _COLOURED]
    handles += [
        key("$m_4$ to $m_8$", **_HIGHER),
        key("threshold $2m_1$", **_THRESHOLD),
        key("where level $n$ meets it", **_ENDS),
        key("lightcone", color=BLACK, **_METHODS["lightcone"]),
        key("equal time", color=BLACK, **_METHODS["equal_time"]),
    ]
    legend_below(figure, handles, columns=3)
    return figure


def _pulls(axes: Axes, fresh: pd.DataFrame, shade: str) -> None:
    for method, style in _METHODS.items():
        rows = fresh[fresh.method == method]
        pulls = (rows.mass - rows.reference) / np.hypot(rows.mass_error, rows.reference_error)
        axes.plot(rows.eta, pulls, color=shade, **style)


if __name__ == "__main__":
    render(draw)
