"""Draw the error of m1 and m2 against Δmax: the paper's regulator, the matched one, and the extrapolation."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    RED,
    Style,
    delta_max_axis,
    key,
    legend_below,
    panel_grid,
    render,
    title,
)

_METHODS: dict[str, Style] = {
    "goldilocks": {"color": RED, "marker": "s", "label": "Goldilocks $\\xi$ (the paper's)"},
    "matched": {"color": BLUE, "marker": "o", "label": r"matched $\xi$"},
    "extrapolated": {"color": GREEN, "marker": "D", "label": "extrapolated"},
}
_NO_REGULATOR: Style = {"color": BLACK, "marker": "o", "label": r"at $\eta = 0$, which has no $\xi$"}
_BAR: Style = {"color": GREEN, "linestyle": ":", "label": "its error bar"}


def draw(convergence: pd.DataFrame) -> Figure:
    etas = convergence.eta.unique()
    figure, panels = panel_grid(2 * len(etas), columns=len(etas), height=2.4)
    for axes, (level, eta) in zip(panels, [(level, eta) for level in (1, 2) for eta in etas], strict=True):
        table = convergence[(convergence.eta == eta) & (convergence.level == level)]
        reference = table.reference.iloc[0]
        uncertainty = table.reference_error.iloc[0]
        for method, style in _METHODS.items():
            rows = table[table.method == method]
            error = abs(rows.mass / reference - 1)
            if eta == 0 and method == "matched":
                style = _NO_REGULATOR
            # Away from η = 0 the last extrapolation is the reference itself.
            axes.plot(rows.delta_max, error.where(error > 1e-13), linewidth=0.9, **style)
        bars = table[table.method == "extrapolated"]
        axes.plot(bars.delta_max, bars.mass_error / reference, **_BAR)
        lowest = 1e-12 if eta == 0 else 1e-10
        axes.axhspan(0, uncertainty / reference, color=GREY, alpha=0.3, linewidth=0)
        delta_max_axis(axes)
        axes.set(ylabel=f"relative error of $m_{level}$", yscale="log", ylim=(lowest, 3e-2))
        title(
            axes,
            rf"$\eta = {eta:g}$" + (r", against exact $E_8$" if eta == 0 else ", against our limit"),
        )
    handles = [key(**style) for style in (*_METHODS.values(), _BAR)]
    if 0 in etas:
        handles.append(key(**_NO_REGULATOR))
    legend_below(
        figure,
        [
            *handles,
            Patch(color=GREY, alpha=0.3, linewidth=0, label="error bar of our limit, the last extrapolation"),
        ],
        columns=3,
    )
    return figure


if __name__ == "__main__":
    render(draw)
