"""The three lightest masses across both phases, and their differences from equal time."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import (
    BLACK,
    ETA,
    GREY,
    MASS,
    Style,
    colour,
    curve,
    key,
    legend_below,
    render,
)

_EQUAL_TIME: Style = {
    "linestyle": "",
    "marker": "o",
    "markerfacecolor": "none",
    "markersize": 5,
    "markeredgewidth": 0.8,
}
_LEVELS = (1, 2, 3)


def draw(converged: pd.DataFrame, equal_time_limit: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(5.6, 7.2), layout="constrained")
    axes, *strips = figure.subplots(4, sharex=True, height_ratios=(3.2, 1, 1, 1))
    for level, strip in zip(_LEVELS, strips, strict=True):
        ours, theirs = (
            table[table.level == level].set_index("eta") for table in (converged, equal_time_limit)
        )
        curve(axes, ours.index, ours.mass, color=colour(level))
        axes.fill_between(
            ours.index,
            ours.mass - ours.mass_error,
            ours.mass + ours.mass_error,
            color=colour(level),
            alpha=0.3,
            linewidth=0,
        )
        shared = theirs[theirs.index.isin(ours.index)] if level > 2 else theirs
        axes.plot(shared.index, shared.mass, color=BLACK, **_EQUAL_TIME)
        _differences(strip, level, ours, theirs)
    for _, rows in converged[converged.level > len(_LEVELS)].groupby("level"):
        curve(axes, rows.eta, rows.mass, color=GREY, linewidth=0.8)
    lightest = converged[converged.level == 1]
    curve(axes, lightest.eta, 2 * lightest.mass, color=BLACK, linestyle="--", linewidth=0.8)
    for panel in (axes, *strips):
        panel.axvline(0, color=GREY, linewidth=0.6, zorder=0)
    if not converged.empty:
        axes.set_ylim(0, 1.1 * converged.mass[converged.level <= 3].max())
    axes.set(ylabel=MASS)
    for text, side, offset in (("$T < T_c$", "right", -4), ("$T > T_c$", "left", 4)):
        axes.annotate(
            text,
            (0, 0.93),
            (offset, 0),
            xycoords=axes.get_xaxis_transform(),
            textcoords="offset points",
            ha=side,
        )
    axes.set_title(r"lightcone, extrapolated to $\Delta_{\max} = \infty$")
    strips[-1].set(xlabel=ETA)
    handles = [key(f"$m_{level}$", color=colour(level)) for level in _LEVELS]
    handles += [
        key("higher levels", color=GREY, linewidth=0.8),
        key("threshold $2m_1$", color=BLACK, linestyle="--", linewidth=0.8),
        key("equal time", color=BLACK, **_EQUAL_TIME),
        key("lightcone error bar", color=GREY, linewidth=6, alpha=0.6),
        key("their difference", color=BLACK, marker="o", linestyle=""),
        key("equal-time error bar", color=BLACK, marker="_", markersize=7, linestyle=""),
    ]
    legend_below(figure, handles, columns=3)
    return figure


def _differences(axes: Axes, level: int, ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
    lowest, highest = ((1e-9, 3e-3), (1e-8, 1e-1), (1e-7, 1e-1))[level - 1]
    axes.fill_between(
        ours.index, lowest, ours.mass_error / ours.mass, color=colour(level), alpha=0.35, linewidth=0
    )
    difference = abs(ours.mass / theirs.mass - 1).dropna()
    axes.plot(difference.clip(lower=lowest), "o", color=colour(level), clip_on=False)
    axes.plot((theirs.mass_error / theirs.mass)[difference.index], "_", color=BLACK, markersize=7)
    axes.set(yscale="log", ylim=(lowest, highest), ylabel=rf"$\delta m_{level}\,/\,m_{level}$")
    axes.minorticks_off()


if __name__ == "__main__":
    render(draw)
