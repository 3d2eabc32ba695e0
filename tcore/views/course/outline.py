"""The lessons in order. Each part of one is a figure, and a text that quotes its numbers.

A part is a ``##`` section of its lesson's file, with ``### Try it``, ``### Answer`` and, if it uses
any, ``### Symbols``. Its numbers are ``{{names}}``, which its figure gives. Its claims are tests.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib.resources import files
from typing import Any, cast

from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress
from tcore.views.course.figures import (
    alignment,
    bases,
    both_algorithms,
    cones,
    examples,
    exercise,
    in_a_result,
    limits,
    pitfalls,
    ranks,
    replays,
    sampling,
    shifts,
)
from tcore.views.course.figures.figure import Figure

# By the lesson's file, and by the part's name in an address. A part with several names has a
# button for each.
_FIGURES: dict[str, dict[str, Callable[[Progress], Figure]]] = {
    "tensor": {"block": shifts.stack_of_faces, "flat": shifts.why_not_flatten},
    "t-product": {
        "tube": shifts.tube,
        "result": in_a_result.misaligned,
        "tilted raised sideways blurred": alignment.undone_and_restored,
        "waves": shifts.waves,
    },
    "t-svd": {"tubes": ranks.truncation, "ranks": ranks.three_ranks},
    "coseparable": {
        "cone": cones.nonnegative_cone,
        "result": in_a_result.one_row,
        "example": examples.many_factors,
    },
    "t-cur": {"cone": cones.signed_cone, "example": examples.negative_weight},
    "sampling": {"chances": sampling.distributions, "deim": replays.deim},
    "cos-ntf": {"diagonal": replays.sharpening, "both": both_algorithms.side_by_side},
    "misreading": {
        "rows": pitfalls.every_row,
        "zeros": pitfalls.zeros,
        "baseline dots": pitfalls.baseline,
    },
    "why": {"bases": bases.side_by_side},
    "picking": {"lamps": replays.peel_and_greedy},
    "exercise": {"faces rows": exercise.pick_for_yourself},
    "limits": {"sets": limits.three_sets},
}
LESSONS = len(_FIGURES)


@dataclass(frozen=True)
class Part:
    """``title`` is the lesson's. ``texts`` has the Markdown under each of the part's headings."""

    lesson: int
    title: str
    views: tuple[str, ...]
    label: str
    texts: dict[str, str]
    draw: Callable[[Progress], Figure]

    def figure(self, progress: Progress, memo: Memo) -> Figure:
        """Learn and the file show the same figures, and can share them through ``memo``."""
        return cast(Figure, memo(("figure", self.key), partial(self.draw, progress)))

    @property
    def key(self) -> str:
        return f"{self.lesson}-{self.views[0]}"

    @property
    def entry(self) -> dict[str, Any]:
        """For the browser's table of contents."""
        return {name: getattr(self, name) for name in ("key", "lesson", "title", "views", "label")}


def _read_section(section: str) -> tuple[str, dict[str, str]]:
    """A part's label, and its texts by their headings. The first two have none in the file."""
    opening, *subsections = section.split("\n### ")
    label, lead, idea = opening.strip().split("\n\n", 2)
    texts = {"lead": lead, "idea": idea}
    for subsection in subsections:
        heading, text = subsection.split("\n\n", 1)
        texts[heading] = text
    return label, texts


@cache
def parts() -> list[Part]:
    """In the order of Next. A lesson's text is a title, and a section for each figure."""
    found = []
    for lesson, (name, figures) in enumerate(_FIGURES.items(), 1):
        text = files(__package__).joinpath(f"texts/{lesson}-{name}.md").read_text("utf-8")
        heading, *sections = text.split("\n## ")
        title = heading.strip("# \n")
        for (views, figure), section in zip(figures.items(), sections, strict=True):
            label, texts = _read_section(section)
            found.append(Part(lesson, title, tuple(views.split()), label, texts, figure))
    return found


def part_at(lesson: int, view: str) -> Part:
    """The lesson's first part, unless the view names another."""
    of_lesson = [part for part in parts() if part.lesson == lesson]
    return next((part for part in of_lesson if view in part.views), of_lesson[0])
