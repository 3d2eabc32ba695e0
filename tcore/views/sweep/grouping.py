"""Sort the records of sweeps into lines, which average over the seeds and nothing else."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from tcore.common.arrays import Record
from tcore.common.wording import by, named
from tcore.errors import InputError
from tcore.experiments.sweeps import summarize
from tcore.inputs.fitting import Fitting
from tcore.selection.methods import OPTIONS
from tcore.views.parts.lines import SYMBOLS, LineStyle, style_of

Lines: TypeAlias = Sequence[tuple[LineStyle, Sequence[Record]]]  # of points that `summarize` gave
Identity: TypeAlias = tuple[str, ...]

_COUNTS = "r1", "r2", "seed"
_OF_A_RUN = "digest", "method", "options", "model", "r1", "r2", "seed"


def lines_and_subject(records: Iterable[Mapping[str, Any]], x: str) -> tuple[Lines, str]:
    """The subject says what all the lines share, and a line's name what it alone has."""
    runs = _runs(records, x)
    _name_data(runs, x)
    _number_namesakes(runs)
    values = {name: {run[name] for run in runs} for name in ("data", "r1", "r2", "model")}
    along = x
    if x == "bytes":  # which grow with the rank that was swept
        along = "r1" if len(values["r2"]) == 1 else "r2"
    apart = [name for name, found in values.items() if name != along and len(found) > 1]
    if len({(run["r1"], run["r2"]) for run in runs}) == len(values.get(along, ())):
        apart = [name for name in apart if name not in ("r1", "r2")]  # the ranks rise together
    shared = {name: runs[0][name] for name, found in values.items() if len(found) == 1}
    return _lines(runs, along, apart), _subject(runs, shared)


def _runs(records: Iterable[Mapping[str, Any]], x: str) -> list[Record]:
    try:
        runs = [_run(record, x) for record in records]
    except KeyError as error:
        message = f"A record has no {error}. Give those of sweep."
        if error.args[0] == "noise":
            message += " Only a sweep of a synthetic tensor has it."
        raise InputError(message) from None
    except (TypeError, ValueError, AttributeError):
        raise InputError("plot_errors needs records: the dictionaries of sweep.") from None
    if not runs:
        raise InputError("There are no records. A sweep yields them once, so keep them in a list.")
    return runs


def _run(record: Mapping[str, Any], x: str) -> Record:
    """A CSV file holds numbers and lists as text, and what a record lacks as an empty cell."""
    numbers = {name: float(record[name]) for name in ("error", x)}
    record = {name: value for name, value in record.items() if _is_given(value)}
    counts: Record = {name: int(float(record[name])) for name in _COUNTS if name in record}
    model = Fitting.of_record(record).phrases()
    options = [f"{name} {float(record[name]):g}" for name in OPTIONS if name in record]
    return {
        "r1": 0,
        "r2": 0,
        **numbers,
        **counts,
        "method": str(record.get("variant") or record.get("label") or record["method"]),
        "options": ", ".join(options),
        "model": ", ".join(model),
        "title": str(record.get("data", "")),
        "digest": str(record.get("digest", "")),
        "shape": by(map(int, re.findall(r"\d+", str(record.get("shape", ""))))),
        "level": f"noise {float(record['noise']):g}" if "noise" in record else "",
    }


def _is_given(value: object) -> bool:
    is_nan = isinstance(value, float) and math.isnan(value)
    return not (value is None or is_nan or (isinstance(value, str) and not value))


def _identity(run: Record, x: str) -> Identity:
    """What the runs on one data set share."""
    if x == "noise":  # whose tensors are meant to differ
        return run["title"], run["shape"]
    if run["digest"]:
        return (run["digest"],)
    return run["title"], run["level"]


def _add_detail(names: dict[Identity, str], details: dict[Identity, str]) -> None:
    """Lengthen equal names by their details, if those differ."""
    for name in set(names.values()):
        namesakes = [key for key in names if names[key] == name]
        if len({details[key] for key in namesakes}) > 1:
            for key in namesakes:
                names[key] = _joined(name, details[key])


def _number_names(names: dict[Identity, str]) -> None:
    """Number those that are equal, or empty beside others."""
    counts = Counter(names.values())
    numbered: Counter[str] = Counter()
    for key, name in names.items():
        if counts[name] > 1 or (len(names) > 1 and not name):
            numbered[name] += 1
            names[key] = f"{name or 'data'} ({numbered[name]})"


def _name_data(runs: list[Record], x: str) -> None:
    """Give each run a name for its ``data``, which differs wherever the content does."""
    firsts: dict[Identity, Record] = {}
    for run in runs:
        firsts.setdefault(_identity(run, x), run)
    names = {key: run["title"] for key, run in firsts.items()}
    _add_detail(names, {key: run["shape"] for key, run in firsts.items()})
    if x != "noise":
        _add_detail(names, {key: run["level"] for key, run in firsts.items()})
    _number_names(names)
    for run in runs:
        run["data"] = names[_identity(run, x)]


def _number_namesakes(runs: list[Record]) -> None:
    """One run on the same data has one error, so another error is that of another function."""
    repeats = defaultdict(list)
    for run in runs:
        if run["digest"]:
            repeats[tuple(run.get(name) for name in _OF_A_RUN)].append(run)
    namesakes = {
        first["method"]
        for first, *others in repeats.values()
        for other in others
        if not math.isclose(first["error"], other["error"], rel_tol=1e-3, abs_tol=1e-6)
    }
    for group in repeats.values():
        for number, run in enumerate(group, 1):
            if run["method"] in namesakes:
                run["method"] += f" {number}"


def _in_words(name: str, value: Any) -> str:
    if not value:
        return ""
    return f"{name} = {value}" if name in ("r1", "r2") else str(value)


def _joined(*phrases: str) -> str:
    return ", ".join(phrase for phrase in phrases if phrase)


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
    return f"{_joined(*said)}: means and ranges" if is_averaged else _joined(*said)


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
        if len(points) > 1 or experiment(points[0]) not in curves:
            style = style_of(method, methods)
            name = _joined(style.name, options, *map(_in_words, apart, values))
            has_namesakes = len(groups) > len(methods) or apart
            symbol = list(SYMBOLS)[len(lines) % len(SYMBOLS)] if has_namesakes else style.symbol
            lines.append((replace(style, name=name, symbol=symbol), points))
    return lines
