"""The phase shift of two lightest particles against their energy, with the exact and equal-time values."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.interpolate import PchipInterpolator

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

_ENERGY, _PHASE = r"$\mu\,/\,m_1$", r"$\delta\,/\,\pi$"
_EQUAL_TIME: Style = {
    "linestyle": "",
    "marker": "o",
    "markerfacecolor": "none",
    "markersize": 4.5,
    "markeredgewidth": 0.8,
}
_EXACT: Style = {"color": RED, "linestyle": (0, (4, 3)), "linewidth": 1.1}
_MOST_PANELS, _STRIP_RANGE = 6, 0.065


def draw(phase_shifts: pd.DataFrame, equal_time_phase: pd.DataFrame, exact_phase: pd.DataFrame) -> Figure:
    """One panel for each η that can be compared, and one for those that only equal time reaches."""
    etas = _shown(phase_shifts, equal_time_phase)
    beyond = equal_time_phase[~equal_time_phase.eta.isin(phase_shifts.eta) & (equal_time_phase.eta > 0)]
    figure, panels = panel_grid(max(len(etas) + (not beyond.empty), 1), height=2.9)
    if not beyond.empty:
        if etas and len(panels) % 2:
            place = panels[-1].get_subplotspec()
            assert place is not None
            panels[-1].set_subplotspec(place.get_gridspec()[-1, :])
        _equal_time_alone(panels[-1], beyond)
    elif not etas:
        note(panels[0], "no phase shift was computed")
    for eta, axes in zip(etas, panels, strict=False):
        ours, theirs = (
            table[table.eta == eta].sort_values("rapidity") for table in (phase_shifts, equal_time_phase)
        )
        _compared(axes, ours, theirs, exact_phase if eta == 0 else exact_phase[:0])
        title(axes, rf"$\eta = {eta:g}$")
    handles = [
        key("lightcone", color=BLUE),
        key("its error bar", color=BLUE, linewidth=6, alpha=0.3),
        key("exact $E_8$", **_EXACT),
        key("equal time, on a circle", color=BLACK, **_EQUAL_TIME),
        key(r"$\Delta\delta$: less the lightcone", linestyle=""),
    ]
    legend_below(figure, handles, columns=5)
    return figure


def _shown(phase_shifts: pd.DataFrame, equal_time_phase: pd.DataFrame) -> list[float]:
    every = sorted(phase_shifts.eta.unique(), reverse=True)
    compared = [eta for eta in every if eta == 0 or (equal_time_phase.eta == eta).any()]
    etas = compared if len(compared) > 1 else every
    places = np.linspace(0, len(etas) - 1, min(len(etas), _MOST_PANELS)).round().astype(int)
    return [etas[place] for place in places]


def _energy(table: pd.DataFrame) -> pd.Series:
    return table.rapidity.map(lambda rapidity: 2 * np.cosh(rapidity / 2))


def _compared(axes: Axes, ours: pd.DataFrame, theirs: pd.DataFrame, exact: pd.DataFrame) -> None:
    """The bars are thinner than the line, so a strip shows them, with the others less the lightcone."""
    strip, energy = strip_below(axes, 0.4), _energy(ours)
    curve(axes, energy, ours.delta / np.pi, color=BLUE)
    band: Style = {"color": BLUE, "alpha": 0.3, "linewidth": 0}
    axes.fill_between(
        energy, (ours.delta - ours.delta_error) / np.pi, (ours.delta + ours.delta_error) / np.pi, **band
    )
    axes.plot(_energy(exact), exact.delta / np.pi, **_EXACT)
    axes.plot(_energy(theirs), theirs.delta / np.pi, color=BLACK, **_EQUAL_TIME)
    strip.fill_between(energy, -ours.delta_error, ours.delta_error, **band)
    strip.axhline(0, color=BLUE, linewidth=0.6)
    if len(distinct := ours.drop_duplicates("rapidity")) > 1:
        lightcone = PchipInterpolator(distinct.rapidity, distinct.delta, extrapolate=False)
        differences = exact.delta - lightcone(exact.rapidity)
        strip.plot(_energy(exact), differences.where(abs(differences) < _STRIP_RANGE), **_EXACT)
        differences = theirs.delta - lightcone(theirs.rapidity)
        strip.errorbar(
            _energy(theirs), differences, theirs.delta_error, color=BLACK, elinewidth=0.8, **_EQUAL_TIME
        )
    axes.set(ylabel=_PHASE, ylim=(ours.delta.min() / np.pi - 0.1, ours.delta.max() / np.pi + 0.1))
    axes.yaxis.set_major_locator(MaxNLocator(5))
    strip.set(
        xlabel=_ENERGY, xlim=(2, None), ylim=(-_STRIP_RANGE, _STRIP_RANGE), ylabel=r"$\Delta\delta$ / rad"
    )


def _equal_time_alone(axes: Axes, points: pd.DataFrame) -> None:
    """The points of one η come from all its circles."""
    for index, (eta, rows) in enumerate(points.groupby("eta")):
        style: Style = _EQUAL_TIME | {
            "marker": MARKERS[index % len(MARKERS)],
            "color": COLOURS[(index + 1) % len(COLOURS)],
        }
        axes.errorbar(
            _energy(rows), rows.delta / np.pi, rows.delta_error / np.pi, label=rf"$\eta = {eta:g}$", **style
        )
    axes.axhline(-0.5, color=GREY, linewidth=0.8, zorder=0, label="free fermion")
    axes.set(xlabel=_ENERGY, ylabel=_PHASE, xlim=(2, None))
    axes.legend(loc="upper left", ncols=3)
    title(axes, r"$T > T_c$, from equal time alone")


if __name__ == "__main__":
    render(draw)
