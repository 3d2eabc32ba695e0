import pytest

import tcore
from pages.kit.session.settings import Settings
from tcore.export.result_file import result_bytes
from tcore.selection.methods import METHODS
from tests.pages.visitor import (
    held,
    numbers_in,
    said,
    session_of,
    standings,
)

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
    ("link", "numbers", "expected"),
    [
        ({"exclude_rows": "0-7"}, [3, 2], {"r1": 2}),
        ({"keep_cols": "0-5"}, [4, 6], {"r2": 6}),
        ({"exclude_cols": "14-20"}, [15], {"exclude_cols": (14, 15)}),
        ({"exclude_rows": "0-9"}, [], {"exclude_rows": ()}),
        ({"keep_rows": "1", "exclude_rows": "1"}, [1], {"keep_rows": ()}),
        ({"max_shift": "-1"}, [1], {"max_shift": None}),
    ],
)
def test_constraints_that_cannot_be_met_are_corrected_with_a_notice(visit, link, numbers, expected):
    app = visit(**SMALL, **link)
    [notice] = session_of(app).notices
    assert numbers_in(notice) == numbers and not app.error
    assert {name: getattr(session_of(app).settings, name) for name in expected} == expected


def test_lists_can_be_typed_and_a_typo_loses_nothing(visit, run):
    app = visit(**SMALL, method="even", keep_cols=3)
    assert 3 not in shown(app).cols
    assert METHODS["even"].label in said(app.sidebar.caption)
    assert METHODS["even"].label not in said(visit(**SMALL, method="even").sidebar.caption)
    for text in ("0 - 5", "five"):
        (field,) = (one for one in app.text_input if one.label == "Rows ruled out")
        field.input(text)
        assert shown(run(app)).rows.min() > 5
    assert "five" in said(app.warning)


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
    assert shown(app).score == result.score
    assert held(app, "analysis").seconds is None  # it was not fitted again
