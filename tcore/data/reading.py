"""From files to a stack: decide which of them are the data, and read those."""

from dataclasses import replace

from tcore.data.files import File
from tcore.data.limits import Budget
from tcore.data.options import Hints, Preparation
from tcore.data.pictures import stack_pictures
from tcore.data.readers.image import read_image
from tcore.data.sorting import sort_files
from tcore.data.stack import Stack
from tcore.progress import Progress, part


def read_files(
    files: list[File], hints: Hints, steps: Preparation, budget: Budget, progress: Progress
) -> Stack:
    found, notes = sort_files(files, budget, part(progress, 0.0, 0.1))
    images = [file for file, kind in found if kind == "image"]
    stack = stack_pictures(
        images, read_image, steps.reading_size, hints.labels is None, part(progress, 0.1, 1.0)
    )
    return replace(stack, notes=notes + stack.notes)
