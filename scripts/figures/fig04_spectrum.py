"""Draw figure 4: the spectrum against η, and against Δmax at a few η."""

import numpy as np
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
_FIT_LIMIT: Style = {"marker": "<", "markerfacecolor": "none", "linestyle": "", "markersize": 4.5}


def draw(
    spectral_density: pd.DataFrame,
    truncation_scan: pd.DataFrame,
    truncation_fits: pd.DataFrame,
    truncation_limits: pd.DataFrame,
) -> Figure:
    etas = truncation_scan.eta.unique()
    figure, (first, *others) = panel_grid(1 + len(etas), height=3.9)
    _against_eta(first, spectral_density)
    for axes, eta in zip(others, etas, strict=True):
        scan, fits, limits = (
            table[table.eta == eta] for table in (truncation_scan, truncation_fits, truncation_limits)
        )
        _against_delta_max(axes, scan)
        _errors(strip_below(axes, 0.75, yscale="log"), scan, fits, limits.set_index("level").reference)
    handles = [key(f"$m_{level}$", color=colour(level), marker="o") for level in (1, 2, 3)]
    handles += [
        key("higher stable levels", color=BLACK, marker="o", linewidth=0.8, markersize=2.5),
        key("above threshold", color=GREY, marker=".", linewidth=0.6),
        key("threshold $2m_1$", color=BLACK, linestyle="--", linewidth=0.8),
    ]
    handles += [
        key(r"fit $a\,\Delta_{\max}^{-b} + c$", color=BLACK, linewidth=0.7),
        key("error of its limit $c$", color=BLACK, **_FIT_LIMIT),
    ]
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


def _against_delta_max(axes: Axes, scan: pd.DataFrame) -> None:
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


def _errors(strip: Axes, scan: pd.DataFrame, fits: pd.DataFrame, limits: pd.Series) -> None:
    """Draw the errors against our extrapolation or, if the basis is too small, against each fit's limit."""
    delta_max_axis(strip)
    strip.set(ylabel="relative error" if len(limits) else "distance from $c$", ylim=(1e-7, 1))
    strip.set_yticks([1e-7, 1e-5, 1e-3, 1e-1])
    strip.minorticks_off()
    failed = [f"$m_{{{level}}}$" for level in fits.level[~fits.succeeded]]
    if failed:
        named = failed if len(failed) <= 6 else [*failed[:6], "…"]
        text = "no fit for " + ", ".join(named)
        strip.text(0.97, 0.84, text, transform=strip.transAxes, ha="right", fontsize=8, style="italic")
    for fit in fits[fits.level <= _FITTED_LEVELS].to_dict("records"):
        limit = limits.get(fit["level"], fit["c"])
        rows = scan[scan.level == fit["level"]]
        style: Style = {"color": colour(fit["level"])}
        strip.plot(rows.delta_max, abs(rows.mass / limit - 1), "o", markersize=2, **style)
        if fit["succeeded"]:
            sizes = np.linspace(fit["fitted_from"], scan.delta_max.max(), 200)
            strip.plot(
                sizes, abs((fit["a"] * sizes ** -fit["b"] + fit["c"]) / limit - 1), linewidth=0.7, **style
            )
            strip.plot(sizes[-1] + 2, abs(fit["c"] / limit - 1) or np.nan, **style, **_FIT_LIMIT)


if __name__ == "__main__":
    render(draw)
