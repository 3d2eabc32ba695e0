"""A finished factorization."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tcore.algebra.products import tidentity, tprod, unflatten
from tcore.common.arrays import Floats, Indices
from tcore.inputs.alignment import Reference
from tcore.inputs.constraints import ON_PICKS, AllConstraints, Constraints
from tcore.inputs.fitting import Fitting
from tcore.inputs.scale import Scale

NUMBER_BYTES = 4  # of a single-precision number, and of the position of a nonzero


@dataclass(frozen=True)
class Storage:
    """How many numbers a factorization holds, and how many bytes they take."""

    left: int
    core: int
    right: int
    dense: int
    data: int

    @property
    def total(self) -> int:
        """The core and the nonzero weights, without their positions."""
        return self.left + self.core + self.right

    @property
    def bytes(self) -> int:
        """With a position for each nonzero weight, or with the zeros written out if smaller."""
        return NUMBER_BYTES * min(self.total + self.left + self.right, self.dense)

    @property
    def data_bytes(self) -> int:
        """The data, in the same precision."""
        return NUMBER_BYTES * self.data


@dataclass(frozen=True, eq=False)
class Factorization:
    """``A ≈ left * core * right`` under the t-product, as `factorize` and `fit` return it.

    It does not hold A. A notebook shows its key rows and its rebuilt representatives.

    Attributes
    ----------
    rows, cols : ndarray of int, shapes (r1,) and (r2,)
        The key rows and the representatives, in pick order and counted from 0.
    left : ndarray, shape (m, r1, p)
        P1, the nonnegative weights of the key rows.
    core : ndarray, shape (r1, r2, p)
        ``A[rows][:, cols]``.
    right : ndarray, shape (r2, n, p)
        P2. ``right[a, j, s]`` is the nonnegative weight in image j of representative a, shifted s
        pixels to the right.
    x, y : ndarray, shapes (m, m, p) and (n, n, p)
        The X and Y of the paper's Proposition 3.2, so that X * A * Y is the reconstruction.
    history : ndarray
        The relative error after each iteration.
    converged : bool
        Whether the error had stopped falling.
    shape : (int, int, int)
        The shape of A.
    digest : str
        The SHA-256 hash that identifies A.
    pixels : bool
        True for a matrix method. The factors then belong to the flattened (m p, n, 1) tensor,
        whose row ``i p + k`` is pixel (i, k).
    pin_core, method, seed, options
        The settings. ``method`` is None for picks that were given to `fit`.
    names : list of str
        The name of each image, if A came as a data set with names.
    source : dict
        How the dashboard or the command loaded A.
    constraints : Constraints
        The ``max_shift``, ``max_terms``, ``exclude_rows``, ``exclude_cols``, ``keep_rows`` and
        ``keep_cols`` that were asked for. The first two are also attributes of the result itself.
    scales : tuple of Scale
        The stored values that became black and white in A, if it came from `load`. New images are
        read on the same scale.
    reference : Reference or None
        What the images of A were aligned to, if it came from `load` with ``align``. New images are
        aligned to the same.

    Notes
    -----
    This is equation 3.1 in the paper's Definition 3.1. Its section 5.2 defines the score.

    Examples
    --------
    >>> import tcore
    >>> result = tcore.fit([[[1], [2]], [[3], [6]]], rows=[0], cols=[0])
    >>> result
    Factorization(shape=(2, 2, 1), ranks=(1, 1), score=100.00)
    >>> result.reconstruct()[:, :, 0].round(6)
    array([[1., 2.],
           [3., 6.]])
    """

    rows: Indices
    cols: Indices
    left: Floats = field(repr=False)
    core: Floats = field(repr=False)
    right: Floats = field(repr=False)
    history: Floats = field(repr=False)
    converged: bool
    shape: tuple[int, int, int]
    digest: str = field(repr=False)
    pin_core: bool = True
    pixels: bool = False
    method: str | None = None
    seed: int = 0
    options: dict[str, Any] = field(default_factory=dict)
    names: list[str] = field(default_factory=list, repr=False)
    source: dict[str, Any] = field(default_factory=dict, repr=False)
    constraints: AllConstraints = field(default_factory=AllConstraints)
    scales: tuple[Scale, ...] = field(default=(), repr=False)
    reference: Reference | None = field(default=None, repr=False)

    def __repr__(self) -> str:
        method = f", method={self.method!r}" if self.method else ""
        return (
            f"Factorization(shape={self.shape}, ranks={self.core.shape[:2]}, "
            f"score={self.score:.2f}{method}{', pixels=True' if self.pixels else ''})"
        )

    def _repr_html_(self) -> str:
        """It shows the representatives as P1 * core, since a result lacks its data."""
        from tcore.pictures import notebook  # here, so that only a notebook waits for Jinja

        _, r2, p = self.core.shape
        return notebook.result_html(
            self.rebuild(tidentity(r2, p)[:, : notebook.MOST_TILES]),
            rows=self.rows.tolist(),
            cols=self.cols.tolist(),
            pixels=self.pixels,
            shape=self.shape,
            names=self.names,
            score=self.score,
            method=self.method,
        )

    @property
    def fitting(self) -> Fitting:
        """The core's pin with the limits on the weights."""
        return replace(self.constraints.fitting, pin_core=self.pin_core)

    @property
    def pick_constraints(self) -> Constraints:
        """The rows and images that were kept or ruled out, without the limits on the weights."""
        return Constraints(*(getattr(self.constraints, name) for name in ON_PICKS))

    @property
    def max_shift(self) -> int | None:
        """The largest shift that the weights may use, or None if they may use all."""
        return self.fitting.max_shift

    @property
    def max_terms(self) -> int | None:
        """The most positive weights that an image may have in P2, or None for any number."""
        return self.fitting.max_terms

    @property
    def image_rows(self) -> Indices:
        """The key rows; with ``pixels``, the row that each key pixel lies in."""
        return self.rows // self.shape[2] if self.pixels else self.rows

    @property
    def x(self) -> Floats:
        """P1 in the lateral slices ``rows``, and zero elsewhere. It is built on each access."""
        m, _, p = self.left.shape
        x = np.zeros((m, m, p))
        x[:, self.rows] = self.left
        return x

    @property
    def y(self) -> Floats:
        """P2 in the horizontal slices ``cols``, and zero elsewhere. It is built on each access."""
        _, n, p = self.right.shape
        y = np.zeros((n, n, p))
        y[self.cols] = self.right
        return y

    @property
    def relative_error(self) -> float:
        """‖A − reconstruction‖ / ‖A‖, in the Frobenius norm."""
        return float(self.history[-1])

    @property
    def score(self) -> float:
        """The paper's figure of merit, 100 (1 − relative error)."""
        return 100 * (1 - self.relative_error)

    @property
    def storage(self) -> Storage:
        """The numbers stored, beside the data's."""
        return Storage(
            left=int(np.count_nonzero(self.left)),
            core=self.core.size,
            right=int(np.count_nonzero(self.right)),
            dense=self.left.size + self.core.size + self.right.size,
            data=int(np.prod(self.shape)),
        )

    def reconstruct(self) -> Floats:
        """The approximation of A, with A's shape."""
        return self.rebuild(self.right)

    def rebuild(self, right: Floats) -> Floats:
        """The images that these weights make of P1 * core."""
        # The FFT leaves specks below zero where the true product is zero.
        product = tprod(self.left, self.core, right)
        np.maximum(product, 0, out=product)
        return unflatten(product, self.shape[2]) if self.pixels else product
