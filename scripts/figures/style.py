"""This module holds the style that all figures share, and the step from tables to PDF and PNG."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.pipeline.atomic import atomic_file
from isinglct.pipeline.fingerprint import CODE_PARAM
from isinglct.pipeline.job import Job, run

# Okabe and Ito's colours, which stay distinct under all common kinds of colour blindness.
BLUE = "#0072B2"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
ORANGE = "#E69F00"
SKY = "#56B4E9"
YELLOW = "#F0E442"
GREY = "#A6A6A6"
BLACK = "#000000"
COLOURS = (BLUE, GREEN, RED, PURPLE, ORANGE, SKY)
MARKERS = ("o", "s", "^", "D", "v", "P")

Style = dict[str, Any]

ETA = r"$\eta = m\,/\,h^{8/15}$"
MASS = r"mass$\;/\;h^{8/15}$"
TRANSFER = r"$s\,/\,m_1^2$"
ROOT_TRANSFER = TRANSFER + "  (square-root scale)"

IN_A_STRIP: Style = {"markersize": 3.5, "linestyle": "-", "linewidth": 0.4}

_STRIP = "strip"
_SETTINGS: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.7,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
}


def render(draw: Callable[..., Figure]) -> None:
    """Run a figure's job. `draw` gets each input as a table, and the params."""

    def main(job: Job) -> None:
        inputs = dict(job.inputs)
        style_files = inputs.pop("style", [])
        tables = {name: pd.read_csv(path) for name, (path,) in inputs.items()}
        options = {name: value for name, value in job.params.items() if name not in (CODE_PARAM, "script")}
        # A user's matplotlibrc might ask for LaTeX or a display.
        mpl.rcdefaults()
        mpl.rcParams.update(_SETTINGS)
        for path in style_files:
            mpl.rcParams.update(_read_style(path))
        figure = draw(**tables, **options)
        for path in job.outputs:
            with atomic_file(path) as file:
                is_pdf = path.suffix == ".pdf"
                figure.savefig(
                    file, format=path.suffix[1:], metadata={"CreationDate": None} if is_pdf else None
                )
            # The layout takes as long as the drawing, and holds for the next format too.
            figure.set_layout_engine(None)

    run(main)


def _read_style(path: Path) -> mpl.RcParams:
    """Return the settings of a user's style file. Matplotlib itself would skip a bad value with a warning."""
    try:
        return mpl.rc_params_from_file(path, fail_on_error=True, use_default_template=False)
    except ValueError as error:
        raise InputError(
            f"figures.style: cannot use {path}: {error}. Mend it, and save it as UTF-8"
        ) from None


def cell_edges(points: Any) -> Floats:
    """Return the edges of the cells around ascending points, for a colour map. A lone point gets a width."""
    points = np.asarray(points, float)
    if len(points) == 1:
        return points[0] + np.array([-0.5, 0.5])
    middles = (points[1:] + points[:-1]) / 2
    return np.concatenate([[2 * points[0] - middles[0]], middles, [2 * points[-1] - middles[-1]]])


def panel_grid(count: int, columns: int = 2, height: float = 2.9) -> tuple[Figure, list[Axes]]:
    """Return a figure and its panels, across a journal's full width, or two thirds of it for one panel."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(7.2 if count > 1 else 5.2, rows * height + 0.3), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def title(axes: Axes, text: str) -> None:
    """Give a panel its title, with its letter if the figure has several."""
    panels = [panel for panel in axes.figure.axes if panel.get_subplotspec() and panel.get_label() != _STRIP]
    letter = f"({chr(ord('a') + panels.index(axes))}) " if len(panels) > 1 else ""
    axes.set_title(letter + text)


def colour(level: int) -> str:
    """Return the colour of a level, counted from 1."""
    return COLOURS[(level - 1) % len(COLOURS)]


def stable_style(level: int) -> Style:
    """Return the style of a stable level's line. Only the lowest three have colours."""
    return {"color": colour(level)} if level <= 3 else {"color": BLACK, "linewidth": 0.8, "markersize": 2.5}


def key(label: str, **style: Any) -> Line2D:
    """Return a legend entry that stands for a kind of line or marker."""
    return Line2D([], [], label=label, **style)


