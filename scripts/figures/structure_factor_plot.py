"""Draw the structure factor at zero momentum over η and ω, and its dependence on the momentum at one η."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from style import ETA, SKY, Style, cell_edges, key, legend_below, note, render, title

_SYMBOLS = {"sigma": r"\sigma", "epsilon": r"\epsilon", "theta": r"\Theta"}
# The mass dimension of S, in powers of h.
_UNITS = {"sigma": r"\;h^{14/15}", "epsilon": "", "theta": r"\,/\,h^{16/15}"}
_BEYOND = "#D9D9D9"
_DECADES = 3.3
_THRESHOLD: Style = {"color": SKY, "linestyle": "--", "linewidth": 1.0}


def draw(structure_factor: pd.DataFrame, dispersion: pd.DataFrame, whole_line: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(7.2, 4.4), layout="constrained")
    on_grid, at_one_eta = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    first = dispersion.iloc[0]
    lightest = whole_line[whole_line.level == 1].sort_values("eta")
    largest = np.nanmax([structure_factor.s.max(), dispersion.s.max(), 1e-300])
    norm = LogNorm(largest / 10**_DECADES, largest, clip=True)

    momentum = min(structure_factor.q.unique(), key=abs, default=0.0)
    rows = structure_factor[structure_factor.q == momentum]
    if len(rows):
        _map(on_grid, rows, "eta", norm)
        on_grid.plot(lightest.eta, np.hypot(2 * lightest.mass, momentum), **_THRESHOLD)
    else:
        note(on_grid, "no η was asked for")
    mesh = _map(at_one_eta, dispersion, "q", norm)
    left, right = at_one_eta.get_xlim()
    momenta = np.linspace(left, right, 200)
    threshold = 2 * np.interp(first.eta, lightest.eta, lightest.mass, np.nan, np.nan)
    at_one_eta.plot(momenta, np.hypot(threshold, momenta), **_THRESHOLD)

    on_grid.set(xlabel=ETA, ylabel=r"$\omega\,/\,h^{8/15}$")
    at_one_eta.set(xlabel=r"$q\,/\,h^{8/15}$")
    title(on_grid, f"$q = {momentum:g}$, {first['shape'].capitalize()} of full width {first.resolution:g}")
    title(at_one_eta, rf"$\eta = {first.eta:g}$")
    label = rf"$S_{_SYMBOLS[first.operator]}(q, \omega){_UNITS[first.operator]}$"
    figure.colorbar(mesh, cax=at_one_eta.inset_axes((1.04, 0, 0.05, 1)), label=label, extend="min")
    handles = [key("two lightest particles", **_THRESHOLD), Patch(color=_BEYOND, label="beyond our reach")]
    legend_below(figure, handles, columns=2)
    return figure


def _map(axes: Axes, rows: pd.DataFrame, across: str, norm: LogNorm) -> QuadMesh:
    """Draw S as a colour map. Each point fills its own cell, so nothing is drawn that was not computed."""
    grid = rows.pivot(index="omega", columns=across, values="s").clip(lower=norm.vmin)
    axes.set_facecolor(_BEYOND)
    mesh = axes.pcolormesh(
        cell_edges(grid.columns), cell_edges(grid.index), grid, norm=norm, cmap="inferno", rasterized=True
    )
    if len(grid.columns) == 1:
        axes.set_xticks(grid.columns)
    if len(grid.index) == 1:
        axes.set_yticks(grid.index)
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())
    return mesh


if __name__ == "__main__":
    render(draw)
