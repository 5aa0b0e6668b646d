"""Draw the spectral function of σ, which neutron and terahertz experiments measure, at several η."""

import math

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from style import (
    BLACK,
    BLUE,
    GREY,
    ORANGE,
    RED,
    Style,
    key,
    legend_below,
    note,
    render,
    truncation,
)

_MOST_PANELS = 8
_THRESHOLD: Style = {"color": BLACK, "linestyle": "--", "linewidth": 0.8}
_EXACT: Style = {"color": ORANGE, "linewidth": 3.2, "alpha": 0.55, "zorder": 1}


def draw(
    spectral_functions: pd.DataFrame,
    amplitudes: pd.DataFrame,
    e8_masses: pd.DataFrame,
    e8_sigma_density: pd.DataFrame,
) -> Figure:
    table = spectral_functions[spectral_functions.operator == "sigma"]
    etas = table.eta.unique()
    stride = max(math.ceil(len(etas) / _MOST_PANELS), 1)
    etas = etas[::stride]
    figure = Figure(figsize=(5.6, 1.1 + 1.15 * max(len(etas), 2)), layout="constrained")
    panels = figure.subplots(max(len(etas), 1), sharex=True, sharey=True, squeeze=False)[:, 0]
    for axes, eta in zip(panels, etas, strict=False):
        rows = table[table.eta == eta]
        axes.plot(rows.mu, rows.rho, color=GREY, linewidth=0.8)
        axes.plot(rows.mu, rows.rho.where(rows.resolved), color=BLUE)
        axes.text(0.015, 0.8, rf"$\eta = {eta:g}$", transform=axes.transAxes)
        axes.axvline(2 * amplitudes.mass[amplitudes.eta == eta].min(), **_THRESHOLD)
        if eta == 0:
            axes.plot(e8_sigma_density.mu, e8_sigma_density.exact_rho, **_EXACT)
            for mass in e8_masses.exact_mass:
                axes.axvline(mass, color=RED, linestyle=":", linewidth=0.8, zorder=0)
            top = axes.secondary_xaxis("top")
            top.set_ticks(e8_masses.exact_mass, [f"$m_{n}$" for n in e8_masses.particle], color=RED)
    if table.empty:
        note(panels[0], "spectra.eta is empty")
    else:
        highest = table.rho.max()
        panels[0].set(yscale="log", xlim=(0, table.mu.max()), ylim=(1e-3 * highest, 2 * highest))
        panels[0].yaxis.set_major_locator(LogLocator(numticks=6))
        figure.suptitle(
            f"{truncation(table)}, smoothed over ${table.window.iloc[0]:g}\\,h^{{8/15}}$", fontsize=10
        )
    panels[-1].set(xlabel=r"$\mu\,/\,h^{8/15}$")
    figure.supylabel(r"$\rho_\sigma(\mu)\;h^{14/15}$", fontsize=10)
    handles = [
        key("lightcone", color=BLUE),
        key("not resolved at this width", color=GREY, linewidth=0.8),
        key("threshold $2m_1$", **_THRESHOLD),
        key("exact, up to two particles", **_EXACT),
        key("exact $E_8$ masses", color=RED, linestyle=":", linewidth=0.8),
    ]
    legend_below(figure, handles, columns=3)
    return figure


if __name__ == "__main__":
    render(draw)
