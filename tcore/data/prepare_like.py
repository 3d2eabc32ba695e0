"""Prepare new images in the same way as the images that a result was fitted to."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from tcore.apply.rescale import rescaling
from tcore.common.wording import by
from tcore.data.catalogue import CATALOGUE
from tcore.data.prepare import prepare
from tcore.errors import InputError
from tcore.inputs.alignment import Reference
from tcore.inputs.dataset import Dataset
from tcore.inputs.scale import Scale

# Sub-sampling and jitter do not carry over to new images.
_STEPS = ("crop", "rotate", "negatives", "resize")


def recorded(source: Mapping[str, Any], part: str) -> dict[str, Any]:
    """The "arguments" or the "preparation" of a saved `Source`, whatever a file may hold there."""
    keywords = source.get(part)
    return dict(keywords) if isinstance(keywords, dict) else {}


def reading_steps(source: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `load` for the steps that can be done only while images are read."""
    arguments = recorded(source, "arguments")
    names = ("resize", "faces", "rotate") if arguments.get("faces") is True else ("resize",)
    return {name: arguments[name] for name in names if arguments.get(name)}


def has_crop_of_unknown_size(source: Mapping[str, Any]) -> bool:
    return "crop" in _steps(source) and _size_before(source) is None


def prepared_like(
    data: Dataset,
    size: tuple[int, int],
    source: Mapping[str, Any],
    scales: Sequence[Scale],
    reference: Reference | None = None,
) -> Dataset:
    """Apply the source's other steps to data that was read with `reading_steps`, and resize it.

    It ends on the ``scales`` of the set, and aligned to its ``reference`` if it has one.
    """
    steps = _steps(source)
    before = _size_before(source)
    if turned := reading_steps(source).get("rotate"):
        if "crop" in recorded(source, "arguments"):  # it counts the pixels before the rotation
            data = prepare(data, rotate=-turned, originals=True)
        else:
            steps["rotate"] = recorded(source, "preparation").get("rotate", 0)
    if "crop" in steps and before is not None:
        data = prepare(data, size=before, originals=True, resize=steps.get("resize", "stretch"))
    try:
        data = prepare(data, size=size, originals=True, align=reference or False, **steps)
    except InputError as error:
        raise InputError(
            f"The new images, of {by(data.tensor.shape[::2])}, cannot be prepared as the old ones "
            f"were: {error} Give images of the size that the old ones had."
        ) from error
    return _on_scales(data, scales)


def _on_scales(data: Dataset, scales: Sequence[Scale]) -> Dataset:
    change = rescaling(data, scales)
    if change is None:
        return data
    scale = change.scales[0]
    note = f"To match the result's own images, took {scale.white:g} as white after all"
    note += f", and {scale.black:g} as black." if scale.black else "."
    return replace(
        data,
        tensor=change.apply(data.tensor),
        scales=change.scales,
        notes=[*data.notes, note],
        originals=None,  # which have the brightness of the first reading
    )


def _steps(source: Mapping[str, Any]) -> dict[str, Any]:
    keywords = recorded(source, "arguments") | recorded(source, "preparation")
    return {name: keywords[name] for name in _STEPS if keywords.get(name) is not None}


def _size_before(source: Mapping[str, Any]) -> tuple[int, int] | None:
    """The size of the result's images before their crop. Files of release 0.1 do not record it."""
    match source.get("uncropped"), source.get("origin"):
        case [int(height), int(width)], _:
            return height, width
        case _, str(name) if name in CATALOGUE:
            return CATALOGUE[name].image_size
    return None
