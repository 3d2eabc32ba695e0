"""Labels from text, numbers and file names."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

import numpy as np

from tcore.data.pixels import Array

LABEL_WORDS = re.compile(
    r"(.*[-_./ ])?(labels?|gnd|targets?|class(es)?|category|subjects?|person|identity|digit)"
    r"([-_. ].*)?|(.*[./]|[a-z]+_)?y(_[a-z]+)?(\.npy)?",
    re.IGNORECASE,
)
_WHOLE = re.compile(r"[+-]?[0-9]{1,15}(\.0*)?")
_LONGEST = 200  # every entry of a text array takes the room of the longest


def as_labels(values: Sequence[str] | Array) -> Array:
    """Integers where all the values are whole numbers, otherwise text."""
    texts = [str(value).strip()[:_LONGEST] for value in values]
    if all(_WHOLE.fullmatch(text) for text in texts):
        numbers = [int(float(text)) for text in texts]
        if len(set(numbers)) == len(set(texts)):  # "01" and "1" are two labels
            return np.array(numbers, dtype=np.int64)
    return np.array(texts, dtype=str)


def labels_from_names(names: Sequence[str], notes: list[str]) -> Array | None:
    """One label for each image, given the name of the file that it came from."""
    paths = [PurePosixPath(name) for name in names]
    readings = (
        ("folders", [path.parent.name or "." for path in paths]),
        ("folders", [str(path.parent) for path in paths]),
        ("file names", [re.sub(r"[-_. ]+\d+$", "", path.stem) for path in paths]),
        ("file names", [re.split(r"[-_. ]", path.name)[0] for path in paths]),
        ("file names", [re.sub(r"\d+$", "", path.stem) for path in paths]),
    )
    for origin, labels in readings:
        kinds = len(set(labels))
        if kinds > 1 and all(labels) and (origin == "folders" or kinds < len(labels)):
            notes.append(f"Took {kinds:,} labels from the {origin}.")
            return as_labels(labels)
    return None
