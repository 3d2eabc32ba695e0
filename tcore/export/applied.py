"""The weights, errors and rebuilds of new images, as files."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from tcore.apply.transform import Transformed
from tcore.common.arrays import Floats
from tcore.export.tables import csv_bytes
from tcore.inputs.dataset import Dataset
from tcore.views.parts.display import Display, png_bytes

NAMES = ("errors.csv", "weights.csv", "weights.npz")


def rebuilt_pictures(rebuilt: Floats, display: Display) -> Iterator[tuple[str, bytes]]:
    """One PNG an image, at the working size, named by its index."""
    n = rebuilt.shape[1]
    for index in range(n):
        yield f"rebuilt/{index:0{len(str(n - 1))}}.png", png_bytes(display.grey(rebuilt[:, index]))


def error_records(errors: Floats, data: Dataset) -> list[dict[str, Any]]:
    names = data.names or [""] * len(errors)
    return [
        {"image": index, "name": name, "error": error}
        for index, (name, error) in enumerate(zip(names, errors.tolist(), strict=True))
    ]


def _weight_records(new: Transformed) -> Iterator[dict[str, Any]]:
    by_image = new.right.transpose(1, 0, 2)
    for image, slot, shift in np.argwhere(by_image).tolist():
        pick, weight = new.result.cols[slot].item(), by_image[image, slot, shift].item()
        yield {"image": image, "representative": pick, "shift": shift, "weight": weight}


def applied_files(new: Transformed, data: Dataset) -> Iterator[tuple[str, bytes]]:
    rebuilt, arrays = new.reconstruct(), io.BytesIO()
    np.savez_compressed(arrays, right=new.right, errors=new.errors, rebuilt=rebuilt)
    yield "errors.csv", csv_bytes(error_records(new.errors, data))
    yield "weights.csv", csv_bytes(_weight_records(new))
    yield "weights.npz", arrays.getvalue()
    yield from rebuilt_pictures(rebuilt, Display(data))
