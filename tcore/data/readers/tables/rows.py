"""Turn rows of text cells into arrays: find the header, and tell pixels from side columns."""

import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TypeAlias

import numpy as np

from tcore.common.wording import counted
from tcore.data import limits
from tcore.data.images.pixels import Array
from tcore.data.options import Hints
from tcore.data.readers.contents import Contents
from tcore.data.readers.tables.columns import Columns, as_contents, column_names, is_side_column
from tcore.data.readers.tables.ends import TableEnds, table_ends
from tcore.data.readers.tables.numbers import as_numbers, decimal_mark, is_data, is_number
from tcore.errors import HintError, InputError

Row: TypeAlias = tuple[int, list[str]]  # its line number, and its cells
Rows: TypeAlias = Callable[[], Iterator[Row]]
# Takes the first line, the titles and the side columns. It gives up on anything but plain numbers.
QuickParser: TypeAlias = Callable[[int, list[str], list[int]], Columns | None]

SAMPLE_ROWS = 60
MIN_PIXELS = 16  # fewer numbers in a cell or a row are not taken for an image
_EDGE_COLUMNS = 8
_BRACKETS = str.maketrans("[](){}", "      ")


class TableError(InputError):
    """A table is no table of pixels. Beside a much wider one, it is taken for a summary."""

    width = 0  # its columns, if it has rows of numbers
    ends: TableEnds | None = None  # if its columns were told apart, which a hint may overrule


class TableHintError(TableError, HintError):
    """Another encoding, decimal mark or choice of side columns may mend it."""


