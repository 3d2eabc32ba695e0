"""Algorithm 4.5: the factors P1 and P2 for a given core, by alternating exact solves."""

from dataclasses import dataclass

import numpy as np

from tcore.algebra.fourier import multiply, swapped
from tcore.arrays import Indices, Spectrum
from tcore.factors.nnls import Regression
from tcore.factors.solve import needs_admm
from tcore.factors.weights import Weights
from tcore.progress import Progress, part

MAX_ITERATIONS = 100
TOLERANCE = 1e-4

_EXACT = 1e-14
_DENSE_FACTOR = 100  # ADMM is not exact, and every call to it gains a little
_ROUNDING = 5e-8  # the root of what ADMM resolves; below it, iterations only polish digits


@dataclass(frozen=True, eq=False)
class Factors:
    """P1 with its first two axes swapped and P2, both sparse, and the error at each iteration."""

    left_transposed: Weights
    right: Weights
    history: list[float]
    converged: bool


def alternate(
    spectrum: Spectrum,
    p: int,
    rows: Indices,
    cols: Indices,
    *,
    pin_core: bool = True,
    max_iterations: int = MAX_ITERATIONS,
    tolerance: float = TOLERANCE,
    progress: Progress | None = None,
) -> Factors:
    """Iterate until the error falls by less than ``tolerance`` of itself.

    The printed step for P1 is not a least-squares solution under the t-product; the transposed
    problem, Aᵀ ≈ (core * P2)ᵀ * P1ᵀ, is. Tubes commute, so swapping the axes does as well as the
    true transpose, and needs no copy.
    """
    r1, r2 = len(rows), len(cols)
    core = np.ascontiguousarray(spectrum[:, rows[:, None], cols])
    by_row = Regression(swapped(spectrum), p, rows)
    by_col = Regression(spectrum, p, cols if pin_core else None)

    def solve_right(report: Progress) -> float:
        left = swapped(by_row.weights.spectrum(r1, p))
        return by_col.solve(multiply(left, core), report)

    def solve_left(report: Progress) -> float:
        return by_row.solve(swapped(multiply(core, by_col.weights.spectrum(r2, p))), report)

    all_rows = pin_core and r1 == spectrum.shape[1]
    all_cols = pin_core and r2 == spectrum.shape[2]
    if all_rows:
        by_row.weights.pin(rows)
    else:
        by_row.solve(swapped(spectrum[:, rows]), part(progress, 0, 0.1, "Fitting the weights"))
    if not pin_core:
        by_row.pinned = None
    history = [solve_right(part(progress, 0.1, 0.3, "Fitting the weights"))]
    converged = all_rows or all_cols or history[0] < _EXACT
    while not converged and len(history) < max_iterations:
        # How many iterations remain is unknown, so each fills a share of what is left.
        start, middle, stop = (1 - 0.7 * 0.85 ** (len(history) - back) for back in (1, 0.5, 0))
        message = f"Fitting the weights, iteration {len(history) + 1}"
        solve_left(part(progress, start, middle, message))
        history.append(solve_right(part(progress, middle, stop, message)))
        is_dense = any(needs_admm(one.weights, r, p) for one, r in ((by_row, r1), (by_col, r2)))
        least_fall = history[-2] * tolerance * (_DENSE_FACTOR if is_dense else 1)
        converged = history[-1] < _ROUNDING or history[-2] - history[-1] <= least_fall
    return Factors(by_row.weights, by_col.weights, history, converged)
