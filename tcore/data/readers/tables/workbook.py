"""Read Excel's xlsx workbooks. A formula counts as its saved value, and is not evaluated."""

import io
import re
import warnings
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from tcore.data import limits
from tcore.data.files.archive import first_zip_member, read_zip
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.options import Hints
from tcore.data.readers.contents import Contents
from tcore.data.readers.joining import read_and_merge
from tcore.data.readers.tables.rows import Row, check_row_count, from_rows, trimmed

_MAX_ROWS = 2**20  # Excel's own limit
_END_OF_FILLED_ROW = re.compile(rb"</c></row>|</x:c></x:row>")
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
    import openpyxl

    members = read_zip(file, budget)
    with decoding(file.name), warnings.catch_warnings():
        for member in members if hints.variable is None else ():
            if member.name.startswith("xl/worksheets/"):
                _check_length(member, hints, budget)
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it leaves out
        book = openpyxl.load_workbook(
            io.BytesIO(file.read()), read_only=True, data_only=True, keep_links=False
        )
        if not book.worksheets:
            raise ValueError("it has no sheets")
        return read_and_merge(
            ((one.title, partial(_read_sheet, file.name, one, hints)) for one in book.worksheets),
            hints.variable,
        )


def _check_length(sheet: File, hints: Hints, budget: limits.Budget) -> None:
    """Count the rows in the sheet's XML, which takes a small part of the time to parse them."""
    count = 0
    with sheet.open() as stream:
        while chunk := stream.read(_CHUNK):
            count += len(_END_OF_FILLED_ROW.findall(chunk))
            check_row_count(count, hints, budget)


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
