"""Read an array that the caller holds, or a list of images, as a file's one variable."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PIL import Image

from tcore.data import limits
from tcore.data.images.pixels import Array
from tcore.data.options import Hints, Preparation
from tcore.data.readers.contents import Contents, Variable
from tcore.data.readers.image import read_image
from tcore.data.readers.open_files import image_file
from tcore.data.readers.tables.text_arrays import parse_text_arrays
from tcore.errors import InputError
from tcore.inputs.checks import as_array

ARRAY_NAME = "array"


def is_array_like(source: object) -> bool:
    """Whether this is an array, or a list of arrays or of lists, and so names no file."""
    if isinstance(source, list | tuple):
        return bool(source) and (isinstance(source[0], list | tuple) or _is_array(source[0]))
    return _is_array(source)


def _is_array(value: object) -> bool:
    protocols = "__array__", "__array_interface__", "toarray"
    return not np.isscalar(value) and any(hasattr(type(value), name) for name in protocols)


def read_array(source: Any, hints: Hints) -> Contents:
    if isinstance(source, np.ndarray) and source.dtype == object and source.ndim == 1:
        source = list(source)
    is_list = isinstance(source, list | tuple) and any(map(_is_array, source))
    variable = _from_list(source) if is_list else Variable([_checked(source, "The array", 2)])
    return parse_text_arrays(Contents({ARRAY_NAME: variable}), hints)


def _from_list(items: Sequence[Any]) -> Variable:
    """A list says which axis counts the images. Those of unlike shapes are read as cells are."""
    limits.check_images(len(items), subsamples=True)
    parts, budget = [], limits.Budget()
    for index, item in enumerate(items):
        parts.append(_checked(item, f"Item {index} of the list", 1))
        budget.add_bytes("The list", parts[-1].nbytes)
    if len({part.shape for part in parts}) == 1:
        return Variable([np.stack(parts)], image_axis=0)
    if min(part.ndim for part in parts) == 1:
        raise InputError(
            "The list holds flattened images of different sizes. Reshape each to (height, width)."
        )
    return Variable(parts)


def _checked(values: Any, name: str, fewest_axes: int) -> Array:
    """A read-only view, so that no later step can change the caller's array."""
    if hasattr(values, "toarray"):
        raise InputError(f"{name} is sparse, and must be dense. Pass its .toarray().")
    if isinstance(values, Image.Image):  # among arrays
        values = next(read_image(image_file(name, values, limits.Budget()), Preparation())).pixels
    item_bytes = getattr(getattr(values, "dtype", None), "itemsize", 8)
    limits.check_stored(name, getattr(values, "shape", ()), item_bytes)  # before it is read
    array = as_array(values, name).view()
    if array.dtype.kind not in "biufU":
        raise InputError(
            f"{name} holds {array.dtype} values. Convert it to real numbers, as with "
            ".astype(float)."
        )
    if array.ndim < fewest_axes or not array.size:
        raise InputError(
            f"{name} has shape {array.shape}, and so holds no image. Pass an array of shape "
            "(images, height, width), or a list of 2-D arrays."
        )
    array.flags.writeable = False
    return array
