"""The two things that the solvers share: a block-circulant Gram matrix, and sparse weights."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.fourier import to_spectrum
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.errors import InputError
from tcore.inputs.fitting import Fitting
from tcore.runtime.compiled import kernel

_MAX_GRAM_BYTES = 4 << 30
_FIRST_CAPACITY = 48
_BLOCK_ENTRIES = 2_000_000
# With so few positive weights a tube, adding up their phases from a table beats the FFT.
_SPARSE_TUBE, _LONGEST_TUBE = 2, 512


@lru_cache(8)
def _phases(p: int) -> Spectrum:
    """``out[f, s]`` is frequency f of a tube that holds a single 1 at shift s."""
    return np.exp(-2j * np.pi / p * (np.outer(np.arange(p // 2 + 1), np.arange(p)) % p))


@kernel
def _add_phases(
    spectrum: Spectrum, phases: Spectrum, supports: NDArray, values: Floats, counts: Indices
) -> None:
    r = spectrum.shape[1]
    for column in range(len(counts)):
        for i in range(counts[column]):
            shift, slot = supports[column, i] // r, supports[column, i] % r
            for f in range(len(spectrum)):
                spectrum[f, slot, column] += values[column, i] * phases[f, shift]


class Gram:
    """Wᵀ * W, each tube stored twice in a row, so that any row of its bcirc is one run.

    ``barred`` is the slice of shifts that the ``fitting`` does not allow, whose weights stay zero.
    """

    def __init__(self, r: int, p: int, fitting: Fitting) -> None:
        if (needed := 16 * r * r * p) > _MAX_GRAM_BYTES:
            raise InputError(
                f"{r} picks with tubes of length {p} need {needed / 2**30:.0f} GiB for the solver. "
                "Lower r1 or r2, or shrink the images."
            )
        self.r = r
        self.p = p
        self.barred = fitting.barred_shifts(p)
        self.tubes = np.zeros((r, 2, p, r))
        shift, slot = np.divmod(np.arange(r * p), r)
        self.starts = (slot * 2 * p + p - shift) * r

    @property
    def barred_unknowns(self) -> tuple[int, int]:
        return self.barred.start * self.r, self.barred.stop * self.r

    def replace(self, slot: int, products: Floats) -> None:
        """Set ``products[a, s]`` = ⟨basis slice a, basis slice ``slot`` shifted by s⟩."""
        self.tubes[:, :, :, slot] = products[:, None]
        self.tubes[slot] = products[:, -np.arange(self.p)].T


@dataclass(eq=False)
class Weights:
    """A sparse X: per lateral slice, the positive weights and the squared norm they explain.

    A support lists unknowns: ``s * r + a`` is basis slice ``a`` shifted by ``s``.
    """

    supports: NDArray[np.int32]
    values: Floats
    counts: Indices
    explained: Floats

    @classmethod
    def zeros(cls, n: int) -> "Weights":
        shape = (n, _FIRST_CAPACITY)
        return cls(np.zeros(shape, np.int32), np.zeros(shape), np.zeros(n, np.int64), np.zeros(n))

    @classmethod
    def of(cls, dense: Floats) -> "Weights":
        """Undo `dense`. What the weights explain is left at zero."""
        weights = cls.zeros(dense.shape[1])
        weights.make_room(int(np.count_nonzero(dense, axis=(0, 2)).max()))
        weights.pack(np.arange(dense.shape[1]), dense.transpose(1, 2, 0))
        return weights

    def for_picks(self, old: Indices, new: Indices) -> "Weights":
        """The same weights on another list of picks. Those on a pick that it lacks are dropped."""
        slot_of = {pick: slot for slot, pick in enumerate(new.tolist())}
        shifts, slots = np.divmod(self.supports, len(old))
        slots = np.array([slot_of.get(pick, -1) for pick in old.tolist()])[slots]
        is_kept = (np.arange(self.capacity) < self.counts[:, None]) & (slots >= 0)
        kept_first = np.argsort(~is_kept, axis=1, kind="stable")
        supports = np.take_along_axis((shifts * len(new) + slots) * is_kept, kept_first, axis=1)
        values = np.take_along_axis(self.values * is_kept, kept_first, axis=1)
        return Weights(
            supports.astype(np.int32), values, is_kept.sum(axis=1), self.explained.copy()
        )

    @property
    def capacity(self) -> int:
        return int(self.supports.shape[1])

    def copy(self) -> "Weights":
        return Weights(**{name: array.copy() for name, array in vars(self).items()})

    def make_room(self, capacity: int) -> None:
        if capacity > self.capacity:
            room = (0, 0), (0, capacity - self.capacity)
            self.supports, self.values = np.pad(self.supports, room), np.pad(self.values, room)

    def take(self, other: "Weights", columns: Indices) -> None:
        """Copy these columns from weights of the same capacity."""
        for name, array in vars(self).items():
            array[columns] = getattr(other, name)[columns]

    def keep_heaviest(self, most: int) -> None:
        """Drop all but so many weights of each column. What they explain is left as it was."""
        for column in np.flatnonzero(self.counts > most):
            supports, values = self.supports[column], self.values[column]
            heaviest = np.argsort(-values[: self.counts[column]], kind="stable")[:most]
            supports[:most], values[:most] = supports[heaviest], values[heaviest]
            self.counts[column] = most

    def pin(self, columns: Indices, slots: Indices | None = None) -> None:
        """Make each of these columns exactly one basis slice; by default the first, second, ..."""
        self.supports[columns, 0] = np.arange(len(columns)) if slots is None else slots
        self.values[columns, 0] = self.counts[columns] = 1

    def pack(self, columns: Indices, unpacked: Floats) -> None:
        """Set these columns from (columns, shifts, slots), zeros included. There must be room."""
        for column, values in zip(columns, unpacked.reshape(len(columns), -1), strict=True):
            support = np.flatnonzero(values)
            count = self.counts[column] = len(support)
            self.supports[column, :count], self.values[column, :count] = support, values[support]

    def dense(self, r: int, p: int, columns: Indices | slice = slice(None)) -> Floats:
        """X as an ``(r, n, p)`` tensor."""
        column, place = np.nonzero(np.arange(self.capacity) < self.counts[columns, None])
        shift, slot = np.divmod(self.supports[columns][column, place], r)
        tensor = np.zeros((r, len(self.counts[columns]), p))
        tensor[slot, column, shift] = self.values[columns][column, place]
        return tensor

    def spectrum(self, r: int, p: int) -> Spectrum:
        if self.counts.mean() <= _SPARSE_TUBE * r and 1 < p <= _LONGEST_TUBE:
            spectrum = np.zeros((p // 2 + 1, r, len(self.counts)), np.complex128)
            _add_phases(spectrum, _phases(p), self.supports, self.values, self.counts)
            return spectrum
        spectrum = np.empty((p // 2 + 1, r, len(self.counts)), np.complex128)
        step = _BLOCK_ENTRIES // (r * p) + 1
        for start in range(0, len(self.counts), step):
            columns = slice(start, start + step)
            spectrum[:, :, columns] = to_spectrum(self.dense(r, p, columns))
        return spectrum
