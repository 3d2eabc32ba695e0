"""Align a data set, among its own images or to a reference."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.align.edges import LEAST_SIDE
from tcore.align.learn import learn_reference
from tcore.align.moves import Shape
from tcore.align.register import Registration, register
from tcore.align.resample import resampled
from tcore.common.arrays import Floats
from tcore.common.wording import by, counted, listed
from tcore.inputs.alignment import Reference, Window
from tcore.inputs.dataset import Dataset
from tcore.runtime.parallel import for_chunks, serial_blas
from tcore.runtime.progress import Progress, part

NOT_ALIGNED = "Could not align"  # how the note that names images starts
_ALIGNED = "Aligned"
_CHUNK = 16


def windows_of(data: Dataset) -> Sequence[Window]:
    """What the data set has kept to align from, or else its tensor."""
    if data.windows:
        return data.windows
    originals: Sequence[Any] = data.originals or [None] * data.tensor.shape[1]
    pairs = zip(data.tensor.transpose(1, 0, 2), originals, strict=True)
    return [Window(image, original=original) for image, original in pairs]


@serial_blas()
def reference_of(windows: Sequence[Window], progress: Progress | None = None) -> Reference:
    return learn_reference(windows, part(progress, 0, 1, "Aligning the images"))


@serial_blas()
def aligned(
    data: Dataset, reference: Reference | None = None, progress: Progress | None = None
) -> Dataset:
    """The data aligned to the reference, by default to that of its own images.

    Data that was aligned before starts again from its windows, so nothing is resampled twice.
    """
    windows, is_own = windows_of(data), reference is None
    notes = [note for note in data.notes if not note.startswith((_ALIGNED, NOT_ALIGNED))]
    if reference is None:
        if obstacle := _obstacle(data, windows):
            return replace(data, notes=[*notes, f"{NOT_ALIGNED} anything, since {obstacle}."])
        reference = reference_of(windows, part(progress, 0, 0.2))
    found = register(windows, reference, part(progress, 0.2, 0.6, "Aligning the images"))
    tensor, originals = _resampled_all(
        data, windows, found.moves, reference.grid, part(progress, 0.6, 1, "Aligning the images")
    )
    notes += _notes(found, reference, data.names)
    data = replace(data, tensor=tensor, originals=originals, notes=notes)
    return replace(data, reference=reference, has_own_reference=is_own).with_windows(windows)


def _obstacle(data: Dataset, windows: Sequence[Window]) -> str:
    if not data.is_images:
        return "these are not images"
    if max(min(window.sides_in(window.pixels)) for window in windows) < LEAST_SIDE - 0.5:
        return f"that takes images of at least {by((LEAST_SIDE, LEAST_SIDE))}"
    return ""


def _resampled_all(
    data: Dataset, windows: Sequence[Window], moves: Floats, grid: Shape, progress: Progress
) -> tuple[Floats, list[NDArray[np.uint8]] | None]:
    tensor = np.array(data.tensor, np.float64)
    originals = list(data.originals) if data.originals else None
    height, _, width = tensor.shape
    floor = 0 if tensor.min() >= 0 else -np.inf  # negative values may have been clipped

    def work(chunk: slice) -> None:
        for index in range(chunk.start, chunk.stop):
            window, move = windows[index], moves[index]
            if data.reference is None and not move.any():
                continue
            values = resampled(window.pixels, window.box, move, grid, (height, width))
            values = (values - window.black) / (window.white - window.black)
            tensor[:, index] = _rolled(np.maximum(values, floor), window)
            if originals and window.original is not None:
                shape = originals[index].shape[0], originals[index].shape[1]
                values = resampled(window.original, window.box, move, grid, shape)
                originals[index] = _rolled(np.rint(values).astype(np.uint8), window)

    for_chunks(work, len(windows), _CHUNK, progress)
    return tensor, originals


def _rolled(image: NDArray[Any], window: Window) -> NDArray[Any]:
    return np.roll(image, round(window.roll * image.shape[1]), axis=1) if window.roll else image


def _notes(found: Registration, reference: Reference, names: Sequence[str]) -> list[str]:
    notes = []
    lost = [
        names[index] if names else str(index) for index in np.flatnonzero(found.is_lost).tolist()
    ]
    if count := len(found.moves) - len(lost):
        moved = int(found.is_moved.sum())
        note = f"{_ALIGNED} {counted(count, 'image')}, of which {moved:,} had to move"
        if reference.zoom >= 1.005:
            note += f", and zoomed in by {reference.zoom - 1:.0%} so that no border shows"
        notes.append(f"{note}.")
    if lost:
        left = "it as it is" if len(lost) == 1 else "them as they are"
        notes.append(
            f"{NOT_ALIGNED} {counted(len(lost), 'image')}, and left {left}: {listed(lost)}."
        )
    return notes
