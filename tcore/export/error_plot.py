"""`plot_errors`: the records of a sweep as a figure for a paper."""

from __future__ import annotations

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import cycle
from typing import TYPE_CHECKING, Any

from tcore.arrays import Record
from tcore.drawing.line_styles import SYMBOLS, LineStyle, style_of
from tcore.drawing.paper_figures import as_text, new_figure
from tcore.errors import InputError
from tcore.experiments.sweeps import summarize
from tcore.wording import named, unusual_fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Lines = Sequence[tuple[LineStyle, Sequence[Record]]]  # of points that `summarize` gave

_TITLES = {
    "r2": "representatives, r2",
    "r1": "key rows, r1",
    "bytes": "bytes, positions included",
    "noise": "noise",
}
_WIDTH, _PLOT_HEIGHT, _LINE_HEIGHT = 3.4, 2.2, 0.14  # inches; the width is one column's
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)))  # for a print in grey


def _error(point: Record, end: str) -> float:
    """The "low" or the "high" end of its band. A point that is no mean has none."""
    return float(point[f"error_{end}" if f"error_{end}" in point else "error"])


def _scale_axes(axes: Axes, x: str, points: Sequence[Record]) -> None:
    from matplotlib.ticker import EngFormatter, MaxNLocator, PercentFormatter

    if x == "noise":
        levels = [point[x] for point in points if point[x] > 0]
        if len(levels) == len(points):
            axes.set_xscale("log")
        else:
            axes.set_xscale("symlog", linthresh=min(levels, default=1))
    elif x == "bytes":
        axes.xaxis.set(major_locator=MaxNLocator(5), major_formatter=EngFormatter(sep=""))
    else:
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    if x == "noise" and min((_error(one, "low") for one in points), default=0) > 0:
        axes.set_yscale("log")
    else:
        axes.yaxis.set_major_formatter(PercentFormatter(1))


