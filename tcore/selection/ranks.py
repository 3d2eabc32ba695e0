"""`suggest_ranks`: read r1 and r2 from where the distances of peeling fall steeply."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tcore.common.arrays import Floats, Indices
from tcore.factors.solve import needs_admm
from tcore.inputs.checks import TensorLike, as_integer, as_nonnegative_tensor
from tcore.runtime import memory
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress, monotonic, part
from tcore.selection.axes import Axis, images_of, rows_of
from tcore.selection.axis_search import AxisSearch
from tcore.selection.peel import Peeling, cliffs
from tcore.selection.request import Request

MOST = 64
_ABOVE_NOISE = 2
_ADMM_ACCURACY = 1e-4  # a residual this small is the solver's, not noise in the data
_PICKS_PAST_END = 3  # enough to show that the trace stays low
_REMEDY = "Take smaller or fewer images."


@dataclass(frozen=True, eq=False)
class Suggestion:
    """Two ranks, each at a cliff of its trace or else at the knee.

    ``row_trace[k]`` is how far the farthest row lies from the cone of k picks, as a share of where
    it starts. ``col_trace`` is the same for images. ``faint`` is true if a trace falls steeply,
    but among slices that are mostly noise, which does not count as a cliff. ``relative_error`` is
    that of the peeled picks at these ranks, without constraints. A method's picks leave another.
    """

    r1: int
    r2: int
    row_cliff: bool
    col_cliff: bool
    row_trace: Floats = field(repr=False)
    col_trace: Floats = field(repr=False)
    faint: bool = False
    relative_error: float = math.nan

    @property
    def clear(self) -> bool:
        """Whether both traces fall off a cliff, at these ranks."""
        return self.row_cliff and self.col_cliff

    @property
    def finding(self) -> str:
        """What the traces show. It names no error, since that depends on the method."""
        if self.clear:
            return "Both traces fall off a cliff, as those of coseparable data do at its ranks."
        if self.faint:
            return "A steep fall here is among faint slices, mostly noise: the ranks may be off."
        if self.row_cliff or self.col_cliff:
            sure, unsure = ("r1", "r2") if self.row_cliff else ("r2", "r1")
            return f"Only {sure} is at a cliff. {unsure} is at a knee, which is a matter of taste."
        return "Neither trace has a cliff. These are their knees, which is a matter of taste."

    @property
    def verdict(self) -> str:
        return (
            f"{self.finding} The traces' own picks, with every shift allowed, leave a relative "
            f"error of {self.relative_error:.2g}."
        )


class _Trace(NamedTuple):
    """The picks up to the cliff, or else the knee. For ``is_faint``, see `Suggestion`."""

    trace: Floats
    picks: Indices
    has_cliff: bool
    is_faint: bool = False


def _is_above_noise(peeling: Peeling, count: int) -> bool:
    """Whether each of the first picks had been missed by far more than they all leave of others.

    Faint slices that are mostly noise end in a cliff too, but miss no more than others do.
    """
    search, picks = peeling.search, peeling.picks[:count]
    energies, weights = search.axis.energies, search.start(picks).weights
    unsolved = _ADMM_ACCURACY**2 if needs_admm(weights, count, search.axis.p) else 0
    left = np.delete((1 - unsolved) * energies - weights.explained, picks)
    return not len(left) or bool(min(peeling.missed[:count]) > _ABOVE_NOISE**2 * np.median(left))


def _trace_of(axis: Axis, most: int, request: Request, progress: Progress) -> _Trace:
    """The trace stops short of picking every slice, which leaves nothing.

    It goes on after a cliff, since core slices that are nearly alike give a second one.
    """
    search = AxisSearch(axis, max(1, min(most, len(axis.energies) - 1)), request.checkpoint)
    peeling, past_end = Peeling(search), 0
    for done in peeling.steps():
        progress(done / search.r, "")
        if peeling.trace[-1] == 0 or peeling.is_level:
            past_end += 1
        if past_end > _PICKS_PAST_END:
            break
    trace, edges = np.array(peeling.trace), cliffs(peeling.trace)
    for edge in reversed(edges):
        if _is_above_noise(peeling, edge):
            return _Trace(trace, peeling.picks[:edge], has_cliff=True)
    return _Trace(trace, peeling.picks[: _knee(trace)], has_cliff=False, is_faint=bool(edges))


def _knee(trace: Floats) -> int:
    """Where the trace, from the first pick on, lies farthest below the line between its ends."""
    line = np.linspace(trace[1], trace[-1], len(trace) - 1)
    return int((line - trace[1:]).argmax()) + 1


@serial_blas()
def suggest_ranks(
    tensor: TensorLike, most: int = MOST, *, progress: Progress | None = None
) -> Suggestion:
    """Suggest r1 and r2, from how far the farthest slice lies from the cone of k picks.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
        Nonnegative, with the axes (height, images, width). `load` puts images in that order.
    most : int, default 64
        The highest rank to try.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.

    Returns
    -------
    Suggestion
        ``r1`` and ``r2``, and the distances at each k, ``row_trace`` and ``col_trace``. ``clear``
        is true if both fall steeply at these ranks. ``relative_error`` is what the peeled picks
        leave there, and ``verdict`` says both in words.

    Notes
    -----
    It seeks the minimal ranks of the paper's Definition 3.5, by a method that is not in the paper.

    Examples
    --------
    >>> import tcore
    >>> found = tcore.suggest_ranks(tcore.synthesize(kind="crowd", noise=1e-4))
    >>> found.r1, found.r2, found.clear
    (6, 12, True)
    """
    array, most = as_nonnegative_tensor(tensor), as_integer(most, "most", 1)
    memory.check(memory.peeling_bytes(array.shape, most), _REMEDY)
    request = Request.of(array, 1, 1, 0, monotonic(progress), lean=True)
    report = request.progress
    rows = _trace_of(rows_of(request), most, request, part(report, 0, 0.4, "Peeling off rows"))
    cols = _trace_of(
        images_of(request), most, request, part(report, 0.4, 0.8, "Peeling off images")
    )
    memory.check(memory.run_bytes(array.shape, (len(rows.picks), len(cols.picks))), _REMEDY)
    fitted = request.alternation().fit(rows.picks, cols.picks, progress=part(report, 0.8, 1))
    report(1, "")
    return Suggestion(
        r1=len(rows.picks),
        r2=len(cols.picks),
        row_cliff=rows.has_cliff,
        col_cliff=cols.has_cliff,
        row_trace=rows.trace,
        col_trace=cols.trace,
        faint=rows.is_faint or cols.is_faint,
        relative_error=fitted.history[-1],
    )
