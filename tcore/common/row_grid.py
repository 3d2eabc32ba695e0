"""`RowGrid`: where in an image each row index lies, be it of a whole row or of a single pixel."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image

from tcore.common.wording import runs_of

Box = tuple[float, float, float, float]  # top, height, left and width, as shares of the image


class RowGrid(NamedTuple):
    """``across`` is 1 where an index is a whole row, and the image's width where it is a pixel."""

    height: int
    across: int

    @classmethod
    def of(cls, shape: tuple[int, ...], pixels: bool = False) -> "RowGrid":
        """For a tensor of this shape, or an image."""
        return cls(shape[0], shape[-1] if pixels else 1)

    @property
    def size(self) -> int:
        return self.height * self.across

    def boxes(self, indices: Iterable[int]) -> Iterator[Box]:
        """Rectangles that cover these indices.

        A run of pixels gives a block of whole rows, and perhaps a part of a row above and below it.
        """
        m, p = self
        for first, last in runs_of(indices):
            while first <= last:
                row, column = divmod(first, p)
                width = min(p - column, last - first + 1)
                height = (last - first + 1) // p if width == p else 1
                yield row / m, height / m, column / p, width / p
                first += height * width

    def points_on(self, other: "RowGrid", indices: Iterable[int]) -> tuple[int, ...]:
        """The other grid's indices under the middles of these, in order and without repeats."""
        rows, columns = np.divmod(np.fromiter(indices, int), self.across)
        rows = (2 * rows + 1) * other.height // (2 * self.height)
        columns = (2 * columns + 1) * other.across // (2 * self.across)
        return tuple(dict.fromkeys((rows * other.across + columns).tolist()))

    def area_on(self, other: "RowGrid", indices: Iterable[int]) -> tuple[int, ...]:
        """The other grid's indices of which these cover more than half, and one for each run."""
        is_given = np.isin(np.arange(self.size), list(indices))
        mask = Image.fromarray(is_given.reshape(self.height, self.across).astype(np.float32))
        shares = mask.resize((other.across, other.height), Image.Resampling.BOX)
        covered = np.flatnonzero(np.asarray(shares) > 0.5).tolist()
        runs = runs_of(np.flatnonzero(is_given).tolist())
        middles = [(first + last) // 2 for first, last in runs]
        return tuple(sorted({*covered, *self.points_on(other, middles)}))
