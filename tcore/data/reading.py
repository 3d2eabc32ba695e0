"""From files to a stack: decide which of them are the data, and read those."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tcore.data import layout, variables
from tcore.data.files import File
from tcore.data.limits import Budget
from tcore.data.options import Hints, Preparation
from tcore.data.pictures import stack_pictures
from tcore.data.pixels import Shape
from tcore.data.readers.hdf5 import read_hdf5
from tcore.data.readers.idx import read_idx
from tcore.data.readers.image import read_image
from tcore.data.readers.matlab import read_matlab
from tcore.data.readers.numpy_file import read_npy, read_npz
from tcore.data.readers.table import read_table
from tcore.data.readers.variable import Contents, Variable
from tcore.data.readers.video import read_video
from tcore.data.sorting import sort_files
from tcore.data.stack import Stack
from tcore.data.wording import counted, listed
from tcore.errors import InputError
from tcore.progress import Progress, part, silent

_PICTURE_READERS = {"image": read_image, "video": read_video}
_ARRAY_READERS: dict[str, Callable[[File, Budget], Contents]] = {
    "matlab": read_matlab,
    "hdf5": read_hdf5,
    "npy": read_npy,
    "npz": read_npz,
    "idx": read_idx,
}

Found = list[tuple[File, str]]


@dataclass(frozen=True)
class Choices:
    """Values that the hints could take. All is empty for images and video, which need none."""

    variables: dict[str, tuple[int, ...]] = field(default_factory=dict)  # shapes; default first
    labels: list[str] = field(default_factory=list)
    image_shapes: list[Shape] = field(default_factory=list)  # if the variable is flattened
    is_table: bool = False


def read_files(
    files: list[File], hints: Hints, steps: Preparation, budget: Budget, progress: Progress
) -> Stack:
    found, notes = sort_files(files, budget, part(progress, 0.0, 0.1))
    found = _the_data(found, hints, notes)
    progress = part(progress, 0.1, 1.0)
    if read := _PICTURE_READERS.get(found[0][1]):
        given = [
            key for key, value in vars(hints).items() if value is not None and value is not False
        ]
        if given:
            notes.append(f"Ignored hints that apply only to arrays and tables: {listed(given)}.")
        pictures = [file for file, _ in found]
        with_labels = hints.labels is not False
        stack = stack_pictures(pictures, read, steps, with_labels, progress)
    else:
        contents = _read_arrays(found, hints, budget, progress)
        stack = variables.stack_variables(contents, hints, steps)
    return replace(stack, notes=notes + stack.notes)


def find_choices(files: list[File], hints: Hints, budget: Budget) -> Choices:
    found = _the_data(sort_files(files, budget, silent)[0], hints, [])
    if found[0][1] in _PICTURE_READERS:
        return Choices()
    contents = _read_arrays(found, hints, budget, silent)
    shapes = {
        name: max((one.shape for one in contents.variables[name].parts), key=len)
        for name in variables.image_candidates(contents)
    }
    chosen = variables.choose_variable(contents, hints.variable)
    return Choices(
        variables=shapes,
        labels=[name for name in variables.label_candidates(contents) if name != chosen],
        image_shapes=layout.flattened_shapes(shapes[chosen]) if len(shapes[chosen]) == 2 else [],
        is_table=found[0][1] == "table",
    )


def _the_data(found: Found, hints: Hints, notes: list[str]) -> Found:
    """One kind of file is the data. A lone image is more likely a preview of it than the data."""
    images = [pair for pair in found if pair[1] == "image"]
    videos = [pair for pair in found if pair[1] == "video"]
    arrays = [pair for pair in found if pair[1] in _ARRAY_READERS]
    tables = [pair for pair in found if pair[1] == "table"]
    if arrays and hints.variable is not None:
        chosen = arrays
    elif len(images) > 1:
        chosen = images
    else:
        groups = (group for group in (arrays, videos, tables, images) if group)
        chosen = max(groups, key=lambda group: sum(file.size for file, _ in group))
    kinds = {kind for _, kind in chosen}
    if others := [file.name for file, kind in found if kind not in kinds]:
        notes.append(f"Skipped {counted(len(others), 'file')} of another kind: {listed(others)}.")
    return chosen


def _read_arrays(found: Found, hints: Hints, budget: Budget, progress: Progress) -> Contents:
    """Several files count as one, whose variables are called ``file/variable``."""
    each: list[tuple[File, Contents]] = []
    for position, (file, kind) in enumerate(found):
        progress(position / len(found), "Reading the arrays")
        if kind == "table":
            each.append((file, read_table(file, budget, hints)))
        else:
            each.append((file, _ARRAY_READERS[kind](file, budget)))
    if len(each) == 1:
        return each[0][1]
    merged = Contents()
    for file, contents in each:
        merged.notes += [note for note in contents.notes if note not in merged.notes]
        merged.unread += contents.unread
        for name, variable in contents.variables.items():
            key = file.name if len(contents.variables) == 1 else f"{file.name}/{name}"
            if key in merged.variables:
                raise InputError(f"Two files are called {file.name}. Rename one of them.")
            merged.variables[key] = variable
    return _one_image_a_file(merged) if hints.variable not in merged.variables else merged


def _one_image_a_file(contents: Contents) -> Contents:
    """Join files that each hold one array of the same shape, as a folder of images is joined."""
    singles = list(contents.variables.values())
    shapes = {one.shape for variable in singles for one in variable.parts}
    if len(shapes) != 1 or any(len(variable.parts) > 1 for variable in singles):
        return contents
    parts = [variable.parts[0] for variable in singles]
    joined = Variable(parts, list(contents.variables), singles[0].order)
    return replace(contents, variables={"all files": joined})
