"""Gather image files or videos into one stack."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from tcore.data import limits
from tcore.data.files import DamagedError, File
from tcore.data.labels import labels_from_names
from tcore.data.options import Preparation
from tcore.data.originals import Album, as_levels
from tcore.data.pixels import Shape, value_range, white_level
from tcore.data.readers.frame import Frame
from tcore.data.stack import Stack
from tcore.data.wording import by, counted, listed
from tcore.progress import Progress

_LATER = np.empty((0, 0), np.uint8)  # holds the place of an original whose white is not known yet


def stack_pictures(
    files: list[File],
    read: Callable[[File, Shape | None, bool], Iterator[Frame]],
    steps: Preparation,
    with_labels: bool,
    progress: Progress,
) -> Stack:
    """A damaged file is left out whole and named; it is an error only if nothing else is left."""
    frames: list[Frame] = []
    names: list[str] = []
    origins: list[str] = []
    damaged: list[tuple[str, DamagedError]] = []
    entries, size, album = 0, steps.reading_size, Album()
    if size is not None:
        limits.check_entries("The images", (len(files), *size))
    for position, file in enumerate(files):
        found: list[Frame] = []
        try:
            for frame in read(file, size, steps.originals):
                if (len(frames) + len(found)) % 16 == 0:
                    done = position + len(found) / (len(found) + 200)  # the count is not known
                    progress(done / len(files), "Reading the images")
                if steps.originals:
                    album.add(_LATER if frame.original is None else frame.original)
                found.append(replace(frame, original=None))  # the album bounds their memory
                entries += frame.pixels.size
                limits.check_images(len(frames) + len(found))
                limits.check_entries("The images", [entries])
            if not found:
                raise DamagedError(f"{file.name} holds no frames. Save or fetch it again.")
        except DamagedError as error:
            damaged.append((file.name, error))
            del album.pictures[len(frames) :]
            continue
        frames += found
        origins += [file.name] * len(found)
        names += [f"{file.name} #{i}" for i in range(len(found))] if found[1:] else [file.name]
    if not frames:
        raise damaged[0][1]

    notes = []
    if damaged:
        skipped = listed([name for name, _ in damaged], most=20)
        notes.append(f"Skipped {counted(len(damaged), 'damaged file')}: {skipped}.")
    changes = Counter(change for frame in frames for change in frame.changes)
    notes += [f"{counted(count, 'image')}: {change}." for change, count in changes.items()]
    notes += _resizing_notes(frames, asked=size is not None)
    whites = _white_levels(frames, notes)
    labels = labels_from_names(origins, notes) if with_labels else None
    stack = Stack([frame.pixels for frame in frames], whites, names, labels, notes)
    if any(one.size for one in album.pictures):
        stack.originals = [
            one if one.size else as_levels(frame.pixels, 0, white)
            for one, frame, white in zip(album.pictures, frames, whites, strict=True)
        ]
    return stack


def _resizing_notes(frames: list[Frame], asked: bool) -> list[str]:
    resized = [frame for frame in frames if frame.native_shape != frame.pixels.shape]
    if not resized:
        return []
    before = listed(list(dict.fromkeys(by(frame.native_shape) for frame in resized)), most=3)
    after = listed(list(dict.fromkeys(by(frame.pixels.shape) for frame in resized)), most=3)
    if asked:
        return [f"Resized {counted(len(resized), 'image')} from {before} to {after}."]
    return [
        f"Shrank {counted(len(resized), 'large image')} from {before} to {after}, to keep the "
        "work interactive. Give a size to overrule this."
    ]


def _white_levels(frames: list[Frame], notes: list[str]) -> list[float]:
    """One level for all images of a number type, so that a dark image stays darker."""
    levels: dict[np.dtype, float] = {np.dtype(np.uint8): 255.0}
    for dtype in dict.fromkeys(frame.stored_type for frame in frames):
        if dtype not in levels:
            alike = [frame.pixels for frame in frames if frame.stored_type == dtype]
            levels[dtype] = white_level(dtype, *value_range("An image", alike))
            notes.append(
                f"{counted(len(alike), 'image')} of type {dtype.name}: "
                f"took {levels[dtype]:g} as white."
            )
    return [levels[frame.stored_type] for frame in frames]
