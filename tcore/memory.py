"""Estimate a run's memory before it starts, and refuse it past the limit that a server has set."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from tcore.errors import RunLimitError

VARIABLE = "TCORE_RUN_GB"

# Arrays of the tensor's size that are held at one time: the tensor, its spectrum and its rebuild.
# A matrix is a flattened copy, whose spectrum has twice its size.
_COPIES, _COPIES_OF_MATRIX = 3.1, 4.2
_WORKSPACE = 100e6  # bytes, for chunks and for the cache of correlations

_limit = ContextVar("limit", default=math.inf)


def run_bytes(shape: tuple[int, ...], ranks: tuple[int, ...], more_copies: float = 0) -> float:
    """The peak of picking, fitting and rebuilding, with the tensor itself.

    For a matrix method, ``shape`` is that of the flattened images. The numbers are those of the
    solvers' arrays, and ``python -m benchmarks estimates`` holds them to measured peaks.
    """
    (m, n, p), (r1, r2) = shape, ranks
    spectrum = 16 * (p // 2 + 1) / p  # bytes for each entry
    # Of a tensor with few images, picking the rows takes a transposed spectrum too.
    copies = _COPIES_OF_MATRIX if p == 1 else _COPIES + (n <= m)
    tensors = 8 * m * n * p * (copies + more_copies)
    factors = (m * r1 + n * r2) * p * (12 + spectrum) + (m * r2 + n * r1) * p * spectrum
    grams = max(r1, r2) ** 2 * p * (24 + 6 * spectrum)  # ADMM has an inverse for each penalty
    supports = 1200 * (m + n)
    return _WORKSPACE + tensors + factors + grams + supports


@contextmanager
def limited(n_bytes: float) -> Iterator[None]:
    """For the runs that this thread starts within the block. Outside one, there is no limit."""
    token = _limit.set(n_bytes)
    try:
        yield
    finally:
        _limit.reset(token)


def check(n_bytes: float, remedy: str) -> None:
    if n_bytes > (limit := _limit.get()):
        raise RunLimitError(
            f"This would take about {math.ceil(n_bytes / 1e8) / 10:,} GB of memory, and a run may "
            f"take {limit / 1e9:g} GB. {remedy} Or start the server with a higher {VARIABLE}."
        )


def check_run(shape: tuple[int, ...], ranks: tuple[int, ...], more_copies: float = 0) -> None:
    remedy = "Lower r1 or r2, or take smaller or fewer images."
    if run_bytes(shape, (1, 1), more_copies) > _limit.get():
        remedy = "Take smaller or fewer images."
    check(run_bytes(shape, ranks, more_copies), remedy)
