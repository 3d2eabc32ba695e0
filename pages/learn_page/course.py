"""The lessons in order. Each part of one is a figure, and a text that may quote its numbers."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from pages.kit.widgets.texts import asset
from pages.learn_page import (
    bases,
    cones,
    examples,
    in_a_result,
    pitfalls,
    ranks,
    replays,
    sampling,
    shifts,
    two_algorithms,
)
from pages.learn_page.helpers import Numbers

Figure = Callable[[], Numbers]

# By the lesson's file, and by the part's name in a link.
_FIGURES: dict[str, dict[str, Figure]] = {
    "tensor": {"block": shifts.stack_of_faces, "flat": shifts.why_not_flatten},
    "t-product": {"tube": shifts.tube, "result": in_a_result.misaligned},
    "t-svd": {"tubes": ranks.truncation, "ranks": ranks.three_ranks},
    "coseparable": {
        "cone": cones.nonnegative_cone,
        "result": in_a_result.one_row,
        "example": examples.many_factors,
    },
    "t-cur": {"cone": cones.signed_cone, "example": examples.negative_weight},
    "sampling": {"chances": sampling.distributions, "deim": replays.deim},
    "cos-ntf": {"diagonal": replays.sharpening, "both": two_algorithms.side_by_side},
    "misreading": {
        "rows": pitfalls.every_row,
        "zeros": pitfalls.zeros,
        "baseline": pitfalls.baseline,
        "dots": pitfalls.any_data,
    },
    "why": {"bases": bases.side_by_side},
    "picking": {"lamps": replays.peel_and_greedy},
}


@dataclass(frozen=True)
class Part:
    """The texts are Markdown, except for the answer."""

    label: str
    lead: str
    idea: str
    task: str
    answer: str
    symbols: str
    figure: Figure


@dataclass(frozen=True)
class Lesson:
    title: str
    parts: dict[str, Part]


class Place(NamedTuple):
    lesson: int
    view: str


def filled(text: str, numbers: Numbers) -> str:
    return re.sub(r"\{\{(\w+)\}\}", lambda name: str(numbers[name[1]]), text)


def _part(section: str, figure: Figure) -> Part:
    """A heading, one leading sentence and the idea; then a task, its answer, and any symbols."""
    opening, *rest = section.split("\n### ")
    label, lead, idea = opening.strip().split("\n\n", 2)
    named = dict(one.strip().split("\n\n", 1) for one in rest)
    return Part(
        label, lead, idea, named["Try it"], named["Answer"], named.get("Symbols", ""), figure
    )


@cache
def lessons() -> dict[int, Lesson]:
    """A text is a title, and a section for each figure."""
    found = {}
    for number, (name, figures) in enumerate(_FIGURES.items(), 1):
        title, *sections = asset(f"lessons/{number}-{name}.md").split("\n## ")
        parts = {
            view: _part(section, figure)
            for (view, figure), section in zip(figures.items(), sections, strict=True)
        }
        found[number] = Lesson(title.strip("# \n"), parts)
    return found


def places() -> list[Place]:
    """Every part, in the order of Next."""
    return [Place(number, view) for number, lesson in lessons().items() for view in lesson.parts]
