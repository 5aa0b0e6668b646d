"""Draw figure 7: observables against m2/m1, which needs no value of ⟨σ⟩."""

import pandas as pd
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

from style import (
    GREEN,
    IN_A_STRIP,
    ORANGE,
    Style,
    boosted_setups,
    curve,
    key,
    legend_below,
    note,
    panel_grid,
    render,
    strip_below,
    title,
    truncation,
)

_PANELS = {"m3/m1": (r"$m_3\,/\,m_1$", "mass of particle 3")} | {
    f"c{n}": (f"$c_{n}$", f"share of particle {n} in the central charge") for n in (1, 2, 3)
}
_EXACT: Style = {"color": ORANGE, "marker": "*", "markersize": 11, "linestyle": "", "zorder": 1}
# A spline through fewer points would add an error of its own to the differences.
_FEWEST_FOR_A_SPLINE = 20


def draw(vev_scan: pd.DataFrame, table1: pd.DataFrame, equal_time: pd.DataFrame) -> Figure:
    figure, panels = panel_grid(4, height=3.4)
    setups = boosted_setups(equal_time)
    critical = table1.set_index("observable").T
    # The scan ends at ⟨σ⟩/η² = ∞, which is η = 0.
    scan = _observables(vev_scan.rename(columns={"vev_ratio": "eta", "mass_ratio": "mass"}))
    line = pd.concat([scan, critical.loc[["lightcone"]]]).astype(float).sort_values("m2/m1")
    for axes, (column, (label, name)) in zip(panels, _PANELS.items(), strict=True):
        ours = line.set_index("m2/m1")[column].dropna()
        curve(axes, ours.index, ours, color=GREEN)
        axes.plot(*critical.reindex(columns=["m2/m1", column]).loc["exact"], **_EXACT)
        axes.set(ylabel=label)
        title(axes, name)
        if ours.empty:
            note(axes, "too few levels at this truncation")
        strip = strip_below(axes, 0.65, xlabel=r"$m_2\,/\,m_1$", ylabel="equal time minus\nlightcone, in %")
        strip.axhline(0, color=GREEN)
        for rows, style in setups:
            theirs = _observables(rows).set_index("m2/m1")[column].dropna()
            axes.plot(theirs, **style)
            if len(ours) >= _FEWEST_FOR_A_SPLINE:
                strip.plot(
                    100 * (theirs / CubicSpline(ours.index, ours)(theirs.index) - 1), **style | IN_A_STRIP
                )
        strip.margins(y=0.15)
    handles = [key(**style) for _, style in setups] + [
        key(rf"lightcone, {truncation(vev_scan)}, scanning $\langle\sigma\rangle/\eta^2$", color=GREEN),
        key("exact $E_8$ point", **_EXACT),
    ]
    legend_below(figure, handles, columns=2)
    return figure


def _observables(rows: pd.DataFrame) -> pd.DataFrame:
    masses, c = (
        rows.pivot(index="eta", columns="level", values=name).reindex(columns=[1, 2, 3])
        for name in ("mass", "c")
    )
    return pd.DataFrame(
        {f"m{n}/m1": masses[n] / masses[1] for n in (2, 3)} | {f"c{n}": c[n] for n in (1, 2, 3)}
    )


if __name__ == "__main__":
    render(draw)
