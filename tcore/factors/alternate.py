"""Algorithm 4.5: the factors P1 and P2 for a given core, by alternating exact solves."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tcore.algebra.fourier import multiply, swapped
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.factors.nnls import Regression
from tcore.factors.result import Factorization
from tcore.factors.solve import is_costly
from tcore.factors.weights import Weights
from tcore.inputs.fitting import Fitting
from tcore.runtime.progress import Progress, part

MAX_ITERATIONS = 100
TOLERANCE = 1e-4

_EXACT = 1e-14
_REFIT_TOLERANCE = 2e-3
_ROUNDING = 5e-8  # the root of what ADMM resolves; below it, iterations only polish digits


@dataclass(frozen=True, eq=False)
class Factors:
    """A core's sparse factors, P1 with its first two axes swapped and P2, and the errors so far."""

    rows: Indices
    cols: Indices
    left_transposed: Weights
    right: Weights
    history: list[float]
    converged: bool
    image_errors: Floats | None = None  # relative; a `Factorization` does not hold them

    @classmethod
    def of(cls, result: Factorization) -> "Factors":
        left, right = Weights.of(result.left.transpose(1, 0, 2)), Weights.of(result.right)
        return cls(result.rows, result.cols, left, right, result.history.tolist(), result.converged)

    def reordered(self, rows: Indices, cols: Indices) -> "Factors":
        """The same fit, with the same picks in another order."""
        left = self.left_transposed.for_picks(self.rows, rows)
        right = self.right.for_picks(self.cols, cols)
        return replace(self, rows=rows, cols=cols, left_transposed=left, right=right)

    def as_fields(self, tensor: Floats) -> dict[str, Any]:
        """The fields of a `Factorization` that a fit of this tensor decides."""
        rows, cols, p = self.rows, self.cols, tensor.shape[2]
        return {
            "rows": rows.copy(),
            "cols": cols.copy(),
            "left": self.left_transposed.dense(len(rows), p).transpose(1, 0, 2).copy(),
            "core": tensor[np.ix_(rows, cols)],
            "right": self.right.dense(len(cols), p),
            "history": np.array(self.history),
            "converged": self.converged,
        }


def _has_converged(history: list[float], tolerance: float) -> bool:
    return history[-1] < _ROUNDING or history[-2] - history[-1] <= history[-2] * tolerance


class Alternation:
    """The two least-squares steps on one tensor, each of which starts from its last weights.

    The printed step for P1 is not a least-squares solution under the t-product; the transposed
    problem, Aᵀ ≈ (core * P2)ᵀ * P1ᵀ, is. Tubes commute, so swapping the axes does as well as the
    true transpose, and needs no copy.
    """

    def __init__(self, spectrum: Spectrum, p: int, fitting: Fitting) -> None:
        self.spectrum, self.p, self.pin_core = spectrum, p, fitting.pin_core
        self._by_row = Regression(swapped(spectrum), p, fitting.with_terms(None))
        self._by_col = Regression(spectrum, p, fitting)

    def _set_core(self, rows: Indices, cols: Indices) -> None:
        self._core = np.ascontiguousarray(self.spectrum[:, rows[:, None], cols])
        self._r1, self._r2 = len(rows), len(cols)
        self._by_row.pinned, self._by_col.pinned = (rows, cols) if self.pin_core else (None, None)

    def _solve_right(self, progress: Progress) -> float:
        left = swapped(self._by_row.weights.spectrum(self._r1, self.p))
        return self._by_col.solve(multiply(left, self._core), progress)

    def _solve_left(self, progress: Progress) -> float:
        right = self._by_col.weights.spectrum(self._r2, self.p)
        return self._by_row.solve(swapped(multiply(self._core, right)), progress)

    def _laxness(self) -> int:
        """The factor on a tolerance. With many weights, each slow iteration gains a little."""
        factors = (self._by_row.weights, self._r1), (self._by_col.weights, self._r2)
        return 100 if any(is_costly(weights, r, self.p) for weights, r in factors) else 1

    def fit(
        self,
        rows: Indices,
        cols: Indices,
        max_iterations: int = MAX_ITERATIONS,
        tolerance: float = TOLERANCE,
        progress: Progress | None = None,
    ) -> Factors:
        """Start afresh, and iterate until the error falls by less than ``tolerance`` of itself."""
        by_row, by_col = self._by_row, self._by_col
        by_row.restart()
        by_col.restart()
        by_row.pinned = rows
        all_rows = self.pin_core and len(rows) == self.spectrum.shape[1]
        all_cols = self.pin_core and len(cols) == self.spectrum.shape[2]
        if all_rows:
            by_row.weights.pin(rows)
        else:
            report = part(progress, 0, 0.1, "Fitting the weights")
            by_row.solve(swapped(self.spectrum[:, rows]), report)
        self._set_core(rows, cols)
        history = [self._solve_right(part(progress, 0.1, 0.3, "Fitting the weights"))]
        converged = all_rows or all_cols or history[0] < _EXACT
        while not converged and len(history) < max_iterations:
            # How many iterations remain is unknown, so each fills a share of what is left.
            start, middle, stop = (1 - 0.7 * 0.85 ** (len(history) - back) for back in (1, 0.5, 0))
            message = f"Fitting the weights, iteration {len(history) + 1}"
            self._solve_left(part(progress, start, middle, message))
            history.append(self._solve_right(part(progress, middle, stop, message)))
            converged = _has_converged(history, tolerance * self._laxness())
        return self._factors(rows, cols, history, converged)

    def refit(self, near: Factors, rows: Indices, cols: Indices, progress: Progress) -> Factors:
        """Start from the fit of a core that differs from this one along one axis.

        That axis is solved first, and ``history`` has the error after each single step.
        """
        self._set_core(rows, cols)
        self._by_row.weights = near.left_transposed.for_picks(near.rows, rows)
        self._by_col.weights = near.right.for_picks(near.cols, cols)
        history = [] if set(rows) == set(near.rows) else [self._solve_left(progress)]
        while True:
            history.append(self._solve_right(progress))
            tolerance = max(_REFIT_TOLERANCE, TOLERANCE * self._laxness())
            converged = len(history) > 1 and _has_converged(history, tolerance)
            if converged or len(history) >= MAX_ITERATIONS:
                break
            history.append(self._solve_left(progress))
        return self._factors(rows, cols, history, converged)

    def _factors(
        self, rows: Indices, cols: Indices, history: list[float], converged: bool
    ) -> Factors:
        left, right = self._by_row.weights, self._by_col.weights
        return Factors(rows, cols, left, right, history, converged, self._by_col.errors)
