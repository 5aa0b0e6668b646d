"""Draw F_11 in both phases, the lightest particle's size and coupling, and the parton distributions."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import (
    BLACK,
    ETA,
    GREY,
    TRANSFER,
    Style,
    colour,
    curve,
    key,
    note,
    panel_grid,
    render,
    title,
    truncation,
)

_MOST_CURVES = 8
_DRAWN_LEVELS = 2
_OPEN: Style = {"marker": "o", "markerfacecolor": "white", "markeredgewidth": 0.8, "linestyle": ""}
_METHODS: dict[str, Style] = {
    "lightcone": {"marker": "s", "linestyle": "", "label": "lightcone"},
    "equal_time": {**_OPEN, "label": "equal time"},
}
# The partons are drawn at η = 0 and at the η that is nearest to this.
_CONFINED_ETA = -2.0


def draw(
    converged_form_factors: pd.DataFrame,
    circle_form_factors: pd.DataFrame,
    lightest_particle: pd.DataFrame,
    partons: pd.DataFrame,
) -> Figure:
    """Return the figure, with its four panels."""
    figure, (form_factor, slope, coupling, density) = panel_grid(4, height=3.1)
    _form_factors(form_factor, converged_form_factors.query("a == 1 and b == 1"), circle_form_factors)
    _against_eta(slope, lightest_particle, "slope")
    slope.axhline(-1 / 8, color=GREY, linewidth=0.8, linestyle="--", label="free fermion")
    slope.set(ylabel=r"$m_1^2\;\mathrm{d}F_{11}/\mathrm{d}s$ at $s = 0$")
    slope.legend()
    title(slope, "The size of the lightest particle")
    _against_eta(coupling, lightest_particle, "g111")
    coupling.set(ylabel=r"$g_{111}\,/\,m_1^2$")
    if lightest_particle.g111.notna().any():
        coupling.set(yscale="log")
    title(coupling, "Its cubic coupling")
    _partons(density, partons)
    return figure


def _form_factors(axes: Axes, curves: pd.DataFrame, points: pd.DataFrame) -> None:
    """Draw F_11 at some of the η, with the points of equal time in the same colours."""
    axes.set(xlabel=TRANSFER, ylabel=r"$F_{11}$")
    title(axes, r"The form factor at $\Delta_{\max} = \infty$")
    if curves.empty:
        note(axes, "no η was asked for")
        return
    etas = curves.eta.unique()
    shown = etas[np.unique(np.linspace(0, len(etas) - 1, _MOST_CURVES).round().astype(int))]
    for eta, shade in zip(shown, np.linspace(0, 0.85, len(shown)), strict=True):
        tint = colormaps["plasma"](0.85 - shade)
        rows = curves[curves.eta == eta].sort_values("s")
        low = rows.form_factor - rows.form_factor_error
        high = rows.form_factor + rows.form_factor_error
        axes.fill_between(rows.s, low, high, color=tint, alpha=0.3, linewidth=0)
        curve(axes, rows.s, rows.form_factor, color=tint, label=f"${eta:g}$")
        on_circle = points[points.eta == eta]
        axes.plot(on_circle.s, on_circle.form_factor, color=tint, **_OPEN)
    lines, _ = axes.get_legend_handles_labels()
    # The legend stands above the curves.
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom, top + 0.4 * (top - bottom))
    by_eta = axes.legend(handles=lines, title=r"$\eta$", ncols=4, loc="upper center", handlelength=1.2)
    axes.add_artist(by_eta)
    axes.legend(handles=[key("equal time", color=BLACK, **_OPEN)], loc="lower right", handletextpad=0)


def _against_eta(axes: Axes, particles: pd.DataFrame, name: str) -> None:
    """Draw one column of the lightest particle against η, with a marker for each method."""
    axes.set(xlabel=ETA)
    known = particles.dropna(subset=name)
    if known.empty:
        note(axes, "not known at these η")
    axes.plot(known.eta, known[name], color=GREY, linewidth=0.6)
    for method, rows in known.groupby("method"):
        axes.errorbar(
            rows.eta, rows[name], rows[f"{name}_error"], color=BLACK, linewidth=0.8, **_METHODS[str(method)]
        )


def _partons(axes: Axes, partons: pd.DataFrame) -> None:
    """Draw the parton distributions of the lowest levels, at up to two η."""
    axes.set(xlabel=r"share $x$ of the momentum", ylabel=r"$f(x)$", xlim=(0, 1))
    if partons.empty:
        title(axes, "Partons")
        note(axes, "no η was asked for")
        return
    title(axes, f"Partons, {truncation(partons)}")
    etas = partons.eta.unique()
    shown = dict.fromkeys([etas.max(), etas[np.argmin(abs(etas - _CONFINED_ETA))]])
    levels = partons.level[partons.level <= _DRAWN_LEVELS].unique()
    handles = [key(f"level {level}", color=colour(level)) for level in levels]
    for eta, dashes in zip(shown, ("-", "--"), strict=False):
        handles.append(key(rf"$\eta = {eta:g}$", color=BLACK, linestyle=dashes))
        for level in levels:
            rows = partons[(partons.eta == eta) & (partons.level == level)]
            curve(axes, rows.x, rows.density, color=colour(level), linestyle=dashes)
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])
    axes.legend(handles=handles, ncols=2, loc="upper right")


if __name__ == "__main__":
    render(draw)
