"""Choose which images of a stack to keep, by label and at random."""

import numpy as np

from tcore.arrays import Indices
from tcore.data.images.pixels import Array
from tcore.data.images.stack import Stack
from tcore.data.options import Preparation
from tcore.errors import InputError
from tcore.wording import counted, listed


def subsample(stack: Stack, steps: Preparation, notes: list[str]) -> Indices:
    rng = np.random.default_rng(steps.seed)
    kept = np.arange(len(stack.images))
    if stack.is_subsampled:
        return kept
    if steps.only is not None:
        wanted = list(map(str, steps.only))
        kept = _labelled(_labels_for("only", stack), wanted)
        notes.append(
            f"Kept {counted(len(kept), 'image')} of {len(stack.images):,}, "
            f"labelled {listed(wanted)}."
        )
    if steps.per_label is not None:
        total = len(kept)
        kept = kept[_some_of_each(_labels_for("per_label", stack)[kept], steps.per_label, rng)]
        if len(kept) < total:
            notes.append(
                f"Kept at most {steps.per_label} of each label, {len(kept):,} of {total:,} "
                f"images, at random (seed {steps.seed})."
            )
    if steps.limit is not None and steps.limit < len(kept):
        notes.append(
            f"Kept {steps.limit:,} of {len(kept):,} images, at random (seed {steps.seed})."
        )
        kept = np.sort(rng.choice(kept, steps.limit, replace=False))
    return kept


def _labels_for(keyword: str, stack: Stack) -> Array:
    if stack.labels is None:
        raise InputError(
            f"This data has no labels for {keyword} to go by. Set a limit on all images instead."
        )
    return np.asarray(stack.labels)


def _labelled(labels: Array, wanted: list[str]) -> Indices:
    texts = labels.astype(str)
    known = dict.fromkeys(texts.tolist())
    if unknown := [label[:40] for label in wanted if label not in known]:
        raise InputError(
            f"No image has the label {listed(unknown)}. Choose from {listed(list(known))}."
        )
    return np.flatnonzero(np.isin(texts, wanted))


def _some_of_each(labels: Array, most: int, rng: np.random.Generator) -> Indices:
    shuffled = rng.permutation(len(labels))
    grouped = shuffled[np.argsort(labels[shuffled], kind="stable")]
    place_in_group = np.arange(len(labels)) - np.searchsorted(labels[grouped], labels[grouped])
    return np.sort(grouped[place_in_group < most])
