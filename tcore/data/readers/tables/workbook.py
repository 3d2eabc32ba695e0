"""Read Excel's xlsx workbooks. A formula counts as its saved value, and is not evaluated."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from tcore.data import limits
from tcore.data.files.archive import first_zip_member, read_zip
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.options import Hints
from tcore.data.readers.contents import Contents
from tcore.data.readers.joining import read_and_merge
from tcore.data.readers.tables.rows import Row, check_row_count, from_rows, trimmed

_MAX_ROWS = 2**20  # Excel's own limit
_END_OF_FILLED_ROW = re.compile(rb"</(x:)?c></(?:x:)?row>")
_SHEET = re.compile(r"xl/worksheets/[^/]+")
_ROW_BYTES = 20  # the least that a row takes
_FIRST_ROWS = 8  # these show the titles and the width
_CHUNK = 1 << 22


def is_workbook(file: File, head: bytes) -> bool:
    member = first_zip_member(head)
    if member is None:
        return False
    if file.suffix in (".xlsx", ".xlsm"):
        return True
    is_office = member.startswith((b"[Content_Types]", b"_rels/", b"docProps/", b"xl/"))
    return is_office and b"xl/workbook.xml" in file.read()


def read_workbook(file: File, budget: limits.Budget, hints: Hints) -> Contents:
    """Every sheet that holds pixels. If there are several, they are named like files."""
    members = read_zip(file, budget)
    sheets = [member for member in members if _SHEET.fullmatch(member.name)]
    with decoding(file.name), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it leaves out
        for sheet in sheets:
            may_be_too_large = sheet.size > min(_ROW_BYTES * limits.MAX_IMAGES, limits.MAX_ENTRIES)
            if may_be_too_large and hints.variable is None:
                others = [member for member in members if member not in sheets]
                _check_size(sheet, others, hints, budget)
        return _read_sheets(file.name, file.read(), hints)


def _read_sheets(name: str, content: bytes, hints: Hints) -> Contents:
    import openpyxl

    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, keep_links=False
    )
    if not book.worksheets:
        raise ValueError("it has no sheets")
    readers = ((sheet.title, partial(_read_sheet, name, sheet, hints)) for sheet in book.worksheets)
    return read_and_merge(readers, hints.variable)


def _check_size(sheet: File, others: list[File], hints: Hints, budget: limits.Budget) -> None:
    """Count the rows in the sheet's XML, which takes a small part of the time to parse them."""
    with sheet.open() as stream:
        chunk = stream.read(_CHUNK)
        ends = list(islice(_END_OF_FILLED_ROW.finditer(chunk), _FIRST_ROWS))
        if not ends:
            return
        row_end = ends[0][0]
        prefix = ends[0][1] or b""
        try:
            start = _with_first_rows(sheet.name, chunk[: ends[-1].end()], prefix, others)
            pixels = _read_sheets(sheet.name, start, hints).variables["pixels"].parts[0]
        except ValueError:  # the whole sheet will show what is wrong
            pixels = np.empty((0, 1))
        count = len(pixels) - len(ends)  # less the titles
        while True:
            count += chunk.count(row_end)
            check_row_count(count, pixels.shape[1], hints, budget)
            more = stream.read(_CHUNK)
            if not more:
                return
            chunk = chunk[1 - len(row_end) :] + more  # an end of a row may lie across two chunks


def _with_first_rows(name: str, rows: bytes, prefix: bytes, others: list[File]) -> bytes:
    """A workbook of one sheet's first rows, since openpyxl may scan a whole sheet to open it."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as book:
        book.writestr(name, rows + b"</%ssheetData></%sworksheet>" % (prefix, prefix))
        for member in others:
            book.writestr(member.name, member.read())
    return content.getvalue()


def _read_sheet(file_name: str, sheet: Any, hints: Hints) -> Contents:
    sheet.reset_dimensions()  # many programs declare them wrongly
    name = f"{file_name} (sheet {sheet.title})"
    return from_rows(name, partial(_rows, name, sheet, hints.decimal or "."), hints)


def _rows(name: str, sheet: Any, decimal: str) -> Iterator[Row]:
    def text_of(value: object) -> str:
        text = "" if value is None else str(value)
        return text.replace(".", decimal) if isinstance(value, float) else text

    entries = 0
    for line, values in enumerate(islice(sheet.iter_rows(values_only=True), _MAX_ROWS), 1):
        entries += len(values)
        limits.check_stored(name, [entries])
        if cells := trimmed(map(text_of, values)):
            yield line, cells