def error_figure(lines: Lines, x: str, subject: str) -> Figure:
    """Under the title ``subject``. Each line has its own marker and dashes."""
    title = textwrap.wrap(subject, 58)
    columns = 2 if max((len(style.name) for style, _ in lines), default=0) < 25 else 1
    extra = len(title) + math.ceil(len(lines) / columns)
    figure = new_figure(_WIDTH, _PLOT_HEIGHT + _LINE_HEIGHT * extra, layout="constrained")
    axes, handles = figure.add_subplot(), []
    for (style, points), dashes in zip(lines, cycle(_DASHES)):
        points = sorted(points, key=lambda point: point[x])
        xs, means = ([point[key] for point in points] for key in (x, "error"))
        lows, highs = ([_error(one, end) for one in points] for end in ("low", "high"))
        symbol = style.symbol or ""
        marker = {
            "marker": symbol and SYMBOLS[symbol][1],
            "mfc": "white" if "open" in symbol else None,
        }
        look: dict[str, Any] = {"color": style.colour, "linestyle": dashes, "ms": 4, **marker}
        handles += axes.plot(xs, means, linewidth=1.1, label=style.name, **look)
        if lows != highs:
            axes.fill_between(xs, lows, highs, color=style.colour, alpha=0.15, linewidth=0)
            axes.vlines(xs, lows, highs, color=style.colour, linewidth=0.6)
    _scale_axes(axes, x, [point for _, points in lines for point in points])
    axes.set_xlabel(_TITLES[x], fontsize=8)
    axes.set_ylabel("relative error", fontsize=8)
    axes.title.set(**as_text("\n".join(title), 7))
    axes.tick_params(labelsize=7)
    axes.grid(color="#e3e5e8", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    place: dict[str, Any] = {"loc": "outside lower center", "ncols": columns, "frameon": False}
    legend = figure.legend(handles, ["-"] * len(lines), fontsize=7, handlelength=2.8, **place)
    for text, (style, _) in zip(legend.get_texts(), lines, strict=True):
        text.set(**as_text(style.name, 7))
    return figure


def _fixed(record: Mapping[str, Any]) -> dict[str, str]:
    """In words: the data, and how the picks were fitted, if not in the usual way."""
    limit, is_free = record.get("max_shift"), str(record.get("pin_core")) == "False"
    model = unusual_fit(None if limit == "" else limit, not is_free)
    return {"data": str(record.get("data", "")), "model": ", ".join(model)}


def _checked(records: Iterable[Mapping[str, Any]], x: str) -> list[Record]:
    """A CSV file's records hold their numbers as text."""
    if not isinstance(x, str) or x not in _TITLES:
        raise InputError(f"x is {x!r}. Choose from {', '.join(_TITLES)}.")
    checked = []
    try:
        for record in records:
            numbers = {name: float(record[name]) for name in ("error", x)}
            counts = {name: int(record[name]) for name in ("r1", "r2", "seed") if name in record}
            names = {"method": str(record.get("variant") or record["method"])}
            checked.append({"r1": 0, "r2": 0} | numbers | counts | names | _fixed(record))
    except KeyError as error:
        remedy = " Only a sweep of a synthetic tensor has it." * (error.args[0] == "noise")
        raise InputError(f"A record has no {error}. Give those of sweep.{remedy}") from None
    except (TypeError, ValueError, AttributeError):
        raise InputError("plot_errors needs records: the dictionaries of sweep.") from None
    if not checked:
        raise InputError("There are no records. A sweep yields them once, so keep them in a list.")
    return checked


def _in_words(name: str, value: Any) -> str:
    return f"{name} = {value}" if name in ("r1", "r2") and value else value or ""


def _subject(records: Sequence[Record], shared: Mapping[str, Any]) -> str:
    said = [_in_words(*one) for one in shared.items()]
    if seeds := sorted({one["seed"] for one in records if "seed" in one}):
        said.append(named(seeds, "seed", 20) + ": means and ranges" * (len(seeds) > 1))
    return ", ".join(filter(None, said))


def _lines(records: Sequence[Record], along: str, apart: Sequence[str]) -> Lines:
    """One for each method and each value of what is set ``apart``.

    A sweep along both ranks also leaves lone points off this axis's line, which are left out.
    """
    groups = defaultdict(list)
    for point in summarize(records, ["method", *apart, along]):
        groups[point["method"], *(point[name] for name in apart)].append(point)
    methods = tuple(dict.fromkeys(key[0] for key in groups))
    curves = {
        (one[0]["method"], one[0].get("data"), one[0].get("model"))
        for one in groups.values()
        if len(one) > 1
    }
    lines: list[tuple[LineStyle, list[Record]]] = []
    for (method, *values), points in groups.items():
        if len(points) > 1 or (method, points[0].get("data"), points[0].get("model")) not in curves:
            style = style_of(method, methods)
            name = ", ".join(filter(None, [style.name, *map(_in_words, apart, values)]))
            symbol = list(SYMBOLS)[len(lines) % len(SYMBOLS)] if apart else style.symbol
            lines.append((replace(style, name=name, symbol=symbol), points))
    return lines


def plot_errors(records: Iterable[Mapping[str, Any]], x: str = "r2") -> Figure:
    """Plot each method's relative error, at one column's width and legible in grey.

    Parameters
    ----------
    records : iterable of dict
        What `sweep` yields, or the lines of a CSV file of runs.
    x : {"r2", "r1", "bytes", "noise"}, default "r2"
        For "noise", join the sweeps of several synthetic tensors.

    Returns
    -------
    matplotlib.figure.Figure
        Each line is the mean over the seeds, in a band from the lowest error to the highest. Runs
        that differ by their data's title, their largest shift, their core or the rank that is not
        on the axis get lines of their own.
        Save it by ``.savefig(path)``.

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
    checked = _checked(records, x)
    values = {name: {one[name] for one in checked} for name in ("data", "r1", "r2", "model")}
    along = x if x != "bytes" else "r1" if len(values["r2"]) == 1 else "r2"
    apart = [name for name, found in values.items() if name != along and len(found) > 1]
    if len({(one["r1"], one["r2"]) for one in checked}) == len(values.get(along, ())):
        apart = [name for name in apart if name not in ("r1", "r2")]  # the ranks rise together
    shared = {name: checked[0][name] for name, found in values.items() if len(found) == 1}
    return error_figure(_lines(checked, along, apart), x, _subject(checked, shared))
