"""From a file's variables to a stack: pick the images, and the labels that go with them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np

from tcore.data import layout, limits
from tcore.data.labels import LABEL_WORDS, as_labels, labels_from_names
from tcore.data.options import Hints, Preparation
from tcore.data.originals import Album, as_levels, without_idle_colour
from tcore.data.parts import images_by_part
from tcore.data.pixels import Array, shrunk_shape, value_range, white_level
from tcore.data.readers.frame import make_frame
from tcore.data.readers.variable import Contents, Variable
from tcore.data.stack import Stack
from tcore.data.wording import by, counted, listed
from tcore.errors import InputError

_NAME_WORDS = re.compile(r"(.*[-_. ])?(file_?)?(names?|files?|paths?)", re.IGNORECASE)
_OWN_VARIABLE = "tensor"  # this package's name for an array that is (m, n, p) already


def image_candidates(contents: Contents) -> list[str]:
    """The variables that could hold images, largest first."""
    variables = contents.variables
    names = [name for name, variable in variables.items() if _image_parts(variable)]
    return sorted(names, key=lambda name: (name != _OWN_VARIABLE, -variables[name].size))


def label_candidates(contents: Contents) -> dict[str, Array]:
    """The variables that could hold labels, each as a vector."""
    vectors = {name: _vector(variable) for name, variable in contents.variables.items()}
    return {name: v for name, v in vectors.items() if v is not None and any(map(str, v))}


def choose_variable(contents: Contents, wanted: str | None) -> str:
    candidates = image_candidates(contents)
    if wanted is None and candidates:
        return candidates[0]
    if wanted in candidates:
        return wanted
    if candidates:
        raise InputError(f"No variable {wanted!r} holds images. Choose from {listed(candidates)}.")
    found = listed([*contents.variables, *contents.unread]) or "nothing"
    raise InputError(
        f"No variable holds images (found: {found}). Save them as an array of real numbers "
        "with two or three axes; complex numbers and pickled objects are not read."
    )


def stack_variables(contents: Contents, hints: Hints, steps: Preparation) -> Stack:
    notes = list(contents.notes)
    name = choose_variable(contents, hints.variable)
    variable = contents.variables[name]
    vectors = {key: vector for key, vector in label_candidates(contents).items() if key != name}
    others = [key for key in image_candidates(contents) if key != name and key not in vectors]
    if others and hints.variable is None:
        notes.append(f"Took the images from {name}, and left out {listed(others)}.")
    if contents.unread:
        unread = listed(list(dict.fromkeys(contents.unread)))
        notes.append(f"Skipped what holds neither real numbers nor text: {unread}.")

    parts = _image_parts(variable)
    if len(parts) < len(variable.parts):
        notes.append(f"Skipped {counted(len(variable.parts) - len(parts), 'cell')} with no image.")
    limits.check_entries(name, [variable.size])
    low, high = value_range(name, parts)
    is_plain = hints.plain or (steps.size is None and _seems_plain(name, variable, hints, notes))
    colours: list[Array] = []
    if is_plain:
        if len(parts) > 1 or parts[0].ndim != 3:
            raise InputError(f"plain=True needs one array with three axes, and {name} is not one.")
        groups, white = [parts[0].transpose(1, 0, 2)], 1.0
    else:
        counts = {len(vector) for key, vector in vectors.items() if LABEL_WORDS.fullmatch(key)}
        groups = _image_groups(name, variable, hints, counts, notes, colours)
        white = white_level(np.result_type(*{part.dtype for part in parts}), low, high)
        if white != 1:
            notes.append(f"Values run from {low:g} to {high:g}: divided them by {white:g}.")

    sizes = [len(group) for group in groups]
    limits.check_images(sum(sizes))
    images = [image for group in groups for image in group]
    originals = None
    if steps.originals and not is_plain:
        if [one.shape[:2] for one in colours] == [one.shape for one in images]:
            originals = _originals(map(without_idle_colour, colours), low, white)
        elif any(shrunk_shape(*one.shape) != one.shape for one in images):
            originals = _originals(images, low, white)
    if not (is_plain or steps.reading_size):
        images = _shrink_large(images, notes)
    names = _names(name, variable, sizes, vectors)
    labels = _labels(name, variable, sizes, vectors, hints, notes)
    return Stack(images, white, names, labels, notes, is_images=not is_plain, originals=originals)


def _originals(pictures: Iterable[Array], low: float, white: float) -> list[Array]:
    return Album(as_levels(picture, min(low, 0), white) for picture in pictures).pictures


def _image_parts(variable: Variable) -> list[Array]:
    numeric = [part for part in variable.parts if part.dtype.kind != "U" and part.ndim >= 2]
    matrices = [part for part in numeric if part.ndim > 2 or min(part.shape) > 1]
    if matrices or variable.is_table:
        return matrices or numeric
    # A vector is labels, unless it is one of many long ones: those are flattened images.
    is_many = len(numeric) > 1 and len({part.size for part in numeric}) == 1
    return numeric if is_many and numeric[0].size >= 64 else []


def _vector(variable: Variable) -> Array | None:
    parts = variable.parts
    if all(part.size == max(part.shape, default=1) for part in parts):
        if variable.size > limits.MAX_IMAGES:
            return None
        return as_labels([value for part in parts for value in part.ravel().tolist()])
    table = parts[0]
    if len(parts) == 1 and table.ndim == 2 and table.dtype.kind != "U":
        for rows in (table, table.T):
            is_one_hot = len(rows) <= limits.MAX_IMAGES and np.count_nonzero(rows) == len(rows)
            if is_one_hot and (rows.max(axis=1) == 1).all():
                return rows.argmax(axis=1).astype(np.int64)
    return None


def _seems_plain(name: str, variable: Variable, hints: Hints, notes: list[str]) -> bool:
    array = variable.parts[0]
    if hints.describes_images or variable.image_axis is not None or len(variable.parts) > 1:
        return False
    if array.ndim != 3 or array.dtype.kind != "f" or layout.looks_like_images(array):
        return False
    notes.append(
        f"Neighbouring entries of {name} are unrelated, so it was taken as it is, as a plain "
        "tensor. Give image_axis to read it as images."
    )
    return True


def _image_groups(
    name: str,
    variable: Variable,
    hints: Hints,
    counts: set[int],
    notes: list[str],
    colours: list[Array],
) -> list[Array]:
    parts = _image_parts(variable)
    if len(parts) > 1:
        return images_by_part(name, parts, hints, variable.order, notes, colours)
    if hints.image_axis is None:
        is_own = name == _OWN_VARIABLE and parts[0].ndim == 3 and hints.image_shape is None
        hints = replace(hints, image_axis=1 if is_own else variable.image_axis)
    return [layout.as_images(name, parts[0], hints, variable.order, counts, notes, colours)]


def _shrink_large(images: list[Array], notes: list[str]) -> list[Array]:
    large = [image for image in images if shrunk_shape(*image.shape) != image.shape]
    if not large:
        return images
    notes.append(
        f"Shrank {counted(len(large), 'large image')} from {by(large[0].shape)} to "
        f"{by(shrunk_shape(*large[0].shape))}. Give a size to overrule this."
    )
    return [make_frame(image, None, []).pixels for image in images]


def _names(name: str, variable: Variable, sizes: list[int], vectors: dict[str, Array]) -> list[str]:
    for key, vector in vectors.items():
        if _NAME_WORDS.fullmatch(key) and len(vector) == len(set(vector.tolist())) == sum(sizes):
            return [str(value) for value in vector]
    if len(variable.part_names) == len(sizes):
        return [
            part if size == 1 else f"{part} #{index}"
            for part, size in zip(variable.part_names, sizes, strict=True)
            for index in range(size)
        ]
    return [f"{name} #{index}" for index in range(sum(sizes))]


def _labels(
    name: str,
    variable: Variable,
    sizes: list[int],
    vectors: dict[str, Array],
    hints: Hints,
    notes: list[str],
) -> Array | None:
    if hints.labels is False:
        return None
    count = sum(sizes)
    is_grouped = 1 < len(sizes) < count
    fitting = {key: vector for key, vector in vectors.items() if len(vector) == count}
    if is_grouped:
        fitting |= {key: np.repeat(v, sizes) for key, v in vectors.items() if len(v) == len(sizes)}
    if hints.labels is not None:
        wanted = hints.labels if isinstance(hints.labels, str) else f"column {hints.labels}"
        if wanted not in fitting:
            raise InputError(
                f"{wanted!r} does not hold one label for each of the {count:,} images. "
                + (f"Choose from {listed(list(fitting))}." if fitting else "Leave labels out.")
            )
        return fitting[wanted]

    def merit(key: str) -> tuple[bool, bool, float]:
        repeats = len(np.unique(fitting[key])) < count
        # Likeness of names pairs X_test with y_test.
        return bool(LABEL_WORDS.fullmatch(key)), repeats, SequenceMatcher(None, name, key).ratio()

    plausible = [key for key in fitting if any(merit(key)[:2])]
    if plausible:
        best = max(plausible, key=merit)
        notes.append(f"Took the labels from {best}.")
        return fitting[best]
    for key, vector in vectors.items():
        if LABEL_WORDS.fullmatch(key):
            notes.append(f"Left out {key}: it has {len(vector):,} entries for {count:,} images.")
    if variable.part_names and len(variable.part_names) == len(sizes):
        return labels_from_names(np.repeat(variable.part_names, sizes).tolist(), notes)
    if is_grouped:
        notes.append(f"Labelled the images by the part of {name} that holds them.")
        return np.repeat(np.arange(len(sizes)), sizes)
    return None
