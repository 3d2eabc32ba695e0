"""Trials over methods, ranks and seeds, and their records summed up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from os import PathLike
from typing import Any, TypeAlias

import numpy as np

from tcore.common.arrays import Record
from tcore.common.wording import counted, joined, named
from tcore.errors import InputError
from tcore.experiments.trials import (
    Trial,
    checked_dataset,
    options_in_words,
    run_trials,
    unusual_options,
)
from tcore.inputs.checks import TensorLike, as_integer, given
from tcore.inputs.dataset import Dataset
from tcore.inputs.fitting import USUAL, Fitting
from tcore.model.api import checked_ranks
from tcore.model.spec import ByMethod
from tcore.runtime.progress import Progress
from tcore.selection.methods import MethodLike, method_named, name_of

Variant: TypeAlias = MethodLike | tuple[MethodLike, Mapping[str, Any]]  # perhaps with its options
Ranks: TypeAlias = Sequence[tuple[int, int]]

_LISTS = (
    "sweep needs lists, such as methods=['greedy', ('greedy', {'effort': 0})], ranks=[(8, 12)]."
)


def _with_options(variant: Variant) -> tuple[MethodLike, Mapping[str, Any]]:
    """A function gets its options as keywords. Those of a method of ours are checked."""
    match variant:
        case [method, Mapping() as options] if callable(method) and options:
            return partial(method, **options), {}
        case [method, Mapping() as options]:
            method_named(method).settle(options)
            return method, options
        case method if isinstance(method, str) or callable(method):
            return method, {}
    raise InputError(f"{variant!r:.60} is not a method, nor one with its options. {_LISTS}")


def plan(
    methods: Sequence[Variant], ranks: Ranks, seeds: Iterable[int] = (0,), **model: Any
) -> list[ByMethod]:
    """Every combination, seed by seed, so that whole curves come first and their bands later.

    A method that draws nothing at random runs with the first seed alone.
    """
    variants = [_with_options(variant) for variant in methods]
    return [
        ByMethod(method, r1, r2, seed, options, **model)
        for position, seed in enumerate(seeds)
        for r1, r2 in ranks
        for method, options in variants
        if method_named(method).seeded or position == 0
    ]


def variant_name(variant: Variant) -> str:
    """A method's name with its options, as tables have it. Defaults of ours are left out."""
    method, options = _with_options(variant)
    if isinstance(method, partial):
        said = [f"{key} {value!s}" for key, value in method.keywords.items() if np.isscalar(value)]
        return joined(name_of(method), *said)
    return joined(name_of(method), options_in_words(unusual_options(options)))


def _variant(spec: ByMethod, methods: Sequence[MethodLike]) -> dict[str, str]:
    """A tag that tells apart functions of one name: by their keywords, or else by a number."""
    own = variant_name(spec.method)
    namesakes = [method for method in methods if callable(method) and variant_name(method) == own]
    if len(namesakes) > 1:
        place = [method is spec.method for method in namesakes].index(True)
        return {"variant": f"{own} {place + 1}"}
    return {} if own == spec.name else {"variant": own}


def _checked_pairs(ranks: Any) -> Ranks:
    try:
        return [(r1, r2) for r1, r2 in ranks]
    except (TypeError, ValueError):
        raise InputError(_LISTS) from None


def _trials_on(
    data: TensorLike,
    name: str | None,
    variants: Sequence[tuple[MethodLike, Mapping[str, Any]]],
    ranks: Ranks,
    seeds: Sequence[int],
    fitting: Fitting,
) -> list[Trial]:
    if isinstance(data, str | PathLike):
        raise InputError("That is the name of some data. Pass it through tcore.load first.")
    if isinstance(data, list | tuple) and any(isinstance(item, Dataset) for item in data):
        raise InputError("Several data sets need names. Give a mapping, such as {'a': a, 'b': b}.")
    data = checked_dataset(data)
    tags = given(data=name or data.title or None)
    if data.planted is not None:
        tags |= given(title=data.title if name else None, noise=data.planted.noise)
    methods = [method for method, _ in variants]
    specs = plan(variants, ranks, seeds, fitting=fitting)
    for spec in specs:
        checked_ranks(data.tensor.shape, spec.r1, spec.r2, spec.pixels)
    return [Trial(data, spec, tags | _variant(spec, methods)) for spec in specs]


