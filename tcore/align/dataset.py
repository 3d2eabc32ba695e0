"""Align a data set, among its own images or to a reference."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.align.edges import LEAST_SIDE
from tcore.align.learn import learn_reference
from tcore.align.register import Registration, register
from tcore.align.resample import resampled
from tcore.common.arrays import Floats, Indices
from tcore.common.wording import by, counted, listed
from tcore.inputs.alignment import Reference, Window
from tcore.inputs.dataset import Dataset
from tcore.runtime.parallel import for_chunks, serial_blas
from tcore.runtime.progress import Progress, part

# How the notes start.
_ALIGNED, ALIGNMENT_FAILED, _NOTHING = "Aligned", "Could not align", "Nothing was aligned"
_MESSAGE = "Aligning the images"
_CHUNK = 16


@dataclass(frozen=True, eq=False)
class Alignment:
    """The moves that take the images of ``data`` to the reference. It holds no pixels of its own.

    Data that was aligned before starts again from its windows, so nothing is resampled twice.
    """

    data: Dataset
    windows: Sequence[Window]
    reference: Reference
    found: Registration

    def tensor(self, images: Indices, progress: Progress | None = None) -> Floats:
        """These images, aligned."""
        tensor = np.array(self.data.tensor[:, images], np.float64, order="C")
        height, _, width = tensor.shape
        has_negatives = tensor.min() < 0  # those of the windows may have been clipped

        def work(chunk: slice) -> None:
            for place, index in enumerate(images[chunk].tolist(), chunk.start):
                if self._changes(index):
                    window = self.windows[index]
                    values = window.in_tensor(self._moved(index, window.pixels, (height, width)))
                    low, high = window.in_tensor([window.pixels.min(), window.pixels.max()])
                    tensor[:, place] = values.clip(
                        min(low, 0) if has_negatives else 0, max(high, 1)
                    )

        for_chunks(work, len(images), _CHUNK, progress)
        return tensor

    def dataset(self, progress: Progress | None = None) -> Dataset:
        """All of the data aligned, with its originals and notes."""
        middle = 0.3 if self.data.originals else 1.0
        data = replace(
            self.data,
            tensor=self.tensor(np.arange(len(self.windows)), part(progress, 0, middle, _MESSAGE)),
            originals=self._originals(part(progress, middle, 1, _MESSAGE)),
            notes=_other_notes(self.data) + self._notes(),
            reference=self.reference,
        )
        return data.with_windows(self.windows)

    def _originals(self, progress: Progress) -> list[NDArray[np.uint8]] | None:
        originals = list(self.data.originals or ())

        def work(chunk: slice) -> None:
            for index in range(chunk.start, chunk.stop):
                original = self.windows[index].original
                if original is not None and self._changes(index):
                    height, width = originals[index].shape[:2]
                    moved = self._moved(index, original, (height, width))
                    originals[index] = np.rint(moved.clip(0, 255)).astype(np.uint8, order="C")

        for_chunks(work, len(originals), _CHUNK, progress)
        return originals or None

    def _changes(self, index: int) -> bool:
        return self.data.reference is not None or bool(self.found.moves[index].any())

    def _moved(self, index: int, picture: NDArray[Any], shape: tuple[int, int]) -> Floats:
        box, move = self.windows[index].box, self.found.moves[index]
        return resampled(picture, box, move, self.reference.grid, shape)

    def _notes(self) -> list[str]:
        names, zoom, notes = self.data.names, self.reference.zoom, []
        indices = np.flatnonzero(self.found.has_failed).tolist()
        failed = [names[index] if names else str(index) for index in indices]
        if count := len(self.windows) - len(failed):
            moved = int(self.found.is_moved.sum())
            note = f"{_ALIGNED} {counted(count, 'image')}, of which {moved:,} had to move"
            if zoom > 1:
                note += f", and zoomed in by {zoom - 1:.0%} so that no border shows"
            notes.append(f"{note}.")
        if failed:
            left = "it as it is" if len(failed) == 1 else "them as they are"
            images = counted(len(failed), "image")
            notes.append(f"{ALIGNMENT_FAILED} {images}, and left {left}: {listed(failed)}.")
        return notes


def aligned(
    data: Dataset, reference: Reference | None = None, progress: Progress | None = None
) -> Dataset:
    """The data aligned to the reference, by default to one that is made of its own images."""
    if obstacle := _obstacle(data, reference):
        return replace(data, notes=[*_other_notes(data), f"{_NOTHING}, since {obstacle}."])
    finding = part(progress, 0, 0.6)
    if reference is None:
        alignment = alignment_among(data, np.arange(data.tensor.shape[1]), finding)
    else:
        alignment = alignment_to(data, reference, finding)
    return replace(alignment.dataset(part(progress, 0.6, 1)), has_own_reference=reference is None)


@serial_blas()
def alignment_among(data: Dataset, images: Indices, progress: Progress | None = None) -> Alignment:
    """Of all the data, to a reference in which only these images play a part."""
    windows = _windows_of(data)
    among = [windows[index] for index in images.tolist()]
    reference = learn_reference(among, part(progress, 0, 0.3, _MESSAGE))
    return alignment_to(data, reference, part(progress, 0.3, 1))


@serial_blas()
def alignment_to(
    data: Dataset, reference: Reference, progress: Progress | None = None
) -> Alignment:
    windows = _windows_of(data)
    found = register(windows, reference, part(progress, 0, 1, _MESSAGE))
    return Alignment(data, windows, reference, found)


def before_alignment(data: Dataset, most: int, progress: Progress | None = None) -> Dataset:
    """An even sample of at most so many images of an aligned set, as they were."""
    assert data.reference is not None
    every = slice(None, None, (data.tensor.shape[1] - 1) // most + 1)
    originals = data.originals[every] if data.originals else None
    sample = Dataset(data.tensor[:, every], originals=originals, reference=data.reference)
    windows = _windows_of(data)[every]
    unmoved = Alignment(sample, windows, data.reference, Registration.unmoved(len(windows)))
    before = unmoved.dataset(progress)
    return Dataset(before.tensor, originals=before.originals)


def _windows_of(data: Dataset) -> Sequence[Window]:
    """What the data set has kept to align from, or else its tensor."""
    if data.windows:
        return data.windows
    originals: Sequence[Any] = data.originals or [None] * data.tensor.shape[1]
    pairs = zip(data.tensor.transpose(1, 0, 2), originals, strict=True)
    return [Window(image, original=original) for image, original in pairs]


def _obstacle(data: Dataset, reference: Reference | None) -> str:
    if not data.is_images:
        return "these are not images"
    sides = (min(window.sides_in(window.pixels)) for window in _windows_of(data))
    if reference is None and round(max(sides)) < LEAST_SIDE:
        return f"that takes images of at least {by((LEAST_SIDE, LEAST_SIDE))}"
    if reference is None and not np.ptp(data.tensor, axis=(0, 2)).any():
        return "the images are blank"
    return ""


def is_about_alignment(note: str) -> bool:
    return note.startswith((_ALIGNED, ALIGNMENT_FAILED, _NOTHING))


def _other_notes(data: Dataset) -> list[str]:
    return [note for note in data.notes if not is_about_alignment(note)]
