"""The course's texts, and the file that holds them."""

import re
from fractions import Fraction

import pytest

import tcore
from tcore.cli import main
from tcore.views.course.document import course_html
from tcore.views.course.outline import LESSONS, part_at, parts
from tcore.views.course.typesetting import part_scene
from tcore.views.parts.page import PAPER
from tests.views.saved import embedded

# Formulas, placeholders, references, the ends of the scales, and the examples' last slice.
NO_FIGURES = (
    r"\$+.*?\$+|\{\{\w+\}\}|(Theorem|Remark|Table|lesson) [\d.]+"
    r"|\b(0|1|100)\b(?![.,]\d|%)|(image|row) 2"
)
RELEASED_VIEWS = {
    1: "block flat",
    2: "tube result",
    3: "tubes ranks",
    4: "cone result example",
    5: "cone example",
    6: "chances deim",
    7: "diagonal both",
    8: "rows zeros baseline dots",
    9: "bases",
    10: "lamps",
}


def saved_in(html):
    return embedded(html)["course"]["scene"]


@pytest.mark.parametrize("part", parts(), ids=lambda part: part.key)
def test_no_text_holds_a_copy_of_a_number(part):
    for text in part.texts.values():
        assert not re.findall(r"\d[\d.]*", re.sub(NO_FIGURES, "", text, flags=re.DOTALL))


def test_every_lesson_asks_for_a_prediction_or_a_calculation():
    asks = re.compile("predict|guess|work out|by hand|write out", re.IGNORECASE)
    asking = {part.lesson for part in parts() if asks.search(part.texts["Try it"])}
    assert asking == set(range(1, LESSONS + 1))


def test_the_paper_is_introduced_in_the_first_part(course_figure):
    assert PAPER in part_scene(parts()[0], course_figure(1))["html"]


def test_released_links_name_a_view_of_their_lesson():
    for lesson, views in RELEASED_VIEWS.items():
        assert part_at(lesson, "").views[0] == views.split()[0]
        assert all(view in part_at(lesson, view).views for view in views.split())


@pytest.mark.parametrize(("lesson", "count"), [(4, 2), (5, 2)])
def test_the_sums_in_the_text_add_up(text_of, lesson, count):
    term = r"\(?−?[\d.]+\)? × [\d.]+"
    sums = re.findall(rf"(?<![(\d.])({term}(?: \+ {term})+) = (\d+(?:\.\d+)?)", text_of(lesson))
    assert len(sums) == count
    for terms, total in sums:
        factors = [*map(Fraction, re.findall(r"-?[\d.]+", terms.replace("−", "-")))]
        assert sum(a * b for a, b in zip(factors[::2], factors[1::2], strict=True)) == Fraction(
            total
        )


def test_the_whole_course_is_small_set_and_credited(course_memo):
    html = course_html(memo=course_memo)
    saved = saved_in(html)
    assert len(html.encode()) < 6_000_000
    assert list(saved["parts"]) == [part.key for part in parts()]
    texts = "".join(part["html"] for part in saved["parts"].values())
    assert texts.count('class="answer"') == len(parts())
    assert (
        texts.count('display="block"')
        == sum(part.texts["idea"].count("$$") for part in parts()) / 2
    )
    assert not re.findall(r"\$|\{\{|\\\w|\*\*|:blue|:orange", texts)
    assert all(name in html for name in ("NASA", "Labeled Faces in the Wild", "Yimin Wei"))


@pytest.mark.parametrize("lesson", [2, 4])
def test_the_live_sum_has_every_face_and_every_row(course_figure, lesson):
    scene = course_figure(lesson, "result").scene["scene"]
    assert (len(scene["images"]), scene["filled"]) == (scene["count"], None)


def test_the_command_writes_a_handout_of_some_lessons(tmp_path, text_of):
    path = tmp_path / "handout.html"
    assert main(["course", "--out", str(path), "--lessons", "5,1", "--no-answers"]) == 0
    html = path.read_text("utf-8")
    assert [entry["key"] for entry in saved_in(html)["outline"]] == [
        "1-block",
        "1-flat",
        "5-cone",
        "5-example",
    ]
    assert "Predict where the negative weight" in html
    assert "Inside the cone, the t-CUR" in text_of(5)
    assert "Inside the cone, the t-CUR" not in html
    with pytest.raises(tcore.InputError):  # it is never read as data
        tcore.load(tmp_path)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--lessons", "0,3"], "lessons 1 to 12"),
        (["--lessons", ""], "lessons 1 to 12"),
        (["--out", "faces.npz"], "must name an HTML file"),
        (["--out", "nowhere/course.html"], "Cannot write"),
    ],
)
def test_the_command_refuses_with_a_remedy(tmp_path, monkeypatch, capsys, flags, said):
    monkeypatch.chdir(tmp_path)
    assert main(["course", *flags]) == 2
    assert said in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
