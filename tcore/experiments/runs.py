"""Read the records of sweeps, fresh or from a CSV file, and name their data and their methods."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from tcore.common.arrays import Record
from tcore.common.wording import by, joined
from tcore.errors import InputError
from tcore.experiments.trials import options_in_words
from tcore.inputs.fitting import Fitting
from tcore.selection.methods import OPTIONS

Identity: TypeAlias = tuple[str, ...]

_COUNTS = "r1", "r2", "seed"
_OF_A_RUN = "digest", "method", "options", "model", "r1", "r2", "seed"


def runs_of(records: Iterable[Mapping[str, Any]], figures: Sequence[str]) -> list[Record]:
    """Each run's ranks, seed and ``figures``; its ``data``, ``method``, ``options`` and ``model``
    in words; and the last two again as the ``settings`` of a record.

    Different data gets different names, unless the noise is among the figures.
    """
    try:
        runs = [_run(record, figures) for record in records]
    except KeyError as error:
        message = f"A record has no {error}. Give those of sweep."
        if error.args[0] == "noise":
            message += " Only a sweep of a synthetic tensor has it."
        raise InputError(message) from None
    except (TypeError, ValueError, AttributeError):
        raise InputError(
            "These are not records. Give the dictionaries of sweep, or a csv.DictReader of them."
        ) from None
    if not runs:
        raise InputError("There are no records. A sweep yields them once, so keep them in a list.")
    _name_data(runs, "noise" in figures)
    _number_namesakes(runs, figures[0])
    return runs


def _run(record: Mapping[str, Any], figures: Sequence[str]) -> Record:
    """A CSV file holds numbers and lists as text, and what a record lacks as an empty cell."""
    if "runs" in record:
        raise ValueError("It is a line of a summary.")
    numbers = {name: float(record[name]) for name in figures}
    record = {name: value for name, value in record.items() if _is_given(value)}
    counts: Record = {name: int(float(record[name])) for name in _COUNTS if name in record}
    fitting = Fitting.of_record(record)
    options = {name: OPTIONS[name].kind(float(record[name])) for name in OPTIONS if name in record}
    # Along the noise, a sweep's names stand for the levels, and the title for the kind of tensor.
    title = record.get("title") if "noise" in figures else None
    return {
        "r1": 0,
        "r2": 0,
        **numbers,
        **counts,
        "method": str(record.get("variant") or record.get("label") or record["method"]),
        "options": options_in_words(options),
        "model": ", ".join(fitting.phrases()),
        "settings": fitting.as_record() | options,
        "title": str(title or record.get("data", "")),
        "digest": str(record.get("digest", "")),
        "shape": by(map(int, re.findall(r"\d+", str(record.get("shape", ""))))),
        "level": f"noise {float(record['noise']):g}" if "noise" in record else "",
    }


def _is_given(value: object) -> bool:
    is_nan = isinstance(value, float) and math.isnan(value)
    return not (value is None or is_nan or (isinstance(value, str) and not value))


def _swept_twice(runs: Sequence[Record]) -> set[str]:
    """The digests that have the same run under two names, which are then meant to stay apart."""
    titles = defaultdict(set)
    for run in runs:
        titles[tuple(run.get(name) for name in _OF_A_RUN)].add(run["title"])
    return {str(digest) for (digest, *_), found in titles.items() if len(found) > 1}


def _identity(run: Record, along_noise: bool, swept_twice: set[str]) -> Identity:
    """What the runs on one data set share."""
    if along_noise:  # whose tensors are meant to differ
        return run["title"], run["shape"]
    if run["digest"]:
        return run["digest"], run["title"] if run["digest"] in swept_twice else ""
    return run["title"], run["level"]


def _add_detail(names: dict[Identity, str], details: dict[Identity, str]) -> None:
    """Lengthen equal names by their details, if those differ."""
    for name in set(names.values()):
        namesakes = [key for key in names if names[key] == name]
        if len({details[key] for key in namesakes}) > 1:
            for key in namesakes:
                names[key] = joined(name, details[key])


def _number_names(names: dict[Identity, str]) -> None:
    """Number those that are equal, or empty beside others."""
    counts = Counter(names.values())
    numbered: Counter[str] = Counter()
    for key, name in names.items():
        if counts[name] > 1 or (len(names) > 1 and not name):
            numbered[name] += 1
            names[key] = f"{name or 'data'} ({numbered[name]})"


def _name_data(runs: list[Record], along_noise: bool) -> None:
    """Give each run a name for its ``data``, which differs wherever the content does."""
    swept_twice = _swept_twice(runs)
    identities = [_identity(run, along_noise, swept_twice) for run in runs]
    firsts: dict[Identity, Record] = {}
    for run, identity in zip(runs, identities, strict=True):
        firsts.setdefault(identity, run)
    names = {key: run["title"] for key, run in firsts.items()}
    _add_detail(names, {key: run["shape"] for key, run in firsts.items()})
    if not along_noise:
        _add_detail(names, {key: run["level"] for key, run in firsts.items()})
    _number_names(names)
    for run, identity in zip(runs, identities, strict=True):
        run["data"] = names[identity]


def _number_namesakes(runs: list[Record], figure: str) -> None:
    """One run on the same data has one result, so another result is that of another function."""
    repeats = defaultdict(list)
    for run in runs:
        if run["digest"]:
            repeats[tuple(run.get(name) for name in ("data", *_OF_A_RUN))].append(run)
    namesakes = {
        first["method"]
        for first, *others in repeats.values()
        for other in others
        if not math.isclose(first[figure], other[figure], rel_tol=1e-3, abs_tol=1e-6)
    }
    for group in repeats.values():
        for number, run in enumerate(group, 1):
            if run["method"] in namesakes:
                run["method"] += f" {number}"
