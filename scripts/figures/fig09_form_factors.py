"""Figure 9: diagonal form factors away from the integrable point."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from style import GREY, ROOT_TRANSFER, colour, curve, panel_grid, render, title, transfer_axis, truncation

_DASHES = ("-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1)), (0, (1, 3)))


def draw(form_factors: pd.DataFrame, panels: list[dict[str, Any]]) -> Figure:
    figure, all_axes = panel_grid(len(panels), height=3.0)
    for axes, panel in zip(all_axes, panels, strict=True):
        # pandas may read the last digit of η wrongly, and its exact parser is deprecated.
        diagonal = form_factors[
            np.isclose(form_factors.eta, panel["eta"], rtol=1e-12, atol=0)
            & (form_factors.a == form_factors.b)
        ]
        axes.axhline(0, color=GREY, linewidth=0.6)
        for level in panel["levels"]:
            rows = diagonal[diagonal.a == level]
            label = f"$a = {level}$" + (": not stable here" if rows.empty else "")
            curve(
                axes,
                rows.s,
                rows.improved,
                color=colour(level),
                linestyle=_DASHES[(level - 1) % len(_DASHES)],
                label=label,
            )
        transfer_axis(axes, diagonal.s)
        axes.set(xlabel=ROOT_TRANSFER, ylabel=r"$F^\Theta_{aa}\,/\,2\pi m_1^2$")
        axes.legend(loc="upper left")
        title(axes, rf"$\eta = {panel['eta']:g}$, {truncation(form_factors)}")
    return figure


if __name__ == "__main__":
    render(draw)
