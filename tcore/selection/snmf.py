"""SNMF-FGM (Gillis and Luce, 2018), the convex solver that CoS-NTF runs on each axis.

It minimizes ½‖M − MY‖² + λ tr Y over Ω by fast gradient steps. Most rows of Y end at zero. Steps
are therefore taken on a working set of rows, which the full gradient revises every few steps.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from tcore.common.arrays import Floats, Indices, Singles
from tcore.runtime import memory
from tcore.runtime.compiled import kernel
from tcore.runtime.parallel import for_chunks
from tcore.runtime.progress import Progress, silent

_STEPS_PER_REVISION = 20
_CHUNK_ENTRIES = 8_000_000
_WORTH_THREADS = 30_000_000  # multiplications in a step


@kernel
def project_rows(rows: Singles, indices: Indices, omega: Floats, guesses: Singles) -> None:
    """Project rows ``indices`` of Y on Ω = {Y ≥ 0, Y_ii ≤ 1, ω_i Y_ij ≤ ω_j Y_ii}, in place.

    The diagonal entry is the root of a concave, rising, piecewise linear function, which
    Newton's method finds exactly in a few steps from any guess. ω_i must be positive.
    """
    for row in range(len(rows)):
        i = indices[row]
        own, inverse = rows[row, i], 1 / omega[i]
        rows[row, i] = 0.0
        t = guesses[row]
        for step in range(len(omega) + 2):
            pull, stiffness = own, 1.0
            for j in range(len(omega)):
                ratio = omega[j] * inverse
                binding = ratio if rows[row, j] > ratio * t else 0.0
                pull += binding * rows[row, j]
                stiffness += binding * binding
            previous, t = t, min(max(pull / stiffness, 0.0), 1.0)
            if t == previous or (step > 0 and t < previous):
                break
        for j in range(len(omega)):
            rows[row, j] = min(max(rows[row, j], 0.0), omega[j] * inverse * t)
        rows[row, i] = t


@kernel
def _finish_step(
    moved: Singles, target: Singles, y: Singles, indices: Indices, omega: Floats, momentum: float
) -> None:
    """Add ``target`` and project. ``y`` gets the result, and ``moved`` the extrapolated point."""
    guesses = np.empty(len(y), np.float32)
    for row in range(len(y)):
        guesses[row] = y[row, indices[row]]
        for j in range(y.shape[1]):
            moved[row, j] += target[row, j]
    project_rows(moved, indices, omega, guesses)
    for row in range(len(y)):
        for j in range(y.shape[1]):
            new = moved[row, j]
            moved[row, j] = (new - y[row, j]) * momentum + new
            y[row, j] = new


@dataclass(frozen=True, eq=False)
class Iterate:
    """The diagonal of Y after ``step`` steps, and how hard each row is pulled away from zero."""

    step: int
    diagonal: Floats
    pull: Floats
    is_last: bool = False

    def largest(self, r: int) -> Indices:
        """The ``r`` largest diagonal entries; among zeros, those closest to rising."""
        return np.lexsort((-self.pull, -self.diagonal))[:r]


class SelfDictionary:
    """The problem for one nonnegative matrix M, reduced to no more rows than columns."""

    def __init__(self, matrix: Floats, *, flatten_spectrum: bool) -> None:
        """``flatten_spectrum`` shrinks the first singular value to the second.

        That keeps every exact relation M = MY, and removes most of the ill-conditioning.
        """
        self.omega = matrix.sum(axis=0)
        if matrix.shape[0] < matrix.shape[1]:
            squares, vectors = np.linalg.eigh(matrix @ matrix.T)
            reduced = vectors.T @ matrix
        else:
            squares, vectors = np.linalg.eigh(matrix.T @ matrix)
            reduced = np.sqrt(np.maximum(squares, 0))[:, None] * vectors.T
        self.beyond_rank_one = float(np.maximum(squares[:-1], 0).sum())
        if flatten_spectrum and self.beyond_rank_one > 1e-13 * squares[-1]:
            reduced[-1] *= np.sqrt(squares[-2] / squares[-1])
        # Only the order of the diagonal matters, and single precision is twice as fast.
        self.matrix = np.where(np.abs(reduced) < 1e-12, 0, reduced).astype(np.float32)

    def _pull(self, working: Indices, y: Singles, penalty: float, progress: Progress) -> Floats:
        """For a zero row: the rate at which the objective falls as its diagonal entry rises."""
        matrix, omega = self.matrix, self.omega
        residual = matrix - matrix[:, working] @ y
        pull = np.full(len(omega), -np.inf)

        def work(rows: slice) -> None:
            descent = matrix[:, rows].T @ residual
            own = np.minimum(descent[:, rows].diagonal(), 0)
            rate = np.maximum(descent, 0, out=descent) @ omega.astype(np.float32)
            usable = omega[rows] > 1e-9
            pull[rows][usable] = rate[usable] / omega[rows][usable] + own[usable] - penalty

        for_chunks(work, len(omega), min(200, _CHUNK_ENTRIES // len(omega)), progress)
        return pull

    def iterate(
        self,
        r: int,
        penalty: float,
        steps: int,
        stops: Sequence[int] = (),
        patience: int | None = None,
        checkpoint: Progress = silent,
    ) -> Iterator[Iterate]:
        """Take ``steps`` steps from Y = 0, reporting at each revision of the working set.

        It also reports after each of the rising ``stops``, which changes nothing. With
        ``patience``, it ends once the ``r`` largest entries have stayed for so many revisions.
        ``checkpoint`` is called within a revision, and may raise to cancel.
        """
        n = len(self.omega)
        working, y = np.empty(0, np.int64), np.empty((0, n), np.float32)
        ahead = y
        pull = self._pull(working, y, penalty, checkpoint)
        gradient_step = None
        leaders, unchanged = set[int](), 0
        for done in range(0, steps, _STEPS_PER_REVISION):
            alive = y.any(axis=1) | ahead.any(axis=1)
            is_waiting = pull > 0
            is_waiting[working[alive]] = False
            waiting = np.flatnonzero(is_waiting)
            room = max(2 * r, 16, alive.sum() // 2)
            entering = waiting[np.argsort(-pull[waiting], kind="stable")[:room]]
            if len(entering) or not alive.all():
                working = np.concatenate([working[alive], entering])
                self._check_memory(len(working))
                zeros = np.zeros((len(entering), n), np.float32)
                y, ahead = (np.vstack([rows[alive], zeros]) for rows in (y, ahead))
                gradient_step = self._gradient_step(working, penalty) if len(working) else None
            end = min(done + _STEPS_PER_REVISION, steps)
            between = [stop for stop in stops if done < stop < end]
            for start, stop in pairwise([done, *between, end]):
                if gradient_step is not None:
                    ahead = self._descend(
                        working, y, ahead, *gradient_step, range(start, stop), checkpoint
                    )
                diagonal = np.zeros(n)
                diagonal[working] = y[np.arange(len(working)), working]
                if stop < end:
                    yield Iterate(stop, diagonal, pull)
            pull = self._pull(working, y, penalty, checkpoint)
            reached = Iterate(end, diagonal, pull)
            before, leaders = leaders, set(reached.largest(r).tolist())
            unchanged = unchanged + 1 if leaders == before else 0
            yield replace(reached, is_last=end == steps or unchanged == patience)
            if unchanged == patience:
                return

    def _check_memory(self, count: int) -> None:
        """How far the working set grows cannot be known beforehand.

        Eight arrays have its size, and the tensor and its copies about twelve times the matrix's.
        """
        needed = 4 * count * (8 * len(self.omega) + 4 * count) + 12 * self.matrix.nbytes
        memory.check(needed, "Raise the penalty, lower r1 or r2, or take smaller or fewer images.")

    def _gradient_step(self, working: Indices, penalty: float) -> tuple[Singles, Singles]:
        """A step of length 1/L takes the working rows Y to ``keep @ Y + target``."""
        target = self.matrix[:, working].T @ self.matrix
        lipschitz = np.linalg.eigvalsh(target[:, working])[-1] + np.float32(1e-20)
        keep = np.eye(len(working), dtype=np.float32) - target[:, working] / lipschitz
        target[np.arange(len(working)), working] -= penalty
        target /= lipschitz
        return keep, target

    def _descend(
        self,
        working: Indices,
        y: Singles,
        ahead: Singles,
        keep: Singles,
        target: Singles,
        steps: range,
        checkpoint: Progress,
    ) -> Singles:
        """Nesterov steps on ``y``, in place. Returns the extrapolated point to go on from."""

        def advance(rows: slice, momentum: np.float32, source: Singles, into: Singles) -> None:
            moved = np.matmul(keep[rows], source, into[rows])
            _finish_step(moved, target[rows], y[rows], working[rows], self.omega, momentum)

        spare, count = np.empty_like(y), len(working)
        for step in steps:
            momentum = np.float32(step / (step + 3))
            if count * y.size > _WORTH_THREADS:
                work = partial(advance, momentum=momentum, source=ahead, into=spare)
                for_chunks(work, count, math.ceil(count / 4), checkpoint)
            else:
                advance(slice(None), momentum, ahead, spare)
            ahead, spare = spare, ahead
        return ahead
