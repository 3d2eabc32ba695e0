"""The alternation of Algorithm 4.1: each axis in turn is picked by SNMF-FGM, given the other."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tcore.algebra.products import flatten
from tcore.common.arrays import Floats, Indices
from tcore.runtime.progress import Progress, part
from tcore.selection.cos_ntf_steps import CosNtfSteps
from tcore.selection.request import Selection
from tcore.selection.snmf import SelfDictionary

MOST_STEPS = 400
_PATIENCE = 5  # revisions of the working set, over which the picks must stay to end a run early


class Penalty(NamedTuple):
    strength: float  # κ; or λ, on the scale of the request's tensor
    name: str


class _Turn(NamedTuple):
    """One axis's picks, by falling diagonal entry, as they came up after ``done`` rounds."""

    picks: Indices
    diagonal: Floats
    done: int


def _pair(by_row: _Turn, by_col: _Turn) -> Selection:
    return Selection(by_row.picks, by_col.picks, by_row.diagonal, by_col.diagonal, "diagonal entry")


@dataclass(frozen=True, eq=False)
class Turns:
    """The two axes take turns on one tensor. ``steps`` is None where a run may end early."""

    tensor: Floats
    ranks: tuple[int, int]
    absolute: bool
    steps: int | None
    reporter: CosNtfSteps

    def _problem(self, unfolding: Floats) -> SelfDictionary:
        return SelfDictionary(unfolding, flatten_spectrum=not self.absolute)

    @cached_property
    def _first_problem(self) -> SelfDictionary:
        """It is the largest, and the same for every penalty."""
        return self._problem(self.tensor.reshape(len(self.tensor), -1).T)

    def _problem_given(self, axis: int, others: list[int]) -> SelfDictionary:
        if axis == 1:
            return self._problem(flatten(self.tensor[others])[:, :, 0])
        if len(others) == self.tensor.shape[1]:
            return self._first_problem
        return self._problem(self.tensor[:, others].reshape(len(self.tensor), -1).T)

    def _pick(
        self, problem: SelfDictionary, axis: int, done: int, strength: float, progress: Progress
    ) -> _Turn:
        r, steps = self.ranks[axis], self.steps or MOST_STEPS
        penalty = strength if self.absolute else strength * problem.beyond_rank_one / r
        patience = None if self.steps or self.absolute else _PATIENCE
        iterates = problem.iterate(
            r, penalty, steps, self.reporter.stops, patience, part(progress, 0, 0)
        )
        for last in self.reporter.following(iterates, axis, r, done):
            progress(last.step / steps, "")
        return _Turn(last.largest(r), last.diagonal, done)

    def _rounds(
        self, penalty: Penalty, most: int, progress: Progress
    ) -> Iterator[tuple[_Turn, _Turn]]:
        """The rows and the images of each round.

        A turn depends only on the set that it is given, so a cycle is solved once.
        """
        self.reporter.penalty = penalty.name
        known: dict[tuple[int, ...], _Turn] = {}

        def turn(axis: int, given: Indices, done: int, report: Progress) -> _Turn:
            others = sorted(given.tolist())
            key = axis, *others
            if key not in known:
                problem = self._problem_given(axis, others)
                known[key] = self._pick(problem, axis, done, penalty.strength, report)
            return known[key]

        cols = np.arange(self.tensor.shape[1])
        for done in range(most):
            start, middle, stop = ((done + share) / most for share in (0, 0.2, 1))
            by_row = turn(0, cols, done, part(progress, start, middle))
            by_col = turn(1, by_row.picks, done, part(progress, middle, stop))
            yield by_row, by_col
            cols = by_col.picks

    def pairs(self, penalty: Penalty, rounds: int, progress: Progress) -> Iterator[Selection]:
        """Yield each new pair of index sets, until a set repeats or the rounds run out."""
        for done, (by_row, by_col) in enumerate(self._rounds(penalty, rounds, progress)):
            if by_col.done < done:
                return
            yield _pair(by_row, by_col)

    def _change(self, old: Selection, new: Selection) -> float:
        """The printed test. It sets the slices against each other in their order."""
        tensor = self.tensor
        of_rows = np.linalg.norm(tensor[old.rows] - tensor[new.rows])
        return float(of_rows + np.linalg.norm(tensor[:, old.cols] - tensor[:, new.cols]))

    def last_pair(
        self, penalty: Penalty, maxiter: int, delta: float, progress: Progress
    ) -> Selection:
        """Algorithm 4.1 as printed: a first round, and then up to ``maxiter`` more."""
        pairs: list[Selection] = []
        for by_row, by_col in self._rounds(penalty, 1 + maxiter, progress):
            pairs.append(_pair(by_row, by_col))
            has_settled = len(pairs) > 1 and self._change(*pairs[-2:]) <= delta
            if has_settled:
                break
        self.reporter.stopped(pairs[-1], (by_row.done, by_col.done), len(pairs), has_settled)
        return pairs[-1]
