"""Choose which images of a stack to keep, by label, at random, and one by one."""

from collections.abc import Iterable, Sequence

import numpy as np

from tcore.common.arrays import Indices
from tcore.common.wording import counted, listed, named
from tcore.data.images.pixels import Array
from tcore.data.images.stack import Stack
from tcore.data.options import Preparation
from tcore.errors import InputError
from tcore.inputs.dataset import Dataset

DROPPED = "Dropped"  # how the note on `drop` starts


def subsample(stack: Stack, steps: Preparation, notes: list[str]) -> Indices:
    """The images that are drawn. They include those to drop, so that dropping changes no other."""
    rng = np.random.default_rng(steps.seed)
    kept = np.arange(len(stack.images))
    if stack.is_subsampled:
        return kept
    _check_known(steps.drop or (), stack.names)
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


def read_indices(data: Dataset) -> list[int]:
    """Each image's index among all that were read, by which ``drop`` knows it in `load`."""
    return list(range(len(data.names))) if data.indices is None else data.indices.tolist()


def are_dropped(drop: Sequence[int | str], indices: Iterable[int], names: list[str]) -> Array:
    """For each image, whether ``drop`` holds its index or its name."""
    wanted = set(drop)
    return np.array([not wanted.isdisjoint(pair) for pair in zip(indices, names, strict=True)])


def _check_known(drop: Sequence[int | str], names: list[str]) -> None:
    known = {*range(len(names)), *names} if drop else set()
    for image in drop:
        if image not in known:
            alike = [name for name in names if isinstance(image, str) and image in name]
            raise InputError(
                f"There is no image {image!r:.80} to drop. Give an index from 0 to "
                f"{len(names) - 1}, or a whole name, such as {(alike or names)[0]!r}."
            )


def split_dropped(
    stack: Stack, drawn: Indices, drop: Sequence[int | str], notes: list[str]
) -> tuple[Array, list[tuple[int, str]]]:
    """For each drawn image, whether it stays; and the index and the name of each that goes."""
    indices = (stack.indices_of(drawn) if stack.is_subsampled else drawn).tolist()
    names = [stack.names[index] for index in drawn]
    is_dropped = are_dropped(drop, indices, names)
    if is_dropped.all():
        raise InputError("That would drop every image. Keep at least one.")
    dropped = [(indices[place], names[place]) for place in np.flatnonzero(is_dropped)]
    if dropped:
        dropped_names = [name for _, name in dropped]
        notes.append(f"{DROPPED} {counted(len(dropped), 'image')}: {listed(dropped_names)}.")
    undrawn = sorted({image for image in drop if isinstance(image, int)} - set(indices))
    if undrawn:
        notes.append(
            f"Nothing was dropped for {named(undrawn, 'image', 40)}, which the draw had left out: "
            "an index counts all the images that were read."
        )
    return ~is_dropped, dropped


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
