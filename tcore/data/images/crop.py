"""Carry a crop over to an image that is turned, or has another size."""

from typing import TypeAlias

from tcore.data.images.pixels import Shape

Crop: TypeAlias = tuple[int, int, int, int]  # top, bottom, left, right


def turned_shape(shape: Shape, degrees: int) -> Shape:
    return (shape[1], shape[0]) if degrees % 180 else shape


def turned_crop(crop: Crop, shape: Shape, degrees: int) -> Crop:
    """The same pixels of an image of ``shape``, after it is turned anticlockwise."""
    for _ in range(degrees // 90 % 4):
        top, bottom, left, right = crop
        crop, shape = (shape[1] - right, shape[1] - left, top, bottom), turned_shape(shape, 90)
    return crop


def scaled_crop(crop: Crop, shape: Shape, new_shape: Shape) -> Crop:
    """The same share of an image of ``new_shape``, and at least one pixel."""

    def span(start: int, stop: int, axis: int) -> tuple[int, int]:
        scale = new_shape[axis] / shape[axis]
        first = min(round(start * scale), new_shape[axis] - 1)
        return first, max(round(stop * scale), first + 1)

    return *span(*crop[:2], 0), *span(*crop[2:], 1)
