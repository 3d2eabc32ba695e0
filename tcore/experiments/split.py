"""A seeded division of a data set into images to fit, and images held out."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tcore.align.dataset import Alignment, alignment_among
from tcore.common.arrays import Floats, Indices
from tcore.errors import InputError
from tcore.inputs.dataset import Dataset
from tcore.runtime.progress import Progress, part


@dataclass(frozen=True, eq=False)
class Split:
    """Holds out ``share`` of each label's images; or, ``by_label``, of the labels themselves.

    It depends on the labels and the seed alone, never on the pixels. Data that was aligned among
    its own images is aligned again, to a reference that is made of the seen ones alone.
    """

    data: Dataset
    share: float
    by_label: bool = False
    seed: int = 0
    _alignments: list[Alignment] = field(default_factory=list, init=False, repr=False)

    @cached_property
    def unseen(self) -> Indices:
        n, labels = self.data.tensor.shape[1], self.data.labels
        rng = np.random.default_rng(self.seed).spawn(2)[1]  # not the methods' stream, nor jitter's
        groups = np.zeros(n, int) if labels is None else np.unique(labels, return_inverse=True)[1]
        if self.by_label or groups.max() == n - 1:  # with one image a label, the two are the same
            held = np.flatnonzero(np.isin(groups, self._some(np.unique(groups), rng)))
        else:
            by_group = (np.flatnonzero(groups == group) for group in np.unique(groups))
            held = np.sort(np.concatenate([self._some(members, rng) for members in by_group]))
        if not len(held):
            lacking = "labels" if self.by_label else "images"
            raise InputError(
                f"Nothing can be held out: that takes at least two {lacking}. Choose other data."
            )
        return held

    def _some(self, among: Indices, rng: np.random.Generator) -> Indices:
        """Draw the split's share of these: at least one, but never all."""
        count = max(round(self.share * len(among)), 1)
        return rng.permutation(among)[: min(count, len(among) - 1)]

    @cached_property
    def seen(self) -> Indices:
        return np.delete(np.arange(self.data.tensor.shape[1]), self.unseen)

    @property
    def key(self) -> tuple[str, bytes, bool]:
        return self.data.digest, self.unseen.tobytes(), self.data.has_own_reference

    def seen_data(self) -> Dataset:
        """A copy without the held-out images. Fit to this, so that they cannot reach the result."""
        data, labels = self.data, self.data.labels
        kept = None if labels is None else labels[self.seen]
        tensor = self._tensor(self.seen)
        data = replace(data, tensor=tensor, labels=kept, names=[], planted=None, originals=None)
        if self.data.has_own_reference:
            data = replace(data, reference=self._alignment().reference)
        return data.with_windows(())

    def held_out(self) -> Floats:
        return self._tensor(self.unseen)

    def whole_data(self, progress: Progress | None = None) -> Dataset:
        """Both halves in their places, as `seen_data` and `held_out` give them."""
        if not self.data.has_own_reference:
            return self.data
        return self._alignment(part(progress, 0, 0.6)).dataset(part(progress, 0.6, 1))

    def _tensor(self, images: Indices) -> Floats:
        if self.data.has_own_reference:
            return self._alignment().tensor(images)
        return self.data.tensor[:, images]

    def _alignment(self, progress: Progress | None = None) -> Alignment:
        """Only the moves are kept, so that many splits take little memory."""
        if not self._alignments:
            self._alignments.append(alignment_among(self.data, self.seen, progress))
        return self._alignments[0]
