"""`Contents`, the named arrays that the readers of array files and tables return."""

from dataclasses import dataclass, field

from tcore.data.files.file import File
from tcore.data.images.pixels import Array
from tcore.data.readers.tables.ends import TableEnds


@dataclass
class Variable:
    """One array, or the several parts of a cell or struct array. Text is an array of ``str``."""

    parts: list[Array] = field(default_factory=list)
    part_names: list[str] = field(default_factory=list)
    order: str = "C"  # how its images are probably flattened; see `Format.order`
    stack_order: str = "C"  # "F" where its stacks hold each image transposed
    image_axis: int | None = None  # where the format fixes it
    is_table: bool = False
    headings: list[str] = field(default_factory=list)  # of a table: a name for each column
    ends: TableEnds | None = None  # of a table that has a column for each pixel
    label_column: str | None = None  # the name of the column whose number ``labels`` gives

    @property
    def size(self) -> int:
        return sum(part.size for part in self.parts)


@dataclass
class Contents:
    """Everything that was read from one file."""

    variables: dict[str, Variable] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # neither real numbers nor text
    encoded_images: list[File] = field(default_factory=list)  # one to a table's row
    left_out: list[str] = field(default_factory=list)  # not read, since another was asked for
    text_hints: set[str] = field(default_factory=set)  # "encoding" and "decimal", if they apply

    def add(self, name: str, array: Array, order: str = "C") -> None:
        """Add an array, or one more part if the name is there already."""
        if array.dtype.kind not in "biufU":
            self.unread.append(name)
        elif array.size:
            self.variables.setdefault(name, Variable(order=order)).parts.append(array)
