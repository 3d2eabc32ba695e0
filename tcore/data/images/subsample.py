"""Choose which images of a stack to keep, by label, at random, and one by one."""

from collections.abc import Iterable, Sequence

import numpy as np

from tcore.arrays import Indices
from tcore.data.images.pixels import Array
from tcore.data.images.stack import Stack
from tcore.data.options import Preparation
from tcore.errors import InputError
from tcore.wording import counted, listed

DROPPED = "Dropped"  # how the note on `drop` starts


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
    # Dropping comes last, so that it does not change which others are drawn.
    return kept if steps.drop is None else _without(kept, steps.drop, stack.names, notes)


def are_dropped(drop: Sequence[int | str], indices: Iterable[int], names: list[str]) -> Array:
    """For each image, whether ``drop`` holds its index or its name."""
    wanted = set(drop)
    return np.array([not wanted.isdisjoint(pair) for pair in zip(indices, names, strict=True)])


def _without(
    kept: Indices, drop: Sequence[int | str], names: list[str], notes: list[str]
) -> Indices:
    known = {*range(len(names)), *names}
    if unknown := [one for one in drop if one not in known]:
        alike = [name for name in names if str(unknown[0]) in name and isinstance(unknown[0], str)]
        raise InputError(
            f"There is no image {unknown[0]!r:.80} to drop. Give an index from 0 to "
            f"{len(names) - 1}, or a whole name, such as {(alike or names)[0]!r}."
        )
    is_dropped = are_dropped(drop, range(len(names)), names)[kept]
    if is_dropped.all():
        raise InputError("That would drop every image. Keep at least one.")
    if dropped := [names[index] for index in kept[is_dropped]]:
        notes.append(f"{DROPPED} {counted(len(dropped), 'image')}: {listed(dropped)}.")
    remaining: Indices = kept[~is_dropped]
    return remaining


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
