"""Draw time and memory against Δmax, as measured on the machine that ran the workflow."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from style import (
    BLACK,
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    delta_max_axis,
    legend_below,
    panel_grid,
    render,
    title,
)

_ASSEMBLY = ("basis", "sigma", "mass", "stress")
_CURVES = (
    ("basis and all four matrices", _ASSEMBLY, BLACK, "o-"),
    (r"$\sigma$ alone", ("sigma",), BLUE, "s-"),
    ("basis alone", ("basis",), GREEN, "^-"),
    (r"the first $\eta$: $\xi$ and stable levels, 1 core", ("xi", "stable_states"), PURPLE, "D-"),
    (r"each further $\eta$, 1 core", ("further_eta",), SKY, "d-"),
    (r"exact $\sigma$, Virasoro route, 1 core", ("exact_virasoro",), RED, "v--"),
    (r"exact $\sigma$, $c$-mode route, 1 core", ("exact_c_modes",), ORANGE, "P--"),
)


def draw(timing: pd.DataFrame) -> Figure:
    figure, (time, memory) = panel_grid(2, height=3.3)
    for label, stages, colour, line in _CURVES:
        rows = timing[timing.stage.isin(stages)].groupby("delta_max")
        time.plot(rows.seconds.sum(), line, color=colour, linewidth=1, label=label)
        if len(stages) > 1:
            memory.plot(rows.peak_mb.max(), line, color=colour, linewidth=1)
    delta_max_axis(time)
    time.set(ylabel="wall time / s", yscale="log")
    delta_max_axis(memory)
    memory.set(ylabel="peak memory of the process / MB", yscale="log")
    memory.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
    for axes in (time, memory):
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())
    cores = timing.threads.max()
    title(time, "time, with 1 core" if cores == 1 else f"time, with {cores} cores")
    title(memory, "memory")
    legend_below(figure, time.get_legend_handles_labels()[0], columns=2)
    return figure


if __name__ == "__main__":
    render(draw)
