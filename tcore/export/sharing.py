"""Take out of a data set's source and notes what is no part of it: paths, and what was left out."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tcore.data.options import SUBSAMPLING
from tcore.data.source import Source
from tcore.inputs.checks import without
from tcore.inputs.dataset import Dataset

UNNAMED = "A DROPPED FILE"  # stands for one, where the other images depend on its being there

# What these steps do to an image depends on the other images.
_OF_THE_WHOLE_SET = {"jitter", "faces", "negatives"}
# These notes end in names, which may be those of files that are not in the data set.
_LISTS = ("Dropped", "Skipped", "Found no face", "Could not align", "Repaired", "Merged")


def shared_notes(data: Dataset) -> list[str]:
    """A note that lists files keeps only its first half, which counts them."""
    shared = []
    for note in data.notes:
        if note.startswith(_LISTS):
            count, colon, _ = note.partition(": ")
            note = f"{count}." if colon else ""
        if data.dropped and ", labelled " in note:
            note = f"{note.partition(', labelled ')[0]}, by their labels."
        if note and not any(name in note for _, name in data.dropped if not name.isdigit()):
            shared.append(note)
    return shared


def shared_source(source: Source, data: Dataset) -> Source:
    """A source that gives the same ``data``, from the folder that holds it.

    It has no absolute path, and no name of a dropped picture.
    """
    source = replace(
        source,
        arguments=_without_dropped_names(source.arguments, data),
        preparation=_without_dropped_names(source.preparation, data),
    )
    if not isinstance(source.origin, list):
        return source
    return _without_unused_files(source, _relative(source.origin), data)


def dropped_indices(drop: Sequence[int | str], data: Dataset) -> list[int]:
    """``drop``, with each name replaced by the index that drops the same image of ``data``."""
    wanted = set(drop)
    by_name = {index for index, name in data.dropped if name in wanted}
    return sorted(by_name | {image for image in drop if isinstance(image, int)})


def _without_dropped_names(keywords: Mapping[str, Any], data: Dataset) -> dict[str, Any]:
    """A label of which every image was dropped goes too, unless a draw depends on it."""
    shared = _with_drop(keywords, dropped_indices(keywords.get("drop") or (), data))
    is_drawn = any(shared.get(name) for name in ("per_label", "limit", *_OF_THE_WHOLE_SET))
    if shared.get("only") and data.labels is not None and not is_drawn:
        left = set(map(str, data.labels.tolist()))
        shared["only"] = [label for label in shared["only"] if str(label) in left]
    return shared


def _with_drop(keywords: Mapping[str, Any], drop: list[int]) -> dict[str, Any]:
    return without(keywords, {"drop"}) | ({"drop": drop} if drop else {})


def _relative(origin: list[str]) -> list[str]:
    """The names of an upload are relative already."""
    paths = [Path(os.path.normpath(name)) for name in origin]
    if not all(path.is_absolute() for path in paths):
        return origin
    folder = os.path.commonpath([path.parent for path in paths])
    return [path.relative_to(folder).as_posix() for path in paths]


def _file_of(image: str, files: set[str]) -> str | None:
    """The file, archive or folder among ``files`` that an image of this name came from."""
    name = image if image in files else image.rsplit(" #", 1)[0]
    while name and name not in files:
        name = name.rpartition("/")[0]
    return name or None


def _without_unused_files(source: Source, origin: list[str], data: Dataset) -> Source:
    """A file that gave the data set no image is not read at all, nor named."""
    files = set(origin) if len(origin) > 1 else set()
    used = {_file_of(name, files) for name in data.names}
    if None in used or used == files:  # arrays do not say which file they came from
        return replace(source, origin=origin)
    named = [name for name in origin if name in used]
    parts = source.arguments, source.preparation
    steps = {name for part in parts for name, value in part.items() if value}
    files_are_images = used == set(data.names)
    if files_are_images and not steps & _OF_THE_WHOLE_SET:
        unneeded = {"drop", *SUBSAMPLING} | ({"labels"} if not data.has_several_labels else set())
        arguments, preparation = (without(part, unneeded) for part in parts)
        return Source(named, arguments, preparation)
    file_by_index = {index: _file_of(name, files) for index, name in data.dropped}
    dropped_files = set(file_by_index.values()) - used
    if steps.intersection(SUBSAMPLING) or not files_are_images:
        # Any other file may have been left out by the draw, or may hold the labels.
        named = [name for name in origin if name not in dropped_files]
    if steps & {*_OF_THE_WHOLE_SET, *SUBSAMPLING} or all("drop" in part for part in parts):
        return replace(source, origin=named + [UNNAMED] * len(dropped_files))
    unread = [index for index, file in file_by_index.items() if file in dropped_files]

    def renumbered(keywords: Mapping[str, Any]) -> dict[str, Any]:
        left = [index for index in keywords.get("drop", ()) if index not in unread]
        drop = [index - sum(other < index for other in unread) for index in left]
        return _with_drop(keywords, drop)

    return Source(named, renumbered(source.arguments), renumbered(source.preparation))
