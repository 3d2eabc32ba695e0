"""Find the largest face in each picture, and crop to it."""

from collections import Counter
from dataclasses import replace
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from tcore.data import limits
from tcore.data.images.frame import resized
from tcore.data.images.pixels import Array, Shape, cropped_to, shrunk_shape
from tcore.data.images.stack import Stack
from tcore.data.wording import by, counted, listed
from tcore.progress import Progress

# The cascade's cost grows with the picture, so large faces are sought first, in a small copy.
# Each pass is the copy's longer side, then the smallest and the largest face in it.
_PASSES = ((150, 32, 200), (300, 32, 80), (600, 24, 80))
_WINDOW = 24  # the cascade's own size, and so the smallest face that it finds
_MARGIN = 0.2  # of the face's side, all round
_BORDER = 0.12  # added round a picture, so that a face which fills it is found
# Overlapping finds that earn a second look, and that make a face. Cloth and leaves get a few.
_FEW_VOTES, _VOTES = 3, 6
_LOOKS, _SECOND_LOOK = 12, 48

Face: TypeAlias = Array  # its centre, down and across, and its side, in pixels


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


def _largest_face(grey: Array) -> Face | None:
    if min(grey.shape) < _WINDOW or grey.min() == grey.max():
        return None
    for side, least, most in _PASSES:
        is_last = side >= max(grey.shape)
        small = resized(grey, shrunk_shape(len(grey), grey.shape[1], side, side))
        for find in _search(small, _WINDOW if is_last else least, most, _FEW_VOTES)[:_LOOKS]:
            if (face := _confirmed(grey, find * len(grey) / len(small))) is not None:
                return face
        if is_last:
            break
    return None


def _confirmed(grey: Array, find: Face) -> Face | None:
    """A second look, always at one size, so that the votes mean the same for every find."""
    top, left = np.maximum(find[:2] - find[2], 0).astype(int)
    bottom, right = np.ceil(find[:2] + find[2]).astype(int)
    part, scale = grey[top:bottom, left:right], _SECOND_LOOK / find[2]
    height, width = (max(1, round(side * scale)) for side in part.shape)
    least, most = round(0.75 * _SECOND_LOOK), round(1.35 * _SECOND_LOOK)
    finds = _search(resized(part, (height, width)), least, most, _VOTES)
    return finds[0] / scale + (top, left, 0) if finds else None


def _search(grey: Array, least: int, most: int, votes: int) -> list[Face]:
    """Largest first."""
    border = min(round(_BORDER * min(grey.shape)), most // 4)
    values = grey.astype(np.float64)
    padded = np.pad(values / (np.abs(values).max() or 1.0), border, mode="edge")
    most = min(most, *padded.shape)
    if most < least:
        return []
    finds = _cascade().detect_multi_scale(
        padded.astype(np.float32), 1.12, 1, (least, least), (most, most), votes
    )
    corners = sorted(((find["width"], find["r"], find["c"]) for find in finds), reverse=True)
    return [
        np.array([top - border + side / 2, left - border + side / 2, side])
        for side, top, left in corners
    ]


def _box(face: Face, shape: Shape, proportions: Shape) -> Array:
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
