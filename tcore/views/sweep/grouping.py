"""Sort the records of sweeps into lines, which average over the seeds and nothing else."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

from tcore.common.arrays import Record
from tcore.common.wording import joined, named
from tcore.experiments.runs import runs_of
from tcore.experiments.sweeps import summarize
from tcore.views.parts.lines import SYMBOLS, LineStyle, style_of

Lines: TypeAlias = Sequence[tuple[LineStyle, Sequence[Record]]]  # of points that `summarize` gave


class Chart(NamedTuple):
    """The ``subject`` says what all the lines share, and a line's name what it alone has.

    Along the data, a point's "data" is its set's place among the ``sets``.
    """

    lines: Lines
    subject: str
    sets: Sequence[str] = ()


def chart_of(records: Iterable[Mapping[str, Any]], x: str) -> Chart:
    runs = runs_of(records, ["error"] if x == "data" else ["error", x])
    values = {name: {run[name] for run in runs} for name in ("data", "r1", "r2", "model")}
    along = x
    if x == "bytes":  # which grow with the rank that was swept
        along = "r1" if len(values["r2"]) == 1 else "r2"
    apart = [name for name, found in values.items() if name != along and len(found) > 1]
    if along in values and len(values[along]) == _count(runs, along, "r1", "r2"):
        apart = [name for name in apart if name not in ("r1", "r2")]  # the ranks follow the axis
    shared = {name: runs[0][name] for name, found in values.items() if len(found) == 1}
    if x != "data":
        return Chart(_lines(runs, along, apart), _subject(runs, shared))
    shared.pop("data", None)
    subject = _subject(runs, shared)
    names = [_name_of_set(run, {*shared, *apart}) for run in runs]
    sets = list(dict.fromkeys(names))
    placed = [run | {"data": sets.index(name)} for run, name in zip(runs, names, strict=True)]
    return Chart(_lines(placed, along, apart), subject, sets)


def _count(runs: Sequence[Record], *names: str) -> int:
    """How many combinations of these values there are."""
    return len({tuple(run[name] for name in names) for run in runs})


def _name_of_set(run: Record, said: set[str]) -> str:
    """With its ranks on a second line, unless they are ``said`` elsewhere."""
    ranks = "" if {"r1", "r2"} <= said else f"\n({run['r1']}, {run['r2']})"
    return f"{run['data'] or 'data'}{ranks}"


def _in_words(name: str, value: Any) -> str:
    if not value:
        return ""
    return f"{name} = {value}" if name in ("r1", "r2") else str(value)


def _subject(runs: Sequence[Record], shared: Mapping[str, Any]) -> str:
    said = [_in_words(name, value) for name, value in shared.items()]
    tensors = defaultdict(set)
    for run in runs:
        tensors[run["data"], run.get("noise")].add(run["digest"])
    most = max(len(digests) for digests in tensors.values())
    if most > 1:
        said.append(f"up to {most} tensors a point")
    seeds = sorted({run["seed"] for run in runs if "seed" in run})
    if seeds:
        said.append(named(seeds, "seed", 20))
    is_averaged = len(seeds) > 1 or most > 1
    return f"{joined(*said)}: means and ranges" if is_averaged else joined(*said)


def _lines(runs: Sequence[Record], along: str, apart: Sequence[str]) -> Lines:
    """One for each method, its options, and each value of what is set ``apart``.

    A sweep along both ranks also leaves lone points off this axis's line, which are left out.
    """
    groups = defaultdict(list)
    for point in summarize(runs, ["method", "options", *apart, along]):
        groups[point["method"], point["options"], *(point[name] for name in apart)].append(point)
    methods = tuple(dict.fromkeys(key[0] for key in groups))

    def experiment(point: Record) -> tuple[object, ...]:
        return tuple(point.get(name) for name in ("method", "options", "data", "model"))

    curves = {experiment(points[0]) for points in groups.values() if len(points) > 1}
    lines: list[tuple[LineStyle, list[Record]]] = []
    for (method, options, *values), points in groups.items():
        if len(points) > 1 or along == "data" or experiment(points[0]) not in curves:
            style = style_of(method, methods)
            name = joined(style.name, options, *map(_in_words, apart, values))
            has_namesakes = len(groups) > len(methods) or apart
            symbol = list(SYMBOLS)[len(lines) % len(SYMBOLS)] if has_namesakes else style.symbol
            lines.append((replace(style, name=name, symbol=symbol), points))
    return lines
