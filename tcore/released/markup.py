"""What `tcore.export.markup` had in 0.1, and `tcore.drawing.markup` has not."""

from collections.abc import Sequence
from typing import Any

from PIL import Image

from tcore.drawing.marked import with_marks
from tcore.drawing.markup import image


def marked_image(
    picture: Image.Image, alt: str, aspect: float, picks: Sequence[int], **how: Any
) -> str:
    shape = picture.height, picture.width
    return with_marks(image(picture, alt, aspect), shape, aspect, picks, **how)
