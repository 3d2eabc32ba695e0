"""The input and the output of every selection method: `Request` and `Selection`."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tcore.algebra.fourier import to_spectrum
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.factors.alternate import Alternation
from tcore.inputs.constraints import UNCONSTRAINED, AllConstraints, Constraints
from tcore.inputs.fitting import USUAL, Fitting
from tcore.runtime import memory
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress, silent
from tcore.selection.recorder import OFF, Recorder

_PICKS_WIDTH = 48  # characters for one list of picks in a repr


@dataclass(frozen=True, eq=False)
class Selection:
    """Key rows and representatives, as `select` returns them and `fit` takes them.

    Attributes
    ----------
    rows, cols : ndarray of int, shapes (r1,) and (r2,)
        The key rows and the representatives, in pick order and counted from 0.
    row_scores, col_scores : ndarray, shapes (m,) and (n,), or None
        The number for each slice by which the method ranks or samples, if it has one.
    evidence : str
        The name of that number.
    pixels : bool
        True for a matrix method. Row ``i p + k`` is then pixel (i, k), and there are m p rows.
    constraints : Constraints
        The limits on the weights, and the excluded and kept indices, that were asked for.

    Notes
    -----
    ``rows`` and ``cols`` are the sets I and J of the paper's Definition 3.1.

    Examples
    --------
    >>> import tcore
    >>> tcore.select(tcore.load("sample"), 3, 2, "even")
    Selection(ranks=(3, 2), rows=[4, 12, 20], cols=[25, 75])
    """

    rows: Indices
    cols: Indices
    row_scores: Floats | None = field(default=None, repr=False)
    col_scores: Floats | None = field(default=None, repr=False)
    evidence: str = ""
    pixels: bool = False
    constraints: AllConstraints = field(default_factory=AllConstraints)

    def __repr__(self) -> str:
        rows, cols = (
            textwrap.shorten(str(np.asarray(picks).tolist()), _PICKS_WIDTH, placeholder=" ...]")
            for picks in (self.rows, self.cols)
        )
        return (
            f"Selection(ranks={len(self.rows), len(self.cols)}, rows={rows}, cols={cols}"
            f"{', pixels=True' if self.pixels else ''})"
        )


@dataclass(frozen=True, eq=False)
class Request:
    """A checked tensor that has been divided by ``scale``, and how many slices to pick."""

    tensor: Floats
    scale: float
    r1: int
    r2: int
    rng: np.random.Generator
    progress: Progress
    memo: Memo | None = None
    fitting: Fitting = USUAL
    constraints: Constraints = UNCONSTRAINED
    recorders: tuple[Recorder, Recorder] = (OFF, OFF)  # for the rows and for the images

    @classmethod
    def of(
        cls, tensor: Floats, r1: int, r2: int, seed: int, progress: Progress, lean: bool = False
    ) -> Request:
        """Scale to 0..1 and round to single precision.

        Any multiple of the data then gives the very same numbers, and so breaks ties the same way.
        If ``lean``, they are also stored in single precision, in half the memory.
        """
        scale = float(tensor.max())
        scaled = np.empty(tensor.shape, np.float32 if lean else np.float64)
        for source, target in zip(tensor, scaled, strict=True):
            target[:] = (source / scale).astype(np.float32)
        return cls(scaled, scale, r1, r2, np.random.default_rng(seed), progress)

    def allowed(self, axis: int) -> Indices:
        """The rows (axis 0) or the images (axis 1) that may be picked."""
        return self.constraints.allowed(axis, self.tensor.shape[axis])

    def recorders_within(self, rows: Indices, cols: Indices) -> tuple[Recorder, Recorder]:
        """For work on the subtensor at these indices."""
        return self.recorders[0].within(rows), self.recorders[1].within(cols)

    def on_whole(self, found: Selection, rows: Indices, cols: Indices) -> Selection:
        """A selection from the subtensor at these distinct indices, as one from the whole."""

        def spread(scores: Floats | None, indices: Indices, size: int) -> Floats | None:
            return None if scores is None else np.bincount(indices, scores, size).astype(float)

        m, n, _ = self.tensor.shape
        return replace(
            found,
            rows=rows[found.rows],
            cols=cols[found.cols],
            row_scores=spread(found.row_scores, rows, m),
            col_scores=spread(found.col_scores, cols, n),
        )

    def checkpoint(self) -> None:
        """Give the callback a chance to cancel, in a step that cannot say how far it is."""
        self.progress(0, "")

    @cached_property
    def spectrum(self) -> Spectrum:
        return to_spectrum(self.tensor)

    def alternation(self) -> Alternation:
        """A new object that fits cores to the tensor."""
        memory.check_run(self.tensor.shape, (self.r1, self.r2))
        return Alternation(self.spectrum, self.tensor.shape[2], self.fitting)

    def error_of(
        self, rows: Indices, cols: Indices, progress: Progress = silent, iterations: int = 5
    ) -> float:
        """The relative error of a fit, close enough to compare selections by."""
        return self.alternation().fit(rows, cols, iterations, 3e-3, progress).history[-1]
