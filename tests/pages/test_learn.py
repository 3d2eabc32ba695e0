"""What the dashboard adds to the course: it keeps the place, and saves the file."""

import pytest

from tests.pages.visitor import sent_to
from tests.views.saved import embedded


def shown(student):
    [data] = sent_to(student.app, "course")
    return [*data["parts"]], data["address"]


def test_a_link_opens_its_part_with_its_controls(visitor):
    student = visitor(page="Learn", lesson=5, view="example", pair="12", r1=3)
    assert shown(student) == (["5-example"], "lesson=5&view=example&pair=12")


def test_the_browsers_address_is_echoed_and_checked_as_a_link_is(visitor):
    student = visitor(page="Learn", lesson=5, view="example", pair="12")
    student.send("course", "address", "lesson=1&view=block&cut=1&my_faces=9,2")
    assert shown(student) == (["1-block"], "lesson=1&view=block&cut=1&my_faces=9,2")
    assert student.link == {"data": "sample", "view": "block", "my_faces": "9,2"}
    student.send("course", "address", "lesson=99&method=cur")
    assert student.link == {"data": "sample", "view": "block", "my_faces": "9,2"}


@pytest.mark.further
def test_learn_and_the_file_have_the_same_scenes(visitor):
    student = visitor(page="Learn", lesson=4, view="example")
    [data] = sent_to(student.app, "course")
    html = student.files["course.html"]()
    saved = embedded(html)["course"]["scene"]
    assert saved["outline"] == data["outline"]
    assert saved["parts"]["4-example"] == data["parts"]["4-example"]
