"""Draw figure 1: the spectrum, the c-function and the spectral density at η = 0."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import (
    BLUE,
    GREEN,
    GREY,
    MARKERS,
    MASS,
    RED,
    Style,
    colour,
    delta_max_axis,
    key,
    legend_below,
    panel_grid,
    render,
    title,
    truncation,
)

_THREE_PARTICLES = 3
_MU = r"$\mu\,/\,m_1$"


def draw(e8_scan: pd.DataFrame, e8_spectral: pd.DataFrame, e8_masses: pd.DataFrame) -> Figure:
    figure, (masses, charges, c_function, density) = panel_grid(4)
    others = e8_scan[e8_scan.particle == 0]
    masses.plot(others.delta_max, others.mass, ".", color=GREY, markersize=3)
    handles = []
    for particle in sorted(set(e8_scan.particle) - {0}):
        rows = e8_scan[e8_scan.particle == particle]
        style: Style = {"color": colour(particle), "marker": MARKERS[particle - 1], "linestyle": ""}
        handles.append(key(f"particle {particle}", **style))
        for axes, column in ((masses, "mass"), (charges, "c")):
            axes.axhline(rows[f"exact_{column}"].iloc[0], color=colour(particle), linewidth=0.7)
            axes.plot(rows.delta_max, rows[column], **style)
    delta_max_axis(masses)
    masses.set(ylabel=MASS, ylim=(3.5, 14.5))
    delta_max_axis(charges)
    charges.set(ylabel="$c_i$", yscale="log", ylim=(2e-4, 1))
    title(masses, r"spectrum at $\eta = 0$")
    title(charges, "contributions to the central charge")
    handles += [
        key("other levels", color=GREY, marker=".", linestyle=""),
        key("$E_8$ values", color="k", linewidth=0.7),
    ]
    _c_function(c_function, e8_spectral)
    _density(density, e8_spectral[e8_spectral.mu <= 4], e8_masses)
    legend_below(figure, handles, columns=6)
    return figure


def _c_function(axes: Axes, table: pd.DataFrame) -> None:
    zoom = axes.inset_axes((0.48, 0.36, 0.48, 0.44), xlim=(1.8, 6), ylim=(0.4905, 0.5005))
    zoom.tick_params(labelsize=7, length=2)
    for panel in (axes, zoom):
        panel.plot(table.mu, table.exact_c_function, color=BLUE, label="integrability")
        panel.plot(table.mu, table.c_function, color=RED, linestyle="--", label="lightcone")
    axes.set(xlabel=_MU, ylabel=r"$c(\mu)$", xlim=(0, 6))
    axes.legend(loc="lower right")
    title(axes, f"$c$-function, {truncation(table)}")


def _density(axes: Axes, table: pd.DataFrame, particles: pd.DataFrame) -> None:
    table = table[table.mu >= 1.8]
    axes.fill_between(
        table.mu,
        table.exact_rho_pairs,
        color=BLUE,
        alpha=0.15,
        linewidth=0,
        label="pairs, unsmoothed",
    )
    axes.plot(table.mu, table.exact_rho, color=BLUE, label="integrability")
    axes.plot(
        table.mu,
        table.rho_direct,
        color=GREEN,
        linestyle="--",
        linewidth=2.4,
        label=r"lightcone, from $\sigma_{\rm eff}$",
    )
    axes.plot(
        table.mu, table.rho_ward, color=RED, linestyle=(0, (1.5, 1.2)), label="lightcone, from $T_{--}$"
    )
    highest = table[["exact_rho", "rho_ward"]].to_numpy().max()
    axes.axvspan(_THREE_PARTICLES, 4, color=GREY, alpha=0.2, linewidth=0, zorder=0)
    remark = "exact curve lacks\nthree particles, and\nours shows ripples"
    axes.text(3.5, 1.05 * highest, remark, ha="center", va="center", fontsize=7.5, style="italic")
    ratios = particles.set_index("particle").exact_mass / particles.exact_mass[0]
    for particle, ratio in ratios[ratios.between(2, 4)].items():
        label = "masses of particles" if particle == 4 else None
        axes.plot(ratio, 0, marker=6, linestyle="", color="k", markersize=4, label=label, clip_on=False)
        axes.annotate(
            f"$m_{particle}$", (ratio, 0), (-1, 4), textcoords="offset points", ha="center", fontsize=8
        )
    axes.set(xlabel=_MU, ylabel=r"$\rho_\Theta\,/\,m_1^2$", xlim=(1.8, 4), ylim=(0, 2.5 * highest))
    axes.legend(loc="upper right", labelspacing=0.2, handlelength=1.6, borderaxespad=0.3)
    title(axes, rf"spectral density, smoothed over ${table.window.iloc[0]:g}\,m_1$")


if __name__ == "__main__":
    render(draw)
