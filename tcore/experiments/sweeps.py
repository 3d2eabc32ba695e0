"""Trials over methods, ranks and seeds, and their records summed up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from tcore.common.arrays import Record
from tcore.errors import InputError
from tcore.experiments.trials import Trial, run_trials
from tcore.inputs.checks import TensorLike, as_nonnegative_tensor, given
from tcore.inputs.dataset import Dataset
from tcore.inputs.fitting import Fitting
from tcore.model.spec import ByMethod
from tcore.runtime.progress import Progress
from tcore.selection.methods import MethodLike, method_named, name_of


def plan(
    methods: Sequence[MethodLike],
    ranks: Sequence[tuple[int, int]],
    seeds: Iterable[int] = (0,),
    **model: Any,
) -> list[ByMethod]:
    """Every combination, seed by seed, so that whole curves come first and their bands later.

    A method that draws nothing at random runs with the first seed alone.
    """
    return [
        ByMethod(method, r1, r2, seed, **model)
        for position, seed in enumerate(seeds)
        for r1, r2 in ranks
        for method in methods
        if method_named(method).seeded or position == 0
    ]


def _variant(spec: ByMethod, methods: Sequence[MethodLike]) -> dict[str, str]:
    """A tag that tells apart functions of one name, such as two lambdas."""
    namesakes = [method for method in methods if callable(method) and name_of(method) == spec.name]
    if len(namesakes) < 2:
        return {}
    place = [method is spec.method for method in namesakes].index(True)
    return {"variant": f"{spec.name} {place + 1}"}


def sweep(
    data: TensorLike,
    methods: Sequence[MethodLike],
    ranks: Sequence[tuple[int, int]],
    seeds: Iterable[int] = (0,),
    *,
    pin_core: bool = True,
    max_shift: int | None = None,
    max_terms: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Iterator[Record]:
    """Factorize with every combination of methods, ranks and seeds.

    Parameters
    ----------
    data : array_like or Dataset, shape (m, n, p)
    methods : sequence of str or callable
        Names or functions, as `select` takes them. A record has a function's name.
    ranks : sequence of (int, int)
        Pairs (r1, r2).
    seeds : iterable of int, default (0,)
        A method that never draws at random runs with the first alone.
    pin_core : bool, default True
        As in `fit`.
    max_shift, max_terms : int, optional
        As in `factorize`.
    executor : concurrent.futures.Executor, optional
        Runs the factorizations in parallel.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.

    Returns
    -------
    iterator of dict
        A record for each run, as it finishes: ``method``, ``r1``, ``r2``, ``seed``, ``error``,
        ``score``, ``stored``, ``bytes``, ``seconds``, ``rows`` and ``cols``; the data's
        ``shape`` and ``digest``; and a data set's title as ``data``. Synthetic data adds its
        ``noise``, and the share of the planted picks that were ``found``. It has ``max_shift``,
        ``max_terms`` and ``pin_core`` where those are not the default, and a numbered ``variant``
        where two functions have one name.

    Notes
    -----
    The paper's section 5 compares methods by the same error and score.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.synthesize((20, 30, 4), ranks=(5, 2))
    >>> records = tcore.sweep(data, ["peel", "random"], [(5, 2)], seeds=[0, 1])
    >>> [(record["method"], record["seed"]) for record in records]
    [('peel', 0), ('random', 0), ('random', 1)]
    """
    tensor = as_nonnegative_tensor(data)
    data = replace(data, tensor=tensor) if isinstance(data, Dataset) else Dataset(tensor)
    if (
        isinstance(methods, str)
        or callable(methods)
        or np.ndim(ranks) != 2
        or np.shape(ranks)[1] != 2
    ):
        raise InputError("sweep needs lists, such as methods=['greedy'] and ranks=[(8, 12)].")
    fitting = Fitting.checked(pin_core, max_shift=max_shift, max_terms=max_terms)
    specs = plan(methods, ranks, seeds, fitting=fitting)
    noise = None if data.planted is None else data.planted.noise
    tags = given(data=data.title or None, noise=noise)
    trials = [Trial(data, spec, tags | _variant(spec, methods)) for spec in specs]
    return run_trials(trials, executor, progress)


def summarize(records: Iterable[Mapping[str, Any]], by: Sequence[str]) -> list[Record]:
    """Per group, the mean of each figure, with its ``_low``, ``_high`` and standard ``_spread``.

    A figure that some of a group's records lack is left out.
    """
    groups = defaultdict(list)
    for record in records:
        groups[tuple(record[name] for name in by)].append(record)
    summaries = []
    for key, members in groups.items():
        summary: Record = {**dict(zip(by, key, strict=True)), "runs": len(members)}
        for name in members[0]:
            shared = all(isinstance(member.get(name), int | float) for member in members)
            if shared and name not in summary and name != "seed":
                values = np.array([member[name] for member in members], float)
                summary[name] = float(values.mean())
                summary[f"{name}_low"] = float(values.min())
                summary[f"{name}_high"] = float(values.max())
                summary[f"{name}_spread"] = float(values.std(ddof=min(len(values) - 1, 1)))
        summaries.append(summary)
    return summaries
