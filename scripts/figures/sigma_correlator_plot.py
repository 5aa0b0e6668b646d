"""Draw ⟨σσ⟩ against distance: its decay, and its approach to the CFT at short distance."""

import pandas as pd
from matplotlib.figure import Figure

from style import (
    BLACK,
    GREY,
    colour,
    curve,
    key,
    legend_below,
    panel_grid,
    render,
    title,
    truncation,
)

_DISTANCE = r"$r\;h^{8/15}$"
_SHORT = 0.3


def draw(sigma_correlator: pd.DataFrame) -> Figure:
    table = sigma_correlator
    figure, (decay, short) = panel_grid(2, height=3.2)
    handles = []
    for index, eta in enumerate(table.eta.unique()):
        rows = table[table.eta == eta]
        style = {"color": colour(index + 1)}
        curve(decay, rows.r, rows.connected, **style)
        rows = rows[rows.r <= _SHORT]
        curve(short, rows.r, rows.r ** (1 / 4) * rows.whole, **style)
        handles.append(key(rf"$\eta = {eta:g}$", **style))
    exact = table[table.r <= _SHORT].dropna()
    handles += short.plot(
        exact.r,
        exact.r ** (1 / 4) * exact.exact_short_distance,
        "--",
        color=BLACK,
        linewidth=0.8,
        label=r"operator product at $\eta = 0$",
    )
    handles.append(short.axhline(1, color=GREY, linewidth=0.8, label="CFT"))
    decay.set(
        xlabel=_DISTANCE,
        ylabel=r"$(\langle\sigma(r)\,\sigma(0)\rangle - \langle\sigma\rangle^2)\,/\,h^{2/15}$",
        yscale="log",
        ylim=(1e-7, 4),
    )
    short.set(xlabel=_DISTANCE, ylabel=r"$r^{1/4}\,\langle\sigma(r)\,\sigma(0)\rangle$", xscale="log")
    title(decay, "connected part" + ("" if table.empty else f", {truncation(table)}"))
    title(short, "short distance")
    legend_below(figure, handles[:12], columns=4)
    return figure


if __name__ == "__main__":
    render(draw)
