"""`plot_errors`: the records of a sweep as a figure for a paper."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import cycle
from typing import TYPE_CHECKING, Any

from tcore.errors import InputError
from tcore.views.parts.lines import SYMBOLS, Line
from tcore.views.parts.paper_figures import as_text, new_figure, our_style, wrapped
from tcore.views.sweep.grouping import Chart, Lines, chart_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

_TITLES = {
    "r2": "representatives, r2",
    "r1": "key rows, r1",
    "bytes": "bytes, positions included",
    "noise": "noise",
    "data": "",
}
_WIDTH, _PLOT_HEIGHT, _LINE_HEIGHT = 3.4, 2.2, 0.14  # inches; the width is one column's
_TEXT_WIDTH, _HALF_WIDTH = 200, 86  # points: over the axes, and in a legend of two columns
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)))  # for a print in grey
_SET_WIDTH = 0.6  # of the step from one data set to the next, over which its markers are spread
_MOST_UPRIGHT_NAMES = 5


def _scale_axes(axes: Axes, x: str, lines: Sequence[Line]) -> None:
    from matplotlib.ticker import EngFormatter, MaxNLocator, PercentFormatter

    if x == "noise":
        levels = [level for line in lines for level in line.xs]
        positive = [level for level in levels if level > 0]
        if positive == levels:
            axes.set_xscale("log")
        else:
            axes.set_xscale("symlog", linthresh=min(positive, default=1))
    elif x == "bytes":
        axes.xaxis.set(major_locator=MaxNLocator(5), major_formatter=EngFormatter(sep=""))
    elif x != "data":
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    if x == "noise" and min((min(line.lows) for line in lines), default=0) > 0:
        axes.set_yscale("log")
    else:
        axes.yaxis.set_major_formatter(PercentFormatter(1))


def _side_by_side(lines: Sequence[Line]) -> list[Line]:
    """Each line's markers a little to the right of the last one's, so that none hides another."""
    moved = []
    for place, line in enumerate(lines):
        offset = _SET_WIDTH * ((place + 0.5) / len(lines) - 0.5)
        moved.append(replace(line, xs=[x + offset for x in line.xs]))
    return moved


def _name_sets(axes: Axes, sets: Sequence[str]) -> None:
    is_upright = len(sets) <= _MOST_UPRIGHT_NAMES
    room = 0.85 * _TEXT_WIDTH / len(sets) if is_upright else _HALF_WIDTH
    names = [
        "\n".join(line for part in name.splitlines() for line in wrapped(part, 7, room))
        for name in sets
    ]
    axes.set_xticks(range(len(sets)), names, rotation=0 if is_upright else 90)
    for label, name in zip(axes.get_xticklabels(), names, strict=True):
        label.set(**as_text(name, 7))
    axes.set_xlim(-0.5, len(sets) - 0.5)
    axes.grid(False, axis="x")
    for place in range(1, len(sets), 2):
        axes.axvspan(place - 0.5, place + 0.5, color="#f3f4f6", linewidth=0, zorder=0)


def _draw(axes: Axes, line: Line, dashes: Any) -> Line2D:
    """Returns its handle, for the legend. Without ``dashes``, its points are not joined."""
    colour, symbol = line.style.colour, line.style.symbol
    (handle,) = axes.plot(
        line.xs,
        line.ys,
        label=line.style.name,
        color=colour,
        linewidth=1.1,
        linestyle=dashes or "",
        marker=SYMBOLS[symbol].marker if symbol else "",
        markersize=4,
        markerfacecolor="white" if symbol and symbol.endswith("open") else colour,
    )
    if line.lows != line.highs:
        axes.vlines(line.xs, line.lows, line.highs, color=colour, linewidth=0.6)
        if dashes:
            axes.fill_between(line.xs, line.lows, line.highs, color=colour, alpha=0.15, linewidth=0)
    return handle


def _draw_chart(axes: Axes, chart: Chart, x: str) -> dict[str, Line2D]:
    """Returns the handles by their names. Nothing lies between data sets, so no line joins them."""
    lines = [Line.through(points, x, "error", style) for style, points in chart.lines if points]
    lines = _side_by_side(lines) if chart.sets else lines
    every_dashes = cycle([None] if chart.sets else _DASHES)
    handles = {line.style.name: _draw(axes, line, next(every_dashes)) for line in lines}
    _scale_axes(axes, x, lines)
    axes.set_xlabel(_TITLES[x], fontsize=8)
    axes.set_ylabel("relative error", fontsize=8)
    axes.title.set(**as_text("\n".join(wrapped(chart.subject, 7, _TEXT_WIDTH)), 7))
    axes.tick_params(labelsize=7)
    axes.grid(color="#e3e5e8", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    if chart.sets:
        _name_sets(axes, chart.sets)
    return handles


@our_style()
def panels_figure(charts: Sequence[Chart], x: str) -> Figure:
    """One chart at one column's width, or several at two, over one legend."""
    across = min(len(charts), 2)
    down = math.ceil(len(charts) / across)
    figure = new_figure(across * _WIDTH, down * _PLOT_HEIGHT, layout="constrained")
    handles: dict[str, Line2D] = {}
    for place, chart in enumerate(charts, 1):
        handles = _draw_chart(figure.add_subplot(down, across, place), chart, x) | handles
    names = [wrapped(name, 7, _TEXT_WIDTH) for name in handles]
    is_narrow = all(len(wrapped(name, 7, _HALF_WIDTH)) < 2 for name in handles)
    columns = across * (2 if is_narrow else 1)
    title_lines = max(len(wrapped(chart.subject, 7, _TEXT_WIDTH)) for chart in charts)
    text_lines = down * title_lines + math.ceil(sum(map(len, names)) / columns)
    figure.set_figheight(down * _PLOT_HEIGHT + _LINE_HEIGHT * text_lines)
    how: dict[str, Any] = {"loc": "outside lower center", "ncols": columns, "frameon": False}
    legend = figure.legend(
        handles.values(), ["-"] * len(names), fontsize=7, handlelength=2.8, **how
    )
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(**as_text("\n".join(name), 7))
    return figure


