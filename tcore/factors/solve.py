"""Share the columns of a least-squares problem between the two solvers, on all cores.

The active-set method is exact, and quick while few weights are positive. Its cost grows with the
cube of their number, so a column with too many goes on by ADMM.
"""

import threading
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tcore.common.arrays import Floats, Indices
from tcore.factors.active_set import SOLVE, solve_columns
from tcore.factors.admm import DenseSolver
from tcore.factors.weights import Gram, Weights
from tcore.runtime.parallel import for_chunks
from tcore.runtime.progress import Progress

_ALWAYS_EXACT = 128  # positive weights
_PROBES = 4
_DENSE_CHUNK = 30_000  # unknowns times columns, which then stay in the processor's cache


def _most_positive(r: int, p: int) -> int:
    """The size of support at which the two solvers cost about the same.

    The active-set method costs its cube. A step of ADMM costs r p (r + p), however few weights are
    positive, so wide images, which are blurs of many shifts, stay exact for longer.
    """
    return max(_ALWAYS_EXACT, round(3.3 * (r * p * (r + p)) ** (1 / 3)))


def needs_admm(weights: Weights, r: int, p: int) -> bool:
    return bool(weights.counts.max() > _most_positive(r, p))


def is_costly(weights: Weights, r: int, p: int) -> bool:
    """Whether some column needs ADMM, or has so large a support that every solve is slow."""
    return bool(weights.counts.max() > max(_ALWAYS_EXACT, round(11 * (r * p) ** (1 / 3))))


@dataclass(frozen=True)
class Tolerance:
    """When the solvers stop. Stopping early gives valid weights, and an upper bound on the error.

    `solve_columns` explains ``rounds``, ``slack`` and ``tie``. Unless ``precise``, ADMM
    stops early.
    """

    rounds: int = 200
    slack: float = 0.0
    precise: bool = True
    tie: float = 0.0


EXACT = Tolerance()


@dataclass(frozen=True, eq=False)
class Solve:
    """``cross`` is Wᵀ * A as (columns, shifts, slots). Basis slice ``changed`` is new."""

    gram: Gram
    cross: Floats
    norms: Floats
    changed: int = -1
    tolerance: Tolerance = EXACT
    progress: Progress | None = None

    @property
    def _most_positive(self) -> int:
        return _most_positive(self.gram.r, self.gram.p)

    def run(self, weights: Weights, todo: NDArray[np.int8]) -> None:
        """Improve the columns of ``todo`` in place."""
        self.by_active_set(weights, todo)
        while todo.any() and weights.capacity < self._most_positive:
            doubled = 2 * weights.capacity
            weights.make_room(doubled if doubled < _ALWAYS_EXACT else self._most_positive)
            if weights.capacity == self._most_positive and self._probes_outgrow(weights, todo):
                break
            self.by_active_set(weights, todo)
        if todo.any():
            self._by_admm(weights, np.flatnonzero(todo))

    def _probes_outgrow(self, weights: Weights, todo: NDArray[np.int8]) -> bool:
        """If the first few columns all need ADMM, the rest need not find that out."""
        probed, probe = np.flatnonzero(todo)[:_PROBES], np.zeros_like(todo)
        probe[probed] = SOLVE
        self.by_active_set(weights, probe)
        todo[probed] = probe[probed]
        return bool(probe[probed].all())

    def by_active_set(self, weights: Weights, todo: NDArray[np.int8], most: int = 0) -> None:
        """A column stops at ``most`` positive weights, and stays in ``todo`` if more would help."""
        gram, tolerance = self.gram, self.tolerance
        n = len(todo)
        capacity = min(weights.capacity, most or self._most_positive)
        basis = gram.tubes.reshape(-1), gram.starts, gram.r, gram.barred_unknowns
        columns: list[NDArray] = [
            self.cross.reshape(n, -1),
            self.norms,
            todo,
            weights.supports,
            weights.values,
            weights.counts,
            weights.explained,
        ]

        def work(part: slice) -> None:
            parts = (array[part] for array in columns)
            solve_columns(
                *basis,
                *parts,
                capacity,
                self.changed,
                tolerance.rounds,
                tolerance.slack,
                tolerance.tie,
            )

        # Chunks of about a quarter of a millisecond repay the hand-over between threads.
        pricing = gram.r * gram.p / 400 if tolerance.rounds > 1 else 0
        cost = (weights.counts.mean() + 8) ** 2 * (1 + pricing) * (np.count_nonzero(todo) + 1) / n
        for_chunks(work, n, max(int(100_000 / cost), n // 16), self.progress)

    def _by_admm(self, weights: Weights, columns: Indices) -> None:
        r, p = self.gram.r, self.gram.p
        solver = DenseSolver(self.gram.tubes[:, 0], self.tolerance.precise, self.gram.barred)
        caller = threading.get_ident()
        weights.make_room(r * p)

        def work(part: slice) -> None:
            def checkpoint() -> None:
                if self.progress is not None and threading.get_ident() == caller:
                    self.progress(part.start / len(columns), "")

            some = columns[part]
            start = weights.dense(r, p, some).transpose(1, 2, 0)
            found, weights.explained[some] = solver.solve(
                self.cross[some], self.norms[some], start, checkpoint
            )
            weights.pack(some, found)

        for_chunks(
            work, len(columns), min(max(8, _DENSE_CHUNK // (r * p)), (len(columns) + 1) // 2)
        )
