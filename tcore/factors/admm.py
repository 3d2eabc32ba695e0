"""Nonnegative least squares by ADMM in the Fourier domain, for weights that are mostly positive.

A step is two transforms and a small product per frequency, however many weights are positive. No
one penalty suits all data: a large one finds which weights are zero, and a small one resolves weak
directions of the basis. So it falls by a schedule, and each column keeps its best iterate.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.fourier import parseval_weights
from tcore.common.arrays import Floats

_PENALTIES = (0.3, 1e-2, 3e-4, 1e-5, 3e-7)  # for basis slices of norm 1
_ROUGH_PENALTIES = 2
_RELAXATION = 1.7
_STEPS_A_CHECK = 10
_FIRST_CHECKS, _LATER_CHECKS = 6, 40
_ROUNDING = 1e-15  # of a squared residual, for a target of norm 1


def _stacked(matrices: Iterable[NDArray[Any]], r: int, p: int) -> Floats:
    """Each frequency's real part over its imaginary part. Taken one by one, to spare memory."""
    stack = np.empty((p // 2 + 1, 2 * r, r))
    for place, matrix in zip(stack, matrices, strict=True):
        place[:r], place[r:] = matrix.real, matrix.imag
    return stack


def _real_dft(p: int) -> tuple[Floats, Floats]:
    """There and back, with each frequency's real part over its imaginary part.

    On tubes as short as images are wide, a matrix product beats the FFT.
    """
    spectrum = np.fft.rfft(np.eye(p), axis=0)
    forward = np.stack([spectrum.real, spectrum.imag], axis=1).reshape(-1, p)
    return forward, forward.T * np.repeat(parseval_weights(p), 2)


class DenseSolver:
    """For one Gram tensor: ``tubes[a, s, b]`` = ⟨basis slice a, basis slice b shifted by s⟩."""

    def __init__(self, tubes: Floats, precise: bool, barred: slice) -> None:
        r, self.p, _ = tubes.shape
        norms = np.sqrt(np.maximum(tubes[range(r), 0, range(r)], 0))
        self.scales = np.divide(1, norms, out=np.zeros(r), where=norms > 0)
        self.norms, self.barred = norms, barred
        self._forward, self._back = _real_dft(self.p)
        spectrum = (self._forward @ tubes).reshape(r, -1, 2, r).transpose(1, 2, 0, 3)
        outer = np.outer(self.scales, self.scales)
        self.gram = _stacked(((real - 1j * imag) * outer for real, imag in spectrum), r, self.p)
        del spectrum
        self.penalties = _PENALTIES if precise else _PENALTIES[:_ROUGH_PENALTIES]
        self.least_gain = 1e-4 if precise else 0.1
        self.blends = [_stacked(self._inverses(penalty), r, self.p) for penalty in self.penalties]

    def _inverses(self, penalty: float) -> Iterator[NDArray[Any]]:
        r = len(self.norms)
        for stacked in self.gram:
            yield np.linalg.inv(
                ((stacked[:r] + 1j * stacked[r:]) / penalty + np.eye(r)) / _RELAXATION
            )

    def _times(self, matrices: Floats, x: Floats) -> Floats:
        """One complex matrix a frequency, times x of (shifts, slots, columns)."""
        r = x.shape[1]
        spectrum = (self._forward @ x.reshape(self.p, -1)).reshape(len(matrices), 2, r, -1)
        by_real, by_imag = matrices @ spectrum[:, 0], matrices @ spectrum[:, 1]
        by_real[:, :r] -= by_imag[:, r:]
        by_real[:, r:] += by_imag[:, :r]
        return (self._back @ by_real.reshape(2 * len(matrices), -1)).reshape(x.shape)

    def _missed(self, x: Floats, cross: Floats) -> Floats:
        return 1 + np.einsum("saj,saj->j", self._times(self.gram, x) - 2 * cross, x)

    def _projected(self, point: Floats) -> Floats:
        """The nearest weights that are nonnegative, and zero at the barred shifts."""
        weights = np.maximum(point, 0)
        weights[self.barred] = 0
        return weights

    def _iterates(self, level: int, point: Floats, cross: Floats) -> Iterator[Floats]:
        """The projection of a point is the weights, and the rest of it is the scaled dual."""
        blend = self.blends[level]
        pull = self._times(blend, cross) / self.penalties[level]
        for _ in range(_LATER_CHECKS if level else _FIRST_CHECKS):
            for _ in range(_STEPS_A_CHECK):
                reflected = np.abs(point)
                reflected[self.barred] = -point[self.barred]
                step = self._times(blend, reflected)
                step += pull
                step -= _RELAXATION * self._projected(point)
                point = point + step
            yield point

    def solve(
        self, cross: Floats, norms: Floats, start: Floats, checkpoint: Callable[[], object]
    ) -> tuple[Floats, Floats]:
        """The weights, never worse than ``start``, and the squared norm that they explain.

        ``cross`` and the weights are (columns, shifts, slots). ``checkpoint`` may raise to cancel.
        """
        cross = np.ascontiguousarray((cross * self.scales).transpose(1, 2, 0) / norms)
        best = np.ascontiguousarray((start * self.norms).transpose(1, 2, 0) / norms)
        least = self._missed(best, cross)
        slope = cross - self._times(self.gram, best)
        dual = (slope - self._projected(slope)) * (best == 0)
        for level, penalty in enumerate(self.penalties):
            before, totals = least.sum(), []
            for point in self._iterates(level, best + dual / penalty, cross):
                checkpoint()
                weights = self._projected(point)
                missed = self._missed(weights, cross)
                best, least = np.where(missed < least, weights, best), np.minimum(missed, least)
                totals.append(missed.sum())
                if least.max() < _ROUNDING or self._has_stalled(totals):
                    break
            dual = penalty * (point - weights)
            if least.max() < _ROUNDING or min(totals) > 1.5 * before:
                break
        return (best * norms).transpose(2, 0, 1) * self.scales, (1 - least) * norms**2

    def _has_stalled(self, totals: list[float]) -> bool:
        return len(totals) > 2 and min(totals[-2:]) > (1 - self.least_gain) * min(totals[:-2])
