"""Detect the largest face in each image with scikit-image's cascade, and crop to it."""

from collections import Counter
from dataclasses import replace
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from PIL import Image

from tcore.common.wording import by, counted, listed
from tcore.data import limits
from tcore.data.images import windows
from tcore.data.images.frame import resized
from tcore.data.images.pixels import Array, Shape, cropped_to, shrunk_shape
from tcore.data.images.stack import Stack
from tcore.data.options import Preparation
from tcore.inputs.alignment import WHOLE, Window
from tcore.runtime.progress import Progress

# The cascade's cost grows with the image, so large faces are sought first, in a small copy.
# Each pass gives the copy's longer side, and the smallest and largest face to look for.
_PASSES = ((150, 32, 200), (300, 32, 80), (600, 24, 80))
_WINDOW = 24  # the cascade's own size, and so the smallest face that it finds
_MARGIN = 0.2  # of the face's side, all round
_BORDER = 0.12  # added round an image, so that a face which fills it is found
# A face needs this many overlapping detections, since cloth and leaves also get a few.
_NEIGHBOURS_TO_PROPOSE, _NEIGHBOURS_TO_CONFIRM = 3, 6
_NEIGHBOURS_IN_MIRROR, _NEIGHBOURS_IF_SMALL = 4, 9  # small patches are many, so more pass by chance
_MAX_PROPOSALS, _CONFIRM_SIDE = 12, 48
_CONFIRM_RANGE = round(0.75 * _CONFIRM_SIDE), round(1.35 * _CONFIRM_SIDE)
_DOUBTFUL_SHARE = 1 / 6  # of the image's shorter side; a smaller face may be a false one
_TILTS = (20, -20, 40, -40, 60, -60)  # degrees; the cascade itself allows about 10
_CLEARLY_LARGER = 1.4

Passes: TypeAlias = tuple[tuple[int, int, int], ...]
Face: TypeAlias = Array  # its centre, down and across, and its side, in pixels


def crop_to_face(
    grey: Array, original: Array | None, steps: Preparation
) -> tuple[Array, Array | None, Window, bool]:
    """Crop an image and its original to the face, give its window, and say whether there was one.

    An image without a face is only shrunk.
    """
    size = steps.reading_size
    face = find_face(grey, steps.rotate)
    if face is None:
        shape = shrunk_shape(*grey.shape) if size is None else _covering_shape(grey, size)
        return (
            resized(grey, shape),
            original,
            windows.kept_window(Window(grey, WHOLE, original), steps),
            False,
        )
    box = _box(face, grey.shape, size or (1, 1))
    part = _crop(grey, box)
    side = min(len(part), limits.SHRUNK_SIDE)
    kept = resized(part, size or (side, side)).copy()
    top, left, bottom, right = _edges(grey, box) / np.tile(grey.shape, 2)
    window = windows.kept_window(windows.around(grey, (top, bottom, left, right), original), steps)
    return kept, None if original is None else _crop(original, box), window, True