def error_figure(groups: Lines, x: str, subject: str) -> Figure:
    """Under the title ``subject``. Each line has its own marker and dashes."""
    return panels_figure([Chart(groups, subject)], x)


def plot_errors(records: Iterable[Mapping[str, Any]], x: str = "r2") -> Figure:
    """Plot each method's relative error, at one column's width and legible in grey.

    Parameters
    ----------
    records : iterable of dict
        What `sweep` yields, or the lines of a CSV file of runs.
    x : {"r2", "r1", "bytes", "noise", "data"}, default "r2"
        For "noise", sweep several synthetic tensors. "data" sets the data sets side by side.

    Returns
    -------
    matplotlib.figure.Figure
        Each line is the mean over the seeds, in a band from the lowest error to the highest. Runs
        that differ by their data, their options, their largest shift, their core or the rank that
        is not on the axis get lines of their own. Along "noise", tensors of one title and shape
        share a line. Save it by ``.savefig(path)``.

    Notes
    -----
    With ``x="noise"``, it is the figure of the paper's section 5.1.

    Examples
    --------
    >>> import tcore
    >>> records = tcore.sweep(tcore.load("sample"), ["peel", "random"], [(8, 4), (8, 12)], [0, 1])
    >>> tcore.plot_errors(records).axes[0].get_title()
    'Sample faces, r1 = 8, seeds 0-1: means and ranges'
    """
    if not isinstance(x, str) or x not in _TITLES:
        raise InputError(f"x is {x!r}. Choose from {', '.join(_TITLES)}.")
    return panels_figure([chart_of(records, x)], x)
