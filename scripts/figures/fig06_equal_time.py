"""Figure 6: masses and c_i against η, lightcone and boosted equal time."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from style import (
    ETA,
    GREEN,
    boosted_setups,
    curve,
    key,
    legend_below,
    note,
    panel_grid,
    render,
    title,
    truncation,
)

_UNIT = r"$t = (m^2 + h^{16/15})^{1/2}$"


def draw(spectrum: pd.DataFrame, equal_time: pd.DataFrame) -> Figure:
    figure, panels = panel_grid(4, height=3.3)
    setups = boosted_setups(equal_time)
    for axes, (column, level) in zip(panels, [("mass", 1), ("mass", 2), ("c", 1), ("c", 2)], strict=True):
        lightcone = spectrum[spectrum.level == level].set_index("eta")[column]
        series = [(rows[rows.level == level].set_index("eta")[column], style) for rows, style in setups]
        for values, style in [(lightcone, {"color": GREEN}), *series]:
            curve(
                axes, values.index, values / (np.hypot(values.index, 1) if column == "mass" else 1), **style
            )
        axes.set(ylabel=rf"$m_{level}\,/\,t$" if column == "mass" else f"$c_{level}$")
        axes.tick_params(labelbottom=False)
        title(
            axes,
            f"level {level}, in units of {_UNIT}" if column == "mass" else f"level {level}, its part of $c$",
        )
        if lightcone.empty:
            note(axes, "this level is not in spectrum.csv")

        # The set-ups differ by less than a marker, so a strip shows how they differ from the line.
        strip = axes.inset_axes((0, -0.46, 1, 0.42), sharex=axes, xlabel=ETA, ylabel="difference / %")
        strip.axhline(0, color=GREEN)
        for values, style in series:
            strip.plot(
                100 * (values / lightcone - 1).dropna(), **{**style, "markersize": 0.7 * style["markersize"]}
            )
        strip.margins(y=0.15)
    handles = [key(**style) for _, style in setups] + [key(f"lightcone, {truncation(spectrum)}", color=GREEN)]
    legend_below(figure, handles, columns=2)
    return figure


if __name__ == "__main__":
    render(draw)