def sweep_trials(
    data: TensorLike | Mapping[str, TensorLike],
    methods: Sequence[Variant],
    ranks: Ranks | Mapping[str, Ranks],
    seeds: Iterable[int],
    fitting: Fitting = USUAL,
) -> list[Trial]:
    """The runs of `sweep`, checked before any starts. Every line has a run before any has two."""
    if isinstance(methods, str | Mapping) or not np.iterable(methods):
        raise InputError(_LISTS)
    if not np.iterable(seeds):
        raise InputError(f"seeds is {seeds!r:.40}. List them, such as seeds=range(5).")
    seeds = [as_integer(seed, "seed", 0) for seed in seeds]
    variants = [_with_options(variant) for variant in methods]
    if not isinstance(data, Mapping):
        return _trials_on(data, None, variants, _checked_pairs(ranks), seeds, fitting)
    trials = []
    for name, one_set in data.items():
        if isinstance(ranks, Mapping) and name not in ranks:
            raise InputError(f"ranks has no entry for {name!r}. Add one, or give one list for all.")
        pairs = _checked_pairs(ranks[name] if isinstance(ranks, Mapping) else ranks)
        try:
            trials += _trials_on(one_set, str(name), variants, pairs, seeds, fitting)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return sorted(trials, key=lambda trial: seeds.index(trial.spec.seed))


def sweep(
    data: TensorLike | Mapping[str, TensorLike],
    methods: Sequence[Variant],
    ranks: Ranks | Mapping[str, Ranks],
    seeds: Iterable[int] = (0,),
    *,
    pin_core: bool = True,
    max_shift: int | None = None,
    max_terms: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Iterator[Record]:
    """Factorize with every combination of data sets, methods, ranks and seeds.

    Parameters
    ----------
    data : array_like or Dataset, shape (m, n, p); or a mapping from names to such
    methods : sequence of str, callable or (method, options)
        Names or functions, as `select` takes them; or pairs such as ``("greedy", {"effort": 2})``.
        A function gets its options as keywords. A record has a function's name.
    ranks : sequence of (int, int); or a mapping from the data's names to such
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
        ``shape`` and ``digest``; and its name, or else its title, as ``data``. Synthetic data adds
        its ``noise``, the share of the planted picks that were ``found``, and beside a name its
        ``title``. A record has ``max_shift``, ``max_terms``, ``pin_core`` and the method's options
        where those are not the default, and a ``variant`` where a function's name does not suffice.

    Notes
    -----
    The paper's section 5 compares methods by the same error and score. `differences` says which
    method is better, and `plot_errors` draws the records.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.synthesize((20, 30, 4), ranks=(5, 2))
    >>> records = tcore.sweep(data, ["peel", "random"], [(5, 2)], seeds=[0, 1])
    >>> [(record["method"], record["seed"]) for record in records]
    [('peel', 0), ('random', 0), ('random', 1)]
    """
    if isinstance(data, Mapping) and not data:
        raise InputError("The mapping holds no data. Give it a data set under each name.")
    fitting = Fitting.checked(pin_core, max_shift=max_shift, max_terms=max_terms)
    return run_trials(sweep_trials(data, methods, ranks, seeds, fitting), executor, progress)


def partial_in_words(finished: int, planned: int) -> str:
    """Nothing, once all the runs have finished."""
    return f"partial: {finished} of {counted(planned, 'run')}" if finished < planned else ""


def of_runs(records: Sequence[Record], planned: int, noun: str = "seed") -> str:
    """The seeds, or the splits, that these records have; and how many runs they lack, if any."""
    seeds = sorted({record[noun] for record in records})
    return joined(named(seeds, noun, 30) if seeds else "", partial_in_words(len(records), planned))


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
