"""Images spread over the parts of a cell array, a struct array or a folder of arrays."""

import math
from dataclasses import replace

import numpy as np

from tcore.data import layout
from tcore.data.options import Hints
from tcore.data.pixels import Array, to_grey
from tcore.data.smoothness import image_likeness
from tcore.errors import InputError


def images_by_part(
    name: str, parts: list[Array], hints: Hints, order: str, notes: list[str], colours: list[Array]
) -> list[Array]:
    """One (n, height, width) array for each part. Images in colour are added to ``colours``."""
    if all(part.shape[2:] == (3,) for part in parts) and hints.image_axis is None:
        notes.append(f"Guessed that each part of {name} is one colour image; converted to grey.")
        colours += [part.swapaxes(0, 1) if hints.order == "F" else part for part in parts]
        parts = [to_grey(part) for part in parts]
    largest = max(parts, key=lambda part: (part.ndim, part.size))
    if largest.ndim > 2:
        if hints.image_axis is None and largest.ndim == 3:
            hints = replace(hints, image_axis=_varying_axis(parts))
        return _alike(name, parts, largest, hints, order, notes)
    if min(largest.shape) == 1 and len({part.size for part in parts}) == 1:
        rows = np.stack([part.ravel() for part in parts])
        images = layout.as_images(name, rows, replace(hints, image_axis=0), order, (), notes)
        return list(images[:, np.newaxis])
    if hints.image_shape not in (None, largest.shape) or layout.is_flattened(largest):
        return _joined(name, parts, hints, order, notes)
    return [(part.T if hints.order == "F" else part)[np.newaxis] for part in parts]


def _varying_axis(parts: list[Array]) -> int | None:
    """The one axis in which the parts differ in length, if there is just one."""
    shapes = [part.shape for part in parts if part.ndim == 3]
    axes = [axis for axis in range(3) if len({shape[axis] for shape in shapes}) > 1]
    return axes[0] if len(axes) == 1 else None


def _alike(
    name: str, parts: list[Array], largest: Array, hints: Hints, order: str, notes: list[str]
) -> list[Array]:
    """Read every stack as the largest is read. MATLAB stores a stack of one as a matrix."""
    if hints.image_axis is None and largest.ndim == 3:
        hints = replace(hints, image_axis=layout.counting_axis(largest, [0, 2, 1], ()))
        notes.append(f"Guessed that axis {hints.image_axis} of each part of {name} counts images.")
    part_notes: list[str] = []
    groups = [
        (part.T if hints.order == "F" else part)[np.newaxis]
        if part.ndim == 2
        else layout.as_images(name, part, hints, order, (), part_notes)
        for part in parts
    ]
    notes += list(dict.fromkeys(part_notes))[:3]
    return groups


def _joined(
    name: str, parts: list[Array], hints: Hints, order: str, notes: list[str]
) -> list[Array]:
    """Matrices of flattened images are read as one, so that all are folded the same way."""
    axes = [axis for axis in (0, 1) if len({part.shape[1 - axis] for part in parts}) == 1]
    if hints.image_axis is not None:
        axes = [axis for axis in axes if axis == hints.image_axis % 2]
    if not axes:
        raise InputError(f"The parts of {name} hold images of different sizes. Save them apart.")
    pixels = math.prod(hints.image_shape or ())
    axis = max(
        axes,
        key=lambda axis: (
            parts[0].shape[1 - axis] == pixels,
            image_likeness(parts[0].T if axis else parts[0]),
        ),
    )
    matrix = np.concatenate(parts, axis)
    images = layout.as_images(name, matrix, replace(hints, image_axis=axis), order, (), notes)
    return np.split(images, np.cumsum([part.shape[axis] for part in parts])[:-1])
