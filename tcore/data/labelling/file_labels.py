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
    vectors = vectors or {}
    count = len(stack.names)
    columns = {key: _as_cut(key, vector) for key, vector in vectors.items() if len(vector) == count}
    name_cuts = list_cuts(names) if names else []
    all_cuts = [*columns.values(), *name_cuts]
    scores = _scores(all_cuts, names or stack.names, stack.images)

    likeliest: list[Cut]
    if wanted is False:
        likeliest = []
    elif isinstance(wanted, str) and wanted not in columns and names:
        likeliest = [_named(wanted, all_cuts)]
    else:
        best_first = {cut.hint: vectors[cut.hint] for cut in scores if cut is columns.get(cut.hint)}
        keys = likeliest_vectors(best_first | vectors, count, wanted, variable, stack.notes)
        likeliest = [columns[key] for key in keys]
    if wanted is None and not likeliest:
        likeliest = [cut for cut, score in scores.items() if cut in name_cuts and score > -math.inf]

    taken = likeliest[0] if likeliest else None
    rival = _close_second(likeliest, scores, count)
    _offer(stack, taken, rival, list(scores))
    stack.label_hints = {cut.hint: cut.description for cut in _usable(all_cuts)}
    if taken:
        _take(stack, taken, rival)
    elif wanted is None and len({name.rpartition("/")[0] for name in names}) > 1:
        stack.notes.append("The folders do not seem to be classes, so they are no labels.")


def _close_second(likeliest: list[Cut], scores: dict[Cut, float], count: int) -> Cut | None:
    """The first of the later cuts that scores about as well as the likeliest."""
    if not likeliest or likeliest[0] not in scores:
        return None
    least = scores[likeliest[0]] - _margin(count)
    return next((cut for cut in likeliest[1:] if scores.get(cut, -math.inf) > least), None)


def _take(stack: Stack, taken: Cut, rival: Cut | None) -> None:
    """Give the stack these labels, and note where they came from."""
    stack.labels = merge_spellings(as_labels(taken.texts), stack.notes)
    kinds = counted(len(set(stack.labels.tolist())), "label")
    stack.notes.append(f"Took {kinds} from {taken.description}.")
    if rival:
        stack.notes.append(
            f"A close second is {len(set(rival.texts)):,} labels from {rival.description}. For "
            f'those, give labels="{rival.hint}".'
        )


def _as_cut(key: str, vector: Array) -> Cut:
    texts = list(map(str, vector.tolist()))
    description = "the parts that hold the images" if key == PARTS else key
    return Cut(key, description, texts, Place.FOLDER, 1 < len(set(texts)) < len(texts))


def _usable(cuts: list[Cut]) -> list[Cut]:
    """The cuts that give more than one label, with the plausible ones first."""
    varied = [cut for cut in cuts if len(set(cut.texts)) > 1]
    return sorted(varied, key=lambda cut: not cut.is_plausible)


def _named(hint: str, cuts: list[Cut]) -> Cut:
    usable = {cut.hint: cut for cut in _usable(cuts)}
    if hint in usable:
        return usable[hint]
    remedy = f"Choose from {listed(list(usable), 8)}." if usable else "Leave labels out."
    raise HintError(f"The files' names give no labels as {hint!r}. {remedy}")


def _offer(stack: Stack, taken: Cut | None, rival: Cut | None, ranked: list[Cut]) -> None:
    """Set the stack's labellings. The best few are always among them, so a user can go back."""
    others = [cut for cut in ranked[:_MAX_OFFERED] if not taken or cut.groups != taken.groups]
    cuts = dict.fromkeys(cut for cut in (taken, rival, *others) if cut is not None)
    offered = [_labelling(cut, stack.images, is_close=cut is rival) for cut in cuts]
    if taken:
        stack.labellings = [*offered, _NO_LABELS]
    elif offered:
        stack.labellings = [_NO_LABELS, *offered]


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
    sample, neighbours = _nearest_neighbours(images, names)
    margin = _margin(len(images))
    scores: dict[Cut, float] = {}
    needs_hint: dict[Cut, bool] = {}
    for groups, cut in distinct.items():
        labels = np.array(groups)
        kappa = _kappa(labels[sample], labels[neighbours])
        fineness = math.log(labels.max() + 1) / math.log(len(labels))
        scores[cut] = kappa - margin * cut.place + _FINER_BONUS * fineness
        is_counter = cut.place == Place.ELSEWHERE and any(text[-1].isdigit() for text in cut.texts)
        needs_hint[cut] = cut.is_measurement or (is_counter and kappa <= _LEAST_KAPPA + margin)
    best_first = sorted(scores, key=lambda cut: (needs_hint[cut], -scores[cut]))
    return {cut: -math.inf if needs_hint[cut] else scores[cut] for cut in best_first}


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
    kinds = list(dict.fromkeys(texts.tolist()))
    previews = {}
    for kind in kinds[:_PREVIEWED_LABELS]:
        members = np.flatnonzero(texts == kind)
        spread = members[np.unique(np.linspace(0, len(members) - 1, _PREVIEWS).astype(int))]
        previews[kind] = previews_of([images[index] for index in spread])
    return Labelling(cut.description, cut.hint, len(kinds), previews, is_close)
