"""The mass and the width of each resonance against η, and the stable level that it becomes."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import BLACK, ETA, GREY, Style, colour, curve, key, legend_below, note, render, title

_FITTED: Style = {"marker": "o", "linestyle": "", "markersize": 3.5, "elinewidth": 0.8}
_ESTIMATED: Style = _FITTED | {"markerfacecolor": "white", "markeredgewidth": 0.8}
_JOINING: Style = {"linestyle": ":", "linewidth": 0.8}
# Lower levels are stable throughout, and higher ones would repeat a colour.
_LEVELS = range(4, 10)
_NARROWEST = 1e-7
_NUMBERS = ["eta", "mass", "mass_error", "width", "width_error"]


def draw(resonances: pd.DataFrame, converged: pd.DataFrame) -> Figure:
    # A table with no rows is read as text.
    resonances, converged = (
        table.astype(dict.fromkeys(table.columns.intersection(_NUMBERS), float))
        for table in (resonances, converged)
    )
    figure = Figure(figsize=(5.8, 7.4), layout="constrained")
    masses, widths = figure.subplots(2, sharex=True)
    lightest, second = (converged[converged.level == level].set_index("eta").mass for level in (1, 2))
    shown = resonances[resonances.level.isin(_LEVELS)].sort_values("eta")
    stable = converged[converged.eta.between(shown.eta.min(), shown.eta.max())].sort_values("eta")
    top = (1 + second / lightest).reindex(stable.eta.unique())
    masses.fill_between(top.index, 2, top, color=GREY, alpha=0.2, linewidth=0)
    for level in _LEVELS:
        rows = shown[shown.level == level]
        bound = stable[(stable.level == level) & ~stable.eta.isin(rows.eta)]
        _masses(masses, rows, bound, lightest, colour(level))
        _widths(widths, rows, colour(level))
    if shown.empty:
        note(masses, "no resonance was computed")
    masses.set(ylabel=r"$M\,/\,m_1$")
    widths.set(xlabel=ETA, ylabel=r"$\Gamma\,/\,h^{8/15}$", yscale="log", ylim=(_NARROWEST, 1))
    title(masses, "masses, in units of the lightest")
    title(widths, "widths")
    handles = [
        key(f"level {level}", color=colour(level)) for level in _LEVELS if (shown.level == level).any()
    ]
    handles += [
        key("stable", color=BLACK),
        key("pole of the fitted phase", color=BLACK, marker="o", linestyle=""),
        key("estimate above $m_1 + m_2$", color=BLACK, marker="o", linestyle="", markerfacecolor="white"),
        key("upper limit, two bars", color=BLACK, marker="v", linestyle=""),
        key("virtual state", color=BLACK, marker="x", linestyle="", markersize=5),
        key("elastic window", color=GREY, linewidth=7, alpha=0.3),
    ]
    legend_below(figure, handles, columns=4 if len(handles) > 9 else 3)
    return figure


def _has(rows: pd.DataFrame, flag: str) -> pd.Series:
    return rows.flag.astype(str).str.contains(flag)


def _masses(axes: Axes, rows: pd.DataFrame, bound: pd.DataFrame, lightest: pd.Series, shade: str) -> None:
    rows, bound = (table.assign(unit=table.eta.map(lightest)) for table in (rows, bound))
    both = pd.concat([table[["eta", "mass", "unit"]] for table in (bound, rows)]).sort_values("eta")
    axes.plot(both.eta, both.mass / both.unit, color=shade, **_JOINING)
    curve(axes, bound.eta, bound.mass / bound.unit, color=shade, markersize=1.5)
    is_estimate, is_virtual = _has(rows, "inelastic"), _has(rows, "virtual")
    kinds = (
        (~is_estimate & ~is_virtual, _FITTED),
        (is_estimate, _ESTIMATED),
        (is_virtual, _FITTED | {"marker": "x", "markersize": 5}),
    )
    for chosen, style in kinds:
        part = rows[chosen]
        axes.errorbar(part.eta, part.mass / part.unit, part.mass_error / part.unit, color=shade, **style)


def _widths(axes: Axes, rows: pd.DataFrame, shade: str) -> None:
    """The dots only guide the eye: a width may pass through zero between two points."""
    is_estimate, is_zero = _has(rows, "inelastic"), _has(rows, "zero_width")
    for chosen, style in ((~is_estimate, _FITTED), (is_estimate, _ESTIMATED)):
        measured = rows[chosen & ~is_zero]
        axes.errorbar(measured.eta, measured.width, measured.width_error, color=shade, **style)
    heights = rows.width.where(~is_zero, rows.width + 2 * rows.width_error).clip(lower=_NARROWEST)
    is_fitted = ~is_estimate & ~_has(rows, "virtual")
    axes.plot(rows.eta[is_fitted], heights[is_fitted], color=shade, **_JOINING)
    axes.plot(rows.eta[is_fitted & is_zero], heights[is_fitted & is_zero], "v", color=shade, markersize=4.5)


if __name__ == "__main__":
    render(draw)
