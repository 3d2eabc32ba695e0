"""Turn a file's variables into a stack: choose the images, their layout and their labels."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from tcore.common.wording import counted, listed
from tcore.data import limits
from tcore.data.images.missing import Marks, changes_by, missing_marks, without_marks
from tcore.data.images.pixels import Array, shown_range, value_range, white_level
from tcore.data.images.shrink import grey_and_shrunk
from tcore.data.images.stack import Stack
from tcore.data.images.subsample import subsample
from tcore.data.labelling.file_labels import label_images
from tcore.data.labelling.labels import LABEL_WORDS, PARTS, as_labels, label_vectors
from tcore.data.layout import report
from tcore.data.layout.candidates import MAX_ASPECT
from tcore.data.layout.matrix_columns import ends_of, label_column, with_side_columns
from tcore.data.layout.priors import Metadata, stated_sizes
from tcore.data.layout.ranking import ScoredLayout, rank_layouts
from tcore.data.options import Hints, Preparation
from tcore.data.readers.contents import Contents, Variable
from tcore.data.readers.tables.ends import TableEnds, numbered_name
from tcore.errors import HintError, InputError
from tcore.inputs.dataset import Reading
from tcore.inputs.scale import stored_as

_NAME_WORDS = re.compile(r"(.*[-_. ])?(file_?)?(names?|files?|paths?)", re.IGNORECASE)
_TENSOR_VARIABLE = "tensor"  # this package's name for an array that is (m, n, p) already
_MAX_COMPARED = 3  # only so many of the largest variables are compared


def image_variables(contents: Contents) -> list[str]:
    """The variables that could hold images, largest first."""
    variables = contents.variables
    names = [name for name, variable in variables.items() if _image_parts(variable)]
    return sorted(names, key=lambda name: (name != _TENSOR_VARIABLE, -variables[name].size))


def stack_variables(
    contents: Contents,
    hints: Hints,
    steps: Preparation,
    on_ends: Callable[[TableEnds | None], object] = lambda _: None,
) -> Stack:
    """Choose the variable that holds the images, and read it in its best layout, with labels.

    ``on_ends`` is told which of a table's columns are taken for pixels, once that is known.
    """
    names = _variables_to_try(contents, hints.variable)
    name = names[0]
    notes = list(contents.notes)
    if hints.label_index is not None:
        column = label_column(name, contents.variables[name], hints.label_index)
        hints = replace(hints, labels=column)
    if hints.side_columns is not None:
        contents = with_side_columns(contents, name, hints.side_columns, hints.labels)
        on_ends(contents.variables[name].ends)
    vectors = label_vectors(contents)
    if hints.plain:
        stack = _plain_stack(name, contents, vectors, hints, notes)
        return replace(stack, readings=_plain_readings(name, contents))

    counts = {len(vector) for key, vector in vectors.items() if LABEL_WORDS.fullmatch(key)}
    metadata = Metadata(frozenset(counts), stated_sizes(contents))
    alternatives = [name, *(other for other in names[1:] if other not in vectors)][:_MAX_COMPARED]
    filled, marks = _without_marks(contents, alternatives)
    ranked = _rank_variables(alternatives, filled, hints, metadata)
    if steps.size is None and _seems_plain(name, contents.variables[name], ranked, hints):
        notes.append(
            f"{name} does not look like images, so it was taken as it stands, as a plain tensor. "
            f"To read it as images, give image_axis={ranked[name][0].hints.get('image_axis', 0)}."
        )
        stack = _plain_stack(name, contents, vectors, hints, notes)
        as_images = [
            replace(reading, is_close=False) for reading in report.offered_readings(ranked)
        ]
        return replace(stack, readings=_plain_readings(name, contents) + as_images)

    name = next(iter(ranked))
    variable = contents.variables[name]
    best = ranked[name][0]
    ends = ends_of(variable)
    if ends and best.layout.pixel_axes == (1,):
        ends = ends.without(best.layout.margins)
    on_ends(ends)
    notes += _notes_on_unused(name, contents, vectors, hints)
    notes += report.layout_notes(name, ranked[name], _with_format_hints(name, variable, hints))
    notes += [f"In {name}: {change}." for change in changes_by(marks[name])]
    stack = _image_stack(name, variable, best, vectors, hints, steps, notes)
    readings = report.offered_readings(ranked) + _plain_readings(name, contents)
    return replace(stack, readings=readings)


def _image_stack(
    name: str,
    variable: Variable,
    best: ScoredLayout,
    vectors: dict[str, Array],
    hints: Hints,
    steps: Preparation,
    notes: list[str],
) -> Stack:
    """Stack a variable's images. They stay views of its array until those to keep are known."""
    limits.check_images(best.count, subsamples=steps.subsamples)
    views = best.views
    groups = [group for view in views for group in view]
    low, high = shown_range(*value_range(name, groups), steps.negatives)
    white = _white(name, groups, low, high, notes)
    vectors = {key: vector for key, vector in vectors.items() if key != name}
    vectors |= _side_columns(best, variable, notes)
    if len(views) > len(best.parts):  # three axes count images, and the outermost labels them
        sizes = [len(view) * view.shape[1] for view in views]
    else:
        sizes = [len(group) for group in groups]
    images = [image for group in groups for image in group]
    stack = Stack(images, white, _names(name, variable, sizes, vectors), notes=notes)
    stack.stored = stored_as(groups[0].dtype)
    _label(stack, name, variable, sizes, vectors, hints)
    if steps.subsamples:
        stack = stack.only(subsample(stack, steps, notes))
    return grey_and_shrunk(stack, (min(low, 0.0), white), steps)