def legend_below(figure: Figure, handles: Sequence[Any], columns: int) -> None:
    """Put one legend below all panels."""
    figure.legend(handles=handles, loc="outside lower center", ncols=columns)


def curve(axes: Axes, x: Any, y: Any, **style: Any) -> None:
    """Draw a line, with its points marked if they are too few to make one."""
    axes.plot(x, y, **{"marker": "o" if len(x) < 6 else "", **style})


def delta_max_axis(axes: Axes) -> None:
    """Label the x axis as Δmax, with ticks at whole numbers."""
    axes.set_xlabel(r"$\Delta_{\max}$")
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))


def transfer_axis(axes: Axes, s: pd.Series) -> None:
    """Give the momentum transfer a square-root scale, since form factors vary fastest near s = 0."""
    axes.set_xscale("function", functions=(lambda x: np.sign(x) * np.sqrt(abs(x)), lambda x: x * abs(x)))
    if s.nunique() > 1:
        ticks = np.array([-500, -200, -100, -50, -20, -10, -5, -2, -0.5, 0, 0.5])
        shown = ticks[
            (ticks >= s.min()) & (ticks <= s.max()) & ((ticks == 0) | (abs(ticks) > -s.min() / 100))
        ]
        axes.set(xlim=(s.min(), s.max()), xticks=shown, xticklabels=[f"${tick:g}$" for tick in shown])


def error_inset(axes: Axes, bounds: tuple[float, float, float, float], label: str) -> Axes:
    """Add a small inset with a log scale to a panel, and return it."""
    inset = axes.inset_axes(bounds, yscale="log")
    inset.tick_params(labelsize=7, length=2, pad=2)
    inset.minorticks_off()
    inset.set_title(label, fontsize=8, pad=2)
    return inset


def strip_below(axes: Axes, share: float = 0.45, **options: Any) -> Axes:
    """Give the lower part of a panel's place to a strip on the same x axis."""
    place = axes.get_subplotspec()
    assert place is not None
    parts = place.subgridspec(2, 1, height_ratios=(1, share), hspace=0)
    axes.set_subplotspec(parts[0])
    axes.tick_params(labelbottom=False)
    return axes.figure.add_subplot(parts[1], sharex=axes, label=_STRIP, **options)


def mark_poor_regulator(axes: Axes, table: pd.DataFrame) -> list[Patch]:
    """Shade the η at which the paper's regulator is poor, and return the legend entry."""
    poor = table.eta[table.caveat == "small_eta"]
    if poor.empty:
        return []
    label = r"Goldilocks $\xi$ is poor here"
    return [axes.axvspan(poor.min(), 0, color=YELLOW, alpha=0.35, linewidth=0, zorder=0, label=label)]


def note(axes: Axes, text: str) -> None:
    """Write in the middle of a panel why it lacks something."""
    axes.text(
        0.5,
        0.5,
        text,
        transform=axes.transAxes,
        ha="center",
        va="center",
        style="italic",
        backgroundcolor="white",
    )


def truncation(table: pd.DataFrame) -> str:
    """Return the label of a table's largest Δmax."""
    return rf"$\Delta_{{\max}} = {table.delta_max.max()}$"


def boosted_setups(equal_time: pd.DataFrame) -> list[tuple[pd.DataFrame, Style]]:
    """Return the rows of each boosted set-up and volume, with the style of its markers."""
    setups = []
    for index, (_, rows) in enumerate(
        equal_time[equal_time.momentum > 0].groupby(["momentum", "cutoff", "volume"])
    ):
        first = rows.iloc[0]
        name = f"$p = {first.momentum:g}$, $R = {first.volume:g}$"
        style = {
            "label": f"equal time, {name} ({first.states:g} states)",
            "color": (RED, BLUE, BLACK, PURPLE)[index % 4],
            # These stay apart when they fall on one point.
            "marker": "os+x^v"[index % 6],
            "markersize": (7, 4.5, 6, 4.5)[index % 4],
            "markerfacecolor": "none",
            "markeredgewidth": 0.7,
            "linestyle": "",
        }
        setups.append((rows, style))
    return setups
