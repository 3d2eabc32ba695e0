"""The ranks that the data itself suggests, read from the traces of peeling."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tcore.arrays import Floats, Indices
from tcore.checks import as_integer, as_nonnegative_tensor
from tcore.parallel import serial_blas
from tcore.progress import Progress, part, steady
from tcore.selection.axes import Axis, images_of, rows_of
from tcore.selection.peel import Peeling, cliffs, is_sheer
from tcore.selection.request import Request
from tcore.selection.search import Search

MOST = 64
_ABOVE_NOISE = 2
_FLOOR = 3  # picks past a cliff, which show that it has a floor


@dataclass(frozen=True, eq=False)
class Suggestion:
    """Two ranks, each at a cliff of its trace or else at the knee.

    ``row_trace[k]`` is how far the farthest row lies from the cone of k picks, as a share of where
    it starts. ``col_trace`` is the same for images.
    """

    r1: int
    r2: int
    row_cliff: bool
    col_cliff: bool
    row_trace: Floats = field(repr=False)
    col_trace: Floats = field(repr=False)

    @property
    def clear(self) -> bool:
        """Whether both traces fall off a cliff, at these ranks."""
        return self.row_cliff and self.col_cliff

    @property
    def verdict(self) -> str:
        if self.clear:
            return "Both traces fall off a cliff, so the data is coseparable at these ranks."
        if self.row_cliff or self.col_cliff:
            sure, unsure = ("r1", "r2") if self.row_cliff else ("r2", "r1")
            return f"Only {sure} is at a cliff. {unsure} is at a knee, which is a matter of taste."
        return "Neither trace has a cliff. These are their knees, which is a matter of taste."


def _missed(search: Search, picks: Indices) -> Floats:
    """The squared residual of each slice."""
    return search.axis.energies - search.start(picks).weights.explained


def _trace(
    axis: Axis, most: int, request: Request, progress: Progress
) -> tuple[Floats, int | None]:
    """The trace, and its cliff. It stops short of picking every slice, which leaves nothing."""
    search = Search(axis, max(1, min(most, len(axis.energies) - 1)), request.checkpoint)
    peeling, floor = Peeling(search), 0
    for done in peeling.steps():
        progress(done / search.r, "")
        if is_sheer(peeling.trace) or peeling.is_level:
            floor += 1
        if floor > _FLOOR:
            break
    for edge in reversed(cliffs(peeling.trace)):
        # Faint slices that are mostly noise end in a cliff too, but miss no more than others do.
        last = _missed(search, peeling.picks[: edge - 1])[peeling.picks[edge - 1]]
        others = np.delete(_missed(search, peeling.picks[:edge]), peeling.picks[:edge])
        if not len(others) or last > _ABOVE_NOISE**2 * np.median(others):
            return np.array(peeling.trace), edge
    return np.array(peeling.trace), None


def _knee(trace: Floats) -> int:
    """Where the trace, from the first pick on, lies farthest below the line between its ends."""
    line = np.linspace(trace[1], trace[-1], len(trace) - 1)
    return int((line - trace[1:]).argmax()) + 1


@serial_blas()
def suggest_ranks(
    tensor: ArrayLike, most: int = MOST, *, progress: Progress | None = None
) -> Suggestion:
    """The minimal ranks (the paper's Definition 3.5) if the data has them, up to ``most``.

    >>> from tcore import synthesize
    >>> found = suggest_ranks(synthesize(kind="crowd", noise=1e-4).tensor)
    >>> found.r1, found.r2, found.clear
    (6, 12, True)
    """
    request = Request.of(as_nonnegative_tensor(tensor), 1, 1, 0, steady(progress), lean=True)
    most, report = as_integer(most, "most", 1), request.progress
    rows, r1 = _trace(rows_of(request), most, request, part(report, 0, 0.5, "Peeling off rows"))
    cols, r2 = _trace(images_of(request), most, request, part(report, 0.5, 1, "Peeling off images"))
    report(1, "")
    return Suggestion(r1 or _knee(rows), r2 or _knee(cols), bool(r1), bool(r2), rows, cols)
