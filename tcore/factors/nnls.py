"""min ‖A − W * X‖ over X ≥ 0, without ever building bcirc(W)."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.fourier import column_energies, multiply, parseval_weights, to_spectrum
from tcore.arrays import Floats, Indices, Spectrum
from tcore.errors import InputError
from tcore.factors.active_set import SKIP, SOLVE, solve_columns
from tcore.parallel import for_chunks
from tcore.progress import Progress

_MAX_GRAM_BYTES = 4 << 30
_FIRST_CAPACITY = 48


class Gram:
    """Wᵀ * W, each tube stored twice in a row, so that any row of its bcirc is one run."""

    def __init__(self, r: int, p: int) -> None:
        if (needed := 16 * r * r * p) > _MAX_GRAM_BYTES:
            raise InputError(
                f"{r} picks with tubes of length {p} need {needed / 2**30:.0f} GiB for the solver. "
                "Lower r1 or r2, or shrink the images."
            )
        self.r, self.p = r, p
        self.tubes = np.zeros((r, 2, p, r))
        shift, slot = np.divmod(np.arange(r * p), r)
        self.starts = (slot * 2 * p + p - shift) * r

    def replace(self, slot: int, products: Floats) -> None:
        """Set ``products[a, s]`` = ⟨basis slice a, basis slice ``slot`` shifted by s⟩."""
        self.tubes[:, :, :, slot] = products[:, None]
        self.tubes[slot] = products[:, -np.arange(self.p)].T


@dataclass(eq=False)
class Weights:
    """A sparse X: per lateral slice, the positive weights and the squared norm they explain."""

    supports: NDArray[np.int32]
    values: Floats
    counts: Indices
    explained: Floats

    @classmethod
    def zeros(cls, n: int) -> "Weights":
        shape = (n, _FIRST_CAPACITY)
        return cls(np.zeros(shape, np.int32), np.zeros(shape), np.zeros(n, np.int64), np.zeros(n))

    def copy(self) -> "Weights":
        return Weights(*(array.copy() for array in vars(self).values()))

    def pin(self, columns: Indices, slots: Indices | None = None) -> None:
        """Make each of these columns exactly one basis slice; by default the first, second, ..."""
        self.supports[columns, 0] = np.arange(len(columns)) if slots is None else slots
        self.values[columns, 0] = self.counts[columns] = 1

    def dense(self, r: int, p: int) -> Floats:
        """X as an ``(r, n, p)`` tensor."""
        column, place = np.nonzero(np.arange(self.supports.shape[1]) < self.counts[:, None])
        shift, slot = np.divmod(self.supports[column, place], r)
        tensor = np.zeros((r, len(self.counts), p))
        tensor[slot, column, shift] = self.values[column, place]
        return tensor

    def spectrum(self, r: int, p: int) -> Spectrum:
        return to_spectrum(self.dense(r, p))

    def optimize(
        self,
        gram: Gram,
        cross: Floats,
        norms: Floats,
        todo: NDArray[np.int8],
        *,
        changed: int = -1,
        thorough: bool = True,
        progress: Progress | None = None,
    ) -> None:
        """Run `solve_columns` on all cores, making room whenever a support needs more."""
        n = len(norms)
        flat_gram, flat_cross = gram.tubes.reshape(-1), cross.reshape(n, -1)

        def work(part: slice) -> None:
            solve_columns(
                flat_gram, gram.starts, gram.r, flat_cross[part], norms[part], todo[part],
                self.supports[part], self.values[part], self.counts[part], self.explained[part],
                changed, thorough,
            )  # fmt: skip

        while True:
            # Chunks of about a quarter of a millisecond repay the hand-over between threads.
            cost = (self.counts.mean() + 8) ** 2 * (1 + gram.r * gram.p / 400 * thorough)
            for_chunks(work, n, max(int(100_000 / cost), n // 16), progress)
            if not todo.any():
                return
            room = ((0, 0), (0, self.supports.shape[1]))
            self.supports, self.values = np.pad(self.supports, room), np.pad(self.values, room)


@cache
def _inverse_dft(p: int) -> Floats:
    angles = 2 * np.pi / p * (np.outer(np.arange(p), np.arange(p // 2 + 1)) % p)
    return np.hstack([np.cos(angles), -np.sin(angles)]) * np.tile(parseval_weights(p), 2)


def correlate(targets: Spectrum, basis: Spectrum, p: int) -> Floats:
    """``out[j, s, a]`` = ⟨target slice j, basis slice a shifted by s⟩, that is Wᵀ * A."""
    frequencies, m, n = targets.shape
    r = basis.shape[2]
    out, conjugate = np.empty((n, p, r)), basis.conj()

    def work(part: slice) -> None:
        products = targets[:, :, part].transpose(0, 2, 1) @ conjugate
        if p > 256:
            out[part] = np.fft.irfft(products, p, axis=0).transpose(1, 0, 2)
        else:  # on short tubes a matrix product beats the FFT several times over
            stacked = np.concatenate([products.real, products.imag]).reshape(2 * frequencies, -1)
            out[part] = (_inverse_dft(p) @ stacked).reshape(p, -1, r).transpose(1, 0, 2)

    for_chunks(work, n, max(32, 2_000_000 // (frequencies * (m + p) * max(r, 8))))
    return out


class Regression:
    """The lateral slices of one tensor, fitted to one basis after another, each from the last."""

    def __init__(self, targets: Spectrum, p: int, pinned: Indices | None = None) -> None:
        self.targets, self.p, self.pinned = targets, p, pinned
        self.weights = Weights.zeros(targets.shape[2])

    @cached_property
    def energies(self) -> Floats:
        return column_energies(self.targets, self.p)

    def solve(self, basis: Spectrum, progress: Progress | None = None) -> float:
        """Find the best weights for this basis, and return the relative error."""
        r, p, weights = basis.shape[2], self.p, self.weights
        todo = np.full(len(self.energies), SOLVE, np.int8)
        if self.pinned is not None:
            todo[self.pinned] = SKIP
            weights.pin(self.pinned)
            missed = column_energies(self.targets[:, :, self.pinned] - basis, p)
            weights.explained[self.pinned] = self.energies[self.pinned] - missed
        if todo.any():
            gram = Gram(r, p)
            gram.tubes[:] = correlate(basis, basis, p)[:, None]
            cross = correlate(self.targets, basis, p)
            weights.optimize(gram, cross, np.sqrt(self.energies), todo, progress=progress)
        total = self.energies.sum()
        squared = (self.energies - weights.explained).sum() / total
        if squared < 1e-6:  # the subtraction has cancelled most digits
            rebuilt = multiply(basis, weights.spectrum(r, p))
            squared = column_energies(self.targets - rebuilt, p).sum() / total
        return float(np.sqrt(squared))
