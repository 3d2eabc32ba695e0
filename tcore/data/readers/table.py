"""CSV and TSV files of flattened images, as programs and spreadsheets save them."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product

import numpy as np

from tcore.data import limits
from tcore.data.columns import Columns, as_contents
from tcore.data.files import File, decoding
from tcore.data.labels import LABEL_WORDS
from tcore.data.options import Hints
from tcore.data.pixels import Array
from tcore.data.readers.variable import Contents
from tcore.data.wording import counted
from tcore.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"[-+−]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?|[-+]?(nan|inf)", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)[\u00a0\u202f' ](?=\d{3}(?!\d))")
_ROW_NUMBER_WORDS = re.compile(r"|id|index|row|unnamed: 0", re.IGNORECASE)
_SAMPLE_ROWS = 60
_EDGE_COLUMNS = 8
_MOST_COLUMNS = 2**21


@dataclass
class _Table:
    name: str
    text: str
    delimiter: str

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Line numbers and trimmed cells, without blank lines, comments and empty last cells."""
        reader = csv.reader(
            _lines(self.name, self.text), delimiter=self.delimiter, skipinitialspace=True
        )
        for row in reader:
            cells = list(map(str.strip, row))
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (cells[0].startswith("#") and not _is_data(cells[1:])):
                yield reader.line_num, cells


def read_table(file: File, budget: limits.Budget, hints: Hints) -> Contents:
    """The variable ``pixels``, and one variable for each column that is not a pixel."""
    notes: list[str] = []
    with decoding(file.name):
        text = _decode(file.name, file.hold(budget), hints.encoding, notes)
        table = _Table(file.name, text, _delimiter(file.name, text))
        limits.check_entries(file.name, [text.count(table.delimiter)])
        header, first_line, sample = _top(table, notes)
        titles = [title[:80] for title in header] if header else [""] * len(sample[0])
        decimal = hints.decimal or _decimal_mark(table, sample)
        aside = _marked_columns(table.name, titles, sample, decimal, hints)
        numbers, texts = _body(table, first_line, len(titles), aside, decimal)
    return as_contents(Columns(titles, numbers, dict(zip(aside, texts, strict=True))), hints, notes)


def _decode(name: str, content: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:400].count(0) > len(content[:400]) / 4:
        encoding = (
            "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
        )
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError:
        if encoding:
            raise InputError(f"{name} is not {encoding} text. Give its encoding.") from None
        notes.append("The text is not UTF-8: read it as Windows-1252. Check the labels.")
        text = content.decode("cp1252", "replace")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _lines(name: str, text: str) -> Iterator[str]:
    for match in re.finditer(r"[^\r\n]*(?:\r\n|\r|\n|$)", text):
        if match.end() - match.start() > 16 * _MOST_COLUMNS:
            raise limits.LimitError(f"{name} has a line longer than the limit. Use smaller images.")
        yield match[0]


def _delimiter(name: str, text: str) -> str:
    lines = list(islice(filter(str.strip, _lines(name, text)), _SAMPLE_ROWS))
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    # Commas come last, as between other delimiters they are decimal marks.
    for least, delimiter in product((3, 1), "\t;|,"):
        if 2 * sum(line.count(delimiter) >= least for line in unquoted) >= max(len(lines) - 2, 1):
            if delimiter == "\t" and sum(line.count(",\t") >= 3 for line in unquoted):
                continue
            return delimiter
    return " "


def _is_data(cells: list[str]) -> bool:
    return len(cells) >= 2 and 2 * sum(map(_is_number, cells[:200])) > len(cells[:200])


def _is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(_SPACE_IN_NUMBER.sub("", cell)) is not None


def _top(table: _Table, notes: list[str]) -> tuple[list[str] | None, int, list[list[str]]]:
    """The header if there is one, the line on which the data starts, and its first rows."""
    rows = list(islice(table.rows(), _SAMPLE_ROWS))
    widths = Counter(len(cells) for _, cells in rows if _is_data(cells))
    if not widths:
        raise InputError(
            f"{table.name} holds no rows of numbers. Give one image to a row, one pixel to a cell."
        )
    width = widths.most_common(1)[0][0]
    start = next(i for i, (_, cells) in enumerate(rows) if _is_data(cells))
    if start + 1 < len(rows) and _numbers_the_columns(rows[start][1]):
        start += 1
    above = [cells for _, cells in rows[:start]]
    header = above.pop() if above and len(above[-1]) > width / 2 else None
    if header is not None:
        notes.append(f"Took line {rows[start - 1][0]} as the header.")
        if len(header) == width - 1:  # R gives its column of row names no heading
            header = ["", *header]
        if len(header) != width:
            raise InputError(
                f"The header of {table.name} has {len(header)} cells and its rows have {width}. "
                "Correct the header or remove it."
            )
    if above:
        notes.append(f"Skipped {counted(len(above), 'line')} above the table.")
    sample = [cells for _, cells in rows[start:] if len(cells) == width]
    return header, rows[start][0], sample or [rows[start][1]]


