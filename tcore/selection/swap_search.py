"""Local search on one axis: add picks greedily, then swap them while the error falls."""

from dataclasses import dataclass, replace

import numpy as np

from tcore.common.arrays import Indices
from tcore.common.wording import percent_of
from tcore.factors.solve import Tolerance
from tcore.factors.weights import Weights
from tcore.runtime.progress import Progress, substep
from tcore.selection.axis_search import EMPTY, LOOSE, MEASURE, TIGHT, AxisSearch, State
from tcore.selection.recorder import OFF, Reasons, Recorder

_SAMPLE_SIZE = 640  # on large sets, candidates are evaluated on a sample of this many slices
# Positive weights a slice. With more, each trial costs more, and fewer are made.
_USUAL_SUPPORT = 48
_LEAST_AFFORDABLE_SHARE = 1 / 8
_MIN_GAIN_RATIO = 0.95  # a candidate is tried if it may gain this share of what the pick gains


@dataclass(frozen=True)
class Effort:
    """How much searching one value of greedy's ``effort`` option buys."""

    passes: int  # over all picks, trying to swap each
    candidates: int  # whose gain is estimated, for one swap
    trials: int = 1  # of those candidates, how many are solved for
    restarts: int = 0  # with some picks replaced at random
    rounds: int = 0  # of swaps on each axis, given the other's fitted factor
    fits: int = 0  # swaps that are judged by a fit of both factors
    tolerance: Tolerance = TIGHT


EFFORTS = (
    Effort(passes=0, candidates=1, tolerance=LOOSE),
    Effort(passes=2, candidates=8, fits=32, tolerance=LOOSE),
    Effort(passes=5, candidates=24, trials=24, rounds=2, fits=200),
    Effort(passes=5, candidates=24, trials=24, restarts=6, rounds=4, fits=1000),
)


def sample_of(n: int, rng: np.random.Generator) -> Indices:
    """The slices on which candidates are evaluated."""
    if n < 1.5 * _SAMPLE_SIZE:
        return np.arange(n)
    return np.sort(rng.choice(n, _SAMPLE_SIZE, replace=False))


def affordable_share(weights: Weights) -> float:
    """The share of the usual trials to make. A trial costs about the cube of a support's size."""
    return 1 / max(float(np.mean((weights.counts / _USUAL_SUPPORT) ** 3)), 1)


def is_too_dense(weights: Weights) -> bool:
    """Whether solving again after every added pick would take too long."""
    return affordable_share(weights) < _LEAST_AFFORDABLE_SHARE


@dataclass(frozen=True)
class SwapSearch:
    """Improves the picks of one axis. The first ``kept`` of them are never replaced."""

    search: AxisSearch
    kept: int
    effort: Effort
    rng: np.random.Generator
    recorder: Recorder = OFF

    def record(self, state: State, text: str, reasons: Reasons | None = None) -> None:
        """A step whose ``text`` names the ``{error}`` that the picks leave."""
        if self.recorder:
            text = text.format(error=percent_of(self.search.error(state)))
            values = self.search.slice_errors(state)
            self.recorder.step(state.picks[state.picks != EMPTY], text, values, MEASURE, reasons)

    def _added(self, state: State, slots: Indices) -> State:
        if self.recorder:
            how = "as it promised" if len(slots) == 1 else "among those that promised"
            joins = f"was added {{when}}, {how} to lower the error most"
            added = self.recorder.names(state.picks[slots])
            text = f"Adding {added}, the most promising, leaves an error of {{error}} on this axis"
            self.record(state, text, Reasons(joins))
        return state

    def fill(self, state: State, progress: Progress) -> State:
        """Add the most promising slice to each empty slot in turn."""
        search, tolerance = self.search, self.effort.tolerance
        empty = np.flatnonzero(state.picks == EMPTY)
        for done, slot in enumerate(empty.tolist()):
            progress(done / len(empty), "")
            if is_too_dense(state.weights):
                picks = state.picks.copy()
                picks[empty[done:]] = search.shortlist(state, len(empty) - done, self.rng)
                state = search.update(picks, state.weights.copy(), np.arange(search.n), tolerance)
                return self._added(state, empty[done:])
            state = search.put(state, slot, search.shortlist(state, 1, self.rng)[0], tolerance)
            self._added(state, empty[done : done + 1])
        return state

    def is_better(self, new: State, current: State) -> bool:
        return new.squared_error < current.squared_error - 1e-12 * self.search.total

    def swap(self, state: State, slot: int) -> State:
        """Replace the pick in this slot if another lowers the error; else return ``state``."""
        search, count, current = self.search, self.effort.candidates, state.picks[slot]
        without = search.put(state, slot, EMPTY, self.effort.tolerance)
        candidates = search.shortlist(without, count + 1, self.rng)
        candidates = candidates[candidates != current][:count]
        *gains, current_gain = search.gains(
            without, np.append(candidates, current), sample_of(search.n, self.rng)
        )
        best = np.argsort(gains)[::-1][: self.effort.trials]
        likely = candidates[best][np.take(gains, best) > _MIN_GAIN_RATIO * current_gain]
        if not len(likely):
            return state
        if len(likely) == 1:
            found = search.put(without, slot, likely[0], self.effort.tolerance)
        else:
            trials = (search.put_roughly(without, slot, index) for index in likely)
            found = search.make_exact(min(trials, key=lambda trial: trial.squared_error), without)
        return found if self.is_better(found, state) else state

    def descend(self, state: State, progress: Progress) -> State:
        """Swap slot after slot, until a whole pass changes nothing or the passes are spent."""
        slots = list(range(self.kept, self.search.r))
        visits, unchanged = slots * self.effort.passes, 0
        visits = visits[: int(len(visits) * affordable_share(state.weights))]
        for done, slot in enumerate(visits):
            if unchanged == len(slots) or state.squared_error < 1e-12 * self.search.total:
                break
            progress(done / len(visits), "")
            before, state = state, self.swap(state, slot)
            unchanged = unchanged + 1 if state is before else 0
            if state is not before:
                self.search.record_exchange(self.recorder, before, state)
        return state

    def improve(self, state: State, progress: Progress) -> State:
        """Swap to a local optimum. Each restart replaces some picks at random, and swaps again."""
        runs = self.effort.restarts + 1
        best = self.descend(state, substep(progress, 0, runs))
        free = np.arange(self.kept, self.search.r)
        for run in range(1, runs):
            picks = best.picks.copy()
            closed = np.append(picks, self.search.axis.excluded)
            unpicked = self.rng.permutation(np.delete(np.arange(self.search.n), closed))
            slots = self.rng.permutation(free)[: min(len(unpicked), max(2, len(free) // 3))]
            picks[slots] = unpicked[: len(slots)]
            found = replace(self, recorder=OFF).descend(
                self.search.start(picks, self.effort.tolerance), substep(progress, run, runs)
            )
            if self.is_better(found, best):
                self.search.record_exchange(self.recorder, best, found, "after a random restart, ")
                best = found
        return best
