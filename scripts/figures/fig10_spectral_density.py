"""Draw figure 10: the spectral density of Θ over η and μ, in the paper's units g = 2πh = 1."""

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from style import (
    BLACK,
    ETA,
    RED,
    Style,
    curve,
    key,
    legend_below,
    note,
    panel_grid,
    render,
    title,
    truncation,
)

_MASS_UNIT = (2 * np.pi) ** (8 / 15)
_MESONS: Style = {"color": RED, "linestyle": (0, (3, 3)), "linewidth": 0.8, "markersize": 2, "zorder": 4}
_ARTEFACTS: Style = {"facecolor": "none", "edgecolor": "#8C8C8C", "hatch": "///", "linewidth": 0}
_THRESHOLD: Style = {"color": BLACK, "linestyle": "--", "linewidth": 1.4, "zorder": 4}


def draw(spectral_density: pd.DataFrame, smoothed_density: pd.DataFrame, mesons: pd.DataFrame) -> Figure:
    figure, (axes,) = panel_grid(1, height=4.8)
    figure.set_figwidth(6.4)
    masses = spectral_density.pivot(index="eta", columns="level", values="mass") / _MASS_UNIT
    density = smoothed_density.pivot(index="mu", columns="eta", values="rho_all")
    etas = density.columns.to_numpy(dtype=float)
    mu = density.index.to_numpy() / _MASS_UNIT
    scaled = density.to_numpy() / _MASS_UNIT**2 / (etas**2 + 1) ** 2
    above = np.ma.masked_where((mu[:, None] < 2 * masses[1].to_numpy()) | (scaled <= 0), scaled)

    edges = np.concatenate([etas[:1], (etas[1:] + etas[:-1]) / 2, etas[-1:]])
    if len(etas) < 6:
        edges[[0, -1]] += np.array([-1, 1]) * (np.ptp(etas) / 10 or 0.5)
    if above.count():
        norm = LogNorm(above.min(), above.max())
        mu_edges = np.append(mu, 2 * mu[-1] - mu[-2]) - (mu[1] - mu[0]) / 2
        mesh = axes.pcolormesh(edges, mu_edges, scaled, norm=norm, cmap="YlGnBu", rasterized=True)
        label = r"$\rho_\Theta(\mu)\,(\eta^2 + 1)^{-2}\;/\;g^{16/15}$"
        figure.colorbar(mesh, cax=axes.inset_axes((1.02, 0, 0.035, 1)), label=label)
    else:
        note(axes, "no continuum in this range")

    # The cells of the mesh are whole, so the region below the threshold is painted over.
    threshold = 2 * masses[1].to_numpy()
    axes.fill_between(
        [edges[0], *etas, edges[-1]], 0, np.pad(threshold, 1, "edge"), color="white", linewidth=0
    )
    for level in masses.columns[(masses.lt(2 * masses[1], axis=0)).any()]:
        curve(axes, etas, masses[level].where(masses[level] < 2 * masses[1]), color=BLACK, linewidth=0.8)
    for _, rows in mesons.groupby("level"):
        curve(axes, rows.eta, rows.mass / _MASS_UNIT, **_MESONS)
    reliable = smoothed_density[~smoothed_density.artefact].groupby("eta").mu.max().reindex(etas) / _MASS_UNIT
    axes.fill_between(etas, reliable, mu[-1], **_ARTEFACTS)
    curve(axes, etas, threshold, **_THRESHOLD)

    axes.set(
        xlabel=ETA,
        ylabel=r"$\mu\,/\,g^{8/15}$",
        xlim=edges[[0, -1]],
        ylim=(min(1, mu[-1] / 2), mu[-1]),
    )
    title(
        axes,
        f"{truncation(smoothed_density)}, window {smoothed_density.window.iloc[0] / _MASS_UNIT:.2g}"
        + r"$\,g^{8/15}$",
    )
    handles = [
        key("stable levels", color=BLACK, linewidth=0.8),
        key("threshold $2m_1$", **_THRESHOLD),
        key("Bethe–Salpeter mesons", **_MESONS),
        Patch(label="truncation error may exceed 15%", **_ARTEFACTS),
    ]
    legend_below(figure, handles, columns=2)
    return figure


if __name__ == "__main__":
    render(draw)
