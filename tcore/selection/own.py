"""Run a user's function as a method, and check what it gives."""

import inspect
from collections.abc import Callable, Generator
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from tcore.common.arrays import Floats, Indices
from tcore.errors import MethodError
from tcore.selection.method_file import MethodFile
from tcore.selection.recorder import AXES, Recorder, Step
from tcore.selection.request import Request, Selection

# Called as function(tensor, r1, r2, rng). It returns rows and cols, or yields steps.
MethodFunction: TypeAlias = Callable[[Floats, int, int, np.random.Generator], Any]


def function_name(function: object) -> str:
    if isinstance(function, MethodFile):
        return function.name
    if isinstance(function, partial) and not hasattr(function, "__name__"):
        return function_name(function.func)
    return str(getattr(function, "__name__", type(function).__name__))


def _as_picks(given: Any, source: str, axis: int, size: int, count: int | None = None) -> Indices:
    """``source`` begins a sentence, such as "mine returned"."""
    name = AXES[axis]
    try:
        picks = np.array(sorted(given) if isinstance(given, set | frozenset) else given)
    except (TypeError, ValueError):
        picks = np.array(None)
    if picks.ndim != 1:
        raise MethodError(f"{source} {name} that are no flat list: {given!r:.60}. Give indices.")
    if picks.dtype.kind not in "iu" and len(picks):
        raise MethodError(
            f"{source} {name} that are not whole numbers: {picks.tolist()!r:.60}. Give indices of "
            "an integer type."
        )
    outside = picks[(picks < 0) | (picks >= size)]
    if len(outside):
        raise MethodError(
            f"{source} {name} that are out of range: {outside[0]}. Give indices from 0 to "
            f"{size - 1}, of the tensor that the method gets."
        )
    indices, times = np.unique(picks, return_counts=True)
    if (times > 1).any():
        raise MethodError(
            f"{source} {name} that are repeated: {indices[times > 1][0]}. Pick each at most once."
        )
    if count is not None and len(picks) != count:
        raise MethodError(
            f"{source} too {'few' if len(picks) < count else 'many'} {name}: {len(picks)}, where "
            f"r{axis + 1} is {count}. Give exactly r{axis + 1}."
        )
    return picks.astype(np.int64)


def _as_values(step: Step, name: str, size: int) -> Floats | None:
    try:
        values = np.asarray([] if step.values is None else step.values, float)
    except (TypeError, ValueError):
        values = np.array(np.nan)
    if values.shape not in ((0,), (size,)):
        raise MethodError(
            f"{name} yielded values that do not suit its {step.axis}. Give {size} numbers, one for "
            "each slice, or none."
        )
    return np.where(np.isfinite(values), values, np.nan) if len(values) else None


def _text(step: Step, recorder: Recorder, before: Indices, picks: Indices) -> str:
    """``{new}`` stands for the new picks, since the function cannot know their true indices."""
    new, gone = picks[~np.isin(picks, before)], before[~np.isin(before, picks)]
    if step.text:
        return str(step.text).replace("{new}", recorder.names(new))
    changes = []
    if len(new):
        changes.append(f"picks {recorder.names(new)}")
    if len(gone):
        changes.append(f"drops {recorder.names(gone)}")
    return f"The method {' and '.join(changes) or 'keeps its picks'}"


def _follow(steps: Generator[Any, Any, Any], name: str, request: Request) -> Any:
    """What the generator returns, or else the picks of its last step on each axis."""
    latest = [np.empty(0, np.int64)] * 2
    while True:
        request.checkpoint()
        try:
            step = next(steps)
        except StopIteration as end:
            return latest if end.value is None else end.value
        if not isinstance(step, Step) or step.axis not in AXES:
            raise MethodError(
                f'{name} yielded {step!r:.60}. Yield a tcore.Step whose axis is "rows" or "cols".'
            )
        axis = AXES.index(step.axis)
        size, recorder = request.tensor.shape[axis], request.recorders[axis].at(str(step.stage))
        picks = _as_picks(step.picks, f"{name} yielded", axis, size)
        values = _as_values(step, name, size)
        if recorder:
            unnamed = "" if values is None else "value"
            measure = str(step.measure or unnamed)
            recorder.step(picks, _text(step, recorder, latest[axis], picks), values, measure)
        latest[axis] = picks


def run_function(function: MethodFunction, request: Request) -> Selection:
    """The request's tensor is a copy, so not even a function that unlocks it can harm the data."""
    name, tensor = function_name(function), request.tensor
    tensor.flags.writeable = False
    request.progress(0, f"Running {name}")
    returned = function(tensor, request.r1, request.r2, request.rng)
    if inspect.isgenerator(returned):
        returned = _follow(returned, name, request)
    if isinstance(returned, Selection):
        returned = returned.rows, returned.cols
    try:
        rows, cols = returned
    except (TypeError, ValueError):
        raise MethodError(
            f"{name} returned {returned!r:.60}. Return two lists of indices: rows, cols."
        ) from None
    return Selection(
        _as_picks(rows, f"{name} returned", 0, tensor.shape[0], request.r1),
        _as_picks(cols, f"{name} returned", 1, tensor.shape[1], request.r2),
    )
