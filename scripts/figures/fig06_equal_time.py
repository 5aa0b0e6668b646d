"""Draw figure 6: masses and c_i against η, lightcone and boosted equal time."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from style import (
    ETA,
    GREEN,
    IN_A_STRIP,
    Style,
    boosted_setups,
    curve,
    key,
    legend_below,
    mark_poor_regulator,
    note,
    panel_grid,
    render,
    strip_below,
    title,
    truncation,
)

_UNIT = r"$t = (m^2 + h^{16/15})^{1/2}$"


def draw(spectrum: pd.DataFrame, equal_time: pd.DataFrame) -> Figure:
    is_shown = (spectrum.delta_max == spectrum.delta_max.max()) & (
        spectrum.regulator == spectrum.regulator[0]
    )
    spectrum = spectrum[is_shown]
    figure, panels = panel_grid(4, height=3.6)
    setups = boosted_setups(equal_time)
    for axes, (column, level) in zip(panels, [("mass", 1), ("mass", 2), ("c", 1), ("c", 2)], strict=True):
        lightcone = spectrum[spectrum.level == level].set_index("eta")[column]
        for values, style in [(lightcone, {"color": GREEN}), *_series(setups, column, level)]:
            curve(
                axes, values.index, values / (np.hypot(values.index, 1) if column == "mass" else 1), **style
            )
        axes.set(ylabel=rf"$m_{level}\,/\,t$" if column == "mass" else f"$c_{level}$")
        title(
            axes,
            f"mass of particle {level}, with {_UNIT}"
            if column == "mass"
            else f"share of particle {level} in the central charge",
        )
        if lightcone.empty:
            note(axes, "this level is not in spectrum.csv")

        strip = strip_below(axes, 0.8, xlabel=ETA, ylabel="equal time minus\nlightcone, in %")
        strip.axhline(0, color=GREEN)
        for values, style in _series(setups, column, level):
            strip.plot(100 * (values / lightcone - 1).dropna(), **style | IN_A_STRIP)
        strip.margins(y=0.15)
        shading = mark_poor_regulator(strip, spectrum)
    handles = [key(**style) for _, style in setups] + [key(f"lightcone, {truncation(spectrum)}", color=GREEN)]
    legend_below(figure, [*handles, *shading], columns=2)
    return figure


def _series(
    setups: list[tuple[pd.DataFrame, Style]], column: str, level: int
) -> list[tuple[pd.Series, Style]]:
    return [(rows[rows.level == level].set_index("eta")[column], style) for rows, style in setups]


if __name__ == "__main__":
    render(draw)
