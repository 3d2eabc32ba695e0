"""The paper's CoS-NTF (Algorithm 4.1), on the whole tensor or, as `hybrid`, on a random sample.

It works on the unfolding, so it cannot see that one slice is a shift of another.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tcore.algebra.products import flatten
from tcore.common.arrays import Floats, Indices
from tcore.runtime.parallel import for_chunks
from tcore.runtime.progress import Progress, part
from tcore.selection.cos_ntf_steps import CosNtfSteps
from tcore.selection.duplicates import distinct
from tcore.selection.request import Request, Selection
from tcore.selection.sampling import draw_sample
from tcore.selection.snmf import SelfDictionary

# Faces like a strong penalty and exactly coseparable data a weak one, so weaker penalties
# are tried for as long as the error falls.
KAPPA_SCHEDULE = (1.0, 0.3, 0.1, 0.03)
MOST_STEPS = 400
_PATIENCE = 5  # revisions of the working set, over which the picks must stay to end a run early
_SMALL_SPECTRUM = 2_000_000  # entries


@dataclass(frozen=True, eq=False)
class _Turns:
    """The two axes take turns on one tensor. ``steps`` is None where a run may end early."""

    tensor: Floats
    ranks: tuple[int, int]
    absolute: bool
    steps: int | None
    reporter: CosNtfSteps

    def _problem(self, unfolding: Floats) -> SelfDictionary:
        return SelfDictionary(unfolding, flatten_spectrum=not self.absolute)

    def _rows_given(self, images: Floats) -> SelfDictionary:
        return self._problem(images.reshape(len(images), -1).T)

    @cached_property
    def _first_problem(self) -> SelfDictionary:
        """It is the largest, and the same for every penalty."""
        return self._rows_given(self.tensor)

    def _pick(
        self, problem: SelfDictionary, axis: int, done: int, strength: float, progress: Progress
    ) -> tuple[Indices, Floats]:
        r, steps = self.ranks[axis], self.steps or MOST_STEPS
        penalty = strength if self.absolute else strength * problem.beyond_rank_one / r
        patience = None if self.steps or self.absolute else _PATIENCE
        iterates = problem.iterate(
            r, penalty, steps, self.reporter.stops, patience, part(progress, 0, 0)
        )
        for last in self.reporter.following(iterates, axis, r, done):
            progress(last.step / steps, "")
        return last.largest(r), last.diagonal

    def pairs(self, strength: float, rounds: int, progress: Progress) -> Iterator[Selection]:
        """Yield each new pair of index sets, until one repeats or the rounds run out."""
        tensor, n = self.tensor, self.tensor.shape[1]
        cols = np.arange(n)
        seen_rows = set()
        seen_cols = {frozenset(range(n))}
        for done in range(rounds):
            start, middle, stop = ((done + share) / rounds for share in (0, 0.2, 1))
            problem = self._rows_given(tensor[:, np.sort(cols)]) if done else self._first_problem
            rows, by_row = self._pick(problem, 0, done, strength, part(progress, start, middle))
            if frozenset(rows) in seen_rows:
                return
            seen_rows.add(frozenset(rows))
            problem = self._problem(flatten(tensor[np.sort(rows)])[:, :, 0])
            cols, by_col = self._pick(problem, 1, done, strength, part(progress, middle, stop))
            yield Selection(rows, cols, by_row, by_col, "diagonal entry")
            if frozenset(cols) in seen_cols:
                return
            seen_cols.add(frozenset(cols))


def _errors_of(request: Request, cores: list[tuple[Indices, Indices]]) -> list[float]:
    """Small fits keep the processor's cores busier side by side than one after the other."""
    errors = [0.0] * len(cores)
    # Under the t-product, the first iteration ranks cores nearly as the last would.
    iterations = 1 if request.tensor.shape[2] > 1 else 5

    def work(some: slice) -> None:
        errors[some] = [request.error_of(*core, iterations=iterations) for core in cores[some]]

    for_chunks(work, len(cores), 1 if request.spectrum.size < _SMALL_SPECTRUM else len(cores))
    return errors


def cos_ntf(
    request: Request,
    kappa: float | None,
    penalty: float | None,
    steps: int | None,
    rounds: int,
    sample: tuple[Indices, Indices] | None = None,
) -> Selection:
    """Pick rows given the columns and columns given the rows, each by SNMF-FGM.

    It runs on the rows and images of ``sample``, by default all, and keeps the pair with the lowest
    true error on the whole tensor.
    """
    m, n, _ = request.tensor.shape
    given = sample or (np.arange(m), np.arange(n))
    # Copies would share their part of the diagonal, and be picked together or not at all.
    rows = distinct(given[0], request.tensor, request.r1)
    cols = distinct(given[1], request.tensor.transpose(1, 0, 2), request.r2)
    reporter = CosNtfSteps(request.recorders, given, (rows, cols), steps or MOST_STEPS)
    whole = np.array_equal(rows, range(m)) and np.array_equal(cols, range(n))
    tensor = request.tensor if whole else request.tensor[np.ix_(rows, cols)]
    if penalty is not None:
        schedule: tuple[float, ...] = (penalty / request.scale / request.scale,)
    else:
        schedule = KAPPA_SCHEDULE if kappa is None else (kappa,)
    turns = _Turns(tensor, (request.r1, request.r2), penalty is not None, steps, reporter)
    found: list[tuple[float, Selection]] = []
    for position, strength in enumerate(schedule):
        # Later penalties are often skipped, so each fills most of what is left of the bar.
        start, stop = (
            (0, 1) if len(schedule) == 1 else (1 - 0.5**position, 1 - 0.5 ** (position + 1))
        )
        report = part(request.progress, start, stop, "Sharpening the diagonals")
        before = min((error for error, _ in found), default=np.inf)
        reporter.penalty = f"κ = {strength:g}" if penalty is None else f"λ = {penalty:g}"
        pairs = list(turns.pairs(strength, rounds, report))
        errors = _errors_of(request, [(rows[pair.rows], cols[pair.cols]) for pair in pairs])
        reporter.judged(pairs, errors)
        found += zip(errors, pairs, strict=True)
        lowest, best = min(found, key=lambda scored: scored[0])
        # With hardly more nonzeros than picks, the penalty may still be too strong.
        crowded = np.count_nonzero(np.asarray(pairs[-1].col_scores)) > 2 * request.r2
        if lowest < 1e-6 or (crowded and lowest > 0.97 * before):
            break
    reporter.won(best, lowest)
    return request.on_whole(best, rows, cols)


def hybrid(request: Request, oversampling: float, **options: Any) -> Selection:
    """CoS-NTF on slices drawn uniformly at random (paper, section 5.2)."""
    m, n, _ = request.tensor.shape
    rows, cols = map(np.sort, draw_sample(request, (np.ones(m), np.ones(n)), oversampling))
    return cos_ntf(request, sample=(rows, cols), **options)
