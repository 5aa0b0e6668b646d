"""Draw the free energy, its derivatives and the correlation length against η."""

import pandas as pd
from matplotlib.figure import Figure

from style import BLUE, ETA, GREY, curve, note, panel_grid, render, title

# Each column has its name, and the label of its axis.
QUANTITIES = {
    "free_energy": ("free energy", r"$f$"),
    "sigma_vev": ("magnetization", r"$\langle\sigma\rangle$"),
    "epsilon_vev": ("energy operator", r"$\langle\varepsilon\rangle = -2\pi\,df/d\eta$"),
    "correlation_length": ("correlation length", r"$1/m_1$"),
    "susceptibility": ("susceptibility", r"$\chi$"),
    "specific_heat": ("specific heat", r"$C = -d^2f/d\eta^2$"),
}


def draw(thermodynamics: pd.DataFrame) -> Figure:
    figure, panels = panel_grid(len(QUANTITIES), columns=3, height=2.1)
    for axes, (column, (name, label)) in zip(panels, QUANTITIES.items(), strict=True):
        curve(axes, thermodynamics.eta, thermodynamics[column], color=BLUE)
        axes.axvline(0, color=GREY, linewidth=0.6, zorder=0)
        axes.set(xlabel=ETA, ylabel=label)
        title(axes, name)
        if thermodynamics.empty:
            note(axes, "no η in the config")
    figure.supxlabel(
        r"Units are $h = 1$, and $\eta < 0$ is below $T_c$. The unit of mass adds a constant to $C$.",
        fontsize=9,
    )
    return figure


if __name__ == "__main__":
    render(draw)
