"""Draw ⟨σ⟩ and the susceptibility against η, with their error bars and the error of the published series."""

import pandas as pd
from matplotlib.figure import Figure

from style import (
    BLUE,
    ETA,
    GREY,
    RED,
    curve,
    key,
    legend_below,
    panel_grid,
    render,
    strip_below,
    title,
)


def draw(magnetization: pd.DataFrame, published_vev: pd.DataFrame) -> Figure:
    figure, panels = panel_grid(2, height=3.6)
    table = magnetization
    quantities = {
        "sigma_vev": (r"$\langle\sigma\rangle\,/\,h^{1/15}$", "magnetization"),
        "susceptibility": (
            r"$\chi\;h^{14/15}$",
            r"susceptibility $\chi = \partial\langle\sigma\rangle/\partial h$",
        ),
    }
    for axes, (column, (label, name)) in zip(panels, quantities.items(), strict=True):
        curve(axes, table.eta, table[column], color=BLUE)
        axes.set(ylabel=label)
        title(axes, name)
        strip = strip_below(axes, 0.7, yscale="log", xlabel=ETA, ylabel="absolute error", ylim=(2e-11, 1e-3))
        curve(strip, table.eta, table[f"{column}_error"], color=BLUE, linestyle=":")
        if column == "sigma_vev":
            curve(strip, table.eta, abs(published_vev.reference - table.sigma_vev), color=RED)
        for panel in (axes, strip):
            panel.axvline(0, color=GREY, linewidth=0.6, zorder=0)
        axes.text(0.5, 0.9, "$T < T_c$", transform=axes.transAxes, ha="center")
    handles = [
        key("lightcone", color=BLUE),
        key("its error bar", color=BLUE, linestyle=":"),
        key("distance of the published series from it", color=RED),
    ]
    legend_below(figure, handles, columns=3)
    return figure


if __name__ == "__main__":
    render(draw)
