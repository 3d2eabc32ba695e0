"""Read LIBSVM text, in which a line is a label and ``index:value`` for each nonzero pixel."""

import math

import numpy as np

from tcore.data import limits
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.images.pixels import Array
from tcore.data.layout.smoothness import estimate_line_length
from tcore.data.options import Hints
from tcore.data.readers.contents import Contents, Variable
from tcore.data.readers.tables.text import lines_of, table_text
from tcore.errors import InputError

SIGNATURE = (
    rb"(\xef\xbb\xbf)?(#[^\n]*\n|[-+]?\d+\s*\n)*[-+]?[\w.,\x80-\xff]+[ \t]+(qid:\d+ )?"
    rb"(\d+:[-+\d.eE]+\s+){2}"
)


def read_libsvm(file: File, budget: limits.Budget, hints: Hints) -> Contents:
    contents = Contents(text_hints={"encoding"})
    labels, rows = [], []
    with decoding(file.name):
        text = table_text(file, budget, hints, contents.notes)
        limits.check_stored(file.name, [text.count(":")], 16)
        for number, line in enumerate(lines_of(file.name, text), 1):
            if cells := line.partition("#")[0].split():
                labels.append(cells[0].removeprefix("+")[:200])
                rows.append(_pairs(file.name, number, cells[1:]))
                limits.check_images(len(rows), subsamples=budget.subsamples)
        if not rows:
            raise ValueError("it holds no rows")
        first = min(1, *(int(indices.min(initial=1)) for indices, _ in rows))
        width = max(int(indices.max(initial=1)) for indices, _ in rows) + 1 - first
        limits.check_stored(file.name, (len(rows), width))
        pixels = np.zeros((len(rows), width))
        for row, (indices, values) in zip(pixels, rows, strict=True):
            row[indices - first] = values
        missing = _whole_width(pixels, hints) - width
        if missing:
            limits.check_stored(file.name, (len(rows), width + missing))
            contents.notes.append(f"Took the last {missing:,} pixels to be 0 in every image.")
            pixels = np.pad(pixels, ((0, 0), (0, missing)))
    contents.variables["pixels"] = Variable([pixels], image_axis=0, is_table=True)
    contents.add("label", np.array(labels))
    return contents


def _pairs(name: str, line: int, cells: list[str]) -> tuple[Array, Array]:
    try:
        pairs = [cell.split(":") for cell in cells if not cell.startswith("qid:")]
        indices = np.array([int(index) for index, _ in pairs], np.int64)
        values = np.array([float(value) for _, value in pairs])
        if indices.min(initial=0) >= 0 and np.isfinite(values).all():
            return indices, values
    except (ValueError, OverflowError):
        pass
    raise InputError(
        f"Line {line} of {name} is not a label and index:value pairs. Correct or remove it."
    )


def _whole_width(pixels: Array, hints: Hints) -> int:
    """Guess the full length of a row. The file omits last pixels that are zero in every image."""
    width = pixels.shape[1]
    if hints.image_shape is not None:
        area = math.prod(hints.image_shape)
        return math.ceil(width / area) * area
    line = estimate_line_length(pixels)
    if width <= line**2 <= width + 3 * line:
        return line**2
    if math.isqrt(width) ** 2 == width or math.isqrt(width // 3) ** 2 * 3 == width:
        return width
    return math.ceil(width / line) * line
