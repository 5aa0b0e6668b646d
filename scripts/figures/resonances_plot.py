"""Draw the mass and the width of each resonance against η, and the stable level that it becomes."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import BLACK, ETA, GREY, Style, colour, key, legend_below, note, render, title

_FITTED: Style = {"marker": "o", "linestyle": "", "markersize": 3.2}
_ESTIMATED: Style = _FITTED | {"markerfacecolor": "white", "markeredgewidth": 0.7}
_VIRTUAL: Style = _FITTED | {"marker": "x", "markersize": 5}
_LIMIT: Style = _FITTED | {"marker": "v", "markersize": 4.5}
_JOINING: Style = {"linestyle": ":", "linewidth": 0.8}
_WINDOW: Style = {"color": GREY, "alpha": 0.2}
# Lower levels never decay, and the colours repeat from the seventh of these on.
_LEVELS = range(4, 16)
_NAMED = 6
_NARROWEST = 1e-7


def draw(resonance_tracks: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(5.8, 7.4), layout="constrained")
    masses, widths = figure.subplots(2, sharex=True)
    masses.set(ylabel=r"$M\,/\,m_1$")
    widths.set(xlabel=ETA, ylabel=r"$\Gamma\,/\,h^{8/15}$", yscale="log", ylim=(_NARROWEST, 1))
    title(masses, "masses, in units of the lightest")
    title(widths, "full widths")
    if resonance_tracks.empty:
        note(masses, "no resonance was computed")
        return figure
    tracks = resonance_tracks[~_has(resonance_tracks, "unmeasured")].sort_values("eta")
    second = tracks[tracks.level == 2]
    masses.fill_between(second.eta, 2, 1 + second.mass_ratio, linewidth=0, **_WINDOW)
    handles = []
    for level in _LEVELS:
        rows = tracks[tracks.level == level]
        if not rows.empty:
            _masses(masses, rows, colour(level))
            _widths(widths, rows, colour(level))
            higher = level + _NAMED
            name = f"levels {level} and {higher}" if higher in tracks.level.to_numpy() else f"level {level}"
            if level - _LEVELS.start < _NAMED:
                handles.append(key(name, color=colour(level), linewidth=4))
    handles += [
        key("pole of the fitted phase", color=BLACK, **_FITTED),
        key("absorber, above $m_1 + m_2$", color=BLACK, **_ESTIMATED),
        key("upper limit, at two bars", color=BLACK, **_LIMIT),
        key("stable", color=BLACK),
        key("virtual state, or bump", color=BLACK, **_VIRTUAL),
        key("elastic window", linewidth=7, **_WINDOW),
    ]
    legend_below(figure, handles, columns=4)
    return figure


def _has(rows: pd.DataFrame, flag: str) -> pd.Series:
    return rows.flag.str.contains(flag)


def _masses(axes: Axes, rows: pd.DataFrame, shade: str) -> None:
    is_stable, is_estimate, is_virtual = (
        _has(rows, flag) for flag in ("stable", "inelastic", "virtual|bump")
    )
    is_estimate &= ~is_virtual
    axes.plot(rows.eta, rows.mass_ratio, color=shade, **_JOINING)
    axes.plot(rows.eta[is_stable], rows.mass_ratio[is_stable], color=shade)
    is_fitted = ~(is_stable | is_estimate | is_virtual)
    for chosen, style in ((is_fitted, _FITTED), (is_estimate, _ESTIMATED), (is_virtual, _VIRTUAL)):
        part = rows[chosen]
        axes.errorbar(part.eta, part.mass_ratio, part.mass_ratio_error, color=shade, elinewidth=0.8, **style)


def _widths(axes: Axes, rows: pd.DataFrame, shade: str) -> None:
    """Draw one level's widths. The dotted line only guides the eye, since a width may pass through zero."""
    rows = rows[~_has(rows, "stable|virtual|bump")]
    is_estimate = _has(rows, "inelastic")
    is_zero = _has(rows, "zero_width")
    for chosen, style in ((~is_estimate, _FITTED), (is_estimate, _ESTIMATED | {"alpha": 0.6})):
        measured = rows[chosen & ~is_zero]
        axes.errorbar(
            measured.eta, measured.width, measured.width_error, color=shade, elinewidth=0.8, **style
        )
    axes.plot(rows.eta, rows.width.mask(is_estimate | is_zero), color=shade, **_JOINING)
    limits = rows[is_zero & ~is_estimate]
    axes.plot(limits.eta, (limits.width + 2 * limits.width_error).clip(_NARROWEST), color=shade, **_LIMIT)


if __name__ == "__main__":
    render(draw)
