"""Keep a printed index, which counts the images that are left, from dropping another image.

An index of ``--drop`` counts all the images that were read.
"""

import shlex
import sys

from tcore.data.images.subsample import read_indices
from tcore.data.source import Source
from tcore.errors import InputError
from tcore.inputs.dataset import Dataset


def check_drop(source: Source, data: Dataset) -> None:
    """Refuse an index that a run without ``--drop`` prints for another image."""
    drawn = sorted([*zip(read_indices(data), data.names, strict=True), *data.dropped])
    for image in source.arguments.get("drop", ()):
        if isinstance(image, int) and image < len(drawn) and drawn[image][0] != image:
            index, name = drawn[image]
            by_index = f", or --drop {index}" if index >= len(drawn) else ""
            former = dict(data.dropped).get(image)
            other = (
                f"give --drop {shlex.quote(former)}"
                if former
                else "leave it out, as it was not kept"
            )
            raise InputError(
                f"--drop {image} could count the {len(drawn):,} images that were kept, as printed "
                f"indices do, or all that were read. For the first, give --drop {shlex.quote(name)}"
                f"{by_index}. For the second, {other}."
            )


def say_how_to_drop(data: Dataset, printed: list[int]) -> None:
    """Name the printed images, if ``--drop`` knows any of them by another index."""
    indices = read_indices(data)
    if any(indices[image] != image for image in printed):
        names = ", ".join(f"{image} is {shlex.quote(data.names[image])}" for image in printed)
        print(
            f"Those indices count the {len(indices):,} images that are left. To drop one, give its "
            f"name: {names}.",
            file=sys.stderr,
        )
