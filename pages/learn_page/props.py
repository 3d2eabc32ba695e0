"""What the lessons' figures are made with."""

from collections.abc import Collection

import numpy as np

from pages.kit import sources
from tcore.arrays import Floats
from tcore.data.source import Source
from tcore.drawing import markup
from tcore.drawing.look import Look


def sample_faces() -> Look:
    return sources.look_of(Source("sample"), "lesson")


def numbers(matrix: Floats, rows: Collection[int] = (), cols: Collection[int] = ()) -> str:
    """A matrix as a table, with these rows and columns in their colours."""
    lines = ""
    for i, line in enumerate((np.round(matrix, 9) + 0.0).tolist()):
        lines += "<tr>"
        for j, value in enumerate(line):
            marks = "row " * (i in rows) + "face " * (j in cols) + "negative" * (value < 0)
            lines += f'<td class="{marks}">{value:.4g}</td>'
        lines += "</tr>"
    return f'<table class="numbers">{lines}</table>'


def frontal_slices(
    title: str, tensor: Floats, rows: Collection[int] = (), cols: Collection[int] = ()
) -> str:
    return markup.panel(
        title, "".join(numbers(one, rows, cols) for one in tensor.transpose(2, 0, 1))
    )


def side_by_side(*panels: str) -> str:
    return f'<div class="side-by-side">{"".join(panels)}</div>'


def tiny(error: float) -> str:
    """An error that may be only rounding."""
    return "0, up to rounding" if error < 1e-10 else f"{error:.1%}"
