"""How a data set is displayed: its grey scale, its captions, and the colours of rows and faces."""

import base64
import io
import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from tcore.common.arrays import Floats
from tcore.data.files.own_output import MARK
from tcore.data.images.originals import drop_unused_colour, shrink_to_side
from tcore.data.limits import ORIGINAL_SIDE
from tcore.data.terms import catalogue_entry
from tcore.inputs.dataset import Dataset

ROW_COLOUR = "#e68a00"
FACE_COLOUR = "#2b8cdb"
# Purple to green, which colour-blind readers can tell apart, and which rows and faces leave free.
RESIDUAL_COLOURS = ("#5b2a86", "#b79ad1", "#f4f4f2", "#8cc79a", "#12662f")

_RESIDUAL_REACH = 0.5
_MEAN_SIDE, _MEAN_SAMPLE = 320, 400
_SMALL_PICTURE = 64 * 64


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
        low, high = float(self.data.tensor.min()), float(self.data.tensor.max())
        if self.data.is_images:
            return min(low, 0.0), max(high, 1.0)
        # A few outliers, such as a planted core, must not turn all the rest one grey.
        sample = self.data.tensor.flat[:: self.data.tensor.size // 200_000 + 1]
        inner_low, inner_high = np.percentile(sample, (0.5, 99.5)).tolist()
        if inner_high - inner_low > 1e-3 * (high - low):
            return inner_low, inner_high
        return (low, high) if low < high else (0.0, high or 1.0)

    @property
    def reach(self) -> float:
        """The residual that is shown in full colour."""
        return _RESIDUAL_REACH * (self.range[1] - self.range[0])

    @cached_property
    def mean(self) -> Floats:
        return self.data.tensor.mean(axis=1)

    @property
    def aspect(self) -> float:
        """Width over height on screen. Only very long slices are squeezed."""
        m, _, p = self.data.tensor.shape
        return float(np.clip(p / m, *((0.25, 4) if self.data.is_images else (0.6, 1.6))))

    @property
    def noun(self) -> str:
        """What one lateral slice is called."""
        if not self.data.is_images:
            return "slice"
        return "face" if catalogue_entry(self.data) else "image"

    def label(self, index: int) -> str:
        return "" if self.data.labels is None else str(self.data.labels[index])

    def describe(self, index: int) -> str:
        """Index, label and name, for a tooltip or alternative text."""
        title = f"{self.noun} {index}"
        name = self.data.names[index] if self.data.names else title
        if name != title and re.fullmatch(rf"{self.noun} \d+", name):
            name += " of the whole set"
        label = self.label(index) and f"label {self.label(index)}"
        return ", ".join(filter(None, [title, label, name if name != title else ""]))

    def image(self, index: int) -> Image.Image:
        return self.grey(self.data.tensor[:, index])

    @property
    def shows_originals(self) -> bool:
        return self.sharp and self.data.originals is not None

    @cached_property
    def shows_colour(self) -> bool:
        return self.sharp and any(one.ndim == 3 for one in self.data.originals or ())

    def portrait(self, index: int, side: int = ORIGINAL_SIDE) -> Image.Image:
        """The best picture of an image. An original is shrunk to at most ``side`` pixels."""
        if not self.sharp or self.data.originals is None:
            return self.image(index)
        return Image.fromarray(
            np.ascontiguousarray(shrink_to_side(self.data.originals[index], side))
        )

    @cached_property
    def mean_portrait(self) -> Image.Image:
        """Of a large set's originals, an even sample is averaged."""
        if not self.shows_originals:
            return self.grey(self.mean)
        n, size = self.data.tensor.shape[1], self.portrait(0, _MEAN_SIDE).size
        sample = range(0, n, n // _MEAN_SAMPLE + 1)
        total = np.zeros((size[1], size[0], 3))
        for index in sample:
            total += np.asarray(self.portrait(index).resize(size).convert("RGB"))
        return Image.fromarray(drop_unused_colour(np.rint(total / len(sample)).astype("u1")))

    def grey(self, values: Floats) -> Image.Image:
        return _levels(values, *self.range)

    def partly(self, values: Floats, mask: NDArray[np.bool_]) -> Image.Image:
        """Transparent outside the mask."""
        return Image.merge("LA", (self.grey(values * mask), _levels(mask.astype(float), 0, 1)))

    def signed(self, values: Floats) -> Image.Image:
        """A residual: purple where the copy is too bright, green where it is too dark."""
        picture = _levels(values, -self.reach, self.reach)
        picture.putpalette(_residual_palette())
        return picture

    def magnitude(self, values: Floats) -> Image.Image:
        """The size of residuals, from white at 0 to green at half the reach."""
        return self.signed(2 * values)


def _levels(values: Floats, low: float, high: float) -> Image.Image:
    return Image.fromarray(np.rint(255 * np.clip((values - low) / (high - low), 0, 1)).astype("u1"))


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


def data_address(picture: Image.Image, exact: bool = True) -> str:
    """The picture as a ``data:`` address. Unless ``exact``, a photograph goes as a fine JPEG."""
    kind = "png" if exact or picture.width * picture.height <= _SMALL_PICTURE else "jpeg"
    stream = io.BytesIO()
    picture.save(stream, kind, quality=90)
    return f"data:image/{kind};base64,{base64.b64encode(stream.getvalue()).decode()}"
