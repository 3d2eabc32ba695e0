"""min ‖A − W * X‖ over X ≥ 0, without ever building bcirc(W)."""

from functools import cached_property

import numpy as np

from tcore.algebra.fourier import column_energies, multiply, tubes_of
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.factors.active_set import SKIP, SOLVE
from tcore.factors.few_terms import solve_with_few_terms
from tcore.factors.solve import EXACT, Solve, Tolerance
from tcore.factors.weights import Gram, Weights
from tcore.inputs.fitting import USUAL, Fitting
from tcore.runtime.parallel import for_chunks
from tcore.runtime.progress import Progress


def correlate(targets: Spectrum, basis: Spectrum, p: int) -> Floats:
    """``out[j, s, a]`` = ⟨target slice j, basis slice a shifted by s⟩, that is Wᵀ * A."""
    frequencies, m, n = targets.shape
    r = basis.shape[2]
    out, conjugate = np.empty((n, p, r)), basis.conj()

    def work(part: slice) -> None:
        products = targets[:, :, part].transpose(0, 2, 1) @ conjugate
        out[part] = tubes_of(products, p).transpose(0, 2, 1)

    for_chunks(work, n, max(32, 2_000_000 // (frequencies * (m + p) * max(r, 8))))
    return out


class Regression:
    """The lateral slices of one tensor, fitted to one basis after another, each from the last.

    The weights keep to the limits of the ``fitting``. Slices are pinned only through ``pinned``.
    """

    def __init__(
        self, targets: Spectrum, p: int, fitting: Fitting = USUAL, tolerance: Tolerance = EXACT
    ) -> None:
        self.targets, self.p, self.fitting, self.tolerance = targets, p, fitting, tolerance
        self.pinned: Indices | None = None
        self.restart()

    def restart(self) -> None:
        """Forget the weights, before a basis that has nothing to do with the last."""
        self.weights = Weights.zeros(self.targets.shape[2])

    @cached_property
    def energies(self) -> Floats:
        return column_energies(self.targets, self.p)

    @property
    def errors(self) -> Floats:
        """The relative error of each lateral slice, after the last solve."""
        missed = np.maximum(self.energies - self.weights.explained, 0)
        return np.sqrt(missed / np.where(self.energies > 0, self.energies, 1))

    def solve(self, basis: Spectrum, progress: Progress | None = None) -> float:
        """Find the best weights for this basis, and return the relative error."""
        r, p, weights = basis.shape[2], self.p, self.weights
        todo = np.full(len(self.energies), SOLVE, np.int8)
        if self.pinned is not None:
            todo[self.pinned] = SKIP
            weights.pin(self.pinned)
            missed = column_energies(self.targets[:, :, self.pinned] - basis, p)
            weights.explained[self.pinned] = self.energies[self.pinned] - missed
        if todo.any():
            gram = Gram(r, p, self.fitting)
            gram.tubes[:] = correlate(basis, basis, p)[:, None]
            cross = correlate(self.targets, basis, p)
            norms = np.sqrt(self.energies)
            solve = Solve(gram, cross, norms, tolerance=self.tolerance, progress=progress)
            if self.fitting.max_terms is None:
                solve.run(weights, todo)
            else:
                solve_with_few_terms(solve, weights, todo, self.fitting.max_terms)
        total = self.energies.sum()
        squared = (self.energies - weights.explained).sum() / total
        if squared < 1e-6:  # the subtraction has cancelled most digits
            residual = multiply(basis, weights.spectrum(r, p))
            residual -= self.targets
            squared = column_energies(residual, p).sum() / total
        return float(np.sqrt(squared))
