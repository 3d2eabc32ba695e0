"""A low-dimensional sketch of the slices, on which candidate picks are shortlisted cheaply."""

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.fourier import parseval_weights
from tcore.common.arrays import Floats, Indices, Singles, Spectrum
from tcore.factors.weights import Weights
from tcore.runtime.compiled import kernel
from tcore.selection.axes import Axis

_COMPONENTS = 96
_MOST_EVALUATED = 1000
_SAMPLE_SIZE = 160
_SHORTLIST = 64
_ALIGNING_ROUNDS = 4
MOST_UNSAMPLED = 2 * _SAMPLE_SIZE + _SHORTLIST  # of more slices, the shortlist uses a random sample


@kernel
def _subtract_rebuilt(
    residuals: Singles, shifted: Singles, supports: NDArray, values: Floats, counts: Indices
) -> None:
    for column in range(len(residuals)):
        for i in range(counts[column]):
            weight, unknown = np.float32(values[column, i]), np.uint32(supports[column, i])
            for feature in range(residuals.shape[1]):
                residuals[column, feature] -= weight * shifted[unknown, feature]


def _leading_directions(matrix: Spectrum) -> tuple[Floats, Spectrum]:
    """Squared singular values and left singular vectors, largest first, from the smaller Gram."""
    wide = matrix.shape[0] <= matrix.shape[1]
    values, vectors = np.linalg.eigh(matrix @ matrix.conj().T if wide else matrix.conj().T @ matrix)
    values, vectors = values[::-1][:_COMPONENTS], vectors[:, ::-1][:, :_COMPONENTS]
    if not wide:
        vectors = matrix @ vectors
        vectors /= np.maximum(np.linalg.norm(vectors, axis=0), 1e-300)
    return values, vectors


class Sketch:
    """The strongest singular directions over all frequencies. A shift only turns their phases."""

    def __init__(self, axis: Axis, r: int) -> None:
        targets, atoms, p = axis.targets, axis.atoms, axis.p
        weights = parseval_weights(p)
        totals = weights * np.einsum("fij,fij->f", targets, targets.conj()).real
        found: dict[int, tuple[Floats, Spectrum]] = {}
        energies = np.zeros((len(targets), min(_COMPONENTS, *targets.shape[1:])))
        for f in np.argsort(-totals, kind="stable").tolist():
            if (energies > totals[f]).sum() >= _COMPONENTS:
                break
            found[f] = _leading_directions(targets[f])
            energies[f] = np.maximum(found[f][0] * weights[f], 1e-300)
        strongest = np.sort(np.argsort(-energies.ravel(), kind="stable")[:_COMPONENTS])
        frequencies = strongest // energies.shape[1]

        def project(spectrum: Spectrum) -> NDArray[np.complex64]:
            blocks = [
                spectrum[f].T @ (found[f][1][:, :count].conj() * np.sqrt(weights[f]))
                for f, count in enumerate(np.bincount(frequencies))
                if count
            ]
            return np.ascontiguousarray(np.hstack(blocks), np.complex64)

        self._targets = project(targets)
        self._atoms = self._targets if atoms is None else project(atoms)
        self._phases = np.exp(-2j * np.pi / p * np.outer(range(p), frequencies)).astype("c8")
        self._shifted = np.zeros((p, r, len(frequencies)), np.complex64)
        self._loaded = np.full(r, -1)
        self._aligning_phases = self._alignment(axis.fitting.barred_shifts(p))
        self._excluded = axis.excluded

    def _alignment(self, barred: slice) -> NDArray[np.complex64]:
        """For each slice, the phases of the shift that lines it up best with the others."""
        targets, phases = self._targets, np.delete(self._phases, barred, axis=0)
        model = targets[np.abs(targets).sum(axis=1).argmax()]
        for _ in range(_ALIGNING_ROUNDS):
            turns = phases[((targets * model.conj()) @ phases.T).real.argmax(axis=1)]
            model = (targets * turns).mean(axis=0)
        return turns

    def shortlist(
        self, picks: Indices, weights: Weights, count: int, rng: np.random.Generator
    ) -> Indices:
        """Rank slice j by Σ_c max(⟨D_j, D_c⟩, 0)² / ‖D_j‖², for the residuals D.

        Each residual is first shifted so that its slice lines up with the others, which makes the
        ranking insensitive to misalignment. Of a large set only a random part is evaluated, and a
        first ranking sums over a smaller sample.
        """
        for slot in np.flatnonzero((picks != self._loaded) & (picks >= 0)):
            self._shifted[:, slot] = self._phases * self._atoms[picks[slot]]
            self._loaded[slot] = picks[slot]
        evaluated = np.arange(len(self._targets))
        is_open = ~np.isin(evaluated, picks)
        is_open[self._excluded] = False
        if is_open.sum() > _MOST_EVALUATED + count:
            evaluated = np.flatnonzero(is_open)[
                rng.permutation(is_open.sum())[: _MOST_EVALUATED + count]
            ]
        residuals = self._targets[evaluated].view(np.float32)
        shifted = self._shifted.view(np.float32).reshape(-1, residuals.shape[1])
        sparse = weights.supports[evaluated], weights.values[evaluated], weights.counts[evaluated]
        _subtract_rebuilt(residuals, shifted, *sparse)
        residuals.view(np.complex64)[:] *= self._aligning_phases[evaluated]
        n = len(evaluated)
        energies = np.einsum("jk,jk->j", residuals, residuals)
        candidates = np.flatnonzero(is_open[evaluated])

        def gains(sample: Singles) -> Singles:
            overlaps = np.maximum(residuals[candidates] @ sample.T, 0)
            return np.einsum("jc,jc->j", overlaps, overlaps) / (energies[candidates] + 1e-30)

        if n > MOST_UNSAMPLED:
            sample = rng.choice(n, _SAMPLE_SIZE, replace=False)
            estimates = gains(residuals[sample])
            # A slice explains itself in full, whether it is in the sample or not.
            own = energies[candidates]
            estimates = (estimates - own * np.isin(candidates, sample)) * (n / _SAMPLE_SIZE) + own
            candidates = candidates[np.argsort(-estimates, kind="stable")[: _SHORTLIST + count]]
        return evaluated[candidates[np.argsort(-gains(residuals), kind="stable")[:count]]]
