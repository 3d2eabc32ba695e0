"""Greedy selection with swaps. This method is ours, not the paper's.

Rows are picked first, on the transposed tensor. Images are then judged by how well they serve
once rebuilt from those rows, which is how the factorization will use them.
"""

from dataclasses import dataclass

import numpy as np

from tcore.algebra.fourier import adjoint, multiply
from tcore.algebra.products import flatten
from tcore.arrays import Floats, Indices
from tcore.factors.alternate import alternate
from tcore.progress import Progress, part, turn
from tcore.selection.request import Request, Selection
from tcore.selection.search import EMPTY, Search, State
from tcore.selection.spa import successive_projection

NOTHING = np.empty(0, np.int64)

_JURY = 320  # on large sets, so many slices hear the candidates before the best get a full trial


@dataclass(frozen=True)
class Effort:
    """Passes of swaps, candidates tried per swap, shake-ups, and rounds over both axes."""

    passes: int
    candidates: int
    shakes: int = 0
    rounds: int = 0


EFFORTS = (
    Effort(passes=0, candidates=1),
    Effort(passes=2, candidates=6),
    Effort(passes=5, candidates=24, rounds=2),
    Effort(passes=5, candidates=24, shakes=6, rounds=4),
)


@dataclass(frozen=True)
class _Climber:
    """Improves the states of one search, leaving its first ``kept`` slots alone."""

    search: Search
    kept: int
    effort: Effort
    rng: np.random.Generator

    def fill(self, state: State, progress: Progress) -> State:
        empty = np.flatnonzero(state.picks == EMPTY).tolist()
        for done, slot in enumerate(empty):
            progress(done / len(empty), "")
            state = self.search.put(state, slot, self.search.promising(state, 1, self.rng)[0])
        return state

    def beats(self, challenger: State, holder: State) -> bool:
        return challenger.squared_error < holder.squared_error - 1e-12 * self.search.total

    def swap(self, state: State, slot: int) -> State:
        search, count = self.search, self.effort.candidates
        without = search.put(state, slot, EMPTY)
        candidates = search.promising(without, count + 1, self.rng)
        candidates = candidates[candidates != state.picks[slot]][:count]
        search.prepare(candidates)
        if search.n > 3 * _JURY and len(candidates) > 2:
            jury = self.rng.choice(search.n, _JURY, replace=False)
            gains = [search.gain_on(jury, without, slot, index) for index in candidates]
            candidates = candidates[np.argsort(gains)[::-1][: 1 + count // 12]]
        trials = (search.put(without, slot, index, thorough=False) for index in candidates)
        best = search.finish(min(trials, key=lambda trial: trial.squared_error), without)
        return best if self.beats(best, state) else state

    def descend(self, state: State, progress: Progress) -> State:
        """Swap slot after slot, until a whole pass changes nothing or the passes are spent."""
        slots = list(range(self.kept, self.search.r))
        visits, unchanged = slots * self.effort.passes, 0
        for done, slot in enumerate(visits):
            if unchanged == len(slots) or state.squared_error < 1e-12 * self.search.total:
                break
            progress(done / len(visits), "")
            before, state = state, self.swap(state, slot)
            unchanged = unchanged + 1 if state is before else 0
        return state

    def improve(self, state: State, progress: Progress) -> State:
        """Descend; then, to leave a local optimum, replace some picks at random and repeat."""
        runs = self.effort.shakes + 1
        best = self.descend(state, turn(progress, 0, runs))
        free = np.arange(self.kept, self.search.r)
        for run in range(1, runs):
            picks = best.picks.copy()
            outsiders = self.rng.permutation(np.delete(np.arange(self.search.n), picks))
            slots = self.rng.permutation(free)[: min(len(outsiders), max(2, len(free) // 3))]
            picks[slots] = outsiders[: len(slots)]
            found = self.descend(self.search.start(picks), turn(progress, run, runs))
            best = found if self.beats(found, best) else best
        return best


def _pick(climber: _Climber, kept: Indices, unfolding: Floats, progress: Progress) -> State:
    search, split = climber.search, 0.15 if climber.effort.passes else 1
    state = climber.fill(search.start(kept), part(progress, 0, split))
    if len(kept) == 0:
        # Adding one by one starts with an average slice, which planted data never wants.
        corners = search.start(successive_projection(unfolding, search.r, normalize=True))
        state = corners if climber.beats(corners, state) else state
    return climber.improve(state, part(progress, split, 1))


def _everything(kept: Indices, unfolding: Floats) -> Indices:
    order = successive_projection(unfolding, unfolding.shape[1], normalize=True)
    return np.concatenate([kept, order[~np.isin(order, kept)]])


def greedy(
    request: Request, effort: int, kept_rows: Indices = NOTHING, kept_cols: Indices = NOTHING
) -> Selection:
    """Add the slice that explains the others best, then swap picks while the error falls."""
    tensor, spectrum, r1, r2 = request.tensor, request.spectrum, request.r1, request.r2
    m, n, p = tensor.shape
    level = EFFORTS[effort]
    first = part(request.progress, 0, 0.5 if level.rounds else 1)

    def climber(search: Search, kept: Indices) -> _Climber:
        return _Climber(search, len(kept), level, request.rng)

    atoms = None
    if r1 == m:
        rows = _everything(kept_rows, tensor.reshape(m, -1).T)
    else:
        state = _pick(
            climber(Search(adjoint(spectrum), p, r1), kept_rows), kept_rows,
            tensor.reshape(m, -1).T, part(first, 0, 0.25, "Picking rows"),
        )  # fmt: skip
        rows = state.picks
        atoms = multiply(adjoint(state.weights.spectrum(r1, p)), spectrum[:, rows])
    if r2 == n:
        cols = _everything(kept_cols, flatten(tensor)[:, :, 0])
    else:
        cols = _pick(
            climber(Search(spectrum, p, r2, atoms), kept_cols), kept_cols,
            flatten(tensor)[:, :, 0], part(first, 0.25, 1, "Picking representatives"),
        ).picks  # fmt: skip
    if level.rounds and r1 < m and r2 < n:
        rows, cols = _refine_together(request, level, rows, cols, len(kept_rows), len(kept_cols))
    return Selection(rows, cols)


def _refine_together(
    request: Request, level: Effort, rows: Indices, cols: Indices, kept_rows: int, kept_cols: int
) -> tuple[Indices, Indices]:
    """Swap on each axis in turn, given the other's fitted factor, while the true error falls."""
    spectrum, p = request.spectrum, request.tensor.shape[2]
    fitted, turns, failures = alternate(spectrum, p, rows, cols), 2 * level.rounds, 0
    for done in range(turns):
        if done % 2 == 0:
            rebuilt = multiply(spectrum[:, :, cols], fitted.right.spectrum(len(cols), p))
            search, picks, kept = (
                Search(adjoint(spectrum), p, len(rows), adjoint(rebuilt)),
                rows,
                kept_rows,
            )
        else:
            left = adjoint(fitted.left_transposed.spectrum(len(rows), p))
            rebuilt = multiply(left, spectrum[:, rows])
            search, picks, kept = Search(spectrum, p, len(cols), rebuilt), cols, kept_cols
        report = turn(part(request.progress, 0.5, 1), done, turns, "Refining both axes together")
        picks = (
            _Climber(search, kept, level, request.rng).descend(search.start(picks), report).picks
        )
        pair = (picks, cols) if done % 2 == 0 else (rows, picks)
        trial = alternate(spectrum, p, *pair)
        if trial.history[-1] < fitted.history[-1] * (1 - 1e-9):
            (rows, cols), fitted, failures = pair, trial, 0
        elif (failures := failures + 1) == 2:
            break
    return rows, cols
