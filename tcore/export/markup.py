"""For programs written against 0.1. New code takes these from `tcore.drawing`."""

from collections.abc import Sequence
from typing import Any

from PIL import Image

from tcore.drawing.marked import with_marks
from tcore.drawing.markup import (
    Tile,
    cards,
    fitting_width,
    gallery,
    image,
    panel,
    strip,
    stylesheet,
    tile_of,
)

__all__ = [
    "Tile",
    "cards",
    "fitting_width",
    "gallery",
    "image",
    "marked_image",
    "panel",
    "strip",
    "stylesheet",
    "tile_of",
]


def marked_image(
    picture: Image.Image, alt: str, aspect: float, picks: Sequence[int], **how: Any
) -> str:
    shape = picture.height, picture.width
    return with_marks(image(picture, alt, aspect), shape, aspect, picks, **how)
