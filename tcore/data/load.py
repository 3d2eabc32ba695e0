"""Load a data set by catalogue name, from paths, from an array, or from uploaded bytes."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from PIL import Image

from tcore.data.catalogue import CATALOGUE, local_files, read_entry
from tcore.data.files.damage import out_of_memory
from tcore.data.files.file import File, clean_name, from_paths, from_uploads
from tcore.data.files.search import find_readable, natural_order
from tcore.data.formats import FORMATS
from tcore.data.labelling.labels import given_labels
from tcore.data.layout.variables import stack_variables
from tcore.data.limits import Budget
from tcore.data.options import Hints, Labels, Preparation
from tcore.data.prepare import apply_steps, assemble
from tcore.data.readers.dispatch import HintChoices, read_files, refuse_unused_hints
from tcore.data.readers.in_memory import ARRAY_NAME, is_array_like, read_array
from tcore.data.readers.open_files import Open, as_files, open_items
from tcore.errors import InputError
from tcore.inputs.alignment import Reference
from tcore.inputs.checks import TensorLike
from tcore.inputs.dataset import Dataset
from tcore.runtime.progress import Progress, part, silent

PathLike: TypeAlias = str | os.PathLike[str]

_READING_SHARE = 0.85


@contextmanager
def _reporting_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError as error:
        raise out_of_memory("the data") from error


@_reporting_memory()
def load(
    source: PathLike | Open | Sequence[PathLike | Open] | TensorLike,
    size: tuple[int, int] | None = None,
    *,
    progress: Progress | None = None,
    variable: str | None = None,
    labels: Labels = None,
    image_axis: int | None = None,
    image_shape: tuple[int, int] | None = None,
    order: str | None = None,
    plain: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    crop: tuple[int, int, int, int] | None = None,
    per_label: int | None = None,
    limit: int | None = None,
    rotate: int = 0,
    negatives: str | None = None,
    seed: int = 0,
    only: Sequence[str | int] | None = None,
    jitter: int = 0,
    originals: bool = False,
    channels: str | None = None,
    faces: bool = False,
    resize: str = "stretch",
    drop: Sequence[int | str] | None = None,
    side_columns: tuple[int, int] | None = None,
    align: bool | Reference = False,
) -> Dataset:
    """Read images from an array, from files or from the catalogue, as a `Dataset`.

    How an array stores its images is guessed, and the guess is told in ``notes``. The hints, from
    ``variable`` to ``decimal``, overrule it. The steps from ``faces`` to ``negatives`` are applied
    in the order in which they are listed, with ``size`` after ``rotate``.

    Parameters
    ----------
    source : array_like, str, path, file, image, list or Dataset
        An array such as (images, height, width), which is read as its .npy file would be and is
        never changed; a list of images; a catalogue name such as "sample"; the path of a file or a
        folder; an open binary file or a Pillow image; a list of paths, open files or Pillow
        images; or a data set, to prepare further.
    size : (int, int), optional
        Resize to (height, width). Without it, only large photographs are shrunk.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.
    variable : str, optional
        The array in a file that holds the images.
    labels : str, int, sequence or False, optional
        The variable or column that holds the labels; a part of the files' names, such as
        "folder-1" or "name-first-2"; one label for each image, or for each file of a list; or
        False for none.
    image_axis : int, optional
        The axis that counts the images.
    image_shape : (int, int), optional
        The (height, width) of flattened images.
    order : {"C", "F"}, optional
        Whether an image is stored row by row, or column by column.
    channels : {"grey", "interleaved", "planes"}, optional
        How colour is stored.
    side_columns : (int, int), optional
        How many of a table's first columns, and how many of its last, are not pixels. All others
        are, except a column that ``labels`` names.
    plain : bool, default False
        Take a 3-D array as the (m, n, p) tensor, neither reordered nor scaled.
    encoding, decimal : str, optional
        The text encoding of a table or of an archive's names, and a table's decimal mark.
    faces : bool, default False
        Crop each image to the largest face in it, which may be upright only after ``rotate``.
    only : sequence of str or int, optional
        Keep only these labels.
    per_label, limit : int, optional
        Keep at most so many images of each label, and in all, drawn at random.
    drop : sequence of int or str, optional
        Leave out the images with these indices or names. An index counts all that were read.
    crop : (int, int, int, int), optional
        (top, bottom, left, right) keeps ``image[top:bottom, left:right]``.
    rotate : {0, 90, 180, 270}, default 0
        Degrees anticlockwise.
    resize : {"stretch", "crop", "pad"}, default "stretch"
        How an image is brought to a size of other proportions.
    jitter : int, default 0
        Shift each image sideways at random by up to so many pixels, wrapping round.
    align : bool or Reference, default False
        Shift, rotate and scale each image to fit the others; or, given the ``reference`` of an
        aligned data set or result, to fit those. Each is resampled once, straight to ``size``.
    negatives : {"shift", "clip"}, optional
        Raise the least value to zero, or set negative values to zero.
    seed : int, default 0
        For ``per_label``, ``limit`` and ``jitter``.
    originals : bool, default False
        Also keep the images in their own resolution and colour, for display.

    Returns
    -------
    Dataset
        Its ``tensor`` has shape (height, images, width). Images are grey, and white is 1.

    Notes
    -----
    The paper arranges images in this way in section 5.2. docs/data.md lists the file formats.

    Examples
    --------
    >>> import tcore
    >>> images = tcore.load("sample", size=(25, 20)).tensor.transpose(1, 0, 2)
    >>> data = tcore.load(images)
    >>> data
    Dataset(shape=(25, 100, 20), title='array')
    >>> data.notes
    ['Guessed that axis 0 of array (100 × 25 × 20) counts the images: 100 images of 25 × 20.']
    """
    hints = Hints(
        variable,
        labels,
        image_axis,
        image_shape,
        order,
        plain,
        encoding,
        decimal,
        channels,
        side_columns,
    )
    steps = Preparation(
        size,
        crop,
        per_label,
        limit,
        rotate,
        negatives,
        seed,
        only,
        jitter,
        originals,
        faces,
        resize,
        drop,
        align,
    )
    if isinstance(source, str) and source in CATALOGUE:
        stack = read_entry(source, hints, steps, part(progress, 0.0, _READING_SHARE))
        return assemble(stack, steps, part(progress, _READING_SHARE, 1.0))
    if isinstance(source, Dataset):
        if isinstance(hints.labels, tuple):
            labels = given_labels(hints.labels, source.tensor.shape[1])
            source, hints = replace(source, labels=labels), replace(hints, labels=None)
        if hints != Hints():
            raise InputError(
                "A data set has been read already, so hints cannot change it. Leave them out, or "
                "load its file or array again."
            )
        return apply_steps(source, steps, part(progress, 0.0, 1.0))
    budget = _budget(hints, steps)
    if items := open_items(source):
        are_images = isinstance(items[0], Image.Image)
        if are_images and hints.image_axis == 0:  # as a list implies
            hints = replace(hints, image_axis=None)
        files = as_files(items, ARRAY_NAME, budget)
        title = ARRAY_NAME if are_images else _title([file.name for file in files])
        return _load_files(files, title, _in_reading_order(hints, files), steps, budget, progress)
    if is_array_like(source):
        contents = read_array(source, hints)
        refuse_unused_hints(hints, {"variable", "side_columns", *contents.text_hints})
        stack = stack_variables(contents, hints, steps)
        return assemble(replace(stack, title=ARRAY_NAME), steps, part(progress, 0.0, 1.0))
    paths = _existing_paths(source)
    title = _title([clean_name(path.resolve().name) for path in paths])
    files = from_paths(_with_companion(paths), budget)
    if all(path.is_file() for path in paths):
        hints = _in_reading_order(hints, files)
    return _load_files(files, title, hints, steps, budget, progress)


@_reporting_memory()
def load_uploads(
    files: Sequence[tuple[str, bytes]],
    size: tuple[int, int] | None = None,
    *,
    progress: Progress | None = None,
    on_choices: Callable[[HintChoices], object] | None = None,
    **keywords: Any,
) -> Dataset:
    """As ``load``, for ``(relative name, content)`` pairs in any order. No path is touched.

    ``on_choices`` is told what a page can offer as hints for arrays and tables, even if the files
    then fail to load. It is told again if the layout leaves out more of a table's columns.
    """
    hints = Hints(**{name: keywords.pop(name) for name in vars(Hints()) if name in keywords})
    steps = Preparation(size, **keywords)
    budget = _budget(hints, steps)
    uploads = from_uploads(files, budget)
    title = _title([upload.name.split("/")[0] for upload in uploads])
    hints = _in_reading_order(hints, uploads)
    return _load_files(uploads, title, hints, steps, budget, progress, on_choices)


def input_paths(sources: Sequence[str]) -> list[Path]:
    """The files on disk that `load` may read for these paths, or for this one catalogue name."""
    if len(sources) == 1 and sources[0] in CATALOGUE:
        return local_files(sources[0])
    paths, budget = _existing_paths(sources), Budget(subsamples=True)
    found, _ = find_readable(from_paths(_with_companion(paths), budget), budget, silent)
    return list(dict.fromkeys(file.path for file, _ in found if file.path))


def _budget(hints: Hints, steps: Preparation) -> Budget:
    shrinks = bool(steps.size or steps.crop or steps.faces)
    return Budget(variable=hints.variable, subsamples=steps.subsamples, shrinks=shrinks)


def _load_files(
    files: list[File],
    title: str,
    hints: Hints,
    steps: Preparation,
    budget: Budget,
    progress: Progress | None,
    on_choices: Callable[[HintChoices], object] | None = None,
) -> Dataset:
    stack = read_files(files, hints, steps, budget, part(progress, 0.0, _READING_SHARE), on_choices)
    return assemble(replace(stack, title=title), steps, part(progress, _READING_SHARE, 1.0))


def _in_reading_order(hints: Hints, files: list[File]) -> Hints:
    """Files are read in natural order, and labels that were listed beside them must follow."""
    if not isinstance(hints.labels, tuple) or len(hints.labels) != len(files):
        return hints
    order = sorted(range(len(files)), key=lambda index: natural_order(files[index].name))
    return replace(hints, labels=[hints.labels[index] for index in order])


def _title(names: list[str]) -> str:
    return names[0] if len(set(names)) == 1 else f"{len(names):,} files"


def _with_companion(paths: list[Path]) -> list[Path]:
    """A file that is loaded by itself brings its companion, such as MNIST's file of labels."""
    if len(paths) != 1:
        return paths
    [path] = paths
    for file_format in FORMATS.values():
        name = file_format.companion(path.name) if file_format.companion else None
        if name is None:
            continue
        stem = name.removesuffix(".gz")
        for companion in (path.with_name(stem), path.with_name(f"{stem}.gz")):
            if companion.is_file():
                return [path, companion]
    return paths


def _existing_paths(source: Any) -> list[Path]:
    items = source if isinstance(source, list | tuple) else [source]
    if not items or not all(isinstance(item, str | os.PathLike) and item for item in items):
        raise InputError(
            "source must be a catalogue name, a path, an open binary file, an array, or a list of "
            f"paths, files or images, not {source!r:.80}."
        )
    paths = []
    for item in items:
        try:
            path = Path(item).expanduser()
            found = path.is_file() or path.is_dir()
        except (OSError, RuntimeError, TypeError):
            found = False
        if not found:
            raise InputError(
                f"{str(item)!r} is not a file, a folder or a name in the catalogue "
                f"({', '.join(CATALOGUE)}). Check the spelling."
            )
        paths.append(path)
    return paths
