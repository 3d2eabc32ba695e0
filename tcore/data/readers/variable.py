"""Named arrays, as the readers of MATLAB, NumPy, IDX and table files hand them over."""

from dataclasses import dataclass, field, replace

from tcore.data.files.file import File
from tcore.data.images.pixels import Array
from tcore.errors import InputError


@dataclass
class Variable:
    """One array, or the several of a cell or struct array. Text is an array of ``str``."""

    parts: list[Array] = field(default_factory=list)
    part_names: list[str] = field(default_factory=list)
    order: str = "C"  # how the format's users usually flatten an image
    stack_order: str = "C"  # "F" where its stacks hold each image transposed
    image_axis: int | None = None  # where the format fixes it
    is_table: bool = False
    headings: list[str] = field(default_factory=list)  # of a table: a name for each column

    @property
    def size(self) -> int:
        return sum(part.size for part in self.parts)


@dataclass
class Contents:
    variables: dict[str, Variable] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # neither real numbers nor text
    pictures: list[File] = field(default_factory=list)  # encoded images, one to a table's row

    def add(self, name: str, array: Array, order: str = "C") -> None:
        """Add an array, or one more part if the name is there already."""
        if array.dtype.kind not in "biufU":
            self.unread.append(name)
        elif array.size:
            self.variables.setdefault(name, Variable(order=order)).parts.append(array)


def merged(each: list[tuple[str, Contents]]) -> Contents:
    """Several files or sheets as one, whose variables are called ``file/variable``."""
    if len(each) == 1:
        return each[0][1]
    whole = Contents()
    shards = [(source, contents) for source, contents in each if contents.pictures]
    for source, contents in shards or each:
        whole.notes += [note for note in contents.notes if note not in whole.notes]
        whole.unread += contents.unread
        whole.pictures += [replace(one, name=f"{source}/{one.name}") for one in contents.pictures]
        for name, variable in contents.variables.items():
            if shards:  # of one table, so their columns run on
                whole.add(name, variable.parts[0])
                continue
            key = source if len(contents.variables) == 1 else f"{source}/{name}"
            if key in whole.variables:
                raise InputError(f"Two files are called {source}. Rename one of them.")
            whole.variables[key] = variable
    return whole
