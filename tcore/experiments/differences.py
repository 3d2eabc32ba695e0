"""`differences`: how far each method is ahead of another, and whether the seeds bear that out."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from tcore.common.arrays import Record
from tcore.common.wording import joined, listed, signed
from tcore.errors import InputError
from tcore.experiments.runs import runs_of
from tcore.experiments.sweeps import Variant, summarize, variant_name
from tcore.inputs.checks import without
from tcore.selection.methods import METHODS

BETTER, WORSE, UNCLEAR = "better", "worse", "unclear"
ONE_SEED, NO_SPREAD = "no interval: one seed", "no interval: no spread"

_CONFIDENCE = 0.95
_ROUNDING = 1e-9  # in points of score
_OF_A_DIFFERENCE = "difference", "low", "high", "verdict", "seeds"
_OF_A_TASK = "data", "model", "r1", "r2"


def _draws_nothing(run: Record) -> bool:
    entry = METHODS.get(run["method"])
    return "seed" not in run or (entry is not None and not entry.seeded)


def _by_seed(runs: Sequence[Record], others: Sequence[Record]) -> dict[int | None, float]:
    """The scores. That of a method which draws nothing counts for each seed of the others."""
    if _draws_nothing(runs[0]):
        return {run.get("seed"): runs[0]["score"] for run in [*runs, *others]}
    return {run["seed"]: run["score"] for run in runs}


def paired(runs: Sequence[Record], others: Sequence[Record]) -> Record:
    """The difference of two lines, over the seeds that both have; empty if they share none."""
    from scipy.special import stdtrit  # Student's t, without the slow import of scipy.stats

    ours, theirs = _by_seed(runs, others), _by_seed(others, runs)
    gaps = np.array([score - theirs[seed] for seed, score in ours.items() if seed in theirs])
    if not len(gaps):
        return {}
    mean, count = float(gaps.mean()), len(gaps)
    low = high = None
    if np.ptp(gaps) > _ROUNDING:
        quantile = stdtrit(count - 1, (1 + _CONFIDENCE) / 2)
        margin = float(quantile * gaps.std(ddof=1) / math.sqrt(count))
        low, high = mean - margin, mean + margin
        verdict = BETTER if low > 0 else WORSE if high < 0 else UNCLEAR
    elif count > 1 or (_draws_nothing(runs[0]) and _draws_nothing(others[0])):
        verdict = NO_SPREAD
    else:
        verdict = ONE_SEED
    return dict(zip(_OF_A_DIFFERENCE, (mean, low, high, verdict, count), strict=True))


def interval_of(line: Mapping[str, Any]) -> str:
    return f"{signed(line['low'])} to {signed(line['high'])}"


def rounded_difference(line: Mapping[str, Any]) -> Record:
    """A line's difference for a table in CSV, with empty cells where it has none."""
    figures = {name: line.get(name) for name in ("difference", "low", "high")}
    rounded = {name: value and float(f"{value:.4g}") for name, value in figures.items()}
    return rounded | {"verdict": line.get("verdict")}


def _tasks(runs: Sequence[Record]) -> list[dict[str, list[Record]]]:
    """For each data set, model and ranks, the runs of each method.

    A method's name has its options only where other records have other options.
    """
    variants = defaultdict(set)
    for run in runs:
        variants[run["method"]].add(run["options"])
    tasks: dict[tuple[Any, ...], dict[str, dict[int | None, Record]]] = defaultdict(dict)
    for run in runs:
        name = joined(run["method"], run["options"] if len(variants[run["method"]]) > 1 else "")
        by_seed = tasks[tuple(run[key] for key in _OF_A_TASK)].setdefault(name, {})
        earlier = by_seed.setdefault(run.get("seed"), run)
        if not math.isclose(earlier["score"], run["score"], rel_tol=1e-3):
            raise InputError(
                f"{name} has two scores for one seed, on {_task_in_words(run)}. Give each data "
                "set a name of its own, as `data`."
            )
    return [
        {name: list(by_seed.values()) for name, by_seed in task.items()} for task in tasks.values()
    ]


def _task_in_words(run: Mapping[str, Any]) -> str:
    return joined(f"{run['data'] or 'the data'} at ranks ({run['r1']}, {run['r2']})", run["model"])


def _name_in(task: Mapping[str, Sequence[Record]], method: Variant) -> str:
    """The name under which a task holds a method, which may lack its options."""
    wanted = variant_name(method)
    in_full = {joined(runs[0]["method"], runs[0]["options"]): name for name, runs in task.items()}
    return in_full.get(wanted, wanted)


def _standing(name: str, runs: Sequence[Record], others: Sequence[Record] | None) -> Record:
    first, [summary] = runs[0], summarize(runs, by=[])
    return {
        "data": first["data"],
        "method": name,
        "r1": first["r1"],
        "r2": first["r2"],
        "runs": len(runs),
        "score": summary["score"],
        "spread": summary["score_spread"],
        **(paired(runs, others) if others and others is not runs else {}),
        **first["settings"],
    }


def standings(records: Iterable[Mapping[str, Any]], against: Variant = "random") -> list[Record]:
    """Each line's mean score and its standard deviation; and its difference, where it has one."""
    return [
        _standing(name, runs, task.get(_name_in(task, against)))
        for task in _tasks(runs_of(records, ["score"]))
        for name, runs in task.items()
    ]


def differences(records: Iterable[Mapping[str, Any]], against: Variant = "random") -> list[Record]:
    """Set each method's score against that of one method, seed by seed.

    Parameters
    ----------
    records : iterable of dict
        What `sweep` yields, or the lines of a CSV file of runs.
    against : str, callable or (method, options), default "random"
        The method to compare with, which must have run on every data set at all its ranks.

    Returns
    -------
    list of dict
        One for each data set, ranks and other method: ``data``, ``method``, ``r1``, ``r2``, the
        mean ``difference`` in score over the ``seeds`` that both have, and ``low`` and ``high``,
        its 95% paired t interval. The ``verdict`` is "better" or "worse" where that excludes 0, and
        else "unclear". With one seed or no spread, ``low`` and ``high`` are None, and the verdict
        starts with "no interval". A method that ran with several options has them in its name, as
        in "greedy, effort 2". Options and limits are also keys, as they are in the records.

    Notes
    -----
    A method that draws nothing counts the same for every seed. The interval covers the luck of the
    seeds on this data, and says nothing of other data. It is not corrected for many comparisons.
    The paper gives no intervals.

    Examples
    --------
    >>> import tcore
    >>> records = tcore.sweep(tcore.load("sample"), ["greedy", "random"], [(8, 12)], range(5))
    >>> [(line["method"], line["verdict"]) for line in tcore.differences(records)]
    [('greedy', 'better')]
    """
    found = []
    for task in _tasks(runs_of(records, ["score"])):
        place = _task_in_words(next(iter(task.values()))[0])
        baseline = _name_in(task, against)
        if baseline not in task:
            names = listed([repr(name) for name in task], 9)
            raise InputError(
                f"The records have no run of {baseline!r} to compare against, on {place}. Add it "
                f"to the sweep, or give one of these as against: {names}."
            )
        for name, runs in without(task, [baseline]).items():
            line = _standing(name, runs, task[baseline])
            if "difference" not in line:
                raise InputError(
                    f"{name} and {baseline} share no seed, on {place}. Give both the same seeds."
                )
            found.append(without(line, ["runs", "score", "spread"]))
    return found
