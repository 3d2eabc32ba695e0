"""The result of a specification and its analysis, from the caches or from a saved file."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import cast

from pages.kit.compute import cache
from pages.kit.compute.progress import TooSlow, with_time_limit, working
from pages.kit.compute.scheduler import SCHEDULER
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import Settings
from pages.kit.session.study import method_spec
from pages.kit.session.upload import OpenedResult
from tcore.analysis.baselines import Baselines
from tcore.analysis.result import Analysis
from tcore.experiments.trials import result_key
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByHand, ByMethod, Spec, spec_of, with_picks
from tcore.runtime import memory
from tcore.runtime.memo import new_memo
from tcore.selection.methods import own_methods

# The curves' work is counted as the tensor's entries times r1 + r2.
_LONG_WORK, _WORK_A_SECOND = 6e8, 3e7

TimeLimit = tuple[float, float]  # see `with_time_limit`


def computed(
    data: Dataset, spec: Spec, time_limit: TimeLimit | None = None
) -> tuple[Factorization, float]:
    """The result, and the seconds that it took. It is the same for every visitor."""
    key = result_key(data, spec)

    def stop_if_known_slow() -> None:
        if time_limit and (seconds := cache.RECORDS.get(("slow", key))):
            raise TooSlow(seconds)

    def compute() -> tuple[Factorization, float]:
        stop_if_known_slow()
        try:
            with working(solves=True) as progress:
                start = SCHEDULER.clock()
                report = with_time_limit(progress, *time_limit) if time_limit else progress
                result = spec.canonical(data.tensor.shape).run(data.tensor, report, cache.memo())
        except TooSlow as stopped:  # so that the next visitor need not find out again
            cache.RECORDS.put(("slow", key), stopped.seconds)
            raise
        return result, SCHEDULER.clock() - start

    if cache.recall("result", key) is None:
        stop_if_known_slow()
    result, seconds = cache.remember("result", key, compute)
    return replace(result, seed=spec.seed) if isinstance(spec, ByMethod) else result, seconds


def score_of(data: Dataset, spec: Spec) -> float:
    key = result_key(data, spec)
    return cache.remember("score", key, lambda: computed(data, spec)[0].score, cache.RECORDS)


def baselines(data: Dataset) -> Baselines:
    return Baselines(data, cache.RECORDS.once)


def hold_opened(data: Dataset, result: Factorization) -> None:
    """Show a saved result to this visitor, whenever the settings ask for its specification."""
    session().uploads.opened_result = OpenedResult(result, result_key(data, spec_of(result)))


def _opened(data: Dataset, spec: Spec) -> OpenedResult | None:
    """The visitor's saved result, if it is the one with this data and specification."""
    opened = session().uploads.opened_result
    return opened if opened and opened.result_key == result_key(data, spec) else None


def absent_method(data: Dataset, spec: Spec) -> str | None:
    """The method that made an opened file's picks, if this server lacks it."""
    opened = _opened(data, spec)
    return opened.result.method if opened and isinstance(spec, ByHand) else None


def key_of(data: Dataset, spec: Spec) -> Hashable:
    """It is equal only for equal results, so an opened file has one of its own."""
    opened = _opened(data, spec)
    return opened.own_key if opened else result_key(data, spec)


def _timed_result(
    data: Dataset, spec: Spec, time_limit: TimeLimit | None = None
) -> tuple[Factorization, float | None]:
    if opened := _opened(data, spec):
        return opened.result, None
    return computed(data, spec, time_limit)


def result_of(data: Dataset, spec: Spec) -> Factorization:
    """The opened file's, if that has this specification."""
    return _timed_result(data, spec)[0]


def analysis_of(data: Dataset, spec: Spec, time_limit: TimeLimit | None = None) -> Analysis:
    """The session holds the last one with all its parts, so that Download finds them."""
    key = key_of(data, spec)
    if held := cache.recall("analysis", (data, spec, key), None):
        return cache.hold("analysis", (data, spec, key), cast(Analysis, held))
    result, seconds = _timed_result(data, spec, time_limit)
    memo = new_memo(cache.memo(cache.ANALYSES))
    analysis = Analysis(data, result, key, memo, cache.RECORDS.once, seconds)
    return cache.hold("analysis", (data, spec, key), analysis)


def hand_spec(data: Dataset, settings: Settings | None = None) -> ByHand:
    """The hand picks, finished or not. On an axis that has none, the method's count."""
    settings = settings or state.current()
    spec = method_spec(settings, data)
    rows, cols = (
        getattr(computed(data, spec)[0], name) if picks is None else picks
        for name, picks in (("rows", settings.rows), ("cols", settings.cols))
    )
    # Hand picks can be kept whatever the method.
    return with_picks(replace(spec, constraints=settings.constraints), rows, cols)


def versus_link(settings: Settings, spec: Spec, result: Factorization) -> str:
    """What keeps this result for comparison.

    Of an operator's method it holds the picks beside the name, so that they outlast an edit.
    """
    if isinstance(spec, ByMethod) and spec.entry.function:
        versus = replace(settings, method=spec.name).showing(
            with_picks(spec, result.rows, result.cols)
        )
    else:
        versus = replace(settings, method="greedy").showing(spec)
    return versus.result_link()


def versus_spec(data: Dataset) -> Spec | None:
    """Of the result that is kept for comparison."""
    if (versus := state.current().of_versus()) is None:
        return None
    return hand_spec(data, versus) if versus.is_by_hand else method_spec(versus, data)


def versus_result(data: Dataset, spec: Spec) -> Factorization:
    result, versus = result_of(data, spec), state.current().of_versus()
    if versus and versus.method in own_methods():
        return replace(result, method=versus.method)
    return result


def chosen_face(analysis: Analysis) -> int:
    """The one in the link, or else a typical one."""
    face = state.current().face
    if face is None:
        face = analysis.typical_face
    session().page.shown_face = face
    return face


def long_wait_for_curves(analysis: Analysis) -> float | None:
    """About how many seconds the error curves take, or None if they are quick."""
    result = analysis.result
    work = math.prod(result.shape) * sum(result.core.shape[:2])
    if work < _LONG_WORK:
        return None
    if analysis.seconds and result.method == "greedy":
        return 3 * analysis.seconds
    return work / _WORK_A_SECOND


def why_no_curves(analysis: Analysis) -> str:
    """Each fits up to twice one rank, which can pass the limit where the result did not."""
    (m, r1, p), (r2, n, _) = analysis.result.left.shape, analysis.result.right.shape
    ends = (min(2 * r1, m), r2), (r1, min(2 * r2, n))
    return memory.why_refused((m, n, p), max(ends, key=partial(memory.run_bytes, (m, n, p))))
