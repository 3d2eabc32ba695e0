"""How a data set is shown: its grey scale, its words, and the colours that mean one thing each."""

import io
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from PIL import Image

from tcore.arrays import Floats
from tcore.data.dataset import Dataset

ROW_COLOUR = "#e68a00"
FACE_COLOUR = "#2b8cdb"
# Purple to green, which colour-blind readers can tell apart, and which rows and faces leave free.
RESIDUAL_COLOURS = ("#5b2a86", "#b79ad1", "#f4f4f2", "#8cc79a", "#12662f")

_RESIDUAL_REACH = 0.5


@dataclass(frozen=True, eq=False)
class Look:
    """All pictures of one data set share one scale, so that they can be compared."""

    data: Dataset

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
        return "face" if self.data.credit or self.data.planted else "image"

    def label(self, index: int) -> str:
        return "" if self.data.labels is None else str(self.data.labels[index])

    def describe(self, index: int) -> str:
        """Index, label and name, for a tooltip or alternative text."""
        title = f"{self.noun} {index}"
        name = self.data.names[index] if self.data.names else title
        label = self.label(index) and f"label {self.label(index)}"
        return ", ".join(filter(None, [title, label, name if name != title else ""]))

    def image(self, index: int) -> Image.Image:
        return self.grey(self.data.tensor[:, index])

    def grey(self, values: Floats) -> Image.Image:
        return _levels(values, *self.range)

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
    stream = io.BytesIO()
    picture.save(stream, "PNG")
    return stream.getvalue()
