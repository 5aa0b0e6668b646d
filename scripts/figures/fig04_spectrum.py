"""Figure 4: the spectrum against η, and against Δmax at a few η."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from style import (
    BLACK,
    ETA,
    GREY,
    MASS,
    Style,
    colour,
    curve,
    delta_max_axis,
    error_inset,
    key,
    legend_below,
    panel_grid,
    render,
    title,
    truncation,
)

_HIGHEST_RATIO = 3.0
_INSET_LEVELS = 3


def draw(
    spectral_density: pd.DataFrame, truncation_scan: pd.DataFrame, truncation_fits: pd.DataFrame
) -> Figure:
    etas = truncation_scan.eta.unique()
    figure, (first, *others) = panel_grid(1 + len(etas), height=3.1)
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
    legend_below(figure, handles, columns=6)
    return figure


def _stable_style(level: int) -> Style:
    return {"color": colour(level)} if level <= 3 else {"color": BLACK, "linewidth": 0.8, "markersize": 2.5}


def _against_eta(axes: Axes, table: pd.DataFrame) -> None:
    masses = table.pivot(index="eta", columns="level", values="mass")
    ratios = masses.div(masses[1], axis=0)
    for level in map(int, ratios.columns[ratios.min() < _HIGHEST_RATIO]):
        curve(axes, ratios.index, ratios[level], color=GREY, linewidth=0.6, markersize=2, zorder=1)
        curve(axes, ratios.index, ratios[level].where(ratios[level] < 2), **_stable_style(level))
    axes.axhline(2, color=BLACK, linestyle="--", linewidth=0.8)
    axes.margins(x=0 if len(ratios) >= 6 else 0.05)
    axes.set(xlabel=ETA, ylabel="$m_i\\,/\\,m_1$", ylim=(0.9, _HIGHEST_RATIO))
    title(axes, truncation(table))


def _against_delta_max(axes: Axes, scan: pd.DataFrame, fits: pd.DataFrame) -> None:
    m1 = scan.mass[scan.level == 1].iloc[-1]
    axes.plot(scan.delta_max[~scan.stable], scan.mass[~scan.stable], ".", color=GREY, markersize=3)
    for level in scan.level[scan.stable].unique():
        rows = scan[scan.stable & (scan.level == level)]
        axes.plot(rows.delta_max, rows.mass, "o", **_stable_style(level))
    axes.axhline(2 * m1, color=BLACK, linestyle="--", linewidth=0.8)
    # The space below m1 is kept for the inset.
    delta_max_axis(axes)
    axes.set(ylabel=MASS, ylim=(-0.15 * m1, 2.45 * m1))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 4, 10]))
    axes.set_yticks([tick for tick in axes.get_yticks() if 0.8 * m1 < tick < 2.45 * m1])
    title(
        axes,
        rf"$\eta = {scan.eta.iloc[0]:g}$"
        + (rf", $\xi = {scan.xi.iloc[0]:.3f}$" if scan.xi.notna().all() else ""),
    )

    fits = fits[fits.level <= _INSET_LEVELS]
    if failed := [f"$m_{level}$" for level in fits.level[~fits.succeeded]]:
        axes.text(
            0.98,
            0.04,
            "fit failed:\n" + ", ".join(failed),
            transform=axes.transAxes,
            ha="right",
            fontsize=8,
            style="italic",
        )
    if not fits.succeeded.any():
        return
    inset = error_inset(
        axes, (0.14, 0.07, 0.6, 0.27), r"$|m_i/c - 1|$, and the fit $a\,\Delta_{\max}^{-b} + c$"
    )
    for level, a, b, c, first in fits.loc[fits.succeeded, ["level", "a", "b", "c", "fitted_from"]].to_numpy():
        sizes = np.linspace(first, scan.delta_max.max())
        rows = scan[(scan.level == level) & (scan.delta_max >= first)]
        inset.plot(rows.delta_max, abs(rows.mass / c - 1), "o", color=colour(int(level)), markersize=2)
        inset.plot(sizes, abs(a * sizes**-b / c), color=colour(int(level)), linewidth=0.7)
    inset.xaxis.set_major_locator(MaxNLocator(5, integer=True))


if __name__ == "__main__":
    render(draw)
