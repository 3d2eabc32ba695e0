"""`Display`: how a data set is shown, with its grey scale, its portraits and its captions."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any
from uuid import uuid4

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from tcore.common.arrays import Floats
from tcore.data.files.own_output import MARK
from tcore.data.images.originals import drop_unused_colour, shrink_to_side
from tcore.data.limits import ORIGINAL_SIDE
from tcore.data.terms import image_noun
from tcore.inputs.dataset import Dataset
from tcore.pictures import markup
from tcore.pictures.colours import RESIDUAL_COLOURS
from tcore.pictures.marked import with_marks
from tcore.pictures.markup import Tile
from tcore.pictures.pixels import aspect_of, grey_picture, grey_range

_RESIDUAL_REACH = 0.5
_MEAN_SIDE, _MEAN_SAMPLE = 320, 400


@dataclass(frozen=True, eq=False)
class Display:
    """All pictures of one data set share one scale, so that they can be compared.

    With ``sharp``, portraits come from the original pictures, where the data set has them.
    """

    data: Dataset
    sharp: bool = True
    token: str = field(default_factory=lambda: uuid4().hex, init=False)  # to name it in caches
    encoded: dict[int, dict[str, Any]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def range(self) -> tuple[float, float]:
        """The values shown as black and as white."""
        return grey_range(self.data.tensor, self.data.is_images)

    @property
    def reach(self) -> float:
        """The residual that is shown in full colour."""
        return _RESIDUAL_REACH * (self.range[1] - self.range[0])

    @cached_property
    def mean(self) -> Floats:
        return self.data.tensor.mean(axis=1)

    @property
    def aspect(self) -> float:
        """Width over height on screen."""
        return aspect_of(self.data.tensor.shape, self.data.is_images)

    @property
    def noun(self) -> str:
        return image_noun(self.data)

    def label(self, index: int) -> str:
        return "" if self.data.labels is None else str(self.data.labels[index])

    def describe(self, index: int) -> str:
        """Index, label and name, for a tooltip or alternative text."""
        title = f"{self.noun} {index}"
        name = self.data.names[index] if self.data.names else title
        if name != title and re.fullmatch(rf"{self.noun} \d+", name):
            name += " of the whole set"
        words = [title]
        if self.label(index):
            words.append(f"label {self.label(index)}")
        if name and name != title:
            words.append(name)
        return ", ".join(words)

    def image(self, index: int) -> Image.Image:
        return self.grey(self.data.tensor[:, index])

    @property
    def shows_originals(self) -> bool:
        return self.sharp and self.data.originals is not None

    @cached_property
    def shows_colour(self) -> bool:
        return self.sharp and any(original.ndim == 3 for original in self.data.originals or ())

    def portrait(self, index: int, side: int = ORIGINAL_SIDE) -> Image.Image:
        """The best picture of an image. An original is shrunk to at most ``side`` pixels."""
        if not self.sharp or self.data.originals is None:
            return self.image(index)
        shrunk = shrink_to_side(self.data.originals[index], side)
        return Image.fromarray(np.ascontiguousarray(shrunk))

    @cached_property
    def mean_portrait(self) -> Image.Image:
        """Of a large set's originals, an even sample is averaged."""
        if not self.shows_originals:
            return self.grey(self.mean)
        n = self.data.tensor.shape[1]
        size = self.portrait(0, _MEAN_SIDE).size
        sample = range(0, n, n // _MEAN_SAMPLE + 1)
        total = np.zeros((size[1], size[0], 3))
        for index in sample:
            total += np.asarray(self.portrait(index).resize(size).convert("RGB"))
        return Image.fromarray(drop_unused_colour(np.rint(total / len(sample)).astype("u1")))

    def grey(self, values: Floats) -> Image.Image:
        return grey_picture(values, *self.range)

    def partly(self, values: Floats, mask: NDArray[np.bool_]) -> Image.Image:
        """Transparent outside the mask."""
        return Image.merge("LA", (self.grey(values * mask), grey_picture(mask.astype(float), 0, 1)))

    def signed(self, values: Floats) -> Image.Image:
        """A residual: purple where the copy is too bright, green where it is too dark."""
        picture = grey_picture(values, -self.reach, self.reach)
        picture.putpalette(_residual_palette())
        return picture

    def tile(
        self,
        index: int,
        marks: str = "",
        note: str | None = None,
        clickable: bool = False,
        side: int = 160,
    ) -> Tile:
        """One image with its index and, unless ``note`` replaces it, its label.

        An original is shrunk to at most ``side`` pixels.
        """
        return Tile(
            self.portrait(index, side),
            self.describe(index),
            caption=str(index),
            note=markup.after_index(self.label(index)) if note is None else note,
            pick=index if clickable else None,
            marks=marks,
            index=index,
            original=self.shows_originals,
        )

    def marked(
        self, alt: str, rows: Sequence[int], *, backdrop: int | None = None, **how: Any
    ) -> Markup:
        """These rows, by `with_marks`, on the mean image or on the one that ``backdrop`` names."""
        m, _, p = self.data.tensor.shape
        picture = self.mean_portrait if backdrop is None else self.portrait(backdrop)
        beneath = markup.image(picture, alt, self.aspect, exact=not self.shows_originals)
        return with_marks(beneath, (m, p), self.aspect, rows, **how)


@cache
def _residual_palette() -> bytes:
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in RESIDUAL_COLOURS])
    places = np.linspace(0, 255, len(stops))
    channels = [np.interp(np.arange(256), places, channel) for channel in stops.T]
    return np.stack(channels, axis=1).round().astype("u1").tobytes()


def png_bytes(picture: Image.Image) -> bytes:
    """A PNG file to save. It is marked as ours, so that it is not read back as data."""
    stream, text = io.BytesIO(), PngInfo()
    text.add_text("Comment", MARK)
    picture.save(stream, "PNG", pnginfo=text)
    return stream.getvalue()
