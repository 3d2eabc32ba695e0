"""A part of a lesson as HTML, with its figure's numbers filled in and its formulas in MathML."""

import re
from collections.abc import Mapping
from typing import Any

import mistune
from latex2mathml.converter import convert
from markupsafe import Markup

from tcore.pictures.templates import template
from tcore.views.course.figures.figure import Figure
from tcore.views.course.outline import Part
from tcore.views.parts.page import PAPER

_NUMBER = re.compile(r"\{\{(\w+)\}\}")
_COLOURED = re.compile(r":(blue|orange)\[(.*?)\]")


class _Renderer(mistune.HTMLRenderer):
    """Mistune adds plain strings to what this returns, so it must not be `Markup`."""

    def inline_math(self, text: str) -> str:
        return str(convert(text))

    def block_math(self, text: str) -> str:
        return str(template(__file__).formula(convert(text, display="block")))

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return str(template(__file__).link(text, url))


def _html(text: str, numbers: Mapping[str, object]) -> Markup:
    """``{{name}}`` stands for a number, and ``:blue[...]`` or ``:orange[...]`` colours words."""
    text = _NUMBER.sub(lambda found: str(numbers[found[1]]), text)
    text = _COLOURED.sub(lambda found: template(__file__).coloured(found[2], found[1]), text)
    to_html = mistune.create_markdown(renderer=_Renderer(escape=False), plugins=["math"])
    return Markup(to_html(text))


def part_scene(part: Part, figure: Figure, answers: bool = True) -> dict[str, Any]:
    """What main.js shows of one part."""
    numbers = {"paper": PAPER, **figure.numbers}
    texts = {name: _html(text, numbers) for name, text in part.texts.items()}
    return {"html": template(__file__).part(part, texts, answers), "figure": figure.drawing}
