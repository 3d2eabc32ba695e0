"""Parse the numbers in a table's cells, with either decimal mark and grouped thousands."""

import re

import numpy as np

from tcore.data.images.pixels import Array
from tcore.errors import HintError

_NUMBER = re.compile(r"[-+−]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?|[-+]?(nan|inf)", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)[\u00a0\u202f' ](?=\d{3}(?!\d))")


def is_data(cells: list[str]) -> bool:
    """Whether most of a row's cells are numbers."""
    return len(cells) >= 2 and 2 * sum(map(is_number, cells[:200])) > len(cells[:200])


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(_SPACE_IN_NUMBER.sub("", cell)) is not None


def decimal_mark(name: str, sample: list[list[str]], prefers_comma: bool) -> str:
    """Find the decimal mark from the first number in which it cannot group thousands."""
    cells = [cell for row in sample for cell in row[1:-1] if is_number(cell)]
    marked = [cell for cell in cells if "," in cell or "." in cell]
    plain = next((cell for cell in marked if not _GROUPED.fullmatch(cell)), None)
    if plain is not None:
        return "," if plain.rfind(",") > plain.rfind(".") else "."
    if marked and ("," in marked[0] or prefers_comma):
        raise HintError(
            f"In {name}, the mark in {marked[0]!r} may be a decimal mark or group thousands. "
            'Give decimal="." or decimal=",".'
        )
    return "."


def as_numbers(cells: list[str], decimal: str) -> Array:
    """Convert cells to numbers, with NaN for each cell that is not one."""
    if decimal == ".":
        try:
            return np.array(cells, dtype=np.float64)
        except ValueError:
            pass
    return np.array([_number(cell, decimal) for cell in cells])


def _number(cell: str, decimal: str) -> float:
    whole, _, fraction = _SPACE_IN_NUMBER.sub("", cell).replace("−", "-").partition(decimal)
    if _GROUPED.fullmatch(whole):
        whole = whole.replace(",", "").replace(".", "")
    if "." in whole:
        return np.nan
    try:
        return float(f"{whole}.{fraction}" if fraction else whole)
    except ValueError:
        return np.nan