def crop_to_faces(stack: Stack, steps: Preparation, progress: Progress) -> Stack:
    """Crop all images to their faces and bring them to one shape, without stretching any.

    Images from image files were already cropped as they were read.
    """
    if not stack.is_images:
        return replace(stack, notes=[*stack.notes, "These are not images, so no face was sought."])
    if stack.has_face is None:
        stack = _crop_each(stack, steps, progress)
    has_face = stack.has_face or []
    faces = [image for image, found in zip(stack.images, has_face, strict=True) if found]
    if steps.reading_size:
        shape = steps.reading_size
    elif faces:
        median_side = sorted(len(face) for face in faces)[len(faces) // 2]
        shape = median_side, median_side
    else:
        shape = Counter(image.shape for image in stack.images).most_common(1)[0][0]
    notes = list(stack.notes)
    if faces:
        notes.append(
            f"Cropped {counted(len(faces), 'picture')} to the largest face, at {by(shape)}."
        )
    missing = [name for name, found in zip(stack.names, has_face, strict=True) if not found]
    if missing:
        notes.append(
            f"Found no face in {counted(len(missing), 'picture')}, and kept the middle: "
            f"{listed(missing, most=20)}."
        )
    images = [resized(cropped_to(image, shape), shape) for image in stack.images]
    originals = stack.originals
    if originals:
        originals = [cropped_to(original, shape) for original in originals]
    framed = [windows.in_proportion(window, shape, "crop") for window in stack.windows]
    return replace(stack, images=images, originals=originals, notes=notes, windows=framed)


def _crop_each(stack: Stack, steps: Preparation, progress: Progress) -> Stack:
    images, originals, has_face, buffer = [], [], [], windows.WindowBuffer()
    for index, image in enumerate(stack.images):
        progress(index / len(stack.images), "Finding the faces")
        original = stack.originals[index] if stack.originals else None
        image, original, window, is_found = crop_to_face(image, original, steps)
        buffer.add(window)
        images.append(image)
        has_face.append(is_found)
        if original is not None:
            originals.append(original)
    stack = replace(stack, images=images, originals=originals or None, has_face=has_face)
    return replace(stack, windows=buffer.windows)


@cache
def _cascade() -> Any:
    from skimage.data import lbp_frontal_face_cascade_filename
    from skimage.feature import Cascade

    return Cascade(lbp_frontal_face_cascade_filename())


def find_face(grey: Array, rotate: int) -> Face | None:
    """Find the largest face that is upright after the rotation, or before it.

    Upright faces may be turned on purpose, so that their columns become the key rows.
    """
    found = {angle: _turned_face(grey, angle) for angle in dict.fromkeys((rotate, 0))}
    faces = {angle: face for angle, face in found.items() if face is not None}
    if not faces:
        return None
    angle, face = max(faces.items(), key=lambda pair: pair[1][2])
    is_face = _is_face_in_a_mirror(grey, face, angle)
    if is_face and not _is_small(face, grey):
        return face
    # The cascade misses a tilted face, and may then take an eye or a fold for a small one.
    for tilt in _TILTS:
        other = _turned_face(grey, angle + tilt, _PASSES[:2])
        if other is None or other[2] <= _CLEARLY_LARGER * face[2]:
            continue
        if _is_face_in_a_mirror(grey, other, angle + tilt):
            return other
    return face if is_face else None


def _is_small(face: Face, grey: Array) -> bool:
    return bool(face[2] <= _DOUBTFUL_SHARE * min(grey.shape))


def _is_face_in_a_mirror(grey: Array, face: Face, angle: int) -> bool:
    """A face is one in a mirror too, and a patch of background that passed by chance seldom is."""
    part, _ = _surroundings(grey, face)
    least = _NEIGHBOURS_IF_SMALL if _is_small(face, grey) else _NEIGHBOURS_IN_MIRROR
    return bool(_detect(_turned(part, angle)[:, ::-1], *_CONFIRM_RANGE, least))


def _turned(grey: Array, angle: int) -> Array:
    values = grey / (float(np.abs(grey).max()) or 1.0)
    picture = Image.fromarray(values.astype(np.float32))
    background = float(values.mean())
    return np.asarray(picture.rotate(angle, Image.Resampling.BILINEAR, True, fillcolor=background))


def _turned_face(grey: Array, angle: int, passes: Passes = _PASSES) -> Face | None:
    """Seek the face in the image turned anticlockwise, and return its place in the unturned one."""
    if not angle:
        return _largest_face(grey, passes)
    turned = _turned(grey, angle)
    face = _largest_face(turned, passes)
    if face is None:
        return None
    cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    offset = np.array([[cosine, sine], [-sine, cosine]]) @ (face[:2] - np.divide(turned.shape, 2))
    return np.array([*(offset + np.divide(grey.shape, 2)), face[2]])


def _largest_face(grey: Array, passes: Passes) -> Face | None:
    if min(grey.shape) < _WINDOW or grey.min() == grey.max():
        return None
    for side, min_side, most in passes:
        is_last = side >= max(grey.shape)
        small = resized(grey, shrunk_shape(len(grey), grey.shape[1], side, side))
        least = _WINDOW if is_last else min_side
        proposals = _detect(small, least, most, _NEIGHBOURS_TO_PROPOSE)
        for proposal in proposals[:_MAX_PROPOSALS]:
            face = _confirmed(grey, proposal * len(grey) / len(small))
            if face is not None:
                return face
        if is_last:
            break
    return None


def _confirmed(grey: Array, detection: Face) -> Face | None:
    """Detect again around a proposal, at a fixed scale so that one threshold suits every face."""
    part, corner = _surroundings(grey, detection)
    detections = _detect(part, *_CONFIRM_RANGE, _NEIGHBOURS_TO_CONFIRM)
    return detections[0] * detection[2] / _CONFIRM_SIDE + (*corner, 0) if detections else None


def _surroundings(grey: Array, face: Face) -> tuple[Array, Shape]:
    """The part around a face, scaled so that the face has `_CONFIRM_SIDE`, and its corner."""
    top, left = np.maximum(face[:2] - face[2], 0).astype(int)
    bottom, right = np.maximum(np.ceil(face[:2] + face[2]), 1).astype(int)
    part = grey[min(top, len(grey) - 1) : bottom, min(left, grey.shape[1] - 1) : right]
    height, width = (max(1, round(side * _CONFIRM_SIDE / face[2])) for side in part.shape)
    return resized(part, (height, width)), (top, left)


def _detect(grey: Array, min_side: int, most: int, min_neighbours: int) -> list[Face]:
    """Run the cascade, and return its detections with the largest first."""
    border = min(round(_BORDER * min(grey.shape)), most // 4)
    values = grey.astype(np.float64)
    padded = np.pad(values / (np.abs(values).max() or 1.0), border, mode="edge")
    most = min(most, *padded.shape)
    if most < min_side:
        return []
    detections = _cascade().detect_multi_scale(
        padded.astype(np.float32), 1.12, 1, (min_side, min_side), (most, most), min_neighbours
    )
    corners = sorted(
        ((detection["width"], detection["r"], detection["c"]) for detection in detections),
        reverse=True,
    )
    return [
        np.array([top - border + side / 2, left - border + side / 2, side])
        for side, top, left in corners
    ]


def _box(face: Face, shape: Shape, proportions: Shape) -> Array:
    """Return the crop's top, left, bottom and right as fractions of the image.

    The box is moved, and shrunk if need be, to lie inside the image.
    """
    *centre, side = face
    wanted = np.divide(proportions, min(proportions)) * side * (1 + 2 * _MARGIN)
    sides = wanted * min(1.0, *(np.divide(shape, wanted)))
    start = np.clip(centre - sides / 2, 0, np.maximum(shape - sides, 0))
    return np.concatenate([start / shape, (start + sides) / shape])


def _edges(image: Array, box: Array) -> Array:
    """The box in whole pixels of this image, and at least one."""
    top, left, bottom, right = np.rint(box * np.tile(image.shape[:2], 2)).astype(int)
    return np.array([top, left, max(bottom, top + 1), max(right, left + 1)])


def _crop(image: Array, box: Array) -> Array:
    top, left, bottom, right = _edges(image, box)
    return image[top:bottom, left:right]


def _covering_shape(grey: Array, size: Shape) -> Shape:
    """Find the smallest shape with the image's proportions that covers ``size``; never enlarge."""
    scale = min(1.0, max(size[0] / grey.shape[0], size[1] / grey.shape[1]))
    return max(1, round(grey.shape[0] * scale)), max(1, round(grey.shape[1] * scale))
