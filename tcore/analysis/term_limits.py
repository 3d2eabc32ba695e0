"""What a limit on the terms costs: the same picks, fitted under each of a few limits."""

import hashlib
from dataclasses import replace

from tcore.algebra.products import flatten
from tcore.analysis.rank_paths import request_for
from tcore.common.arrays import Floats
from tcore.factors.alternate import Factors
from tcore.factors.result import Factorization
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress

_OFFERED = (1, 2, 4, 8)


def offered_limits(result: Factorization) -> list[int | None]:
    """A few that can matter, with the result's own. None, for no limit, is the last."""
    _, r2, p = result.core.shape
    shifts = min(2 * result.fitting.largest_shift(p) + 1, p)
    limits = {most for most in _OFFERED if most < r2 * shifts}
    if result.max_terms is not None:
        limits.add(result.max_terms)
    return [*sorted(limits), None]


def key_but_for_terms(result: Factorization) -> str:
    """It is equal for results that differ only in their limit on the terms."""
    picks = result.rows.tolist(), result.cols.tolist(), result.pixels
    parts = result.digest, picks, result.fitting.with_terms(None)
    return hashlib.sha256(repr(parts).encode()).hexdigest()


@serial_blas()
def fit_with_terms(
    tensor: Floats, result: Factorization, most: int | None, progress: Progress
) -> Factors:
    """What `fit` gives for the result's picks under this limit."""
    request = request_for(flatten(tensor) if result.pixels else tensor, result)
    request = replace(request, fitting=result.fitting.with_terms(most))
    return request.alternation().fit(result.rows, result.cols, progress=progress)
