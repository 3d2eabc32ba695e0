"""Which of a table's columns are pixels, and in what order."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from tcore.data.layout import looks_like_images
from tcore.data.options import Hints
from tcore.data.pixels import Array
from tcore.data.readers.variable import Contents, Variable
from tcore.data.smoothness import best_fold, image_likeness
from tcore.data.wording import listed

_SAMPLE_ROWS = 200


@dataclass
class Columns:
    titles: list[str]  # of every column; empty strings if there is no header
    numbers: Array  # the columns that are not in ``texts``
    texts: dict[int, list[str]]


def as_contents(table: Columns, hints: Hints, notes: list[str]) -> Contents:
    """The variable ``pixels``, and one variable for each other column."""
    numbers = table.numbers
    aside: dict[int, Array] = {index: np.array(cells) for index, cells in table.texts.items()}
    if len(numbers) > 2 and _ends_in_totals(numbers):
        notes.append("Skipped the last row, which is the sum of the others.")
        numbers, aside = numbers[:-1], {index: cells[:-1] for index, cells in aside.items()}

    indices = [index for index in range(len(table.titles)) if index not in aside]
    numbering = _numbering([table.titles[index] for index in indices])
    if numbering is not None:
        notes.append("Put the pixel columns in the order of their headings' numbers.")
        numbers = numbers[:, numbering]
    elif hints.image_axis in (None, 0, -2):
        unmarked = _unmarked_columns(numbers, hints)
        aside |= {indices[position]: numbers[:, position] for position in unmarked}
        first = sum(position >= 0 for position in unmarked)
        numbers = numbers[:, first : len(indices) - len(unmarked) + first]

    pixels = Variable([numbers], image_axis=0 if aside else None, is_table=True)
    contents = Contents({"pixels": pixels}, notes)
    uses = Counter(["pixels", "", *(table.titles[index] for index in aside)])
    names = {i: table.titles[i] if uses[table.titles[i]] == 1 else f"column {i}" for i in aside}
    if isinstance(hints.labels, int) and hints.labels is not False:
        names[hints.labels % len(table.titles)] = f"column {hints.labels}"
    for index in sorted(aside):
        contents.add(names[index], aside[index])
    if aside:
        notes.append(f"Columns that are not pixels: {listed(list(contents.variables)[1:])}.")
    return contents


def _ends_in_totals(numbers: Array) -> bool:
    with np.errstate(over="ignore", invalid="ignore"):
        agrees = np.isclose(numbers[:-1].sum(axis=0), numbers[-1], rtol=1e-3)
    is_lit = numbers[-1] != 0
    return bool(is_lit.any() and agrees[is_lit].mean() > 0.95)


def _numbering(titles: list[str]) -> list[int] | None:
    """The right order of headings such as p0, p1, p10, p2, or ``None`` if none is needed."""
    matches = [re.fullmatch(r"(\D+)([0-9]{1,9})", title) for title in titles]
    parts = [(match[1], int(match[2])) for match in matches if match]
    if len(set(parts)) < len(titles) or len({prefix for prefix, _ in parts}) > 1:
        return None
    order = sorted(range(len(parts)), key=parts.__getitem__)
    return None if order == sorted(order) else order


def _unmarked_columns(numbers: Array, hints: Hints) -> list[int]:
    """Columns at either end without which the rest fold into better images."""
    if numbers.shape[1] < 5:
        return []
    values = numbers[:_SAMPLE_ROWS]
    is_whole = (values == np.round(values)).all(axis=0)
    # A label does not continue its neighbouring pixel.
    jumps = {0: values[:, 0] / 2 - values[:, 1] / 2, -1: values[:, -1] / 2 - values[:, -2] / 2}
    ends = [
        end
        for end in sorted(jumps, key=lambda e: -np.abs(jumps[e] / len(values)).sum())
        if is_whole[end]
    ]
    choices = [[], *([end] for end in ends[:1])]
    if len(values) > 2 and (values[1:, 0] == values[:-1, 0] + 1).all():  # row numbers
        choices += [[0, 1], [0, -1]]
    if hints.image_shape is not None:
        extra = values.shape[1] - hints.image_shape[0] * hints.image_shape[1]
        if numbers.shape == hints.image_shape or len(numbers) == values.shape[1] - extra:
            return []
        return next((choice for choice in choices if len(choice) == extra), [])
    readings = [np.delete(values, choice, axis=1) for choice in choices]
    scores = [image_likeness(rows) for rows in readings]
    best = int(np.argmax(scores))
    if hints.image_axis is None:
        is_one_image = best_fold(readings[best]) is None and looks_like_images(values)
        # Rows are the custom, so columns have to be clearly the better reading.
        if is_one_image or image_likeness(numbers.T) > 1.5 * scores[best]:
            return []
    return choices[best]
