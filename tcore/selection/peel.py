"""Peeling: successive projection onto the cone of the picks and all their shifts.

This method is ours, not the paper's. It carries Gillis's SNPA (2014) over to the t-product;
docs/methods.md proves that it finds an exact core whenever there is one.
"""

from collections.abc import Iterator

import numpy as np

from tcore.arrays import Floats, Indices
from tcore.factors.weights import Weights
from tcore.progress import Progress, part
from tcore.selection.axes import Axis, images_of, rows_of
from tcore.selection.request import Request, Selection
from tcore.selection.search import EMPTY, FULL, LOOSE, Search, State

_TIE = 1e-6  # single precision blurs exact ties by about a tenth of this
_ROUNDING = 3e-7  # a smaller distance, relative to the slice's norm, cannot be told from zero
_FIRST_BATCH = 16
_SURE, _BOUNDED, _STALE = range(3)
_CLIFF, _FIRST_CLIFF, _SHEER = 3, 20, 100
_NEARLY_ALL = 0.8


class Peeling:
    """Picks the slice farthest from the cone, each scaled to sum 1.

    Distances only fall as picks are added, so an old one is an upper bound, and only the slices
    that might be the farthest are solved again: first loosely, which gives a closer bound.
    """

    def __init__(self, search: Search) -> None:
        self.search, axis = search, search.axis
        self.picks, self.weights = np.full(search.r, EMPTY), Weights.zeros(search.n)
        self._scales = np.divide(1, axis.sums, out=np.zeros(search.n), where=axis.sums > 0)
        self._norms = np.sqrt(axis.energies) * self._scales
        self.trace: list[float] = []

    def _distances(self) -> Floats:
        missed = np.maximum(self.search.axis.energies - self.weights.explained, 0)
        distances = np.sqrt(missed) * self._scales
        distances[distances < _ROUNDING * self._norms] = 0
        distances[self.picks[self.picks != EMPTY]] = -1
        return distances

    def _farthest(self) -> tuple[int, float]:
        """Among equals, the longest: a blend can tie with its parts, but is shorter than one."""
        doubt = np.full(self.search.n, _STALE if self.picks[0] != EMPTY else _SURE)
        batches = {_STALE: _FIRST_BATCH, _BOUNDED: 1}
        while True:
            distances = self._distances()
            largest = float(distances.max())
            leaders = np.flatnonzero(distances >= largest - _TIE * abs(largest))
            if largest <= 0 or (level := doubt[leaders].max()) == _SURE:
                return int(leaders[self._norms[leaders].argmax()]), max(largest, 0)
            unsure = np.flatnonzero((doubt == level) & (distances > 0))
            due = unsure[np.argsort(-distances[unsure], kind="stable")[: batches[level]]]
            self.search.update(self.picks, self.weights, due, LOOSE if level == _STALE else FULL)
            doubt[due] -= 1
            batches[level] *= 4

    def steps(self) -> Iterator[int]:
        """Yields how many are picked, once the trace holds the largest distance that they leave."""
        for slot in range(self.search.r + 1):
            index, distance = self._farthest()
            self.trace.append(distance / self._norms.max())
            yield slot
            if slot < self.search.r:
                self.picks[slot] = index

    def run(self, progress: Progress) -> "Peeling":
        for done in self.steps():
            progress(done / self.search.r, "")
        return self

    def state(self) -> State:
        """The picks, or their brighter copies if the error is lower with those.

        Scaling to sum 1 magnifies the noise in faint slices, so among copies the faintest wins.
        """
        state = self.search.update(self.picks, self.weights, np.arange(self.search.n))
        brighter = _brighter_copies(state, self.search.axis)
        if np.array_equal(brighter, state.picks):
            return state
        other = self.search.start(brighter)
        return other if other.squared_error < state.squared_error else state


def _brighter_copies(state: State, axis: Axis) -> Indices:
    """For each pick, the slice that is the largest multiple of it, and little else."""
    weights, picks, r = state.weights, state.picks.copy(), len(state.picks)
    used = np.arange(weights.capacity) < weights.counts[:, None]
    slots = weights.supports % r
    supplied = np.where(used, weights.values * axis.sums[picks][slots], 0)
    main = np.arange(len(slots)), supplied.argmax(axis=1)
    is_copy = supplied[main] > _NEARLY_ALL * supplied.sum(axis=1)
    for slot in range(r):
        copies = np.flatnonzero(is_copy & (slots[main] == slot))
        if len(copies):
            picks[slot] = copies[weights.values[main][copies].argmax()]
    return picks


def cliff(trace: Floats | list[float]) -> int | None:
    """The number of picks at the last steep fall of a trace, if it has one.

    The first pick takes what all slices share, so that fall has to be far steeper to count.
    """
    for count in range(len(trace) - 1, 0, -1):
        steepness = _CLIFF if count > 1 else _FIRST_CLIFF
        if trace[count - 1] > max(steepness * trace[count], 10 * _ROUNDING):
            return count
    return None


def is_sheer(trace: list[float]) -> bool:
    """Whether there is a cliff so high that only noise can lie below it."""
    edge = cliff(trace)
    return edge is not None and trace[edge - 1] > _SHEER * trace[-1]


def peel(request: Request) -> Selection:
    """Each axis on its own, since exact rows and exact images always make an exact core."""
    picks = []
    axes = (rows_of, request.r1, "rows"), (images_of, request.r2, "representatives")
    for done, (axis_of, r, things) in enumerate(axes):
        progress = part(request.progress, done / 2, (done + 1) / 2, f"Peeling off {things}")
        peeling = Peeling(Search(axis_of(request), r, request.checkpoint)).run(progress)
        picks.append(peeling.state().picks)
    return Selection(*picks)
