"""A part of a lesson as HTML, with its figure's numbers filled in and its formulas in MathML."""

import re
from collections.abc import Mapping
from html import escape
from typing import Any

import mistune
from latex2mathml.converter import convert

from tcore.views.course.figures.figure import Figure
from tcore.views.course.outline import Part
from tcore.views.parts.page import PAPER

_COLOURS = {"blue": "of-faces", "orange": "of-rows"}


class _Renderer(mistune.HTMLRenderer):
    def inline_math(self, text: str) -> str:
        return str(convert(text))

    def block_math(self, text: str) -> str:
        return f'<div class="formula" tabindex="0">{convert(text, display="block")}</div>'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return f'<a href="{escape(url)}" target="_blank" rel="noreferrer">{text}</a>'


def _html(text: str, numbers: Mapping[str, object]) -> str:
    """``{{name}}`` stands for a number, and ``:blue[...]`` or ``:orange[...]`` colours words."""
    text = re.sub(r"\{\{(\w+)\}\}", lambda name: str(numbers[name[1]]), text)
    text = re.sub(
        r":(blue|orange)\[(.*?)\]", lambda one: f'<b class="{_COLOURS[one[1]]}">{one[2]}</b>', text
    )
    return str(mistune.create_markdown(renderer=_Renderer(escape=False), plugins=["math"])(text))


def part_scene(part: Part, figure: Figure, answers: bool = True) -> dict[str, Any]:
    """What the viewer's course/main.js shows of one part."""
    numbers = {"paper": PAPER, **figure.numbers}
    texts = {name: _html(text, numbers) for name, text in part.texts.items()}
    answer = (
        f'<details><summary>Answer</summary></details><div class="answer">{texts["Answer"]}</div>'
    )
    symbols = f"<h2>Symbols</h2>{texts['Symbols']}" if "Symbols" in texts else ""
    title = f"{part.lesson}. {escape(part.title)}"
    html = (
        f'<h1 tabindex="-1">{title} <span>{escape(part.label)}</span></h1>'
        f'<div class="lead">{texts["lead"]}</div><div class="figure"></div>'
        f'<div class="idea">{texts["idea"]}<div class="symbols">{symbols}</div></div>'
        f'<div class="task"><h2>Try it</h2>{texts["Try it"]}{answer * answers}</div>'
    )
    return {"html": html, "figure": figure.drawing}
