"""Choose which of the files are the data, call their readers, and return one stack."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from tcore.common.wording import counted, listed
from tcore.data.files.file import File
from tcore.data.files.search import ReadableFiles, find_readable
from tcore.data.formats import Format
from tcore.data.images.frame import Frame
from tcore.data.images.stack import Stack
from tcore.data.labelling.file_labels import label_images
from tcore.data.labelling.labels import label_vectors
from tcore.data.layout.candidates import line_lengths
from tcore.data.layout.matrix_columns import ends_of
from tcore.data.layout.variables import image_variables, stack_variables
from tcore.data.limits import Budget
from tcore.data.options import Hints, Preparation
from tcore.data.readers import image_files
from tcore.data.readers.contents import Contents
from tcore.data.readers.image import read_image
from tcore.data.readers.joining import join_variables, read_and_merge
from tcore.data.readers.run_worker import Records, run_worker
from tcore.data.readers.tables.ends import TableEnds
from tcore.data.readers.tables.rows import TableError
from tcore.data.readers.tables.text_arrays import parse_text_arrays
from tcore.errors import HintError, InputError
from tcore.runtime.progress import Progress, part

_IMAGE_KINDS = ("image", "video")


@dataclass(frozen=True)
class HintChoices:
    """The values that the hints on arrays and tables could take. Images and videos have none."""

    variables: dict[str, tuple[int, ...]] = field(default_factory=dict)  # shapes; largest first
    labels: list[str] = field(default_factory=list)
    image_shapes: list[tuple[int, int]] = field(default_factory=list)  # if it is flattened
    is_table: bool = False
    ends: TableEnds | None = None  # of the table or the matrix that holds the images

    @property
    def has_columns(self) -> bool:
        """Whether the files are tables of any format, and not arrays."""
        return self.is_table or any(name.rpartition("/")[2] == "pixels" for name in self.variables)


def read_files(
    files: list[File],
    hints: Hints,
    steps: Preparation,
    budget: Budget,
    progress: Progress,
    on_choices: Callable[[HintChoices], object] | None = None,
) -> Stack:
    """Read the images among the files, whatever their format.

    ``on_choices`` is told what the hints could be, even if the layout is then not found.
    """
    found, notes = find_readable(files, budget, part(progress, 0.0, 0.1), hints.encoding)
    found = _choose_files(found, hints, notes)
    used_by_archives = {"encoding"} if any(file.stored_name for file, _ in found) else set()
    if found[0][1].kind in _IMAGE_KINDS:
        refuse_unused_hints(hints, used_by_archives)
        stack = _from_image_files(found, hints, steps, part(progress, 0.1, 1.0))
        return replace(stack, notes=notes + stack.notes)
    try:
        contents = _read_arrays(found, hints, budget, part(progress, 0.1, 0.5))
    except TableError as error:
        if on_choices and error.ends:
            on_choices(HintChoices(is_table=True, ends=error.ends))
        raise
    choices = _choices(found, contents, hints) if on_choices else HintChoices()

    def tell_ends(ends: TableEnds | None) -> None:
        if on_choices and ends != choices.ends:
            on_choices(replace(choices, ends=ends))

    if on_choices:
        on_choices(choices)
    used = {"variable", *used_by_archives, *contents.text_hints}
    if contents.encoded_images:
        refuse_unused_hints(hints, used)
        stack = _from_image_column(contents, hints, steps, part(progress, 0.5, 1.0))
    else:
        refuse_unused_hints(hints, {*used, "side_columns"})
        stack = _from_variables(found, contents, hints, steps, tell_ends)
    return replace(stack, notes=notes + stack.notes)


def refuse_unused_hints(hints: Hints, used: set[str]) -> None:
    """Refuse the hints that concern only some formats, unless they are among those ``used``.

    A hint that was ignored would let the caller believe that it had been followed.
    """
    purposes = {
        "variable": "files of arrays",
        "encoding": "text tables and the names in archives",
        "decimal": "numbers that are stored as text",
        "side_columns": "tables with a column for each pixel",
    }
    for name, purpose in purposes.items():
        if name in hints.given and name not in used:
            raise HintError(f"The {name} hint is for {purpose}, and none is here. Leave it out.")


def _choices(found: ReadableFiles, contents: Contents, hints: Hints) -> HintChoices:
    shapes = {
        name: max((array.shape for array in contents.variables[name].parts), key=len)
        for name in image_variables(contents)
    }
    chosen = hints.variable if hints.variable in shapes else next(iter(shapes), "")
    shape = shapes.get(chosen, ())
    areas = dict.fromkeys(reversed(shape)) if len(shape) == 2 else {}
    return HintChoices(
        variables=shapes | dict.fromkeys(contents.left_out, ()),
        labels=[name for name in label_vectors(contents) if name != chosen],
        image_shapes=[(area // line, line) for area in areas for line in line_lengths(area)],
        is_table=found[0][1].has_text_hints,
        ends=ends_of(contents.variables[chosen]) if chosen else None,
    )


def _choose_files(found: ReadableFiles, hints: Hints, notes: list[str]) -> ReadableFiles:
    """Choose the one kind of file that is the data, and note the others as skipped.

    Several images win. A single image may be just a preview, so then the most bytes win.
    """
    groups: dict[object, ReadableFiles] = {"array": [], "video": []}
    for file, file_format in found:
        groups.setdefault(_group_of(file_format), []).append((file, file_format))
    images = groups.pop("image", [])
    if groups["array"] and hints.variable is not None:
        chosen = groups["array"]
    elif len(images) > 1:
        chosen = images
    else:
        filled = filter(None, [*groups.values(), images])
        chosen = max(filled, key=lambda group: sum(file.size for file, _ in group))
    chosen_group = _group_of(chosen[0][1])
    others = [file.name for file, file_format in found if _group_of(file_format) != chosen_group]
    if others:
        notes.append(f"Skipped {counted(len(others), 'file')} of another kind: {listed(others)}.")
    return chosen


def _group_of(file_format: Format) -> object:
    """Files of one kind are read together, but tables only if they also share a reader."""
    return file_format.read if file_format.kind == "table" else file_format.kind


def _from_image_files(
    found: ReadableFiles, hints: Hints, steps: Preparation, progress: Progress
) -> Stack:
    formats = dict(found)

    def read(file: File, steps: Preparation) -> Iterator[Frame]:
        if formats[file].read is read_image:
            return read_image(file, steps, splits_colour=hints.channels == "grey")
        return formats[file].read(file, steps)

    def label(stack: Stack, origins: list[int]) -> None:
        label_images(stack, hints.labels, [files[index].name for index in origins])

    checked_read = image_files.checked_against_hints(read, hints)
    notes: list[str] = []
    files = image_files.without_second_formats(list(formats), read, notes, part(progress, 0.0, 0.1))
    stack = image_files.read_labelled(files, checked_read, label, steps, part(progress, 0.1, 1.0))
    return replace(stack, notes=notes + stack.notes)


def _from_variables(
    found: ReadableFiles,
    contents: Contents,
    hints: Hints,
    steps: Preparation,
    on_ends: Callable[[TableEnds | None], object],
) -> Stack:
    try:
        return stack_variables(contents, hints, steps, on_ends)
    except InputError as error:  # add the file's name, since a variable's says little
        raise type(error)(f"{listed([file.name for file, _ in found], 3)}: {error}") from error


def _from_image_column(
    contents: Contents, hints: Hints, steps: Preparation, progress: Progress
) -> Stack:
    def label(stack: Stack, origins: list[int]) -> None:
        count = len(contents.encoded_images)
        vectors = label_vectors(contents)
        of_images = {
            key: vector[origins] for key, vector in vectors.items() if len(vector) == count
        }
        label_images(stack, hints.labels, vectors=of_images)

    read = image_files.checked_against_hints(read_image, hints)
    stack = image_files.read_labelled(contents.encoded_images, read, label, steps, progress)
    return replace(stack, notes=contents.notes + stack.notes)


def _read_arrays(
    found: ReadableFiles, hints: Hints, budget: Budget, progress: Progress
) -> Contents:
    unwanted = set()
    if any(file.name in (hints.variable or "") for file, _ in found):
        unwanted = {file for file, _ in found if budget.leaves_out(file.name, file.size)}
    if any(file.name == hints.variable for file, _ in found):
        budget.variable = None  # the whole file is wanted, whatever its array is called
    files_of_workers: dict[str, list[File]] = defaultdict(list)
    for file, file_format in found:
        if file_format.worker and file not in unwanted:
            files_of_workers[file_format.worker].append(file)
    records = {
        worker: run_worker(worker, files, budget) for worker, files in files_of_workers.items()
    }

    def read(position: int, file: File, file_format: Format) -> Contents:
        progress(position / len(found), f"Reading {file.name}")
        if file in unwanted:
            return Contents(left_out=["*"])
        own = next(records[file_format.worker]) if file_format.worker else None
        return _read_contents(file, file_format, own, hints, budget)

    readers = (
        (file.name, partial(read, position, file, file_format))
        for position, (file, file_format) in enumerate(found)
    )
    contents = read_and_merge(readers, hints.variable)
    join_variables(contents, hints.variable)
    return contents


def _read_contents(
    file: File, file_format: Format, records: Records | None, hints: Hints, budget: Budget
) -> Contents:
    is_table = file_format.kind == "table"
    contents: Contents
    if records is not None:
        contents = file_format.read(file, records, hints)
    elif is_table:
        contents = file_format.read(file, budget, hints)
    else:
        contents = file_format.read(file, budget)
    for variable in contents.variables.values():
        if file_format.order == "F" and variable.parts[0].dtype.kind != "U":
            variable.order = "F"
    return contents if is_table else parse_text_arrays(contents, hints)
