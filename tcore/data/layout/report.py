"""Describe the chosen layout in notes, and offer the alternatives with previews."""

import numpy as np

from tcore.common.wording import all_of, by, counted
from tcore.data.images.originals import previews_of
from tcore.data.images.pixels import Array
from tcore.data.layout.candidates import MAX_ASPECT
from tcore.data.layout.ranking import ScoredLayout
from tcore.data.options import Hints
from tcore.inputs.dataset import Reading

_MAX_OFFERED, _NAMED_IN_NOTES = 4, 2
_MAX_SCORE_GAP = 1.5  # a layout further below the best is not offered
_PREVIEWS = 6
_ORDER_WORDS = {"C": "row by row", "F": "column by column"}


def describe(scored: ScoredLayout) -> str:
    layout = scored.layout
    words = [f"{counted(scored.count, 'image')} of {by(scored.shape)}"]
    if layout.channels != "grey":
        words.append("in colour")
    if layout.reshaped_from is not None:
        words.append(f"reshaped back to {by(layout.reshaped_from)}")
    if layout.stacked_lines is not None:
        words.append("one below another")
    if layout.stored_shape is not None:
        words.append(f"flattened {_ORDER_WORDS[layout.order]}")
    elif layout.order == "F":
        words.append("height and width swapped")
    return ", ".join(words)


def layout_notes(name: str, ranked: list[ScoredLayout], hints: Hints) -> list[str]:
    """Say what was guessed. ``hints`` are what the caller or the format had already fixed."""
    best = ranked[0]
    notes = []
    layout, array = best.layout, best.parts[0]
    subject = f"{name} ({by(array.shape)})" if len(best.parts) == 1 else f"each part of {name}"
    if layout.stored_shape is not None:
        if not best.is_image_like and hints.image_shape is None:
            notes.append("No shape makes the images smooth, so this one was assumed. Check them.")
        if None in (hints.image_axis, hints.image_shape, hints.order):
            notes.append(
                f"Guessed the layout of {subject}: {describe(best)} (order {layout.order})."
            )
    elif layout.reshaped_from is not None:
        notes.append(
            f"Guessed that a reshape scrambled {subject}, where a transpose was meant: "
            f"{describe(best)}."
        )
    elif layout.stacked_lines is not None:
        notes.append(f"Read {subject} as {describe(best)}.")
    elif not layout.image_axes:
        if len(best.parts) == 1 and hints.image_shape is None:
            notes.append(f"Guessed that {name} is one image of {by(best.shape)}.")
            if array.ndim == 2 and len(array) > MAX_ASPECT * array.shape[1]:
                notes.append("If it holds several, one below another, give their image_shape.")
    elif best.views[0].shape[0] > 1:
        axes = all_of(list(map(str, sorted(layout.image_axes))))
        notes.append(f"Guessed that axes {axes} of {subject} count the images: {describe(best)}.")
    elif hints.image_axis is None and hints.image_shape is None:
        axis = best.hints["image_axis"]
        notes.append(f"Guessed that axis {axis} of {subject} counts the images: {describe(best)}.")
    if layout.colour_axis is not None:
        notes.append(f"Took axis {layout.colour_axis} for colour, and converted it to grey.")
    elif layout.channels != "grey":
        notes.append(f"Took the colour channels as {layout.channels}, and converted them to grey.")
    return notes + _notes_on_alternatives(ranked)


def _notes_on_alternatives(ranked: list[ScoredLayout]) -> list[str]:
    best = ranked[0]
    notes = []
    alternatives: list[ScoredLayout] = []
    for other in ranked[1:]:
        is_close = other.is_close_to(best)
        if other.is_transpose_of(best):
            # Smoothness cannot tell rows from columns, and both orders of flattening are common.
            if is_close or best.layout.stored_shape is not None:
                order = other.layout.order
                notes.append(f'If they lie on their side, give order="{order}": {by(other.shape)}.')
        elif is_close and not any(map(other.is_transpose_of, alternatives)):
            alternatives.append(other)
    return notes + [
        f"A close second is {describe(other)}. For that, give {_as_keywords(other, best)}."
        for other in alternatives[:_NAMED_IN_NOTES]
    ]


def _as_keywords(other: ScoredLayout, best: ScoredLayout) -> str:
    hints = other.hints
    if hints["channels"] == best.hints["channels"] == "grey":
        del hints["channels"]
    return ", ".join(f"{name}={value!r}".replace("'", '"') for name, value in hints.items())


def offered_readings(ranked: dict[str, list[ScoredLayout]]) -> list[Reading]:
    """List the best few layouts of the first variable, then the best of each other variable."""
    first_name, *other_names = ranked
    best, *rest = ranked[first_name]
    transposed = [other for other in rest if other.is_transpose_of(best)]
    close = [other for other in rest if other.is_close_to(best)]
    clear = [
        other for other in rest if other.is_image_like and best.score - other.score < _MAX_SCORE_GAP
    ]
    offered = list(dict.fromkeys([best, *transposed, *close, *clear]))[:_MAX_OFFERED]
    readings = []
    for scored in sorted(offered, key=lambda scored: -scored.score):
        hints = {"variable": first_name} | scored.hints
        is_close = scored in close
        readings.append(Reading(describe(scored), hints, _previews(scored), is_close=is_close))
    for name in other_names:
        scored = ranked[name][0]
        hints = {"variable": name} | scored.hints
        readings.append(Reading(f"{name}: {describe(scored)}", hints, _previews(scored)))
    return readings


def plain_reading(name: str, array: Array) -> Reading:
    """The reading of a 3-D array that takes it as the tensor."""
    m, n, p = array.shape
    indices = np.unique(np.linspace(0, n - 1, _PREVIEWS).astype(int))
    return Reading(
        f"{counted(n, 'image')} of {by((m, p))}: the array as it stands, unscaled",
        {"variable": name, "plain": True},
        previews_of([array[:, index] for index in indices]),
    )


def _previews(scored: ScoredLayout) -> list[Array]:
    views = scored.views
    starts = np.cumsum([0, *(view.shape[0] * view.shape[1] for view in views)])
    images = []
    for index in np.unique(np.linspace(0, starts[-1] - 1, _PREVIEWS).astype(int)):
        part = int(np.searchsorted(starts, index, side="right")) - 1
        group, image = divmod(int(index - starts[part]), views[part].shape[1])
        images.append(views[part][group, image])
    return previews_of(images)
