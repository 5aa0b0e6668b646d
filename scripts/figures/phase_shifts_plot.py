"""Draw the phase shift of two lightest particles, with the exact and the equal-time values."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, MultipleLocator

from style import (
    BLACK,
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    RED,
    Style,
    curve,
    key,
    legend_below,
    note,
    panel_grid,
    render,
    strip_below,
    title,
)

_ENERGY = r"$\mu\,/\,m_1$"
_PHASE = r"$\delta\,/\,\pi$"
_EQUAL_TIME: Style = {
    "linestyle": "",
    "marker": "o",
    "markerfacecolor": "none",
    "markersize": 4.5,
    "markeredgewidth": 0.8,
}
_EXACT: Style = {"color": RED, "linestyle": (0, (4, 3)), "linewidth": 1.1}
_BAND: Style = {"color": BLUE, "alpha": 0.25, "linewidth": 0}
_MOST_PANELS = 6
_STRIP_RANGE = 0.055


def draw(phase_shifts: pd.DataFrame, phase_references: pd.DataFrame) -> Figure:
    """Draw one panel for each η that can be compared, and one for those that only equal time reaches."""
    etas = _shown(phase_shifts, phase_references)
    beyond = phase_references[~phase_references.eta.isin(phase_shifts.eta) & (phase_references.eta > 0)]
    count = len(etas) if beyond.empty else len(etas) + 1
    figure, panels = panel_grid(max(count, 1), height=3.1)
    if not beyond.empty:
        _equal_time_alone(panels[-1], beyond)
    elif not etas:
        note(panels[0], "no phase shift was computed")
    for eta, axes in zip(etas, panels, strict=False):
        ours, theirs = (
            table[table.eta == eta].sort_values("rapidity") for table in (phase_shifts, phase_references)
        )
        _compared(axes, ours, theirs)
        title(axes, rf"$\eta = {eta:g}$")
    handles = [
        key("lightcone", color=BLUE),
        key("its error bar", **_BAND | {"linewidth": 6}),
        key("exact $E_8$", **_EXACT),
        key("equal time, on a circle", color=BLACK, **_EQUAL_TIME),
    ]
    legend_below(figure, handles, columns=4)
    return figure


def _shown(phase_shifts: pd.DataFrame, references: pd.DataFrame) -> list[float]:
    every = sorted(phase_shifts.eta.unique(), reverse=True)
    compared = [eta for eta in every if (references.eta == eta).any()]
    etas = compared if len(compared) > 1 else every
    places = np.linspace(0, len(etas) - 1, min(len(etas), _MOST_PANELS)).round().astype(int)
    return [etas[place] for place in places]


def _energy(table: pd.DataFrame) -> pd.Series:
    return table.rapidity.map(lambda rapidity: 2 * np.cosh(rapidity / 2))


def _compared(axes: Axes, ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
    """Draw the phase, and a strip with the references less the lightcone, whose bars are too thin to see."""
    exact = theirs[theirs.method == "exact"]
    points = theirs[theirs.method != "exact"]
    strip = strip_below(axes, 0.42)
    energy = _energy(ours)
    curve(axes, energy, ours.delta / np.pi, color=BLUE)
    axes.plot(_energy(exact), exact.delta / np.pi, **_EXACT)
    axes.plot(_energy(points), points.delta / np.pi, color=BLACK, **_EQUAL_TIME)
    axes.set_ylabel(_PHASE)
    axes.yaxis.set_major_locator(MaxNLocator(5))
    strip.fill_between(energy, -ours.delta_error, ours.delta_error, **_BAND)
    strip.axhline(0, color=BLUE, linewidth=0.6)
    strip.plot(_energy(exact), exact.difference, **_EXACT)
    strip.errorbar(
        _energy(points), points.difference, points.delta_error, color=BLACK, elinewidth=0.8, **_EQUAL_TIME
    )
    strip.set(xlabel=_ENERGY, xlim=(2, None), ylim=(-_STRIP_RANGE, _STRIP_RANGE))
    strip.set_ylabel("difference\nin radians", fontsize=8)
    strip.yaxis.set_major_locator(MultipleLocator(0.04))


def _equal_time_alone(axes: Axes, points: pd.DataFrame) -> None:
    for index, (eta, rows) in enumerate(points.groupby("eta")):
        style: Style = {"marker": MARKERS[index % len(MARKERS)], "color": COLOURS[(index + 1) % len(COLOURS)]}
        phases = rows.delta / np.pi
        errors = rows.delta_error / np.pi
        axes.errorbar(_energy(rows), phases, errors, label=rf"$\eta = {eta:g}$", **_EQUAL_TIME | style)
    axes.axhline(-0.5, color=GREY, linewidth=0.8, zorder=0, label="free fermion")
    axes.set(xlabel=_ENERGY, ylabel=_PHASE, xlim=(2, None))
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.25 * (high - low))
    axes.legend(loc="upper left", ncols=2)
    title(axes, r"$T > T_c$, from equal time alone")


if __name__ == "__main__":
    render(draw)
