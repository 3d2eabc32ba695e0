"""The columns at a table's two ends, for a user to see which were taken for pixels."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from tcore.data.images.pixels import Array

SHOWN_ROWS = 3
_MOST_COLUMNS = 64  # at each end
_MAX_CELL_LENGTH = 40


@dataclass(frozen=True)
class Column:
    index: int
    index_from_the_end: int  # -1 for the last
    name: str  # its heading, or else "column 3"
    cells: tuple[str, ...]  # of the first rows
    is_pixel: bool


@dataclass(frozen=True)
class TableEnds:
    """Each end has its outermost column first."""

    first: tuple[Column, ...]
    last: tuple[Column, ...]

    @property
    def side_columns(self) -> tuple[int, int]:
        """The hint that leaves out each end, up to its innermost column that is no pixel."""
        return _side_column_count(self.first), _side_column_count(self.last)

    def without(self, margins: tuple[int, int]) -> "TableEnds":
        """The table after so many more columns at each end have proved not to be pixels."""
        return TableEnds(_without(self.first, margins[0]), _without(self.last, margins[1]))


def _side_column_count(end: tuple[Column, ...]) -> int:
    return max((count for count, column in enumerate(end, 1) if not column.is_pixel), default=0)


def _without(end: tuple[Column, ...], count: int) -> tuple[Column, ...]:
    gone = [column for column in end if column.is_pixel][:count]
    return tuple(replace(column, is_pixel=False) if column in gone else column for column in end)


def numbered_name(index: int) -> str:
    return f"column {index}"


def table_ends(
    rows: Sequence[Any] | Array,
    others: Collection[int] = (),
    name_of: Callable[[int], str] = numbered_name,
) -> TableEnds:
    """Describe a table's ends from its first ``rows``. ``others`` are the columns of no pixels."""

    def column(index: int) -> Column:
        cells = tuple(_as_text(row[index]) for row in rows[:SHOWN_ROWS])
        return Column(index, index - width, name_of(index), cells, index not in others)

    width = len(rows[0])
    middle = (width + 1) // 2
    first = range(middle)[:_MOST_COLUMNS]
    last = range(width - 1, middle - 1, -1)[:_MOST_COLUMNS]
    return TableEnds(tuple(map(column, first)), tuple(map(column, last)))


def _as_text(cell: Any) -> str:
    return cell[:_MAX_CELL_LENGTH] if isinstance(cell, str) else f"{cell:g}"
