"""Turn a table's columns into variables: one for the pixels, and one for each side column."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tcore.common.wording import listed
from tcore.data.images.pixels import Array
from tcore.data.labelling.labels import LABEL_WORDS, is_one_hot
from tcore.data.options import Hints, Labels
from tcore.data.readers.contents import Contents, Variable
from tcore.data.readers.tables.ends import numbered_name, table_ends
from tcore.errors import HintError

_ROW_NUMBER_WORDS = re.compile(r"|id|index|row|unnamed: 0", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D+)([0-9]{1,9})")
_MAX_SIDE_COLUMNS = 40
_ZEROS, _ONES = ("0", "0.0"), ("1", "1.0")


@dataclass
class Columns:
    titles: list[str]  # of every column; empty strings if there is no header
    numbers: Array  # the columns that are not in ``texts``
    texts: dict[int, list[str]]
    is_packed: bool = False  # all the numbers of a row stood in one column
    first_rows: Sequence[Sequence[object]] = ()  # with every column, unless it is packed


def column_names(titles: list[str]) -> list[str]:
    """A column goes by its heading, if that is its own."""
    uses = Counter(["pixels", "", *titles])
    return [title if uses[title] == 1 else numbered_name(i) for i, title in enumerate(titles)]


def is_side_column(name: str, titles: list[str], index: int, hints: Hints) -> bool:
    """Whether a column's heading, or a hint, says that it holds something other than pixels."""
    if hints.label_index is not None:
        if not -len(titles) <= hints.label_index < len(titles):
            raise HintError(
                f"{name} has no column {hints.label_index}. Choose from 0 to {len(titles) - 1}."
            )
        if index == hints.label_index % len(titles):
            return True
    if hints.side_columns is not None:
        first, last = hints.side_columns
        return titles[index] == hints.labels or not first <= index < len(titles) - last
    if index == 0 and any(titles) and _ROW_NUMBER_WORDS.fullmatch(titles[0]):
        return True
    return titles[index] == hints.labels or LABEL_WORDS.fullmatch(titles[index]) is not None


def as_contents(table: Columns, hints: Hints, notes: list[str]) -> Contents:
    """The variable ``pixels``, and one variable for each other column."""
    numbers = table.numbers
    side_columns: dict[int, Array] = {
        index: np.array(cells) for index, cells in table.texts.items()
    }
    if len(numbers) > 2 and _ends_in_totals(numbers):
        notes.append("Skipped the last row, which is the sum of the others.")
        numbers = numbers[:-1]
        side_columns = {index: cells[:-1] for index, cells in side_columns.items()}

    names = column_names(table.titles)
    indices = []  # in the table, of each column of the numbers
    if not table.is_packed:
        indices = [index for index in range(len(names)) if index not in side_columns]
    pixel_places = _numbered_pixels([table.titles[index] for index in indices])
    if pixel_places and (hints.side_columns is None or len(pixel_places) == len(indices)):
        if pixel_places != sorted(pixel_places):
            notes.append("Put the pixel columns in the order of their headings' numbers.")
        for place in sorted(set(range(len(indices))) - set(pixel_places)):
            side_columns[indices[place]] = numbers[:, place]
        if pixel_places != list(range(len(indices))):
            numbers = numbers[:, pixel_places]
            indices = [indices[place] for place in pixel_places]

    is_image_a_row = bool(side_columns) or table.is_packed
    pixels = Variable([numbers], image_axis=0 if is_image_a_row else None, is_table=True)
    pixels.headings = [names[index] for index in indices]
    if not table.is_packed:
        pixels.ends = table_ends(table.first_rows, side_columns, names.__getitem__)
    if hints.label_index is not None:
        pixels.label_column = names[hints.label_index % len(names)]
    contents = Contents({"pixels": pixels}, notes)
    others = {names[index]: side_columns[index] for index in sorted(side_columns)}
    for name, column in with_one_hot_label(others, pixels.label_column or hints.labels).items():
        contents.add(name, column)
    if side_columns:
        notes.append(f"Columns that are not pixels: {listed(list(others))}.")
    return contents


def _ends_in_totals(numbers: Array) -> bool:
    with np.errstate(over="ignore", invalid="ignore"):
        agrees = np.isclose(numbers[:-1].sum(axis=0), numbers[-1], rtol=1e-3)
    is_nonzero = numbers[-1] != 0
    return bool(is_nonzero.any() and agrees[is_nonzero].mean() > 0.95)


def _numbered_pixels(titles: list[str]) -> list[int]:
    """If nearly all headings are like p0, p1, p10, p2, list their positions by number."""
    matches = {place: _NUMBERED.fullmatch(title.lower()) for place, title in enumerate(titles)}
    parts = {place: (match[1], int(match[2])) for place, match in matches.items() if match}
    if not parts:
        return []
    usual = Counter(prefix for prefix, _ in parts.values()).most_common(1)[0][0]
    numbers = {place: number for place, (prefix, number) in parts.items() if prefix == usual}
    others = len(titles) - len(numbers)
    has_repeats = len(set(numbers.values())) < len(numbers)
    if has_repeats or others > min(_MAX_SIDE_COLUMNS, len(numbers) / 4):
        return []
    return sorted(numbers, key=numbers.__getitem__)


def with_one_hot_label(columns: dict[str, Array], chosen: Labels) -> dict[str, Array]:
    """Merge columns of zeros and ones into one label, if they are one-hot and none is chosen."""
    binary = [name for name, column in columns.items() if _holds(column, _ZEROS + _ONES).all()]
    if len(binary) < 2 or chosen in binary:
        return columns
    rows = np.column_stack([_holds(columns[name], _ONES) for name in binary])
    if not is_one_hot(rows):
        return columns
    rest = {name: column for name, column in columns.items() if name not in binary}
    return rest | {"one-hot label": np.take(binary, rows.argmax(axis=1))}


def _holds(column: Array, texts: tuple[str, ...]) -> Array:
    return np.isin(column.astype(str), texts)
