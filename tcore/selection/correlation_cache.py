"""A least-recently-used cache of each atom's correlations with every slice, at every shift."""

import numpy as np

from tcore.algebra.fourier import adjoint, tubes_of
from tcore.common.arrays import Indices, Spectrum
from tcore.runtime.parallel import for_chunks

_ENTRIES = 12_000_000
_FEWEST = 26  # no fewer than are ever asked for at once


class CorrelationCache:
    """``products[row, j, s]`` = ⟨slice j, the atom that this row holds, shifted by s⟩."""

    def __init__(self, targets: Spectrum, atoms: Spectrum, p: int) -> None:
        self._targets, self._atoms, self._p = targets, atoms, p
        n = targets.shape[2]
        count = min(n, max(_FEWEST, _ENTRIES // (n * p)))
        self.products = np.empty((count, n, p))
        self._atom_in, self._row_of = np.full(count, -1), np.full(n, -1)
        self._last_use, self._clock = np.zeros(count, np.int64), 0

    def fetch(self, indices: Indices) -> Indices:
        """The rows that hold these distinct atoms. New ones replace those unused for longest."""
        self._clock += 1
        cache_rows = self._row_of[indices]
        self._last_use[cache_rows[cache_rows >= 0]] = self._clock
        missing = indices[cache_rows < 0]
        if len(missing):
            free = np.argsort(self._last_use, kind="stable")[: len(missing)]
            evicted = self._atom_in[free]
            self._row_of[evicted[evicted >= 0]] = -1
            self._atom_in[free], self._row_of[missing] = missing, free
            self._last_use[free] = self._clock
            self._compute(free, missing)
        return self._row_of[indices]

    def _compute(self, cache_rows: Indices, indices: Indices) -> None:
        frequencies, m, n = self._targets.shape
        atoms = np.ascontiguousarray(adjoint(self._atoms[:, :, indices]))

        def work(part: slice) -> None:
            self.products[cache_rows, part] = tubes_of(atoms @ self._targets[:, :, part], self._p)

        for_chunks(
            work, n, max(32, 2_000_000 // (frequencies * (m + self._p) * max(len(indices), 4)))
        )
