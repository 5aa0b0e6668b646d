"""Draw the gaps on a circle against its length, coloured by ⟨σ⟩, with the masses of the infinite volume."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from style import BLACK, BLUE, GREY, RED, Style, key, legend_below, note, panel_grid, render, title

MOST_PANELS = 6
COLOUR_MAP = LinearSegmentedColormap.from_list("magnetization", [RED, "#E8E8E8", BLUE])
PARTICLE: Style = {"color": BLACK, "linewidth": 0.6, "zorder": 0}
THRESHOLD: Style = {"color": BLACK, "linewidth": 0.6, "linestyle": "--", "zorder": 0}


def draw(finite_volume: pd.DataFrame, finite_volume_limits: pd.DataFrame) -> Figure:
    excited = finite_volume[finite_volume.level > 0]
    if excited.empty:
        figure, (axes,) = panel_grid(1)
        note(axes, "no excited level in the config")
        return figure
    groups = list(excited.groupby(["eta", "momentum"]))[:MOST_PANELS]
    figure, panels = panel_grid(len(groups), height=3.6)
    largest = abs(finite_volume.magnetization).max()
    colours = ScalarMappable(Normalize(-largest, largest), COLOUR_MAP)
    for axes, ((eta, momentum), rows) in zip(panels, groups, strict=True):
        _draw_levels(axes, rows, colours)
        _draw_limits(axes, rows, finite_volume_limits.mass[finite_volume_limits.eta == eta])
        title(axes, rf"$\eta = {eta:g}$, " + (rf"$p = {momentum}\cdot 2\pi/L$" if momentum else "at rest"))
    figure.colorbar(colours, ax=panels, label=r"$\langle\sigma\rangle\,/\,h^{1/15}$ in the level", aspect=30)
    handles = [key("particle in infinite volume", **PARTICLE), key("threshold of two particles", **THRESHOLD)]
    if (excited.parity < 0).any():
        handles.append(key("odd level", marker="s", color=GREY, linestyle=""))
    legend_below(figure, handles, columns=3)
    return figure


def _draw_levels(axes: Axes, rows: pd.DataFrame, colours: ScalarMappable) -> None:
    rows = rows.sort_values("length")
    for _, level in rows.groupby("level"):
        axes.errorbar(level.length, level.gap, level.gap_error, color=GREY, linewidth=0.5, zorder=1)
    for marker, points in (("o", rows[rows.parity >= 0]), ("s", rows[rows.parity < 0])):
        faces = colours.to_rgba(points.magnetization.to_numpy())
        axes.scatter(points.length, points.gap, 14, faces, marker=marker, edgecolors=BLACK, linewidths=0.25)
    # On a short circle the gaps diverge.
    highest = rows.gap[rows.length == rows.length.max()].max()
    axes.set(xlabel=r"length $L\;h^{8/15}$", ylabel=r"gap$\;/\;h^{8/15}$", ylim=(0, 1.5 * highest))


def _draw_limits(axes: Axes, rows: pd.DataFrame, masses: pd.Series) -> None:
    lengths = np.linspace(0.9 * rows.length.min(), 1.03 * rows.length.max(), 200)
    momenta = 2 * np.pi * rows.momentum.iloc[0] / lengths
    for mass in masses:
        axes.plot(lengths, np.hypot(mass, momenta), **PARTICLE)
    axes.plot(lengths, np.hypot(2 * masses.min(), momenta), **THRESHOLD)


if __name__ == "__main__":
    render(draw)
