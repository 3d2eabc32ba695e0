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
        own = [one for one in parts() if one.lesson == lesson]
        html = "".join(part_scene(one, one.figure(silent, course_memo))["html"] for one in own)
        return " ".join(unescape(re.sub(r"<[^>]*>", "", html.replace("</mtd>", " "))).split())

    return text_of
