"""`peel`: pick the slice farthest from the cone of the picks and their shifts, and repeat.

This method is ours, not the paper's. It carries Gillis's SNPA (2014) over to the t-product;
docs/methods.md proves that it finds an exact core whenever there is one, if all shifts are allowed.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tcore.common.arrays import Floats, Indices
from tcore.factors.weights import Weights
from tcore.runtime import memory
from tcore.runtime.progress import Progress, part
from tcore.selection.axes import Axis, images_of, rows_of
from tcore.selection.axis_search import EMPTY, LOOSE, NO_PICKS, TIGHT, AxisSearch, State
from tcore.selection.recorder import OFF, ROUNDING, Recorder
from tcore.selection.request import Request, Selection

_TIE = 1e-6  # single precision blurs exact ties by about a tenth of this
_FIRST_BATCH = 16
_EXACT, _BOUNDED, _STALE = range(3)  # what is known of a slice's distance
_CLIFF, _FIRST_CLIFF, _CLIFF_TO_NOISE = 3, 20, 100  # factors by which the trace falls in one step
_NEARLY_ALL = 0.8
_DENSE = 100  # positive weights
_NEVER_PICKED = (
    "was never picked: it came closest {when}, where its distance from the cone was at most "
    "{value}, against {rival}"
)


class Peeling:
    """Picks the slice farthest from the cone, each scaled to sum 1.

    Distances only fall as picks are added, so an old one is an upper bound, and only the slices
    that might be the farthest are solved again: first loosely, which gives a closer bound.
    """

    def __init__(
        self, search: AxisSearch, kept: Indices = NO_PICKS, recorder: Recorder = OFF
    ) -> None:
        self.recorder = recorder
        self.search = search
        self.kept = len(kept)
        axis = search.axis
        self.picks, self.weights = np.full(search.r, EMPTY), Weights.zeros(search.n)
        self.picks[: self.kept] = kept
        self._scales = np.divide(1, axis.sums, out=np.zeros(search.n), where=axis.sums > 0)
        self._norms = np.sqrt(axis.energies) * self._scales
        self.trace: list[float] = []
        self.missed: list[float] = []  # each pick's squared residual, unscaled, as it was picked
        self.is_level = False

    def _distances(self) -> Floats:
        missed = np.maximum(self.search.axis.energies - self.weights.explained, 0)
        distances = np.sqrt(missed) * self._scales
        distances[distances < ROUNDING * self._norms] = 0
        distances[self.picks[self.picks != EMPTY]] = distances[self.search.axis.excluded] = -1
        return distances

    def _farthest(self) -> tuple[int, float]:
        """Among equals, the longest: a blend can tie with its parts, but is shorter than one."""
        is_due = self.picks[0] != EMPTY and not self.is_level
        staleness = np.full(self.search.n, _STALE if is_due else _EXACT)
        batches = {_STALE: _FIRST_BATCH, _BOUNDED: 1}
        while True:
            distances = self._distances()
            largest = float(distances.max())
            farthest = np.flatnonzero(distances >= largest - _TIE * abs(largest))
            if largest <= 0 or (level := staleness[farthest].max()) == _EXACT:
                self.is_level |= is_due and self._is_dense_noise(distances, staleness == _EXACT)
                return int(farthest[self._norms[farthest].argmax()]), max(largest, 0)
            inexact = np.flatnonzero((staleness == level) & (distances > 0))
            due = inexact[np.argsort(-distances[inexact], kind="stable")[: batches[level]]]
            self.search.update(self.picks, self.weights, due, LOOSE if level == _STALE else TIGHT)
            staleness[due] -= 1
            batches[level] *= 4

    def _is_dense_noise(self, distances: Floats, is_exact: NDArray[np.bool_]) -> bool:
        """A mix of very many slices lies far nearer than they do, unless all that is left is noise.

        From there on any pick is as good as another, and dense weights are slow to solve for.
        """
        is_unpicked = distances >= 0
        is_dense = is_unpicked & is_exact & (self.weights.counts > _DENSE)
        if is_dense.sum() <= is_unpicked.sum() / 4:
            return False
        return bool(distances.max() <= _CLIFF * np.median(distances[is_dense]))

    def steps(self) -> Iterator[int]:
        """Yields how many are picked, once the trace holds the largest distance that they leave."""
        for slot in range(self.kept, self.search.r + 1):
            is_bound = self.is_level
            index, distance = self._farthest()
            self.trace.append(distance / self._norms.max())
            yield slot
            if slot < self.search.r:
                if self.recorder:
                    self._record(np.append(self.picks[:slot], index), is_bound)
                self.picks[slot] = index
                self.missed.append(float(distance * self.search.axis.sums[index]) ** 2)

    def _record(self, picks: Indices, is_bound: bool) -> None:
        """``is_bound``: not even the new pick's distance has been solved for again."""
        values = np.maximum(self._distances(), 0) / self._norms.max()
        if not values.any():
            self.recorder.make_up(picks, "all that may be picked in the cone already")
            return
        measure, remark = "distance from the cone", "; the other bars are upper bounds"
        if len(picks) == 1:
            remark = "; the cone is still empty, so each bar is a length, at equal brightness"
        elif is_bound:
            measure = f"upper bound on its {measure}"
            remark = "; what is left looks like noise, so no distance is measured again"
        self.recorder.largest(picks, values, measure, _NEVER_PICKED, remark)

    def run(self, progress: Progress) -> "Peeling":
        for done in self.steps():
            progress(done / self.search.r, "")
        return self

    def state(self) -> State:
        """The picks, or their brighter copies if the error is lower with those.

        Scaling to sum 1 magnifies the noise in faint slices, so among copies the faintest wins.
        """
        state = self.search.update(self.picks, self.weights, np.arange(self.search.n))
        brighter = _brighter_copies(state, self.search.axis, self.kept)
        if np.array_equal(brighter, state.picks):
            return state
        other = self.search.start(brighter)
        if other.squared_error >= state.squared_error:
            return state
        how = "in an exchange for brighter near-copies, "
        self.search.record_exchange(self.recorder, state, other, how)
        return other


