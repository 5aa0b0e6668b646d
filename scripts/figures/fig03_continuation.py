"""Draw figure 3: F_11 at η = 0, continued to s > 0."""

import pandas as pd
from matplotlib.figure import Figure

from style import GREY, RED, TRANSFER, legend_below, panel_grid, render, title, truncation

_RANGE = 12
_THIRD_POLE_WIDTH = 0.2


def draw(continuation: pd.DataFrame, poles: pd.DataFrame, e8_masses: pd.DataFrame) -> Figure:
    figure, (axes,) = panel_grid(1, height=3.6)
    axes.axvspan(-3, 0, color=GREY, alpha=0.2, linewidth=0, label="physical region")
    # Values far off the scale are cut, so that no line joins the two sides of a pole.
    exact, fit = (continuation[name].where(abs(continuation[name]) < 2 * _RANGE) for name in ("exact", "fit"))
    # The third particle's pole is narrower than a line, so it is marked and not drawn.
    third = (e8_masses.exact_mass[2] / e8_masses.exact_mass[0]) ** 2
    exact = exact.where(continuation.s < third - _THIRD_POLE_WIDTH)
    axes.plot([third], [0], "o", color=GREY, markerfacecolor="white", markersize=4, zorder=3)
    text = "pole of particle 3:\ntoo narrow to\ndraw or fit"
    arrow = {"arrowstyle": "->", "linewidth": 0.6}
    axes.annotate(text, (third, -0.3), (third, -6), ha="right", va="center", fontsize=7, arrowprops=arrow)
    axes.plot(continuation.s, exact, color=GREY, linewidth=2.8, label="integrability")
    axes.plot(continuation.s, fit, color=RED, linestyle="--", label="lightcone, [6/6] fit")
    axes.vlines(
        poles.pole, -_RANGE, _RANGE, color="k", linestyle=":", linewidth=0.7, label="poles of the fit"
    )
    axes.set(
        xlabel=TRANSFER, ylabel=r"$F^\Theta_{11}\,/\,2\pi m_1^2$", xlim=(-3, 4.1), ylim=(-_RANGE, _RANGE)
    )
    remark = "; the fit fails where its line ends" if continuation.fit.isna().any() else ""
    title(axes, rf"$\eta = 0$, {truncation(continuation)}{remark}")
    if not poles.empty:
        rows = [("particle", "", "pole", "residue")]
        for pole in poles.itertuples():
            rows += [
                (f"{pole.level}", "fit", f"{pole.pole:.5f}", f"${pole.residue:.5f}$"),
                ("", "exact", f"{pole.exact_pole:.5f}", f"${pole.exact_residue:.5f}$"),
            ]
        for x, column in zip((0.115, 0.175, 0.29, 0.42), zip(*rows, strict=True), strict=True):
            for line, text in enumerate(column):
                axes.text(x, 0.36 - 0.06 * line, text, transform=axes.transAxes, ha="right", fontsize=8)
    legend_below(figure, axes.get_legend_handles_labels()[0], columns=2)
    return figure


if __name__ == "__main__":
    render(draw)
