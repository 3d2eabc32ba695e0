"""Read many image files or videos into one stack, and skip those that cannot be read."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from tcore.common.wording import by, counted, listed
from tcore.data import limits
from tcore.data.files.damage import DamagedError
from tcore.data.files.file import File
from tcore.data.images import faces
from tcore.data.images.frame import Frame
from tcore.data.images.originals import OriginalsBuffer, to_uint8
from tcore.data.images.pixels import (
    are_mixed,
    larger_common_shape,
    shown_range,
    value_range,
    white_level,
)
from tcore.data.images.stack import Stack
from tcore.data.images.windows import WindowBuffer
from tcore.data.options import Preparation
from tcore.errors import InputError
from tcore.inputs.scale import stored_as
from tcore.runtime.progress import Progress

ImageReader: TypeAlias = Callable[[File, Preparation], Iterator[Frame]]

_PLACEHOLDER = np.empty((0, 0), np.uint8)  # for an original whose white is not known yet
_NEARLY_BLACK = 32  # a set of 8-bit images that stays below this is brightened


@dataclass
class _FrameCollector:
    """Holds the frames read so far. Their originals go into a buffer that limits their memory."""

    frames: list[Frame] = field(default_factory=list)
    has_face: list[bool] = field(default_factory=list)
    buffer: OriginalsBuffer = field(default_factory=OriginalsBuffer)
    windows: WindowBuffer = field(default_factory=WindowBuffer)
    entries: int = 0
    is_survey: bool = False

    def add(self, frame: Frame, steps: Preparation) -> None:
        pixels, original, window, has_face = frame.pixels, frame.original, frame.window, False
        if steps.faces:
            pixels, original, window, has_face = faces.crop_to_face(pixels, original, steps)
        if window is not None:
            self.windows.add(window)
        self.frames.append(replace(frame, pixels=pixels, original=None, window=None))
        self.has_face.append(has_face)
        if steps.originals:
            self.buffer.add(_PLACEHOLDER if original is None else original)
        self.entries += pixels.size
        count = len(self.frames)
        mean_pixels = math.ceil(self.entries / count)
        limits.check_images(count, mean_pixels, self.is_survey)

    def discard_from(self, start: int) -> None:
        del self.frames[start:], self.has_face[start:], self.buffer.images[start:]
        self.windows.discard_from(start)


def stack_images(
    files: list[File],
    read: ImageReader,
    steps: Preparation,
    progress: Progress,
    *,
    is_survey: bool = False,
    frames_to_keep: Mapping[File, Collection[int]] | None = None,
) -> tuple[Stack, list[int]]:
    """Return the images without labels, and for each the index of its file.

    A file that is damaged or too large is left out whole, and named in a note. It is an error only
    if nothing is left. A survey reads thumbnails, of which there may be more than of images.
    """
    collector = _FrameCollector(is_survey=is_survey)
    names: list[str] = []
    origins: list[int] = []
    numbers: list[int] = []  # of each frame within its file
    skipped: dict[str, InputError] = {}
    limits.check_images(len(files), math.prod(steps.reading_size or ()), is_survey)
    for position, file in enumerate(files):
        count = 0
        try:
            for frame in read(file, steps):
                if steps.faces or (position + count) % 16 == 0:
                    done = position + count / (count + 200)  # the frame count is unknown
                    progress(done / len(files), "Reading the images")
                if frames_to_keep is None or count in frames_to_keep[file]:
                    collector.add(frame, steps)
                count += 1
            if not count:
                raise DamagedError(f"{file.name} holds no frames. Save or fetch it again.")
        except (DamagedError, limits.TooLargeError) as error:
            skipped[file.name] = error
            collector.discard_from(len(names))
            continue
        kept = range(count) if frames_to_keep is None else sorted(frames_to_keep[file])
        origins += [position] * len(kept)
        numbers += kept
        names += [f"{file.name} #{index}" if count > 1 else file.name for index in kept]
    if not names:
        raise next(iter(skipped.values()))

    frames = collector.frames
    if not (steps.faces or steps.reading_size):
        places = [(files[origin], number) for origin, number in zip(origins, numbers, strict=True)]
        frames = _with_large_resized_once(frames, places, read, steps.resize)
    notes = _skipping_notes(skipped) + _notes(frames, names)
    if not steps.faces:
        notes += _resizing_notes(frames, asked=steps.reading_size is not None)
    whites = _white_levels(frames, steps, notes)
    stack = Stack([frame.pixels for frame in frames], whites, names, notes=notes)
    stack.stored = [stored_as(frame.stored_type) for frame in frames]
    stack.windows = collector.windows.windows
    if steps.faces:
        stack.has_face = collector.has_face
    else:
        stack.has_mixed_shapes = are_mixed(frame.native_shape for frame in frames)
    originals = collector.buffer.images
    if any(original.size for original in originals):
        stack.originals = [
            to_uint8(original if original.size else frame.pixels, 0, white)
            for original, frame, white in zip(originals, frames, whites, strict=True)
        ]
    return stack, origins


def _with_large_resized_once(
    frames: list[Frame], places: list[tuple[File, int]], read: ImageReader, resize: str
) -> list[Frame]:
    """Read again the frames that were shrunk below the size that the set turns out to have.

    ``places`` has each frame's file, and its number there.
    """
    common = larger_common_shape([frame.native_shape for frame in frames])
    if common is None:
        return frames
    wanted: dict[File, dict[int, int]] = defaultdict(dict)
    for position, (frame, (file, number)) in enumerate(zip(frames, places, strict=True)):
        if frame.pixels.shape != frame.native_shape:
            wanted[file][number] = position
    frames = list(frames)
    for file, positions in wanted.items():
        for number, frame in enumerate(read(file, Preparation(common, resize=resize))):
            if number in positions:
                frames[positions[number]] = frame
    return frames


def _skipping_notes(skipped: Mapping[str, InputError]) -> list[str]:
    damaged = [name for name, error in skipped.items() if isinstance(error, DamagedError)]
    too_large = [name for name in skipped if name not in damaged]
    notes = []
    if damaged:
        notes.append(f"Skipped {counted(len(damaged), 'damaged file')}: {listed(damaged, 20)}.")
    if too_large:
        notes.append(
            f"Skipped {counted(len(too_large), 'file')} past the limit of {limits.MAX_PIXELS:,} "
            f"pixels, which must be shrunk first: {listed(too_large, 20)}."
        )
    return notes


def _notes(frames: list[Frame], names: list[str]) -> list[str]:
    notes = []
    repaired = [name for name, frame in zip(names, frames, strict=True) if frame.is_repaired]
    if repaired:
        notes.append(f"Repaired what a conversion of line ends did to {listed(repaired, 20)}.")
    changes = Counter(change for frame in frames for change in frame.changes)
    return notes + [f"{counted(count, 'image')}: {change}." for change, count in changes.items()]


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


def _white_levels(frames: list[Frame], steps: Preparation, notes: list[str]) -> list[float]:
    """Use one white level for all images of a number type, so that a dark image stays dark."""
    levels: dict[np.dtype, float] = {}
    for dtype in dict.fromkeys(frame.stored_type for frame in frames):
        alike = [frame.pixels for frame in frames if frame.stored_type == dtype]
        if dtype == np.uint8 and not _is_nearly_black(alike):
            levels[dtype] = 255.0
            continue
        low, high = shown_range(*value_range("An image", alike), steps.negatives)
        levels[dtype] = white_level(dtype, low, high)
        notes.append(
            f"{counted(len(alike), 'image')} of type {dtype.name}: took {levels[dtype]:g} as white."
        )
    return [levels[frame.stored_type] for frame in frames]


def _is_nearly_black(images: list[np.ndarray]) -> bool:
    is_dim = len(images) > 1 and all(image.max() < _NEARLY_BLACK for image in images)
    return is_dim and any(image.any() for image in images)
