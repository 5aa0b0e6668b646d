"""Draw figure 2: form factors at η = 0 over the exact ones."""

import pandas as pd
from matplotlib.figure import Figure

from style import (
    COLOURS,
    GREY,
    ROOT_TRANSFER,
    error_inset,
    key,
    note,
    panel_grid,
    render,
    title,
    transfer_axis,
    truncation,
)


def draw(e8_form_factors: pd.DataFrame) -> Figure:
    table = e8_form_factors
    figure, panels = panel_grid(2, height=3.3)
    for axes, name, rows in zip(
        panels,
        ("diagonal", "off-diagonal"),
        (table[table.a == table.b], table[table.a != table.b]),
        strict=True,
    ):
        axes.set(xlabel=ROOT_TRANSFER, ylabel=r"$F^\Theta_{ab}\,/\,2\pi m_1^2$")
        title(axes, rf"{name}, $\eta = 0$, {truncation(table)}")
        if rows.empty:
            note(axes, "only one stable level")
            continue
        inset = error_inset(axes, (0.13, 0.53, 0.5, 0.38), "relative error (it peaks at zeros)")
        for colour, dashes, ((a, b), pair) in zip(
            COLOURS, ("--", "-.", ":"), rows.groupby(["a", "b"]), strict=False
        ):
            axes.plot(pair.s, pair.exact, color=GREY, linewidth=2.6, alpha=0.7, zorder=1)
            axes.plot(pair.s, pair.improved, color=colour, linestyle=dashes, label=f"$F_{{{a}{b}}}$")
            error = abs(pair.improved / pair.exact - 1).where((pair.s < 0) | (a == b))
            inset.plot(pair.s, error, color=colour, linewidth=0.8)
        transfer_axis(axes, rows.s)
        transfer_axis(inset, rows.s)
        inset.set(ylim=(1e-8, 10), yticks=[1e-8, 1e-6, 1e-4, 1e-2, 1])
        low, high = axes.get_ylim()
        axes.set_ylim(low, high if name == "diagonal" else 2 * high - low)
        handles = [*axes.get_legend_handles_labels()[0], key("integrability", color=GREY, linewidth=2.6)]
        axes.legend(
            handles=handles,
            loc="upper center",
            bbox_to_anchor=(0.45, -0.16),
            ncols=4,
            columnspacing=0.8,
            handlelength=1.8,
        )
    return figure


if __name__ == "__main__":
    render(draw)
