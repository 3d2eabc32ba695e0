"""Named arrays, as the readers of MATLAB, NumPy, IDX and table files hand them over."""

from dataclasses import dataclass, field

from tcore.data.pixels import Array


@dataclass
class Variable:
    """One array, or the several of a cell or struct array. Text is an array of ``str``."""

    parts: list[Array] = field(default_factory=list)
    part_names: list[str] = field(default_factory=list)
    order: str = "C"  # how the format's users usually flatten an image
    image_axis: int | None = None  # where the format fixes it
    is_table: bool = False

    @property
    def size(self) -> int:
        return sum(part.size for part in self.parts)


@dataclass
class Contents:
    variables: dict[str, Variable] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # neither real numbers nor text

    def add(self, name: str, array: Array, order: str = "C") -> None:
        """Add an array, or one more part if the name is there already."""
        if array.dtype.kind not in "biufU":
            self.unread.append(name)
        elif array.size:
            self.variables.setdefault(name, Variable(order=order)).parts.append(array)
