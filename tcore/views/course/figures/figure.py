"""`Figure`: what the browser draws for a part of a lesson, and the numbers that its text quotes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from tcore.common.arrays import Floats
from tcore.data.source import Source
from tcore.views.parts.display import Display

FACE = 62  # of the sample: the one that the lessons follow

_PICTURE = re.compile(r'(?<= src=")data:[^"]+')


@dataclass(frozen=True)
class Figure:
    """``module`` is a name in figures.js, which gives it the ``scene``."""

    module: str
    scene: Mapping[str, Any]
    numbers: Mapping[str, object] = field(default_factory=dict)

    @property
    def drawing(self) -> dict[str, Any]:
        return {"module": self.module, "scene": self.scene}


def flipbook(label: str, frames: Mapping[int, str], start: int, **numbers: object) -> Figure:
    """Markup for each value of a slider. The address holds the value as ``at``.

    Frames share many pictures, so each is sent once, and the markup has its place in that list.
    """
    places: dict[str, int] = {}

    def place_of(source: re.Match[str]) -> str:
        return f"#{places.setdefault(source[0], len(places))}"

    texts = [_PICTURE.sub(place_of, str(frame)) for frame in frames.values()]
    scene = {
        "label": label,
        "values": list(frames),
        "frames": texts,
        "pictures": list(places),
        "at": start,
    }
    return Figure("flipbook", scene, numbers)


def named_flipbook(label: str, frames: Mapping[str, str]) -> Figure:
    """A `flipbook` that shows each frame's name. It opens on the first, where ``at`` is 0."""
    numbered = flipbook(label, dict(enumerate(frames.values())), 0)
    return Figure("flipbook", {**numbered.scene, "names": list(frames)})


def choice(
    name: str, label: str, options: Mapping[str, tuple[str, Figure]], start: str, **numbers: object
) -> Figure:
    """A button and a figure for each value, which the address holds under ``name``."""
    drawn = []
    for value, (text, figure) in options.items():
        drawn.append({"value": value, "label": text, **figure.drawing})
    scene = {"name": name, "label": label, "options": drawn, "start": start}
    return Figure("choice", scene, numbers)


@cache
def pictures(name: str, **arguments: Any) -> Display:
    """One of the sets that come with the package."""
    return Display(Source(name, arguments).read())


def levels(values: Floats) -> list[object]:
    return list(np.rint(255 * values).astype(int).tolist())


def tiny(error: float) -> str:
    """An error that may be only rounding."""
    return "0" if error < 1e-10 else f"{error:.1%}"
