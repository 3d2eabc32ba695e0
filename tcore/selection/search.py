"""The state of a greedy search along one axis: slots to fill, and the exact error they leave."""

from dataclasses import dataclass

import numpy as np

from tcore.algebra.fourier import column_energies
from tcore.arrays import Floats, Indices, Spectrum
from tcore.factors.active_set import IF_AFFECTED, SKIP, SOLVE
from tcore.factors.nnls import Gram, Weights, correlate
from tcore.selection.sketch import Sketch

EMPTY = -1


@dataclass(frozen=True, eq=False)
class State:
    """The lateral slice in each slot, and the best weights for them."""

    picks: Indices
    weights: Weights
    squared_error: float


class Search:
    """Explains the lateral slices of ``targets`` by ``r`` of the lateral slices of ``atoms``.

    The two are the same tensor, unless the other axis has already cost the atoms some detail.
    A picked slice is pinned: its atom alone explains it. States are never changed in place.
    """

    def __init__(self, targets: Spectrum, p: int, r: int, atoms: Spectrum | None = None) -> None:
        self.n, self.p, self.r = targets.shape[2], p, r
        self.targets, self.atoms = targets, targets if atoms is None else atoms
        self.energies = column_energies(targets, p)
        self.total = float(self.energies.sum())
        self.sketch = Sketch(targets, atoms, p, r)
        self._explained_if_pinned = self.energies - (
            0 if atoms is None else column_energies(targets - atoms, p)
        )
        self._norms = np.sqrt(self.energies)
        self._gram, self._cross = Gram(r, p), np.zeros((self.n, p, r))
        self._basis = np.zeros((*targets.shape[:2], r), np.complex128)
        self._loaded = np.full(r, EMPTY)
        self._correlations: dict[int, Floats] = {}

    def prepare(self, candidates: Indices) -> None:
        """Correlate these atoms with the targets in one pass over the data, ahead of their use."""
        known = self._correlations
        if missing := [int(index) for index in candidates if index not in known]:
            if len(known) * self.n * self.p > 20_000_000:
                known.clear()
            products = correlate(self.targets, self.atoms[:, :, missing], self.p)
            known.update(
                zip(missing, np.ascontiguousarray(products.transpose(2, 0, 1)), strict=True)
            )

    def _load(self, picks: Indices) -> None:
        for slot in np.flatnonzero(picks != self._loaded).tolist():
            index = self._loaded[slot] = picks[slot]
            if index == EMPTY:
                self._cross[:, :, slot] = 0
                self._gram.replace(slot, np.zeros((self.r, self.p)))
                continue
            self.prepare(picks[slot : slot + 1])
            self._cross[:, :, slot] = products = self._correlations[index]
            if self.atoms is self.targets:
                products = products[self._loaded]
            else:
                self._basis[:, :, slot] = self.atoms[:, :, index]
                atom = self._basis[:, :, slot : slot + 1]
                products = correlate(self._basis, atom, self.p)[..., 0]
            self._gram.replace(slot, products * (self._loaded != EMPTY)[:, None])

    def _solve(
        self, picks: Indices, weights: Weights, todo: np.ndarray, changed: int, thorough: bool
    ) -> State:
        self._load(picks)
        pinned = picks[picks != EMPTY]
        todo[pinned] = SKIP
        weights.pin(pinned, np.flatnonzero(picks != EMPTY))
        weights.explained[pinned] = self._explained_if_pinned[pinned]
        weights.optimize(
            self._gram, self._cross, self._norms, todo, changed=changed, thorough=thorough
        )
        return State(picks, weights, float((self.energies - weights.explained).sum()))

    def start(self, chosen: Indices) -> State:
        """Fill the first slots with ``chosen``."""
        picks = np.full(self.r, EMPTY)
        picks[: len(chosen)] = chosen
        self.prepare(chosen)
        return self._solve(picks, Weights.zeros(self.n), np.full(self.n, SOLVE, np.int8), -1, True)

    def put(self, state: State, slot: int, index: int, *, thorough: bool = True) -> State:
        """Put ``index`` (or EMPTY) in ``slot``.

        Without ``thorough``, weights that are zero on the other slots stay zero: a quick upper
        bound on the error, which `finish` makes exact.
        """
        picks = state.picks.copy()
        picks[slot] = index
        todo = np.full(self.n, IF_AFFECTED, np.int8)
        return self._solve(picks, state.weights.copy(), todo, slot, thorough)

    def gain_on(self, jury: Indices, state: State, slot: int, index: int) -> float:
        """What a quick `put` would gain on all slices, estimated from these alone."""
        picks = state.picks.copy()
        picks[slot] = index
        todo = np.full(self.n, SKIP, np.int8)
        todo[jury] = IF_AFFECTED
        weights = self._solve(picks, state.weights.copy(), todo, slot, False).weights
        gains = weights.explained - state.weights.explained
        return float(gains[index] + (gains.sum() - gains[index]) * self.n / len(jury))

    def finish(self, rough: State, before: State) -> State:
        """Make exact a state that a quick `put` derived from ``before``."""
        todo = np.where(rough.weights.explained != before.weights.explained, SOLVE, SKIP)
        return self._solve(rough.picks, rough.weights.copy(), todo.astype(np.int8), -1, True)

    def promising(self, state: State, count: int, rng: np.random.Generator) -> Indices:
        """The unpicked slices that the sketch expects to help most, best first."""
        return self.sketch.promising(state.picks, state.weights, count, rng)
