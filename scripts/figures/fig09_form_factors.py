"""Draw figure 9: diagonal form factors away from the integrable point."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    ROOT_TRANSFER,
    curve,
    panel_grid,
    render,
    strip_below,
    title,
    transfer_axis,
    truncation,
)

_DASHES = ("-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1)))
_COLOURS = (BLUE, RED, GREEN, PURPLE, BLACK, ORANGE)


def draw(form_factors: pd.DataFrame, panels: list[dict[str, Any]]) -> Figure:
    figure, all_axes = panel_grid(len(panels), height=3.7)
    for axes, panel in zip(all_axes, panels, strict=True):
        # pandas may read the last digit of η wrongly, and its exact parser is deprecated.
        diagonal = form_factors[
            np.isclose(form_factors.eta, panel["eta"], rtol=1e-12, atol=0)
            & (form_factors.a == form_factors.b)
        ]
        axes.axhline(0, color=GREY, linewidth=0.6)
        strip = strip_below(axes, 0.45, yscale="log", xlabel=ROOT_TRANSFER, ylabel="error estimate")
        for place, level in enumerate(panel["levels"], 1):
            rows = diagonal[diagonal.a == level]
            label = f"$a = {level}$" + (": not stable here" if rows.empty else "")
            style = {"color": _COLOURS[place - 1], "linestyle": _DASHES[place - 1]}
            low = rows.improved - rows.error
            high = rows.improved + rows.error
            axes.fill_between(rows.s, low, high, color=style["color"], alpha=0.3, linewidth=0)
            curve(axes, rows.s, rows.improved, label=label, **style)
            curve(strip, rows.s, rows.error.where(rows.s < 0), linewidth=0.8, **style)
        transfer_axis(axes, diagonal.s)
        strip.set(ylim=(3e-7, 0.3), yticks=[1e-6, 1e-4, 1e-2])
        strip.minorticks_off()
        axes.set(ylabel=r"$F^\Theta_{aa}\,/\,2\pi m_1^2$")
        axes.legend(loc="upper left")
        title(axes, rf"$\eta = {panel['eta']:g}$, {truncation(form_factors)}")
    return figure


if __name__ == "__main__":
    render(draw)
