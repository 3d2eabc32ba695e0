"""Read CSV and other text tables, and detect their delimiter."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from typing import Any

import numpy as np

from tcore.data import limits
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.files.text import NotTextError, decode_text
from tcore.data.options import Hints
from tcore.data.readers import image
from tcore.data.readers.contents import Contents
from tcore.data.readers.tables.columns import Columns
from tcore.data.readers.tables.numbers import is_data
from tcore.data.readers.tables.rows import (
    SAMPLE_ROWS,
    Row,
    TableHintError,
    check_row_count,
    from_rows,
    trimmed,
)

_MAX_LINE_LENGTH = 2**25
_TEXT_SUFFIXES = (".txt", ".dat", ".data", "")
_SAMPLE_BYTES = 1 << 17
_BLANK_LINE = re.compile(r"\n(?=[,;\t \r]*\n)")
_MANY_NUMBERS = re.compile(rb"(?:[-+]?\d[\d.eE+-]{0,30}\"?[,;|\t ]{1,30}\"?){15}")

# A cell may hold a whole image. The setting is the process's, so it is only ever raised.
csv.field_size_limit(max(csv.field_size_limit(), _MAX_LINE_LENGTH))


def has_table_suffix(file: File, head: bytes) -> bool:
    return file.suffix in (".csv", ".tsv", ".tab") and not image.has_signature(file)


def looks_like_table(file: File, head: bytes) -> bool:
    """A table is mostly digits, unlike a README. With an unknown suffix it also needs long rows."""
    if file.suffix in _TEXT_SUFFIXES and _is_mostly_digits(head.replace(b"\0", b"")):
        return True
    text = file.read(_SAMPLE_BYTES).replace(b"\0", b"")
    is_markup = text.lstrip()[:1] in (b"{", b"[", b"<", b"%")
    return not is_markup and _is_mostly_digits(text) and _MANY_NUMBERS.search(text) is not None


def _is_mostly_digits(text: bytes) -> bool:
    digits = len(text) - len(text.translate(None, b"0123456789,;\t. "))
    return digits > len(text) / 3 and re.search(rb"\d[,;|\t ]", text) is not None


def read_table(file: File, budget: limits.Budget, hints: Hints) -> Contents:
    notes: list[str] = []
    with decoding(file.name):
        text = table_text(file, budget, hints, notes)
        delimiter = _delimiter(file.name, text)
        limits.check_stored(file.name, [text.count(delimiter)])
        lines = text.count("\n")
        if lines > limits.MAX_IMAGES and hints.image_shape is None:
            filled = lines - len(_BLANK_LINE.findall(text))
            check_row_count(filled - SAMPLE_ROWS, 1, hints, budget)  # the first may be titles
        rows = partial(_rows, file.name, text, delimiter)
        quick = partial(_parse_plain, text, delimiter)
        contents = from_rows(file.name, rows, hints, prefers_comma=delimiter == ";", quick=quick)
    contents.notes[:0] = notes
    contents.text_hints.add("encoding")
    return contents


def _parse_plain(
    text: str, delimiter: str, first_line: int, titles: list[str], side_columns: list[int]
) -> Columns | None:
    """Parse a table without irregular lines with NumPy, which is much quicker than by rows."""
    has_bare_returns = text.count("\r") != text.count("\r\n")
    lines = re.split(r"\r\n?|\n", text) if has_bare_returns else text.split("\n")
    body = [line for line in islice(lines, first_line - 1, None) if line and not line.isspace()]
    if any(line.count(delimiter) != len(titles) - 1 or line[0] == "#" for line in body):
        return None
    parse = partial(np.loadtxt, body, delimiter=delimiter, quotechar='"', comments=None, ndmin=2)
    try:
        numbers = parse(usecols=sorted(set(range(len(titles))) - set(side_columns)))
        sides: Any = parse(usecols=side_columns, dtype=object).T if side_columns else []
    except ValueError:
        return None
    if len(numbers) != len(body) or not np.isfinite(numbers).all():
        return None
    if any('"' in cell for cells in sides for cell in cells):  # NumPy keeps quotes after a space
        return None
    texts = ([cell.strip()[:200] for cell in cells] for cells in sides)
    return Columns(titles, numbers, dict(zip(side_columns, texts, strict=True)))


def _rows(name: str, text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows, without blank lines and comments."""
    reader = csv.reader(lines_of(name, text), delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        cells = trimmed(row)
        if not cells:
            continue
        is_comment = cells[0].startswith("#") and not is_data(cells[1:])
        if not is_comment:
            yield reader.line_num, cells


def table_text(file: File, budget: limits.Budget, hints: Hints, notes: list[str]) -> str:
    """The file's text. A binary file is no table, and so is skipped if a real one is beside it."""
    try:
        return decode_text(file.name, file.hold(budget), hints.encoding, notes)
    except NotTextError:
        raise TableHintError(
            f"{file.name} does not seem to be text. Give its encoding, or save or fetch it again."
        ) from None


def lines_of(name: str, text: str) -> Iterator[str]:
    for match in re.finditer(r"[^\r\n]*(?:\r\n|\r|\n|$)", text):
        if match.end() - match.start() > _MAX_LINE_LENGTH:
            raise limits.LimitError(f"{name} has a line longer than the limit. Use smaller images.")
        yield match[0]


def _delimiter(name: str, text: str) -> str:
    """The delimiter that half of the first lines hold three times, or failing that once."""
    lines = list(islice(filter(str.strip, lines_of(name, text)), SAMPLE_ROWS))
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    # Commas come last, as between other delimiters they are decimal marks.
    delimiters = ["\t", ";", "|", ","]
    if any(line.count(",\t") >= 3 for line in unquoted):  # the tabs only align the cells
        delimiters.remove("\t")
    enough_lines = max(len(lines) - 2, 1) / 2
    for least, delimiter in product((3, 1), delimiters):
        if sum(line.count(delimiter) >= least for line in unquoted) >= enough_lines:
            return delimiter
    return " "
