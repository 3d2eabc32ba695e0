"""Real FFTs along the tubes, under which the t-product is one matrix product per frequency."""

import math
from functools import cache

import numpy as np

from tcore.common.arrays import Floats, Spectrum
from tcore.runtime.parallel import for_chunks

_CHUNK_ENTRIES = 100_000
_SHORT_TUBE = 256
LARGE = 10_000_000  # entries; work on a larger tensor makes no whole copy that it can avoid


def blocks(shape: tuple[int, ...], axis: int) -> list[slice]:
    """Consecutive parts of an axis, in which a large tensor is worked on."""
    step = max(1, LARGE * shape[axis] // math.prod(shape))
    return [slice(start, start + step) for start in range(0, shape[axis], step)]


def to_spectrum(tensor: Floats) -> Spectrum:
    """The first ``p // 2 + 1`` Fourier slices, frequency first. The rest are their conjugates."""
    m, n, p = tensor.shape
    spectrum = np.empty((p // 2 + 1, m, n), np.complex128)

    def transform(rows: slice) -> None:
        spectrum[:, rows] = np.fft.rfft(tensor[rows].astype(np.float64)).transpose(2, 0, 1)

    for_chunks(transform, m, _CHUNK_ENTRIES // (n * p))
    return spectrum


def from_spectrum(spectrum: Spectrum, p: int) -> Floats:
    """The real ``(m, n, p)`` tensor that has this spectrum."""
    _, m, n = spectrum.shape
    tensor = np.empty((m, n, p))

    def transform(rows: slice) -> None:
        np.fft.irfft(spectrum[:, rows].transpose(1, 2, 0), p, out=tensor[rows])

    for_chunks(transform, m, _CHUNK_ENTRIES // (n * p))
    return tensor


@cache
def _inverse_dft(p: int) -> Floats:
    angles = 2 * np.pi / p * (np.outer(np.arange(p // 2 + 1), np.arange(p)) % p)
    return np.vstack([np.cos(angles), -np.sin(angles)]) * np.tile(parseval_weights(p), 2)[:, None]


def tubes_of(spectrum: Spectrum, p: int) -> Floats:
    """As `from_spectrum`, on one core. On short tubes a matrix product beats the FFT."""
    if p > _SHORT_TUBE:
        return np.fft.irfft(spectrum.transpose(1, 2, 0), p)
    stacked = np.concatenate([spectrum.real, spectrum.imag]).reshape(2 * len(spectrum), -1)
    return (stacked.T @ _inverse_dft(p)).reshape(*spectrum.shape[1:], p)


def adjoint(spectrum: Spectrum) -> Spectrum:
    """The spectrum of the transposed tensor."""
    return spectrum.conj().transpose(0, 2, 1)


def swapped(spectrum: Spectrum) -> Spectrum:
    """The spectrum of the tensor with its first two axes swapped, as a view."""
    return spectrum.transpose(0, 2, 1)


def multiply(left: Spectrum, right: Spectrum) -> Spectrum:
    """The spectrum of a t-product, on all cores."""
    frequencies, m, inner = left.shape
    product = np.empty((frequencies, m, right.shape[2]), np.complex128)
    size = 2_000_000 // (m * inner * right.shape[2])
    for_chunks(lambda part: np.matmul(left[part], right[part], product[part]), frequencies, size)
    return product


def parseval_weights(p: int) -> Floats:
    """What each stored frequency's squared norm adds to the tensor's."""
    frequency = np.arange(p // 2 + 1)
    return np.where((frequency == 0) | (2 * frequency == p), 1.0, 2.0) / p


def column_energies(spectrum: Spectrum, p: int) -> Floats:
    """The squared Frobenius norm of each lateral slice."""
    squares = sum(np.einsum("fij,fij->fj", part, part) for part in (spectrum.real, spectrum.imag))
    return parseval_weights(p) @ squares
