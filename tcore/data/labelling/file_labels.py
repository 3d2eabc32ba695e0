"""Choose labels among a file's vectors and the cuts of names, by how alike their images are."""

import math
from collections.abc import Sequence

import numpy as np

from tcore.common.arrays import Indices
from tcore.common.wording import counted, listed
from tcore.data.images.originals import previews_of
from tcore.data.images.pixels import Array
from tcore.data.images.stack import Stack
from tcore.data.images.thumbnails import unit_thumbnails
from tcore.data.labelling.labels import (
    PARTS,
    as_labels,
    given_labels,
    likeliest_vectors,
    merge_spellings,
)
from tcore.data.labelling.name_cuts import Cut, Place, list_cuts
from tcore.data.options import Labels
from tcore.errors import HintError
from tcore.inputs.dataset import Labelling

_MAX_OFFERED = 3
_RUNS, _RUN_LENGTH = 20, 100  # a large set is scored on runs of files, which keep groups together
_FINER_BONUS = 0.15  # merging labels never costs agreement, so near ties go to the finer cut
_LEAST_KAPPA = 0.3  # for a number inside a name, which is usually just a counter
_PREVIEWED_LABELS, _PREVIEWS = 4, 3
_NO_LABELS = Labelling("no labels", False)


def label_images(
    stack: Stack,
    wanted: Labels,
    names: Sequence[str] = (),
    vectors: dict[str, Array] | None = None,
    variable: str = "",
) -> None:
    """Set the stack's labels, and the other ways to label it.

    ``vectors`` stand in the file beside the images' ``variable``, and are preferred to a cut of
    the ``names`` of the images' files.
    """
    if not (wanted is None or isinstance(wanted, str | int)):
        stack.labels = given_labels(wanted, len(stack.names))
        return
    vectors, count = vectors or {}, len(stack.names)
    columns = {key: _as_cut(key, one) for key, one in vectors.items() if len(one) == count}
    cuts = list_cuts(names) if names else []
    scores = _scores([*columns.values(), *cuts], names or stack.names, stack.images)

    likeliest: list[Cut] = []
    if wanted is not False and (not isinstance(wanted, str) or wanted in columns or not names):
        best_first = {cut.hint: vectors[cut.hint] for cut in scores if cut is columns.get(cut.hint)}
        keys = likeliest_vectors(best_first | vectors, count, wanted, variable, stack.notes)
        likeliest = [columns[key] for key in keys]
    elif wanted is not False:
        likeliest = [_named(wanted, [*columns.values(), *cuts])]
    if wanted is None and not likeliest:
        likeliest = [cut for cut, score in scores.items() if cut in cuts and score > -math.inf]

    taken = next(iter(likeliest), None)
    least = scores[taken] - _margin(count) if taken in scores else math.inf
    rivals = [cut for cut in likeliest[1:] if scores.get(cut, -math.inf) > least][:1]
    _offer(stack, taken, list(scores), rivals)
    stack.label_hints = {cut.hint: cut.description for cut in _usable([*columns.values(), *cuts])}
    if taken:
        stack.labels = merge_spellings(as_labels(taken.texts), stack.notes)
        kinds = counted(len(set(stack.labels.tolist())), "label")
        stack.notes.append(f"Took {kinds} from {taken.description}.")
        stack.notes += [
            f"A close second is {len(set(cut.texts)):,} labels from {cut.description}. For "
            f'those, give labels="{cut.hint}".'
            for cut in rivals
        ]
    elif wanted is None and len({name.rpartition("/")[0] for name in names}) > 1:
        stack.notes.append("The folders do not seem to be classes, so they are no labels.")


def _as_cut(key: str, vector: Array) -> Cut:
    texts = list(map(str, vector.tolist()))
    description = "the parts that hold the images" if key == PARTS else key
    return Cut(key, description, texts, Place.FOLDER, 1 < len(set(texts)) < len(texts))


def _usable(cuts: list[Cut]) -> list[Cut]:
    return sorted(
        (cut for cut in cuts if len(set(cut.texts)) > 1), key=lambda cut: not cut.is_plausible
    )


