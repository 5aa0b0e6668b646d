"""Draw the levels of other minimal models against Δmax, and the error of the lowest."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    Style,
    delta_max_axis,
    key,
    legend_below,
    note,
    panel_grid,
    render,
    strip_below,
    title,
)

_NAMES = {
    (4, 5, 1, 2): "$E_7$: particles 2 and 4",
    (2, 5, 1, 2): "Lee–Yang",
    (4, 5, 2, 2): "tricritical in a field",
    (3, 4, 1, 2): "$E_8$",
}
_EXACT: Style = {"color": ORANGE, "linewidth": 5, "alpha": 0.45, "zorder": 0}
_MOST_MODELS = 6
_LABELS = ["p", "q", "r", "s"]


def draw(minimal_models: pd.DataFrame, minimal_model_scan: pd.DataFrame) -> Figure:
    models = [tuple(labels) for labels in minimal_models[_LABELS].drop_duplicates().to_numpy()][:_MOST_MODELS]
    figure, panels = panel_grid(max(len(models), 1), columns=3, height=4.0)
    if not models:
        note(panels[0], "minimal_models.models is empty")
    for axes, labels in zip(panels, models, strict=False):
        limit, scan = (
            table[(table[_LABELS] == list(labels)).all(axis=1)]
            for table in (minimal_models, minimal_model_scan)
        )
        _levels(axes, limit[limit.flag != "continuum"], scan)
        name = "M({},{}) + ({},{})".format(*labels)
        title(axes, name + (f"\n{_NAMES[labels]}" if labels in _NAMES else ""))
        strip = strip_below(axes, 0.7, yscale="log", ylim=(1e-10, 1e-1))
        delta_max_axis(strip)
        if limit.flag.iloc[0] == "continuum":
            note(strip, "no particle")
        else:
            _errors(strip, scan[scan.level == 1])
    handles = [
        key("particles, at each truncation", color=BLUE, marker="o", linestyle=""),
        key("continuum", color=GREY, marker=".", linestyle=""),
        key("extrapolated mass", color=BLUE, linewidth=0.7),
        key("exact mass", **_EXACT),
        key("error of the extrapolation", color=RED, marker="D", linewidth=0.7),
        key("its error bar", color=RED, linestyle=":"),
    ]
    legend_below(figure, handles, columns=3)
    return figure


def _levels(axes: Axes, particles: pd.DataFrame, scan: pd.DataFrame) -> None:
    top = scan[scan.delta_max == scan.delta_max.max()]
    is_particle = scan.level.isin(particles.level)
    axes.plot(scan.delta_max[~is_particle], scan.mass[~is_particle], ".", color=GREY, markersize=3)
    axes.plot(scan.delta_max[is_particle], scan.mass[is_particle], "o", color=BLUE, markersize=3)
    for mass in particles.mass:
        axes.axhline(mass, color=BLUE, linewidth=0.7)
    for mass in top.exact_mass.dropna():
        axes.axhline(mass, **_EXACT)
    axes.set(
        ylabel=r"mass$\;/\;|\lambda\langle O\rangle|^{1/2}$",
        ylim=(0.85 * top.mass.min(), 2.35 * top.mass.min()),
    )


def _errors(axes: Axes, lowest: pd.DataFrame) -> None:
    is_exact = lowest.exact_mass.notna().all()
    reference = lowest.exact_mass if is_exact else lowest.limit.iloc[-1]
    axes.plot(lowest.delta_max, abs(lowest.mass / reference - 1), "o", color=BLUE, markersize=3)
    error = abs(lowest.limit / reference - 1)
    axes.plot(lowest.delta_max, error.where(error > 0), color=RED, marker="D", markersize=2.5, linewidth=0.7)
    axes.plot(lowest.delta_max, lowest.limit_error / reference, color=RED, linestyle=":")
    axes.set(ylabel="lowest mass: " + ("error" if is_exact else "distance\nfrom our limit"))
    axes.minorticks_off()


if __name__ == "__main__":
    render(draw)