def trimmed(row: Iterable[str]) -> list[str]:
    """Strip the spaces round each cell, and drop the empty cells at the end."""
    cells = [cell.strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_packed(cell: str) -> bool:
    """Whether one cell holds a whole image."""
    if len(cell) < 2 * MIN_PIXELS - 1:
        return False
    items = _unpacked(cell[:2000])
    return len(items) >= MIN_PIXELS and all(map(is_number, items[: MIN_PIXELS - 1]))


def check_row_count(count: int, width: int, hints: Hints, budget: limits.Budget) -> None:
    """Refuse too many rows of ``width`` pixels before they are parsed, if each is an image."""
    is_stacked = hints.image_shape is not None and width in hints.image_shape
    may_be_fewer = budget.subsamples or is_stacked or hints.image_axis in (1, -1)
    limits.check_images(count, 1 if budget.shrinks else width, may_be_fewer)


def from_rows(
    name: str,
    rows: Rows,
    hints: Hints,
    prefers_comma: bool = False,
    quick: QuickParser | None = None,
) -> Contents:
    """The variable ``pixels``, and one variable for each column that is not a pixel."""
    notes: list[str] = []
    top = list(islice(rows(), SAMPLE_ROWS))
    packed_widths = [len(_unpacked(cell)) for _, cells in top for cell in cells if is_packed(cell)]
    try:
        if packed_widths:
            table = _packed_table(name, rows, top, hints, notes)
        else:
            table = _wide_table(name, rows, top, hints, notes, prefers_comma, quick)
    except TableError as error:
        widths = packed_widths or [len(cells) for _, cells in top if is_data(cells)]
        error.width = max(widths, default=0)
        raise
    return replace(as_contents(table, hints, notes), text_hints={"decimal"})


def _wide_table(
    name: str,
    rows: Rows,
    top: list[Row],
    hints: Hints,
    notes: list[str],
    prefers_comma: bool,
    quick: QuickParser | None,
) -> Columns:
    """Read a table that has a cell for each pixel."""
    header, first_line, sample = _find_header(name, top, notes)
    titles = [title[:80] for title in header] if header else [""] * len(sample[0])
    decimal = hints.decimal or decimal_mark(name, sample, prefers_comma)
    side_columns = _side_columns(name, titles, sample, decimal, hints)
    texts: dict[int, list[str]] = {index: [] for index in side_columns}

    def pixel_cells() -> Iterator[Row]:
        for line, cells in rows():
            if line >= first_line:
                # An empty label at the end of a row is no fault.
                if all(index in texts for index in range(len(cells), len(titles))):
                    cells = cells + [""] * (len(titles) - len(cells))
                _check_width(name, line, len(cells), len(titles), "cell")
                for index in reversed(side_columns):
                    texts[index].append(cells.pop(index)[:200])
                yield line, cells

    try:
        if len(titles) - len(side_columns) < 2:
            raise TableHintError(too_few_columns(name, hints))
        table = None
        if quick and decimal == ".":
            table = quick(first_line, titles, side_columns)
        if table is None:
            table = Columns(titles, _matrix(name, pixel_cells(), decimal), texts)
    except TableError as error:
        error.ends = table_ends(sample, side_columns, column_names(titles).__getitem__)
        raise
    return replace(table, first_rows=sample)


def too_few_columns(name: str, hints: Hints) -> str:
    remedy = "Give one pixel to a cell" if hints.side_columns is None else "Correct side_columns"
    return f"{name} has too few columns of numbers. {remedy}."


def _unpacked(cell: str) -> list[str]:
    inside = cell.translate(_BRACKETS)
    if re.search(r"[,;]\s", inside) or len(inside.split(maxsplit=1)) == 1:
        inside = inside.replace(";" if ";" in inside else ",", " ")
    return inside.split()


def _packed_table(name: str, rows: Rows, top: list[Row], hints: Hints, notes: list[str]) -> Columns:
    """Read a table that has each image in one cell. Its other columns may hold anything."""
    start = next(i for i, (_, cells) in enumerate(top) if any(map(is_packed, cells)))
    first_line, first = top[start]
    packed = [index for index, cell in enumerate(first) if is_packed(cell)]
    place = max(packed, key=lambda index: len(first[index]))
    titles = [title[:80] for title in top[start - 1][1]] if start else []
    if len(titles) <= place:
        titles = []
    width = max(len(titles), *(len(cells) for _, cells in top[start:]))
    titles += [""] * (width - len(titles))
    notes.append(f"Took each image from one cell, in {titles[place] or f'column {place}'}.")
    texts: dict[int, list[str]] = {index: [] for index in range(width) if index != place}
    n_pixels = len(_unpacked(first[place]))

    def pixel_cells() -> Iterator[Row]:
        for line, cells in rows():
            if line >= first_line:
                cells = cells + [""] * (width - len(cells))
                pixels = _unpacked(cells[place])
                _check_width(name, line, len(pixels), n_pixels, "pixel")
                for index, column in texts.items():
                    column.append(cells[index][:200])
                yield line, pixels

    decimal = hints.decimal or decimal_mark(name, [_unpacked(first[place])], False)
    pixels = _matrix(name, pixel_cells(), decimal, has_columns=False)
    return Columns(titles, pixels, texts, is_packed=True)


def _find_header(
    name: str, rows: list[Row], notes: list[str]
) -> tuple[list[str] | None, int, list[list[str]]]:
    """Return the header if there is one, the line on which the data starts, and the first rows."""
    widths = Counter(len(cells) for _, cells in rows if is_data(cells))
    if not widths:
        raise TableHintError(
            f"{name} holds no rows of numbers. Give one image to a row, one pixel to a cell."
        )
    width = widths.most_common(1)[0][0]
    start = next(i for i, (_, cells) in enumerate(rows) if is_data(cells))
    if start + 1 < len(rows) and _numbers_the_columns(rows[start][1]):
        start += 1
    above = [cells for _, cells in rows[:start]]
    header = above.pop() if above and len(above[-1]) > width / 2 else None
    sample = [cells for _, cells in rows[start:] if len(cells) == width] or [rows[start][1]]
    if header is not None:
        notes.append(f"Took line {rows[start - 1][0]} as the header.")
        if len(header) == width - 1:  # R gives its column of row names no heading
            header = ["", *header]
        if not width <= len(header) <= width + _EDGE_COLUMNS:
            raise TableError(
                f"The header of {name} has {len(header)} cells and its rows have {width}. "
                "Correct the header or remove it."
            )
        sample = [cells + [""] * (len(header) - len(cells)) for cells in sample]
    if above:
        notes.append(f"Skipped {counted(len(above), 'line')} above the table.")
    return header, rows[start][0], sample


def _numbers_the_columns(cells: list[str]) -> bool:
    """Whether a row is 0, 1, 2, ... or 1, 2, 3, ..., as pandas heads unnamed columns."""
    numbers = [cell for cell in cells if is_number(cell)]
    counting = [str(number) for number in range(len(numbers) + 1)]
    return numbers in (counting[:-1], counting[1:])


def _side_columns(
    name: str, titles: list[str], sample: list[list[str]], decimal: str, hints: Hints
) -> list[int]:
    """The columns that are not pixels by their heading, their text or a hint."""
    values = np.array([as_numbers(row, decimal) for row in sample])
    is_text = np.isfinite(values).mean(axis=0) <= 0.5
    is_text[_EDGE_COLUMNS:-_EDGE_COLUMNS] = False  # among the pixels, text is a fault to report
    is_text &= hints.side_columns is None
    return [i for i in range(len(titles)) if is_text[i] or is_side_column(name, titles, i, hints)]


def _check_width(name: str, line: int, found: int, expected: int, noun: str) -> None:
    if found != expected:
        raise TableError(
            f"Line {line} of {name} has {counted(found, noun)}, not {expected:,}. "
            "If the file was cut short, fetch it again; otherwise correct or remove the line."
        )


def _matrix(name: str, rows: Iterator[Row], decimal: str, has_columns: bool = True) -> Array:
    """Parse the rows into one matrix, and refuse the first cell that is no number."""
    values = io.BytesIO()
    count = 0
    for line, cells in rows:
        count += 1
        limits.check_stored(name, (count, len(cells)))
        row = as_numbers(cells, decimal)
        if not np.isfinite(row).all():
            place = int(np.argmin(np.isfinite(row)))
            is_near_an_end = not _EDGE_COLUMNS <= place < len(cells) - _EDGE_COLUMNS
            raise _not_a_number(name, line, cells[place], decimal, has_columns and is_near_an_end)
        values.write(row.data)
    return np.frombuffer(values.getbuffer()).reshape(count, -1)


def _not_a_number(
    name: str, line: int, cell: str, decimal: str, may_be_side_column: bool
) -> TableHintError:
    found = repr(cell[:40]) if cell else "an empty cell"
    other_mark = "," if decimal == "." else "."
    remedy = "Correct or remove the line"
    if other_mark in cell and is_number(cell):
        remedy += f', or give decimal="{other_mark}"'
    elif may_be_side_column:
        remedy += ", or leave that column out with side_columns"
    return TableHintError(f"Line {line} of {name} has {found} where a number should be. {remedy}.")
