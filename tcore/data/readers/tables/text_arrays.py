"""Parse arrays whose numbers were saved as text, as NumPy does if a row holds a name."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from tcore.data.images.pixels import Array
from tcore.data.options import Hints
from tcore.data.readers.contents import Contents
from tcore.data.readers.tables.numbers import is_data
from tcore.data.readers.tables.rows import MIN_PIXELS, Row, from_rows, is_packed, trimmed
from tcore.errors import InputError


def parse_text_arrays(contents: Contents, hints: Hints) -> Contents:
    """Each text array that is mostly numbers is read as a table, under its own name."""
    for name, variable in list(contents.variables.items()):
        array = variable.parts[0]
        if len(variable.parts) > 1 or array.dtype.kind != "U" or not array.ndim:
            continue
        last_row = [str(cell) for cell in array[-1:].ravel()[:200]]
        has_pixel_cells = len(last_row) >= MIN_PIXELS and is_data(last_row)
        if not has_pixel_cells and not any(map(is_packed, last_row)):
            continue
        if array.ndim > 2:
            variable.parts = [_as_numbers(name, array)]
            continue
        table = from_rows(name, partial(_rows, array.reshape(len(array), -1)), hints)
        contents.variables[name] = table.variables.pop("pixels")
        contents.variables = table.variables | contents.variables
        contents.text_hints |= table.text_hints
        contents.notes += [f"{name} holds numbers as text.", *table.notes]
    return contents


def _rows(array: Array) -> Iterator[Row]:
    for line, row in enumerate(array, 1):
        if cells := trimmed(row.tolist()):
            yield line, cells


def _as_numbers(name: str, array: Array) -> Array:
    try:
        return array.astype(np.float64)
    except ValueError:
        raise InputError(f"{name} holds text that is not numbers. Save a numeric array.") from None
