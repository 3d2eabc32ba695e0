"""Read Parquet tables, whose rows hold an image as pixel columns, an array or a file."""

from collections import defaultdict
from typing import Any

import numpy as np

from tcore.common.wording import listed
from tcore.data.files.file import File
from tcore.data.images.pixels import Array
from tcore.data.options import Hints
from tcore.data.readers.contents import Contents
from tcore.data.readers.image import has_signature
from tcore.data.readers.run_worker import Records
from tcore.data.readers.tables.columns import Columns, as_contents, is_side_column
from tcore.data.readers.tables.ends import SHOWN_ROWS
from tcore.data.readers.tables.rows import MIN_PIXELS, from_rows, is_packed, too_few_columns
from tcore.errors import HintError, InputError


def read_parquet(file: File, records: Records, hints: Hints) -> Contents:
    columns: dict[str, Any] = {}
    files: dict[str, list[File]] = defaultdict(list)
    contents = Contents()
    for record in records:
        name, kind = record["name"], record["kind"]
        if kind == "file":
            files[name].append(File.of(f"{name} #{len(files[name])}", record["array"].tobytes()))
        elif kind == "array" and record["array"].size:
            contents.add(name, record["array"])
            contents.variables[name].image_axis = 0
        elif kind in ("array", "other"):
            contents.unread.append(name)
        elif not name.startswith("__index_level_"):  # pandas' row numbers
            columns[name] = record["text"] if kind == "text" else record["array"]
    images = {name: cells for name, cells in files.items() if any(map(has_signature, cells[:20]))}
    contents.unread += [name for name in files if name not in images]  # such as binary ids

    numeric = [name for name, column in columns.items() if isinstance(column, np.ndarray)]
    has_arrays = any(
        variable.parts[0][0].size >= MIN_PIXELS for variable in contents.variables.values()
    )
    if images and hints.variable not in contents.variables:
        if hints.variable not in (None, *images):
            raise HintError(
                f"No column {hints.variable!r} of {file.name} holds images. Choose from "
                f"{listed(list(images))}."
            )
        contents.encoded_images = images.pop(hints.variable or next(iter(images)))
        contents.left_out = list(images)
    elif any(map(_is_packed_column, columns.values())):
        cells = zip(*(map(str, column) for column in columns.values()), strict=True)
        rows = list(enumerate([list(columns), *map(list, cells)]))
        return from_rows(file.name, lambda: iter(rows), hints)
    elif not has_arrays and len(numeric) > 1:
        return as_contents(_pixel_columns(file.name, columns, hints), hints, [])
    for name, column in columns.items():
        contents.add(name, np.array(_texts(column)))
    return contents


def _is_packed_column(column: list[str] | Array) -> bool:
    return isinstance(column, list) and bool(column) and is_packed(column[0])


def _pixel_columns(file_name: str, columns: dict[str, Any], hints: Hints) -> Columns:
    titles = list(columns)
    first_rows = list(zip(*(column[:SHOWN_ROWS] for column in columns.values()), strict=True))
    if not first_rows:
        raise InputError(f"{file_name} has no rows. Give one image to a row.")
    texts = {
        index: _texts(column)
        for index, column in enumerate(columns.values())
        if isinstance(column, list) or is_side_column(file_name, titles, index, hints)
    }
    pixels = [column for index, column in enumerate(columns.values()) if index not in texts]
    if len(pixels) < 2:
        raise HintError(too_few_columns(file_name, hints))
    return Columns(titles, np.column_stack(pixels), texts, first_rows=first_rows)


def _texts(column: list[str] | Array) -> list[str]:
    return [str(value)[:200] for value in column]
