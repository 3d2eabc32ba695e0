"""The arguments that say which data to read, and how."""

import argparse
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from tcore.cli.dropping import check_drop
from tcore.cli.flags import with_flags
from tcore.cli.terminal import progress_bar, size
from tcore.data.catalogue import CATALOGUE
from tcore.data.options import CHANNELS, RESIZINGS, parse_drop, parse_labels
from tcore.data.source import Source
from tcore.inputs.checks import given
from tcore.inputs.dataset import Dataset

# Each is the keyword of `tcore.load` of the same name.
_READING: dict[str, dict[str, Any]] = {
    "faces": {"action": "store_const", "const": True, "help": "crop to the largest face in each"},
    "size": {"type": size, "metavar": "HxW", "help": "resize the images"},
    "resize": {"choices": RESIZINGS, "help": "for images of other proportions (default: stretch)"},
    "crop": {"type": int, "nargs": 4, "metavar": ("TOP", "BOTTOM", "LEFT", "RIGHT")},
    "rotate": {"type": int, "metavar": "DEGREES", "help": "anticlockwise: 90, 180 or 270"},
    "align": {"action": "store_const", "const": True, "help": "shift, turn and scale each to fit"},
    "jitter": {"type": int, "metavar": "N", "help": "move each image sideways by up to N pixels"},
    "only": {"nargs": "+", "metavar": "LABEL", "help": "keep the images with these labels"},
    "per_label": {"type": int, "metavar": "N", "help": "keep N images of each label"},
    "limit": {"type": int, "metavar": "N", "help": "keep N images in all"},
    "drop": {"nargs": "+", "metavar": "IMAGE", "help": "leave out: names, or indices as in 0-2,7"},
    "negatives": {"choices": ("shift", "clip"), "help": "what to do about negative values"},
    "variable": {"help": "the array that holds the images"},
    "labels": {
        "type": parse_labels,
        "help": "a variable, a column, a part of the names, or 'none'",
    },
    "side_columns": {
        "type": int,
        "nargs": 2,
        "metavar": ("FIRST", "LAST"),
        "help": "how many columns at each end of a table are not pixels",
    },
    "image_axis": {"type": int, "metavar": "AXIS", "help": "the axis that counts the images"},
    "image_shape": {"type": size, "metavar": "HxW", "help": "the shape of flattened images"},
    "order": {"choices": ("C", "F"), "help": "flattened row by row (C) or column by column (F)"},
    "channels": {"choices": CHANNELS, "help": "how an array holds colour, if it does"},
    "plain": {"action": "store_const", "const": True, "help": "take a 3-D array as it is"},
    "encoding": {"help": "of a table's text, or of the names in an archive"},
    "decimal": {"choices": (".", ","), "metavar": "MARK", "help": "a table's decimal mark"},
}


def add_source(
    parser: argparse.ArgumentParser, leave_out: Collection[str] = (), meaning: str = "files"
) -> None:
    parser.add_argument(
        "source",
        metavar="SOURCE",
        nargs="+",
        help=f"{meaning}, a folder, or {', '.join(CATALOGUE)}",
    )
    reading = parser.add_argument_group("reading the data")
    for name, details in _READING.items():
        if name not in leave_out:
            reading.add_argument(f"--{name.replace('_', '-')}", **details)


def read_with_notes(source: Source, title: str = "Reading") -> Dataset:
    """Under a progress bar. The data's notes go to standard error."""
    with progress_bar(title) as progress:
        data = source.read(progress)
    check_drop(source, data)
    for note in data.notes:
        print(with_flags(note), file=sys.stderr)
    return data


def source_of(options: argparse.Namespace, names: Sequence[str] = ()) -> Source:
    """Of these ``names``, or else of all that were given."""
    names = names or options.source
    is_named = len(names) == 1 and names[0] in CATALOGUE
    origin = names[0] if is_named else [str(Path(name).absolute()) for name in names]
    arguments = given(**{name: vars(options).get(name) for name in _READING})
    if "drop" in arguments:
        arguments["drop"] = list(parse_drop(arguments["drop"]))
    return Source(origin, arguments)