def _numbers_the_columns(cells: list[str]) -> bool:
    """Whether a row is 0, 1, 2, ... or 1, 2, 3, ..., as pandas heads unnamed columns."""
    numbers = [cell for cell in cells if _is_number(cell)]
    counting = [str(number) for number in range(len(numbers) + 1)]
    return numbers in (counting[:-1], counting[1:])


def _decimal_mark(table: _Table, sample: list[list[str]]) -> str:
    cells = [cell for row in sample for cell in row[1:-1] if _is_number(cell)]
    marked = [cell for cell in cells if "," in cell or "." in cell]
    plain = next((cell for cell in marked if not _GROUPED.fullmatch(cell)), None)
    if plain is not None:
        return "," if plain.rfind(",") > plain.rfind(".") else "."
    if marked and ("," in marked[0] or table.delimiter == ";"):
        raise InputError(
            f"In {table.name}, the mark in {marked[0]!r} may be a decimal mark or group thousands. "
            "Give the decimal mark: '.' or ','."
        )
    return "."


def _numbers(cells: list[str], decimal: str) -> Array:
    if decimal == ".":
        try:
            return np.array(cells, dtype=np.float64)
        except ValueError:
            pass
    return np.array([_number(cell, decimal) for cell in cells])


def _number(cell: str, decimal: str) -> float:
    """NaN for anything that is not a number."""
    whole, _, fraction = _SPACE_IN_NUMBER.sub("", cell).replace("−", "-").partition(decimal)
    if _GROUPED.fullmatch(whole):
        whole = whole.replace(",", "").replace(".", "")
    try:
        return float(f"{whole}.{fraction}" if fraction else whole) if "." not in whole else np.nan
    except ValueError:
        return np.nan


def _marked_columns(
    name: str, titles: list[str], sample: list[list[str]], decimal: str, hints: Hints
) -> list[int]:
    """The columns that are not pixels by their heading, their text or a hint."""
    width = len(titles)
    values = np.array([_numbers(row, decimal) for row in sample])
    is_text = np.isfinite(values).mean(axis=0) <= 0.5
    is_text[_EDGE_COLUMNS:-_EDGE_COLUMNS] = False  # among the pixels, text is a fault to report
    aside = {i for i in range(width) if is_text[i] or LABEL_WORDS.fullmatch(titles[i])}
    if any(titles) and _ROW_NUMBER_WORDS.fullmatch(titles[0]):
        aside.add(0)
    if isinstance(hints.labels, str) and hints.labels in titles:
        aside.add(titles.index(hints.labels))
    elif isinstance(hints.labels, int) and hints.labels is not False:
        if not -width <= hints.labels < width:
            raise InputError(f"{name} has no column {hints.labels}. Choose from 0 to {width - 1}.")
        aside.add(hints.labels % width)
    if width - len(aside) < 2:
        raise InputError(f"{name} has too few columns of numbers. Give one pixel to a cell.")
    return sorted(aside)


def _body(
    table: _Table, first_line: int, width: int, aside: list[int], decimal: str
) -> tuple[Array, list[list[str]]]:
    values = io.BytesIO()
    columns: list[list[str]] = [[] for _ in aside]
    for line, cells in table.rows():
        if line < first_line:
            continue
        if len(cells) != width:
            raise InputError(
                f"Line {line} of {table.name} has {counted(len(cells), 'cell')}, not {width:,}. "
                "If the file was cut short, fetch it again; otherwise correct or remove the line."
            )
        for index, column in zip(reversed(aside), reversed(columns), strict=True):
            column.append(cells.pop(index)[:200])
        row = _numbers(cells, decimal)
        if not np.isfinite(row).all():
            cell = cells[int(np.argmin(np.isfinite(row)))]
            found = repr(cell[:40]) if cell else "an empty cell"
            raise InputError(
                f"Line {line} of {table.name} has {found} where a number should be. "
                "Correct or remove the line, or give the decimal mark."
            )
        values.write(row.data)
    return np.frombuffer(values.getbuffer()).reshape(-1, width - len(aside)), columns
