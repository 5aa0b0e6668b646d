"""Figure 4: the spectrum against η, and against Δmax at a few η."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import (
    BLACK,
    ETA,
    GREY,
    MASS,
    colour,
    curve,
    delta_max_axis,
    key,
    legend_below,
    panel_grid,
    render,
    stable_style,
    strip_below,
    title,
    truncation,
)

_HIGHEST_RATIO = 3.0
_FITTED_LEVELS = 3


def draw(
    spectral_density: pd.DataFrame, truncation_scan: pd.DataFrame, truncation_fits: pd.DataFrame
) -> Figure:
    etas = truncation_scan.eta.unique()
    figure, (first, *others) = panel_grid(1 + len(etas), height=3.6)
    _against_eta(first, spectral_density)
    for axes, eta in zip(others, etas, strict=True):
        _against_delta_max(
            axes, truncation_scan[truncation_scan.eta == eta], truncation_fits[truncation_fits.eta == eta]
        )
    handles = [key(f"$m_{level}$", color=colour(level), marker="o") for level in (1, 2, 3)]
    handles += [
        key("higher stable levels", color=BLACK, marker="o", linewidth=0.8, markersize=2.5),
        key("above threshold", color=GREY, marker=".", linewidth=0.6),
        key("threshold $2m_1$", color=BLACK, linestyle="--", linewidth=0.8),
    ]
    handles += [key(r"fit $m_i^{\rm fit} + a\,\Delta_{\max}^{-b}$", color=colour(1), linewidth=0.7)]
    legend_below(figure, handles, columns=4)
    return figure


def _against_eta(axes: Axes, table: pd.DataFrame) -> None:
    masses = table.pivot(index="eta", columns="level", values="mass")
    ratios = masses.div(masses[1], axis=0)
    for level in map(int, ratios.columns[ratios.min() < _HIGHEST_RATIO]):
        curve(axes, ratios.index, ratios[level], color=GREY, linewidth=0.6, markersize=2, zorder=1)
        curve(axes, ratios.index, ratios[level].where(ratios[level] < 2), **stable_style(level))
    axes.axhline(2, color=BLACK, linestyle="--", linewidth=0.8)
    axes.margins(x=0 if len(ratios) >= 6 else 0.05)
    axes.set(xlabel=ETA, ylabel="$m_i\\,/\\,m_1$", ylim=(0.9, _HIGHEST_RATIO))
    title(axes, truncation(table))


def _against_delta_max(axes: Axes, scan: pd.DataFrame, fits: pd.DataFrame) -> None:
    m1 = scan.mass[scan.level == 1].iloc[-1]
    axes.plot(scan.delta_max[~scan.stable], scan.mass[~scan.stable], ".", color=GREY, markersize=3)
    for level in scan.level[scan.stable].unique():
        rows = scan[scan.stable & (scan.level == level)]
        axes.plot(rows.delta_max, rows.mass, "o", **stable_style(level))
    axes.axhline(2 * m1, color=BLACK, linestyle="--", linewidth=0.8)
    axes.set(ylabel=MASS, ylim=(0.85 * m1, 2.45 * m1))
    title(
        axes,
        rf"$\eta = {scan.eta.iloc[0]:g}$"
        + (rf", $\xi = {scan.xi.iloc[0]:.3f}$" if scan.xi.notna().all() else ""),
    )

    strip = strip_below(axes, 0.5, yscale="log", ylabel=r"$|m_i\,/\,m_i^{\rm fit} - 1|$")
    delta_max_axis(strip)
    strip.minorticks_off()
    fits = fits[fits.level <= _FITTED_LEVELS]
    if failed := [f"$m_{level}$" for level in fits.level[~fits.succeeded]]:
        strip.text(
            0.03,
            0.1,
            "no fit for " + ", ".join(failed),
            transform=strip.transAxes,
            fontsize=8,
            style="italic",
        )
    for level, a, b, c, first in fits.loc[fits.succeeded, ["level", "a", "b", "c", "fitted_from"]].to_numpy():
        sizes = np.linspace(first, scan.delta_max.max())
        rows = scan[scan.stable & (scan.level == level)]
        strip.plot(rows.delta_max, abs(rows.mass / c - 1), "o", color=colour(int(level)), markersize=2)
        strip.plot(sizes, abs(a * sizes**-b / c), color=colour(int(level)), linewidth=0.7)


if __name__ == "__main__":
    render(draw)