def _without_marks(contents: Contents, names: list[str]) -> tuple[Contents, dict[str, Marks]]:
    """Replace missing and stuck values, before they spoil a layout's score or the white level."""
    variables = dict(contents.variables)
    marks = {}
    for name in names:
        parts = _image_parts(variables[name])
        marks[name] = missing_marks(parts)
        if marks[name]:
            filled = [without_marks(part, marks[name]) for part in parts]
            variables[name] = replace(variables[name], parts=filled)
    return replace(contents, variables=variables), marks


def _plain_readings(name: str, contents: Contents) -> list[Reading]:
    parts = _image_parts(contents.variables[name])
    return [report.plain_reading(name, parts[0])] if len(parts) == 1 and parts[0].ndim == 3 else []


def _variables_to_try(contents: Contents, wanted: str | None) -> list[str]:
    names = image_variables(contents)
    if wanted is None and names:
        return names
    if wanted in names:
        return [wanted]
    if choices := listed(names + contents.left_out):
        raise HintError(f"No variable {wanted!r} holds images. Choose from {choices}.")
    found = listed([*contents.variables, *contents.unread]) or "nothing"
    raise InputError(
        f"No variable holds images (found: {found}). Save them as an array of real numbers "
        "with two or three axes; complex numbers and pickled objects are not read."
    )


def _rank_variables(
    names: list[str], contents: Contents, hints: Hints, metadata: Metadata
) -> dict[str, list[ScoredLayout]]:
    """Rank each variable's layouts, and put the variable to use first.

    That is the largest, unless only a smaller one looks like images.
    """

    def readings(name: str) -> list[ScoredLayout]:
        variable = contents.variables[name]
        parts = _image_parts(variable)
        value_range(name, parts)
        of_variable = replace(
            metadata,
            flat_order=variable.order,
            stack_order=variable.stack_order,
            is_like_cifar=name.rpartition("/")[2] == "data",
        )
        return rank_layouts(name, parts, _with_format_hints(name, variable, hints), of_variable)

    largest, *smaller = names
    if hints.describes_images or largest == _TENSOR_VARIABLE:
        smaller = []
    alternatives = {}
    for name in smaller:
        with suppress(InputError):
            ranked = readings(name)
            if ranked[0].is_image_like and ranked[0].count > 1:
                alternatives[name] = ranked
    try:
        ranked = readings(largest)
    except InputError:
        if not alternatives:
            raise
        return alternatives
    if ranked[0].is_image_like:
        return {largest: ranked} | alternatives
    return alternatives | {largest: ranked}


def _is_tensor(name: str, variable: Variable) -> bool:
    is_named = _TENSOR_VARIABLE in (name, name.rpartition("/")[2])
    return is_named and len(variable.parts) == 1 and variable.parts[0].ndim == 3


def _with_format_hints(name: str, variable: Variable, hints: Hints) -> Hints:
    """Add to the hints what the format, or the name ``tensor``, fixes."""
    is_open = hints.image_shape is None and hints.channels in (None, "grey")
    if _is_tensor(name, variable) and is_open and hints.image_axis in (None, 1):
        m, _, p = variable.parts[0].shape
        shape = (p, m) if hints.order == "F" else (m, p)
        order = hints.order or "C"
        return replace(hints, image_axis=1, image_shape=shape, order=order, channels="grey")
    return replace(hints, image_axis=variable.image_axis) if hints.image_axis is None else hints


def _seems_plain(
    name: str, variable: Variable, ranked: dict[str, list[ScoredLayout]], hints: Hints
) -> bool:
    array = variable.parts[0]
    if hints.describes_images or variable.image_axis is not None or len(variable.parts) > 1:
        return False
    if array.ndim != 3 or name not in ranked:
        return False
    if _is_tensor(name, variable):
        is_oblong = max(array.shape[::2]) > MAX_ASPECT * min(array.shape[::2])
        return array.dtype != np.uint8 and (is_oblong or not ranked[name][0].is_image_like)
    return array.dtype.kind == "f" and not any(scored.is_image_like for scored in ranked[name])


