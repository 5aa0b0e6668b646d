"""Draw figure 5: a small lightcone basis over the rest-frame equal-time masses of both phases."""

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from style import (
    BLACK,
    ETA,
    GREY,
    MASS,
    colour,
    curve,
    key,
    legend_below,
    mark_poor_regulator,
    panel_grid,
    render,
    stable_style,
    title,
    truncation,
)


def draw(low_truncation: pd.DataFrame, equal_time: pd.DataFrame) -> Figure:
    figure, (axes,) = panel_grid(1, height=3.8)
    rest = equal_time[equal_time.momentum == 0]
    for level in low_truncation.level.unique():
        rows = low_truncation[low_truncation.level == level]
        curve(axes, rows.eta, rows.mass, color=GREY, linewidth=0.8)
        curve(axes, rows.eta, rows.mass.where(rows.stable), **stable_style(level))
    handles: list[Artist] = [key(f"lightcone $m_{level}$", color=colour(level)) for level in (1, 2, 3)]
    handles += [
        key("higher stable levels", **stable_style(4)),
        key("above threshold", color=GREY, linewidth=0.8),
    ]
    handles += mark_poor_regulator(axes, low_truncation)
    if not rest.empty:
        label = f"equal time, {rest.states.iloc[-1]} states"
        handles += axes.plot(
            rest.eta, rest.mass, "o", color=BLACK, markerfacecolor="none", markeredgewidth=0.7, label=label
        )
        lightest = rest[rest.level == 1]
        handles += axes.plot(
            lightest.eta, 2 * lightest.mass, "--", color=BLACK, linewidth=0.8, label="threshold $2m_1$"
        )
        if rest.eta.nunique() > 1:
            axes.set_xlim(rest.eta.min() - 0.1, rest.eta.max() + 0.1)
            axes.set_ylim(top=1.3 * rest.mass.max())
    axes.axvline(0, color=GREY, linewidth=0.6, zorder=0)
    axes.set(xlabel=ETA + r"$\qquad$($T < T_c$ for $\eta < 0$)", ylabel=MASS)
    axes.set_ylim(bottom=0)
    title(axes, f"lightcone at {truncation(low_truncation)}")
    legend_below(figure, handles, columns=3)
    return figure


if __name__ == "__main__":
    render(draw)
