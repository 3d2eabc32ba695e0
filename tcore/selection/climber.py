"""Additions and swaps along one axis, as many as the effort allows."""

from dataclasses import dataclass

import numpy as np

from tcore.progress import Progress, turn
from tcore.selection.search import EMPTY, Search, State

_JURY = 320  # on large sets, so many slices hear the candidates before the best get a full trial


@dataclass(frozen=True)
class Effort:
    """Passes of swaps, candidates per swap, shake-ups, rounds over both axes, and whole fits."""

    passes: int
    candidates: int
    shakes: int = 0
    rounds: int = 0
    fits: int = 0


EFFORTS = (
    Effort(passes=0, candidates=1),
    Effort(passes=2, candidates=6, fits=32),
    Effort(passes=5, candidates=24, rounds=2, fits=200),
    Effort(passes=5, candidates=24, shakes=6, rounds=4, fits=1000),
)


@dataclass(frozen=True)
class Climber:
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