def _named(wanted: str | int, cuts: list[Cut]) -> Cut:
    usable = {cut.hint: cut for cut in _usable(cuts)}
    if wanted in usable:
        return usable[str(wanted)]
    raise HintError(
        f"The files' names give no labels as {wanted!r}. "
        + (f"Choose from {listed(list(usable), 8)}." if usable else "Leave labels out.")
    )


def _offer(stack: Stack, taken: Cut | None, ranked: list[Cut], rivals: list[Cut]) -> None:
    """The best few are on offer whichever is taken, so that a user can always go back."""
    others = [cut for cut in ranked[:_MAX_OFFERED] if not taken or cut.groups != taken.groups]
    cuts = dict.fromkeys([*filter(None, [taken]), *rivals, *others])
    if offered := [_labelling(cut, stack.images, cut in rivals) for cut in cuts]:
        stack.labellings = [*offered, _NO_LABELS] if taken else [_NO_LABELS, *offered]


def _margin(count: int) -> float:
    """A difference of scores that chance would hardly give."""
    return 0.05 + 1 / math.sqrt(min(count, _RUNS * _RUN_LENGTH))


def _scores(cuts: list[Cut], names: Sequence[str], images: list[Array] | Array) -> dict[Cut, float]:
    """Score the different plausible cuts, best first. One that needs a hint gets minus infinity.

    The images choose among the cuts but veto no customary one, as true classes need not look alike.
    """
    distinct: dict[tuple[int, ...], Cut] = {}
    for cut in sorted(cuts, key=lambda cut: cut.place):
        if cut.is_plausible:
            distinct.setdefault(cut.groups, cut)
    if all(cut.place == Place.FOLDER for cut in distinct.values()) and len(distinct) < 2:
        return dict.fromkeys(distinct.values(), 0.0)
    (sample, neighbours), margin = _nearest_neighbours(images, names), _margin(len(images))
    scored = []
    for groups, cut in distinct.items():
        labels = np.array(groups)
        kappa = _kappa(labels[sample], labels[neighbours])
        fineness = math.log(labels.max() + 1) / math.log(len(labels))
        is_counter = cut.place == Place.ELSEWHERE and any(text[-1].isdigit() for text in cut.texts)
        needs_hint = cut.is_measurement or (is_counter and kappa <= _LEAST_KAPPA + margin)
        scored.append((needs_hint, kappa - margin * cut.place + _FINER_BONUS * fineness, cut))
    scored.sort(key=lambda one: (one[0], -one[1]))
    return {cut: -math.inf if needs_hint else score for needs_hint, score, cut in scored}


def _nearest_neighbours(
    images: list[Array] | Array, names: Sequence[str]
) -> tuple[Indices, Indices]:
    """Return some of the images, and for each the one most like it that is from another file."""
    starts = np.linspace(0, max(0, len(images) - _RUN_LENGTH), _RUNS).astype(np.int64)
    sample = np.unique(starts[:, None] + np.arange(min(_RUN_LENGTH, len(images))))
    rows = unit_thumbnails(images[index] for index in sample)
    files = np.unique([names[index] for index in sample], return_inverse=True)[1]
    likeness = np.where(files[:, None] == files, -np.inf, rows @ rows.T)
    return sample, sample[likeness.argmax(axis=1)]


def _kappa(labels: Indices, neighbours: Indices) -> float:
    """Cohen's kappa: how often an image has its neighbour's label, beyond chance."""
    if len(labels) < 2:
        return 0.0
    sizes = np.bincount(labels)
    chance = (sizes * (sizes - 1)).sum() / (len(labels) * (len(labels) - 1))
    return float((np.mean(labels == neighbours) - chance) / (1 - chance)) if chance < 1 else 0.0


def _labelling(cut: Cut, images: list[Array] | Array, is_close: bool) -> Labelling:
    texts = merge_spellings(as_labels(cut.texts), []).astype(str)
    kinds, previews = list(dict.fromkeys(texts.tolist())), {}
    for kind in kinds[:_PREVIEWED_LABELS]:
        members = np.flatnonzero(texts == kind)
        spread = members[np.unique(np.linspace(0, len(members) - 1, _PREVIEWS).astype(int))]
        previews[kind] = previews_of([images[index] for index in spread])
    return Labelling(cut.description, cut.hint, len(kinds), previews, is_close)
