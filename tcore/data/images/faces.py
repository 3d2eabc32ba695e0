"""Find the largest face in each picture, and crop to it."""

from collections import Counter
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from tcore.data import limits
from tcore.data.images.frame import resized
from tcore.data.images.pixels import Array, Shape, cropped_to, shrunk_shape
from tcore.data.images.stack import Stack
from tcore.data.wording import by, counted, listed
from tcore.progress import Progress

_SEARCH_SIDE = 400
_WINDOW = 24  # the cascade's own size, and so the smallest face that it finds
_MARGIN = 0.2  # of the face's side, all round
_BORDER = 0.12  # added round a picture, so that a face which fills it is found
_VOTES = 6  # overlapping finds that make a face; fewer let patterns in cloth and leaves pass


def cut_out(
    grey: Array, original: Array | None, size: Shape | None
) -> tuple[Array, Array | None, bool]:
    """A picture and its original cropped to the face, or only shrunk; and whether there was one."""
    face = _largest_face(grey)
    if face is None:
        return (
            resized(grey, shrunk_shape(*grey.shape) if size is None else _covering(grey, size)),
            original,
            False,
        )
    box = _box(face, grey.shape, size or (1, 1))
    part = _part(grey, box)
    side = min(len(part), limits.SHRUNK_SIDE)
    kept = resized(part, size or (side, side)).copy()
    return kept, None if original is None else _part(original, box), True


def crop_to_faces(stack: Stack, size: Shape | None, progress: Progress) -> Stack:
    """All at one shape, and none stretched. Picture files were cut out as they were read."""
    if not stack.is_images:
        return replace(stack, notes=[*stack.notes, "These are not images, so no face was sought."])
    if stack.has_face is None:
        stack = _cut_out_all(stack, size, progress)
    has_face = stack.has_face or []
    faces = [image for image, found in zip(stack.images, has_face, strict=True) if found]
    if faces:
        sides = sorted(len(face) for face in faces)
        shape = size or (sides[len(sides) // 2],) * 2
    else:
        shape = size or Counter(image.shape for image in stack.images).most_common(1)[0][0]
    notes = list(stack.notes)
    if faces:
        notes.append(
            f"Cropped {counted(len(faces), 'picture')} to the largest face, at {by(shape)}."
        )
    if missing := [name for name, found in zip(stack.names, has_face, strict=True) if not found]:
        notes.append(
            f"Found no face in {counted(len(missing), 'picture')}, and kept the middle: "
            f"{listed(missing, most=20)}."
        )
    return replace(
        stack,
        images=[resized(cropped_to(image, shape), shape) for image in stack.images],
        originals=stack.originals and [cropped_to(one, shape) for one in stack.originals],
        notes=notes,
    )


def _cut_out_all(stack: Stack, size: Shape | None, progress: Progress) -> Stack:
    cuts = []
    for index, image in enumerate(stack.images):
        progress(index / len(stack.images), "Finding the faces")
        cuts.append(cut_out(image, stack.originals[index] if stack.originals else None, size))
    images, originals, has_face = map(list, zip(*cuts, strict=True))
    return replace(stack, images=images, originals=stack.originals and originals, has_face=has_face)


@cache
def _cascade() -> Any:
    from skimage.data import lbp_frontal_face_cascade_filename
    from skimage.feature import Cascade

    return Cascade(lbp_frontal_face_cascade_filename())


def _largest_face(grey: Array) -> tuple[float, float, float] | None:
    """Its centre, down and across, and its side, in pixels."""
    height, width = grey.shape
    small = resized(grey, shrunk_shape(height, width, _SEARCH_SIDE, _SEARCH_SIDE)).astype(
        np.float64
    )
    if min(small.shape) < _WINDOW or small.min() == small.max():
        return None
    border = round(_BORDER * min(small.shape))
    padded = np.pad(small / np.abs(small).max(), border, mode="edge").astype(np.float32)
    finds = _cascade().detect_multi_scale(
        padded, 1.15, 1, (_WINDOW, _WINDOW), (min(padded.shape),) * 2, _VOTES
    )
    if not finds:
        return None
    find = max(finds, key=lambda one: one["width"])
    scale, half = len(grey) / len(small), find["width"] / 2
    return (
        (find["r"] - border + half) * scale,
        (find["c"] - border + half) * scale,
        2 * half * scale,
    )


def _box(face: tuple[float, float, float], shape: Shape, proportions: Shape) -> Array:
    """Top, left, bottom and right as shares of the picture, moved and shrunk to lie within it."""
    *centre, side = face
    wanted = np.divide(proportions, min(proportions)) * side * (1 + 2 * _MARGIN)
    sides = wanted * min(1.0, *(np.divide(shape, wanted)))
    start = np.clip(centre - sides / 2, 0, np.maximum(shape - sides, 0))
    return np.concatenate([start / shape, (start + sides) / shape])


def _part(picture: Array, box: Array) -> Array:
    top, left, bottom, right = np.rint(box * np.tile(picture.shape[:2], 2)).astype(int)
    return picture[top : max(bottom, top + 1), left : max(right, left + 1)]


def _covering(grey: Array, size: Shape) -> Shape:
    """The picture's own proportions, just large enough to cover ``size``, or as it is."""
    scale = min(1.0, max(size[0] / grey.shape[0], size[1] / grey.shape[1]))
    return max(1, round(grey.shape[0] * scale)), max(1, round(grey.shape[1] * scale))