def _brighter_copies(state: State, axis: Axis, kept: int) -> Indices:
    """For each pick but the ``kept``, the slice that is its largest multiple, and little else."""
    weights = state.weights
    picks = state.picks.copy()
    r = len(state.picks)
    used = np.arange(weights.capacity) < weights.counts[:, None]
    slots = weights.supports % r
    supplied = np.where(used, weights.values * axis.sums[picks][slots], 0)
    main = np.arange(len(slots)), supplied.argmax(axis=1)
    is_copy = supplied[main] > _NEARLY_ALL * supplied.sum(axis=1)
    is_copy[axis.excluded] = False
    for slot in range(kept, r):
        copies = np.flatnonzero(is_copy & (slots[main] == slot))
        copies = copies[~np.isin(copies, np.delete(picks, slot))]
        if len(copies):
            picks[slot] = copies[weights.values[main][copies].argmax()]
    return picks


def cliffs(trace: Sequence[float]) -> list[int]:
    """The numbers of picks at which a trace falls steeply.

    The first pick takes what all slices share, so that fall has to be far steeper to count.
    """
    return [
        count
        for count, (before, after) in enumerate(pairwise(trace), 1)
        if before > max((_CLIFF if count > 1 else _FIRST_CLIFF) * after, 10 * ROUNDING)
    ]


def has_reached_noise(trace: Sequence[float]) -> bool:
    """Whether the last cliff is so high that only noise can lie below it."""
    return any(trace[edge - 1] > _CLIFF_TO_NOISE * trace[-1] for edge in cliffs(trace)[-1:])


def peel(request: Request) -> Selection:
    """Each axis on its own, since exact rows and exact images always make an exact core."""
    memory.check_run(request.tensor.shape, (request.r1, request.r2))
    picks = []
    axes = (rows_of, request.r1, "rows"), (images_of, request.r2, "representatives")
    for done, (axis_of, r, things) in enumerate(axes):
        progress = part(request.progress, done / 2, (done + 1) / 2, f"Peeling off {things}")
        search = AxisSearch(axis_of(request), r, request.checkpoint)
        peeling = Peeling(search, request.constraints.kept(done), request.recorders[done])
        picks.append(peeling.run(progress).state().picks)
    return Selection(picks[0], picks[1])
