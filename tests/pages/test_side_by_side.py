import json
import threading

import pytest

import tcore
from pages.kit.compute.idle_cores import Helper, on_idle_cores
from pages.kit.compute.scheduler import SCHEDULER
from tcore.export.result_file import result_bytes
from tests.pages.visitor import (
    facts_of,
    numbers_in,
    sent_to,
    standings,
    unpacked,
)
from tests.views.saved import embedded

SMALL = {"data": "sample", "size": "12x12", "limit": 14, "r1": 3, "r2": 4}


@pytest.fixture
def data():
    return tcore.load("sample", (12, 12), limit=14)


def sides(me):
    return [[side["rows"], side["cols"]] for side in unpacked(me.app, "pair")["sides"]]


@pytest.mark.parametrize(
    "start",
    [
        {"method": "spa+"},
        {"rows": "5,7", "cols": "1,6,8", "keep_cols": "6"},
        {"max_shift": 1, "exclude_rows": "0-3", "effort": 0},
        {"cols": "1,2"},
    ],
)
def test_a_kept_result_outlasts_any_change_but_of_the_data(visitor, start):
    me = visitor(**SMALL, **start)
    kept, score = me.picks, me.score
    assert me.set("Keep for comparison").control("Stop comparing") and not sent_to(me.app, "pair")
    me.set("Who picks", "cos-ntf").set("Representative", 6).set("Largest shift", 2).set(
        "Pin", False
    )
    assert sides(me) == [kept, me.picks] == sides(visitor(**me.link))
    assert f"score {score:.2f}" in unpacked(me.app, "pair")["sides"][0]["figures"]
    saved = embedded(me.download("comparison.html"))["pair"]["scene"]
    assert [[side["rows"], side["cols"]] for side in facts_of(saved)["sides"]] == sides(me)
    [line] = (
        one
        for name, one in standings(
            visitor("Compare", **me.link, methods="none", repeats=1).app
        ).items()
        if "Kept" in name
    )
    assert line["Score"] == f"{score:.2f}"
    assert "versus" in me.set("Image size", (25, 25)).named_work
    assert not sent_to(me.app, "pair") and sides(me.back())[0] == kept
    assert not sent_to(me.set("Stop comparing").app, "pair") and not me.notices


def test_an_opened_file_can_be_kept(visitor, data):
    result = tcore.factorize(data, 2, 2, lambda *_: ([4, 2], [9, 3]))
    me = visitor(**SMALL).open_result(result_bytes(result)).set("Keep for comparison")
    assert (
        unpacked(me.set("Who picks", "greedy").app, "pair")["sides"][0]["name"] == "<lambda> (2, 2)"
    )


def test_a_link_to_an_upload_does_not_compare_on_other_data(visitor):
    me = visitor(data="upload", versus="rows=1;cols=2", r1=2, r2=2)
    assert me.link["data"] == "sample" and "versus" not in me.link


def test_a_file_of_other_data_ends_a_comparison(visitor):
    result = tcore.fit(tcore.load("sample", (8, 7)).tensor, [1], [2])
    me = visitor(**SMALL).set("Keep for comparison").open_result(result_bytes(result))
    assert me.named_work == {"versus"} and "versus" not in me.link


@pytest.mark.parametrize(
    "versus", ["x", "method=nope", "rows=99;cols=1", "r2=500", "rows=none;cols=1"]
)
def test_a_link_whose_kept_result_cannot_be_used_says_so(visitor, versus):
    me = visitor(**SMALL, versus=versus)
    assert me.notices and "versus" not in me.link and not sent_to(me.app, "pair")


def test_any_two_lines_of_the_table_stand_side_by_side(visitor, data):
    me = visitor("Compare", **SMALL, methods="peel,spa+", repeats=1, rows="1,5", cols="2,9")
    me.send("standings-3", "pick", 3).send("standings-3", "pick", 1)
    pixels = tcore.factorize(data, 3 * data.tensor.shape[2], 4, "spa+")
    assert sides(me) == [[[1, 5], [2, 9]], [pixels.rows.tolist(), pixels.cols.tolist()]]
    assert f"score {pixels.score:.2f}" in unpacked(me.app, "pair")["sides"][1]["figures"]
    assert sides(visitor("Compare", **me.link)) == sides(me)
    assert (
        "largest shift 0" in unpacked(me.send("simple", "pick", 0).app, "pair")["sides"][1]["name"]
    )


def test_the_curves_take_chosen_ranks_list_all_in_order_and_say_what_they_are(visitor, data):
    me = visitor("Compare", **SMALL, methods="peel,even", repeats=1)
    limited = visitor("Compare", **me.link, max_shift=1)
    assert b"max_shift" in limited.download("runs.csv") and "largest-shift-1" in limited.file_name
    me.set("Values of r2", "2, 6-7")
    lines = json.loads(me.app.get("plotly_chart")[0].proto.spec)["data"]
    assert [line["x"] for line in lines] == [[2, 4, 6, 7]] * 3
    errors = sorted(
        tcore.factorize(data, 3, 6, name).relative_error for name in ("peel", "even", "random")
    )
    listed = lines[0]["hovertext"][2].replace("<b>", "").split("<br>")
    assert [one.split()[0] for one in listed[1:]] == [f"{error:.2%}" for error in errors]
    assert numbers_in(me.set("Values of r2", "15").notices)[:3] == [24, 1, 14]
    assert me.link["r2s"] == "2,6-7"
    assert "t-SVD" in me.set("With the SVDs").app.get("plotly_chart")[0].proto.spec
    about = "Sample faces, 12 × 14 × 12, ranks (3, 4), seed 0"
    assert about.encode() in me.download("error-against-r2.svg")
    assert me.file_name == "sample-faces-12x14x12-ranks-3-4-seed-0-error-against-r2.svg"
    assert any("ranks (3, 4), seed 0" in one.get("text", "") for one in sent_to(me.app, "copy"))


@pytest.mark.parametrize(("page", "view"), [("Compare", "table"), ("Synthetic", "noise")])
def test_a_fixed_experiment_has_no_sidebar(visitor, page, view):
    assert not list(visitor(page, view=view).app.sidebar.children)


def test_helpers_work_ahead_only_while_the_server_is_idle(monkeypatch):
    monkeypatch.setattr(SCHEDULER, "slots", 2)
    done, ran = threading.Event(), []

    def busy(progress):
        ran.append("first")
        monkeypatch.setattr(SCHEDULER, "run_count", 2)
        done.set()

    with on_idle_cores([lambda _: ran.append("second"), busy]):
        assert done.wait(60)
        for thread in threading.enumerate():
            if isinstance(thread, Helper):
                thread.join()
    assert ran == ["first"]