def _plain_stack(
    name: str, contents: Contents, vectors: dict[str, Array], hints: Hints, notes: list[str]
) -> Stack:
    variable = contents.variables[name]
    parts = _image_parts(variable)
    if len(parts) > 1 or parts[0].ndim != 3:
        raise HintError(f"plain=True needs one array with three axes, and {name} is not one.")
    value_range(name, parts)
    notes += _notes_on_unused(name, contents, vectors, hints)
    sizes = [parts[0].shape[1]]
    for mark in missing_marks(parts):
        notes.append(f"{name} holds {mark:g}, which may be no measurement. It was kept.")
    limits.check_images(sizes[0], subsamples=True)
    slices = list(parts[0].transpose(1, 0, 2))
    names = _names(name, variable, sizes, vectors)
    stack = Stack(slices, 1.0, names, notes=notes, is_images=False)
    _label(stack, name, variable, sizes, vectors, hints)
    return stack


def _notes_on_unused(
    name: str, contents: Contents, vectors: dict[str, Array], hints: Hints
) -> list[str]:
    notes = []
    others = [key for key in image_variables(contents) if key != name and key not in vectors]
    if others and hints.variable is None:
        notes.append(f"Took the images from {name}, and left out {listed(others)}.")
    if contents.unread:
        unread = listed(list(dict.fromkeys(contents.unread)))
        notes.append(f"Skipped what holds neither real numbers nor text: {unread}.")
    variable = contents.variables[name]
    if empty := len(variable.parts) - len(_image_parts(variable)):
        notes.append(f"Skipped {counted(empty, 'cell')} with no image.")
    return notes


def _image_parts(variable: Variable) -> list[Array]:
    numeric = [part for part in variable.parts if part.dtype.kind != "U" and part.ndim >= 2]
    matrices = [part for part in numeric if part.ndim > 2 or min(part.shape) > 1]
    if matrices or variable.is_table:
        return matrices or numeric
    # A vector is labels, unless it is one of many long ones: those are flattened images.
    is_many = len(numeric) > 1 and len({part.size for part in numeric}) == 1
    return numeric if is_many and numeric[0].size >= 64 else []


def _white(name: str, groups: list[Array], low: float, high: float, notes: list[str]) -> float:
    if name == _TENSOR_VARIABLE and max(high, -low) <= 1:
        return 1.0
    if _have_unit_length(groups[0][:20]) and 0 < max(high, -low) < 1:
        notes.append(f"Each image has length 1: took the largest value, {high:.3g}, as white.")
        return max(high, -low)
    white = white_level(np.result_type(*{group.dtype for group in groups}), low, high)
    if white != 1:
        notes.append(f"Values run from {low:g} to {high:g}: divided them by {white:g}.")
    return white


def _have_unit_length(images: Array) -> bool:
    return images.dtype.kind == "f" and all(
        np.abs(image).max() <= 1 and abs(np.square(image, dtype=np.float64).sum() - 1) < 0.01
        for image in images
    )


def _side_columns(best: ScoredLayout, variable: Variable, notes: list[str]) -> dict[str, Array]:
    """Return the columns that the layout leaves out, under their headings if they have any."""
    has_headings = bool(variable.headings) and best.layout.pixel_axes == (1,)
    of_parts = [best.layout.side_columns(part) for part in best.parts]
    columns = {}
    for place in of_parts[0]:
        if all(place in of_part for of_part in of_parts):
            name = variable.headings[place] if has_headings else numbered_name(place)
            columns[name] = as_labels(np.concatenate([of_part[place] for of_part in of_parts]))
    if columns:
        notes.append(f"Guessed that these are not pixels: {listed(list(columns))}.")
    return columns


def _names(name: str, variable: Variable, sizes: list[int], vectors: dict[str, Array]) -> list[str]:
    """Name the images by a vector of names, or else by their parts, or else by number."""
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


def _label(
    stack: Stack,
    name: str,
    variable: Variable,
    sizes: list[int],
    vectors: dict[str, Array],
    hints: Hints,
) -> None:
    """Take the labels from a vector, or else from the names or the numbers of the parts."""
    is_grouped = 1 < len(sizes) < sum(sizes)
    if is_grouped:
        vectors = {
            key: np.repeat(vector, sizes) if len(vector) == len(sizes) else vector
            for key, vector in vectors.items()
        }
    has_names = len(variable.part_names) == len(sizes)
    names = np.repeat(variable.part_names, sizes).tolist() if has_names else []
    if is_grouped and not has_names:
        vectors[PARTS] = np.repeat(np.arange(len(sizes)), sizes)
    label_images(stack, hints.labels, names, vectors, name)
