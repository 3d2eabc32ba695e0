import pytest

import tcore
from pages.kit.session.settings import Settings
from tcore.export.result_file import result_bytes
from tests.pages.visitor import held, session_of, standings

SMALL = {"data": "sample", "size": "10x8", "limit": 16, "r1": 3, "r2": 4}


@pytest.fixture(scope="module")
def tensor():
    return tcore.load("sample", (10, 8), limit=16).tensor


def shown(app):
    return held(app, "analysis").result


def test_a_link_holds_the_constraints_as_ranges():
    settings = Settings(max_shift=0, exclude_rows=(0, 1, 2, 7), keep_cols=(5, 3, 4))
    assert settings.to_link() == {
        "data": "sample",
        "max_shift": "0",
        "exclude_rows": "0-2,7",
        "keep_cols": "5,3-4",
    }
    assert Settings.from_link(settings.to_link()) == (settings, [])
    assert settings.changed(data="lamps") == Settings(data="lamps")


@pytest.mark.parametrize(
    ("link", "notice", "expected"),
    [
        ({"exclude_rows": "0-7"}, "r1 was lowered from 3 to 2", {"r1": 2}),
        ({"keep_cols": "0-5"}, "r2 was raised from 4 to 6", {"r2": 6}),
        ({"exclude_cols": "14-20"}, "past the last index", {"exclude_cols": (14, 15)}),
        ({"exclude_rows": "0-9"}, "nothing to pick", {"exclude_rows": ()}),
        ({"keep_rows": "1", "exclude_rows": "1"}, "is in both", {"keep_rows": ()}),
        ({"max_shift": "-1"}, "cannot be used", {"max_shift": None}),
    ],
)
def test_constraints_that_cannot_be_met_are_corrected_with_a_notice(visit, link, notice, expected):
    app = visit(**SMALL, **link)
    assert notice in " ".join(session_of(app).notices) and not app.error
    assert {name: getattr(session_of(app).settings, name) for name in expected} == expected


def test_lists_can_be_typed_and_a_typo_loses_nothing(visit, run):
    app = visit(**SMALL, method="even", keep_cols=3)
    assert any("ignores those that you keep" in one.value for one in app.sidebar.caption)
    for text in ("0 - 5", "five"):
        (field,) = (one for one in app.text_input if one.label == "Rows ruled out")
        field.input(text)
        assert shown(run(app)).rows.min() > 5
    assert "no index or range" in app.warning[0].value


def test_compare_fits_every_method_under_the_limit_beside_no_shifts(visit, tensor):
    app = visit("Compare", **SMALL, max_shift=1, methods="even", repeats=1, exclude_rows="0-5")
    scores = {name: line["Score"] for name, line in standings(app).items()}
    for line, method, limit in (
        ("Evenly spaced", "even", 1),
        ("Greedy without shifts", "greedy", 0),
    ):
        assert scores[line] == f"{tcore.factorize(tensor, 3, 4, method, max_shift=limit).score:.2f}"


@pytest.mark.parametrize("limit", [1, 50])
def test_a_saved_result_opens_with_its_constraints(visit, run, tensor, limit):
    result = tcore.factorize(tensor, 3, 4, max_shift=limit, exclude_rows=[4], keep_cols=[9, 2])
    app = visit("Data", **SMALL, view="saved")
    session_of(app).saved_file = "result.npz", result_bytes(result)
    settings = session_of(run(app)).settings
    assert (settings.max_shift, settings.exclude_rows, settings.keep_cols) == (limit, (4,), (9, 2))
    assert "Opened from a file" in " ".join(one.proto.body for one in app.get("html"))
