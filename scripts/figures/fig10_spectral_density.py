"""Figure 10: the spectral density of Θ over η and μ, in the paper's units g = 2πh = 1."""

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from style import ETA, YELLOW, curve, key, note, panel_grid, render, title, truncation

_MASS_UNIT = (2 * np.pi) ** (8 / 15)
_MESON_RED = "#FF4D2E"
_BACKGROUND = "#3A3A3A"


def draw(spectral_density: pd.DataFrame, smoothed_density: pd.DataFrame, mesons: pd.DataFrame) -> Figure:
    figure, (axes,) = panel_grid(1, height=4.8)
    figure.set_figwidth(6.4)
    masses = spectral_density.pivot(index="eta", columns="level", values="mass") / _MASS_UNIT
    density = smoothed_density.pivot(index="mu", columns="eta", values="rho")
    etas, mu = density.columns.to_numpy(dtype=float), density.index.to_numpy() / _MASS_UNIT
    scaled = density.to_numpy() / _MASS_UNIT**2 / (etas**2 + 1) ** 2
    above = np.ma.masked_where((mu[:, None] < 2 * masses[1].to_numpy()) | (scaled <= 0), scaled)

    edges = np.concatenate([etas[:1], (etas[1:] + etas[:-1]) / 2, etas[-1:]])
    if len(etas) < 6:
        edges[[0, -1]] += np.array([-1, 1]) * (np.ptp(etas) / 10 or 0.5)
    if above.count():
        norm = LogNorm(*np.percentile(above.compressed(), [1, 99.5]))
        mu_edges = np.append(mu, 2 * mu[-1] - mu[-2]) - (mu[1] - mu[0]) / 2
        mesh = axes.pcolormesh(edges, mu_edges, above, norm=norm, cmap="Blues_r", rasterized=True)
        label = r"$\rho_\Theta(\mu)\,(\eta^2 + 1)^{-2}\;/\;g^{16/15}$"
        figure.colorbar(mesh, cax=axes.inset_axes((1.02, 0, 0.035, 1)), label=label, extend="both")
    else:
        note(axes, "no continuum in this range")

    for level in masses.columns[(masses.lt(2 * masses[1], axis=0)).any()]:
        curve(axes, etas, masses[level].where(masses[level] < 2 * masses[1]), color="white", linewidth=1.4)
    for _, rows in mesons.groupby("level"):
        curve(
            axes,
            rows.eta,
            rows.mass / _MASS_UNIT,
            color=_MESON_RED,
            linestyle=(0, (3, 4)),
            linewidth=0.8,
            markersize=2,
        )
    curve(axes, etas, 2 * masses[1], color=YELLOW, linestyle="--")

    axes.set(
        xlabel=ETA,
        ylabel=r"$\mu\,/\,g^{8/15}$",
        xlim=edges[[0, -1]],
        ylim=(min(1, mu[-1] / 2), mu[-1]),
        facecolor=_BACKGROUND,
    )
    title(
        axes,
        f"{truncation(smoothed_density)}, window {smoothed_density.window.iloc[0] / _MASS_UNIT:.2g}"
        + r"$\,g^{8/15}$",
    )
    handles = [
        key("stable levels", color="white"),
        key("threshold $2m_1$", color=YELLOW, linestyle="--"),
        key("Bethe–Salpeter mesons", color=_MESON_RED, linestyle=(0, (3, 4))),
    ]
    figure.legend(
        handles=handles,
        loc="outside lower center",
        ncols=3,
        frameon=True,
        facecolor=_BACKGROUND,
        framealpha=1,
        labelcolor="white",
    )
    return figure


if __name__ == "__main__":
    render(draw)
