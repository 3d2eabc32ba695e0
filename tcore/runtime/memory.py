"""Estimate a run's memory before it starts, so that a server can refuse it or make room for it."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from tcore.errors import RunLimitError

VARIABLE = "TCORE_RUN_GB"

# Arrays of the tensor's size that are held at one time: the tensor, its spectrum and its rebuild.
# A matrix is a flattened copy, whose spectrum has twice its size.
_COPIES = 3.1
_COPIES_OF_MATRIX = 4.2
_WORKSPACE = 100e6  # bytes, for chunks and for the cache of correlations
_READING_STEP = 200e6

Reserve = Callable[[float], object]

_limit = ContextVar("limit", default=math.inf)
_reserve = ContextVar[Reserve | None]("reserve", default=None)


def _spectrum_bytes(p: int) -> float:
    """For each entry of a tensor of this width."""
    return 16 * (p // 2 + 1) / p


def _gram_bytes(r: int, p: int) -> float:
    return r**2 * p * (24 + 6 * _spectrum_bytes(p))  # ADMM has an inverse for each penalty


def run_bytes(shape: tuple[int, ...], ranks: tuple[int, ...], more_copies: float = 0) -> float:
    """The peak of picking, fitting and rebuilding, with the tensor itself.

    For a matrix method, ``shape`` is that of the flattened images. The numbers are those of the
    solvers' arrays, and ``python -m benchmarks estimates`` holds them to measured peaks.
    """
    m, n, p = shape
    r1, r2 = ranks
    spectrum = _spectrum_bytes(p)
    if p == 1:
        copies = _COPIES_OF_MATRIX
    elif n <= m:  # with few images, picking the rows takes a transposed spectrum too
        copies = _COPIES + 1
    else:
        copies = _COPIES
    tensors = 8 * m * n * p * (copies + more_copies)
    factors = (m * r1 + n * r2) * p * (12 + spectrum) + (m * r2 + n * r1) * p * spectrum
    supports = 1200 * (m + n)
    return _WORKSPACE + tensors + factors + _gram_bytes(max(r1, r2), p) + supports


def peeling_bytes(shape: tuple[int, ...], count: int) -> float:
    """The peak of peeling up to ``count`` picks, on one axis after the other, without a fit."""
    m, n, p = shape
    count = min(count, max(m, n))
    return run_bytes(shape, (1, 1)) + 12 * (m + n) * p * count + _gram_bytes(count, p)


@contextmanager
def limited(n_bytes: float, reserve: Reserve | None = None) -> Iterator[None]:
    """Limit the runs that this thread starts within the block. Outside one, there is no limit.

    ``reserve`` is told what a step will take before it starts, and may raise to cancel it.
    """
    limit_token, reserve_token = _limit.set(n_bytes), _reserve.set(reserve)
    try:
        yield
    finally:
        _limit.reset(limit_token)
        _reserve.reset(reserve_token)


def reserve(n_bytes: float) -> None:
    """Make room for a step that must not be refused, such as loading data to shrink it."""
    reserve_bytes = _reserve.get()
    if reserve_bytes is not None:
        reserve_bytes(min(n_bytes, _limit.get()))


def reserve_for_data(shape: tuple[int, ...]) -> None:
    """Make room for a tensor and the least run on it, which also covers any picture of it."""
    reserve(run_bytes(shape, (1, 1)))


def reserve_for_reading(n_bytes: float) -> None:
    """Make room, in a few large steps, for files of this unpacked size and their decoded copy."""
    reserve(_READING_STEP * math.ceil(2 * n_bytes / _READING_STEP))


def _refusal(n_bytes: float, remedy: str) -> str:
    limit = _limit.get()
    if n_bytes <= limit:
        return ""
    return (
        f"This would take about {math.ceil(n_bytes / 1e8) / 10:,} GB of memory, and a run may "
        f"take {limit / 1e9:g} GB. {remedy} Or start the server with a higher {VARIABLE}."
    )


def _remedy(shape: tuple[int, ...], more_copies: float = 0) -> str:
    if run_bytes(shape, (1, 1), more_copies) > _limit.get():
        return "Take smaller or fewer images."
    return "Lower r1 or r2, or take smaller or fewer images."


def check(n_bytes: float, remedy: str) -> None:
    """Refuse a step that is past the limit, and reserve the memory for any other."""
    refusal = _refusal(n_bytes, remedy)
    if refusal:
        raise RunLimitError(refusal)
    reserve(n_bytes)


def check_run(shape: tuple[int, ...], ranks: tuple[int, ...], more_copies: float = 0) -> None:
    """`check` a factorization of this shape at these ranks."""
    check(run_bytes(shape, ranks, more_copies), _remedy(shape, more_copies))


def why_refused(shape: tuple[int, ...], ranks: tuple[int, ...]) -> str:
    """What `check_run` would say, or nothing. It reserves no memory."""
    return _refusal(run_bytes(shape, ranks), _remedy(shape))
