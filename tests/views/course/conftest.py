import re
from html import unescape

import pytest

from tcore.runtime.progress import silent
from tcore.views.course.outline import part_at, parts
from tcore.views.course.typesetting import part_scene


@pytest.fixture
def course_figure(course_memo):
    return lambda lesson, view="": part_at(lesson, view).figure(silent, course_memo)


@pytest.fixture
def text_of(course_memo):
    """A lesson's words, as a student reads them."""

    def text_of(lesson):
        own = [part for part in parts() if part.lesson == lesson]
        html = "".join(part_scene(part, part.figure(silent, course_memo))["html"] for part in own)
        return " ".join(unescape(re.sub(r"<[^>]*>", "", html.replace("</mtd>", " "))).split())

    return text_of


@pytest.fixture
def quoted(course_figure):
    """The numbers that a part's text quotes, by name, as it prints them."""

    def quoted(lesson, view=""):
        names = re.findall(r"\{\{(\w+)\}\}", " ".join(part_at(lesson, view).texts.values()))
        numbers = course_figure(lesson, view).numbers
        return {name: str(value) for name, value in numbers.items() if name in names}

    return quoted
