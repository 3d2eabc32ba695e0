"""Turn a set of image files or videos into a labelled stack."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import PurePosixPath
from typing import TypeAlias

import numpy as np

from tcore.common.wording import by, counted, listed
from tcore.data.files.damage import DamagedError
from tcore.data.files.file import File
from tcore.data.images import thumbnails
from tcore.data.images.frame import FROM_COLOUR, Frame
from tcore.data.images.stack import Stack
from tcore.data.images.subsample import subsample
from tcore.data.limits import TooLargeError, TooManyError
from tcore.data.options import Hints, Preparation
from tcore.data.readers.stack_images import ImageReader, stack_images
from tcore.errors import HintError
from tcore.runtime.progress import Progress, part

# Gives a stack its labels, from the index of each image's file.
Labeller: TypeAlias = Callable[[Stack, list[int]], None]

_THUMBNAILS = Preparation(size=thumbnails.SHAPE, limit=1)
_LOSSY_SUFFIXES = (".jpg", ".jpeg", ".webp", ".heic", ".avif", ".gif")
_SUFFIXES = (*_LOSSY_SUFFIXES, ".png", ".pgm", ".ppm", ".pnm", ".bmp", ".tif", ".tiff", ".jp2")
_SAME_PICTURE = 0.98  # the least correlation of two thumbnails


def read_labelled(
    files: list[File], read: ImageReader, label: Labeller, steps: Preparation, progress: Progress
) -> Stack:
    """Read all the images, or if those are too many, only the ones that sub-sampling keeps."""
    done = 0.0

    def follow(fraction: float, message: str) -> None:
        nonlocal done
        done = fraction
        progress(fraction, message)

    try:
        stack, origins = stack_images(files, read, steps, follow)
    except TooManyError:
        if not steps.subsamples:
            raise
    else:
        label(stack, origins)
        return stack
    return _read_subsample(files, read, label, steps, part(progress, done, 1.0))


def _read_subsample(
    files: list[File], read: ImageReader, label: Labeller, steps: Preparation, progress: Progress
) -> Stack:
    """Thumbnails of all give the count and the labels, and so the same draw as the images would."""
    survey, origins = stack_images(
        files, read, _THUMBNAILS, part(progress, 0.0, 0.6), is_survey=True
    )
    survey.notes = [note for note in survey.notes if note.startswith("Skipped")]
    label(survey, origins)
    kept = subsample(survey, steps, survey.notes)
    firsts = np.searchsorted(origins, origins)
    frames: dict[File, set[int]] = defaultdict(set)
    for index in kept:
        frames[files[origins[index]]].add(int(index - firsts[index]))
    stack, _ = stack_images(
        list(frames), read, steps, part(progress, 0.6, 1.0), frames_to_keep=frames
    )
    return replace(
        stack,
        labels=survey.only(kept).labels,
        labellings=survey.labellings,
        label_hints=survey.label_hints,
        notes=survey.notes + stack.notes,
        is_subsampled=True,
        indices=kept,
    )


def checked_against_hints(read: ImageReader, hints: Hints) -> ImageReader:
    """Refuse the hints on layout that these files contradict, since they state their own."""
    if hints.order == "F":
        raise _needless("order")
    if hints.channels not in (None, "grey"):
        raise _needless("channels")
    if hints.plain:
        raise _needless("plain=True")
    if hints.image_axis is not None:
        raise _needless("image_axis")

    def checked(file: File, steps: Preparation) -> Iterator[Frame]:
        for frame in read(file, steps):
            if hints.image_shape not in (None, frame.native_shape):
                raise HintError(
                    f"{file.name} is {by(frame.native_shape)}. Leave image_shape out; to resize, "
                    f"give size={hints.image_shape}."
                )
            if hints.channels == "grey" and FROM_COLOUR in frame.changes:
                raise HintError(
                    f"{file.name} is in colour. Leave channels out, and it is converted to grey."
                )
            yield frame

    return checked


def _needless(hint: str) -> HintError:
    return HintError(f"Image files and videos say how they hold their pixels. Leave {hint} out.")


def without_second_formats(
    files: list[File], read: ImageReader, notes: list[str], progress: Progress
) -> list[File]:
    """Keep one file of a picture that is there in several formats, and prefer a lossless one."""
    namesakes: dict[object, list[File]] = defaultdict(list)
    for file in files:
        if file.suffix in ("", *_SUFFIXES):
            parents = PurePosixPath(file.name).parent.parts
            folders = [folder for folder in parents if f".{folder.lower()}" not in _SUFFIXES]
            namesakes[*folders, file.stem].append(file)
    groups = [group for group in namesakes.values() if len({file.suffix for file in group}) > 1]
    copies: list[File] = []
    for position, group in enumerate(groups):
        progress(position / len(groups), "Comparing files of the same name")
        first, *others = sorted(group, key=lambda file: file.suffix in _LOSSY_SUFFIXES)
        copies += [other for other in others if _are_the_same(first, other, read)]
    if copies:
        notes.append(
            f"Skipped {counted(len(copies), 'file')} whose picture is there twice, in two "
            f"formats: {listed([file.name for file in copies])}."
        )
    skipped = set(copies)
    return [file for file in files if file not in skipped]


def _are_the_same(file: File, other: File, read: ImageReader) -> bool:
    """Whether each of the two files holds one picture, and it is the same."""
    with suppress(DamagedError, TooLargeError):
        frames = [*islice(read(file, _THUMBNAILS), 2), *islice(read(other, _THUMBNAILS), 2)]
        if len(frames) == 2:
            first, second = thumbnails.unit_thumbnails(frame.pixels for frame in frames)
            return bool(first @ second > _SAME_PICTURE)
    return False
