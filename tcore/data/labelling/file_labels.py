"""Choose labels among the cuts of the files' names, by how alike each label's images are."""

import math
from collections.abc import Sequence

import numpy as np

from tcore.arrays import Indices
from tcore.data.images.originals import previews_of
from tcore.data.images.pixels import Array
from tcore.data.images.stack import Stack
from tcore.data.images.thumbnails import unit_thumbnails
from tcore.data.labelling.labels import as_labels, merge_spellings
from tcore.data.labelling.name_cuts import Cut, Place, list_cuts
from tcore.dataset import Labelling
from tcore.errors import HintError
from tcore.wording import listed

_MAX_OFFERED = 3
_RUNS, _RUN_LENGTH = 20, 100  # a large set is scored on runs of files, which keep groups together
_FINER_BONUS = 0.15  # merging labels never costs agreement, so near ties go to the finer cut
_LEAST_KAPPA = 0.3  # for a number inside a name, which is usually just a counter
_PREVIEWED_LABELS, _PREVIEWS = 4, 3
_NO_LABELS = Labelling("no labels", False)


def label_by_names(stack: Stack, names: Sequence[str], wanted: str | int | None) -> None:
    """Set the stack's labels and labellings, given the name of each image's file."""
    cuts = list_cuts(names)
    ranked = _ranked([cut for cut in cuts if cut.is_plausible], names, stack.images)
    if wanted is None:
        taken = next((cut for cut, is_credible in ranked if is_credible), None)
    else:
        taken = None if wanted is False else _named(wanted, cuts)
    others = [cut for cut, _ in ranked if not (taken and _grouping(cut) == _grouping(taken))]
    offered = [
        _labelling(cut, stack.images) for cut in [*filter(None, [taken]), *others][:_MAX_OFFERED]
    ]
    if offered:
        stack.labellings = [*offered, _NO_LABELS] if taken else [_NO_LABELS, *offered]
    if taken:
        stack.labels = merge_spellings(as_labels(taken.texts), stack.notes)
        count = len(set(stack.labels.tolist()))
        stack.notes.append(f"Took {count:,} labels from {taken.description}.")
    elif wanted is None and len({name.rpartition("/")[0] for name in names}) > 1:
        stack.notes.append("The folders do not seem to be classes, so they are no labels.")


def labels_from_names(names: Sequence[str], notes: list[str]) -> Array | None:
    """One label for each name, by custom alone. Released programs call this without images."""
    stack = Stack([], 1.0, list(names), notes=notes)
    label_by_names(stack, names, None)
    return stack.labels


def _named(wanted: str | int, cuts: list[Cut]) -> Cut:
    usable = {cut.hint: cut for cut in cuts if len(set(cut.texts)) > 1}
    if wanted in usable:
        return usable[str(wanted)]
    hints = sorted(usable, key=lambda hint: not usable[hint].is_plausible)
    raise HintError(
        f"The files' names give no labels as {wanted!r}. "
        + (f"Choose from {listed(hints, 8)}." if hints else "Leave labels out.")
    )


def _grouping(cut: Cut) -> tuple[int, ...]:
    """Number the labels in order of appearance, so that cuts with the same groups are equal."""
    numbers: dict[str, int] = {}
    return tuple(numbers.setdefault(text, len(numbers)) for text in cut.texts)


def _ranked(
    cuts: list[Cut], names: Sequence[str], images: list[Array] | Array
) -> list[tuple[Cut, bool]]:
    """Sort the different cuts, best first, and say of each whether it may be taken unasked.

    The images choose among the cuts but veto no customary one, as true classes need not look alike.
    """
    distinct: dict[tuple[int, ...], Cut] = {}
    for cut in sorted(cuts, key=lambda cut: cut.place):
        distinct.setdefault(_grouping(cut), cut)
    if not distinct:
        return []
    sample, neighbours = _nearest_neighbours(images, names)
    # A less usual cut has to win by more than chance would give it.
    margin = 0.05 + 1 / math.sqrt(max(len(sample), 1))
    scored = []
    for grouping, cut in distinct.items():
        labels = np.array(grouping)
        kappa = _kappa(labels[sample], labels[neighbours])
        fineness = math.log(labels.max() + 1) / math.log(len(labels))
        is_counter = cut.place == Place.ELSEWHERE and any(text[-1].isdigit() for text in cut.texts)
        score = kappa - margin * cut.place + _FINER_BONUS * fineness
        scored.append((score, cut, not is_counter or kappa > _LEAST_KAPPA + margin))
    scored.sort(key=lambda one: (not one[2], -one[0]))
    return [(cut, is_credible) for _, cut, is_credible in scored]


def _nearest_neighbours(
    images: list[Array] | Array, names: Sequence[str]
) -> tuple[Indices, Indices]:
    """Return some of the images, and for each the one most like it that is from another file."""
    starts = np.linspace(0, max(0, len(images) - _RUN_LENGTH), _RUNS).astype(np.int64)
    sample = np.unique(starts[:, None] + np.arange(min(_RUN_LENGTH, len(images))))
    if not len(sample):
        return sample, sample
    rows = unit_thumbnails(images[index] for index in sample)
    files = np.array([names[index] for index in sample])
    likeness = np.where(files[:, None] == files, -np.inf, rows @ rows.T)
    return sample, sample[likeness.argmax(axis=1)]


def _kappa(labels: Indices, neighbours: Indices) -> float:
    """Cohen's kappa: how often an image has its neighbour's label, beyond chance."""
    if len(labels) < 2:
        return 0.0
    sizes = np.bincount(labels)
    chance = (sizes * (sizes - 1)).sum() / (len(labels) * (len(labels) - 1))
    return float((np.mean(labels == neighbours) - chance) / (1 - chance)) if chance < 1 else 0.0


def _labelling(cut: Cut, images: list[Array] | Array) -> Labelling:
    texts = merge_spellings(as_labels(cut.texts), []).astype(str)
    kinds, previews = list(dict.fromkeys(texts.tolist())), {}
    for kind in kinds[: _PREVIEWED_LABELS if len(images) else 0]:
        members = np.flatnonzero(texts == kind)
        spread = members[np.unique(np.linspace(0, len(members) - 1, _PREVIEWS).astype(int))]
        previews[kind] = previews_of([images[index] for index in spread])
    return Labelling(cut.description, cut.hint, len(kinds), previews)
