"""The picks of one axis and the error that they leave, updated as single picks change.

There are r slots, and each holds one picked slice or is empty. `greedy` and `peel` build on this.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.fourier import column_energies
from tcore.common.arrays import Floats, Indices
from tcore.factors.active_set import IF_AFFECTED, SKIP, SOLVE
from tcore.factors.nnls import correlate
from tcore.factors.solve import Solve, Tolerance
from tcore.factors.weights import Gram, Weights
from tcore.runtime.parallel import for_chunks
from tcore.selection.axes import Axis
from tcore.selection.correlation_cache import CorrelationCache
from tcore.selection.gain_estimates import estimate_gains
from tcore.selection.recorder import Recorder, lowering
from tcore.selection.sketch import Sketch

EMPTY = -1
MEASURE = "relative error"  # of each slice, under the picks so far
NO_PICKS = np.empty(0, np.int64)
_CHUNK_OPERATIONS, _LARGEST_SAMPLED_SUPPORT = 1e9, 1000

TIGHT = Tolerance(precise=False)
# Faint weights take most of the time, and hardly change which picks are best.
LOOSE = Tolerance(slack=0.01, precise=False)


@dataclass(frozen=True, eq=False)
class State:
    """The lateral slice in each slot, and the best weights for them."""

    picks: Indices
    weights: Weights
    squared_error: float


class AxisSearch:
    """Explains the slices of an axis by ``r`` of its atoms.

    A picked slice is pinned: its atom alone explains it. ``checkpoint`` may raise to cancel.
    """

    def __init__(self, axis: Axis, r: int, checkpoint: Callable[[], object]) -> None:
        self.axis = axis
        self.n = len(axis.energies)
        self.p = axis.p
        self.r = r
        self.atoms = axis.targets if axis.atoms is None else axis.atoms
        self.total = float(axis.energies.sum())
        self._atom_energies = column_energies(self.atoms, self.p)
        self._explained_if_pinned = column_energies(axis.targets, self.p)
        if axis.atoms is not None:
            self._explained_if_pinned -= column_energies(axis.targets - axis.atoms, self.p)
        self._norms, self._checkpoint = np.sqrt(axis.energies), checkpoint
        self._gram, self._cross = Gram(r, self.p, axis.fitting), np.zeros((self.n, self.p, r))
        self._basis = np.zeros((*self.atoms.shape[:2], r), np.complex128)
        self._loaded = np.full(r, EMPTY)
        self._correlations = CorrelationCache(axis.targets, self.atoms, self.p)

    @cached_property
    def _sketch(self) -> Sketch:
        return Sketch(self.axis, self.r)

    def downsampled(self) -> "AxisSearch":
        axis = self.axis.downsampled()
        return self if axis is self.axis else AxisSearch(axis, self.r, self._checkpoint)

    def _overlaps(self, indices: Indices) -> Floats:
        """``out[c, a, s]`` = ⟨the atom in slot a, atom ``indices[c]`` shifted by s⟩."""
        if self.axis.atoms is None:
            cache_rows = self._correlations.fetch(indices)
            products = self._correlations.products[cache_rows[:, None], self._loaded]
        else:
            products = correlate(self._basis, self.atoms[:, :, indices], self.p).transpose(2, 0, 1)
        return products * (self._loaded != EMPTY)[:, None]

    def _load(self, picks: Indices) -> None:
        new = np.flatnonzero(picks != self._loaded)
        # One pass over the data serves them all.
        if 1 < len(new) <= len(self._correlations.products):
            self._correlations.fetch(picks[new][picks[new] != EMPTY])
        for slot in new.tolist():
            self._loaded[slot] = picks[slot]
            if picks[slot] == EMPTY:
                self._cross[:, :, slot] = 0
                self._gram.replace(slot, np.zeros((self.r, self.p)))
                continue
            new_pick = picks[slot : slot + 1]
            cache_row = self._correlations.fetch(new_pick)[0]
            self._cross[:, :, slot] = self._correlations.products[cache_row]
            self._basis[:, :, slot] = self.atoms[:, :, picks[slot]]
            self._gram.replace(slot, self._overlaps(new_pick)[0])

    def _solve(
        self,
        picks: Indices,
        weights: Weights,
        todo: NDArray[np.int8],
        changed: int,
        tolerance: Tolerance,
    ) -> State:
        self._load(picks)
        pinned = picks[picks != EMPTY]
        todo[pinned] = SKIP
        weights.pin(pinned, np.flatnonzero(picks != EMPTY))
        weights.explained[pinned] = self._explained_if_pinned[pinned]
        solve = Solve(
            self._gram, self._cross, self._norms, changed, tolerance, lambda *_: self._checkpoint()
        )
        solve.run(weights, todo)
        return State(picks, weights, float((self.axis.energies - weights.explained).sum()))

    def start(self, chosen: Indices, tolerance: Tolerance = TIGHT) -> State:
        """Fill the first slots with ``chosen``."""
        picks = np.full(self.r, EMPTY)
        picks[: len(chosen)] = chosen
        return self.update(picks, Weights.zeros(self.n), np.arange(self.n), tolerance)

    def update(
        self, picks: Indices, weights: Weights, columns: Indices, tolerance: Tolerance = TIGHT
    ) -> State:
        """Solve these slices alone, in place. The others' weights must suit the picks."""
        todo = np.full(self.n, SKIP, np.int8)
        todo[columns] = SOLVE
        return self._solve(picks, weights, todo, -1, tolerance)

    def put(self, state: State, slot: int, index: int, tolerance: Tolerance = TIGHT) -> State:
        """A new state, with ``index`` (or EMPTY) in ``slot``."""
        picks = state.picks.copy()
        picks[slot] = index
        todo = np.full(self.n, IF_AFFECTED, np.int8)
        return self._solve(picks, state.weights.copy(), todo, slot, tolerance)

    def put_roughly(self, state: State, slot: int, index: int) -> State:
        """As `put`, but the other slots' zero weights stay zero: a quick bound on the error."""
        return self.put(state, slot, index, replace(TIGHT, rounds=1))

    def make_exact(self, tried: State, before: State) -> State:
        """Solve in full a state that `put_roughly` derived from ``before``."""
        touched = np.flatnonzero(tried.weights.explained != before.weights.explained)
        return self.update(tried.picks, tried.weights.copy(), touched)

    def error(self, state: State) -> float:
        """The relative error over all slices."""
        return float(np.sqrt(max(state.squared_error, 0) / self.total))

    def slice_errors(self, state: State) -> Floats:
        missed = np.sqrt(np.maximum(self.axis.energies - state.weights.explained, 0))
        return np.divide(missed, self._norms, out=np.zeros(self.n), where=self._norms > 0)

    def record_exchange(self, recorder: Recorder, old: State, new: State, how: str = "") -> None:
        if recorder:
            why = how + lowering(self.error(old), self.error(new), "error on this axis")
            recorder.exchange(old.picks, new.picks, why, self.slice_errors(new), MEASURE)

    def shortlist(self, state: State, count: int, rng: np.random.Generator) -> Indices:
        """Of the slices that may still be picked, those that should help most, best first."""
        return self._sketch.shortlist(state.picks, state.weights, count, rng)

    def gains(self, state: State, candidates: Indices, sample: Indices) -> Floats:
        """Estimate on a sample of slices how far each candidate lowers the squared error."""
        if len(candidates) > (most := len(self._correlations.products)):
            groups = np.split(candidates, range(most, len(candidates), most))
            return np.concatenate([self.gains(state, group, sample) for group in groups])
        self._load(state.picks)
        weights, gram = state.weights, self._gram
        # A column costs the cube of its support, and no step may be too long to cancel.
        sample = sample[weights.counts[sample] <= _LARGEST_SAMPLED_SUPPORT]
        overlaps = np.tile(self._overlaps(candidates), 2).reshape(len(candidates), -1)
        of_candidates = (
            overlaps,
            self._atom_energies[candidates],
            self._correlations.products,
            self._correlations.fetch(candidates),
        )
        gains = np.zeros((self.n, len(candidates)))

        def work(part: slice) -> None:
            sparse = weights.supports, weights.values, weights.counts
            estimate_gains(
                gram.tubes.reshape(-1),
                gram.starts,
                gram.r,
                (gram.barred.start, gram.barred.stop),
                *of_candidates,
                sample[part],
                *sparse,
                gains,
            )

        size = max(len(sample) // 4 + 1, 60_000 // (len(candidates) * (self.p + 20)))
        size = min(
            size, int(_CHUNK_OPERATIONS / (weights.counts[sample].max(initial=0) + 1.0) ** 3)
        )
        for_chunks(work, len(sample), size, lambda *_: self._checkpoint())
        gains[state.picks[state.picks != EMPTY]] = 0
        gains[candidates, range(len(candidates))] = 0
        own = (self._explained_if_pinned - weights.explained)[candidates]
        return gains.sum(axis=0) * self.n / max(len(sample), 1) + own
