import csv
import json
import re

import pytest

import tcore
from pages.kit.compute import cache
from pages.kit.layout.frame import PAGES
from tcore.experiments import paper
from tcore.export.result_file import result_bytes
from tcore.selection.method_file import VARIABLE
from tcore.selection.methods import METHODS, own_methods
from tcore.views.parts.lines import style_of
from tests.pages.visitor import (
    markup,
    numbers_in,
    said,
    sent_to,
    standings,
    unpacked,
)
from tests.views.saved import embedded

SMALL = {"data": "sample", "size": "12x12", "limit": 14, "r1": 3, "r2": 4}
SOURCE = """
def first(tensor, r1, r2, rng):
    return range(r1), range({start}, {start} + r2)

def broken(tensor, r1, r2, rng):
    raise KeyError("size=3")
"""


@pytest.fixture
def data():
    return tcore.load("sample", (12, 12), limit=14)


@pytest.fixture
def mine(tmp_path, monkeypatch):
    (path := tmp_path / "mine.py").write_text(SOURCE.format(start=0))
    monkeypatch.setenv(VARIABLE, f"{path}:first,{path}:broken")
    yield path
    for name in own_methods():
        del METHODS[name]


def played(me):
    return unpacked(me.app, "replay")


def errors(me):
    return said(me.app.error)


def test_the_replay_is_that_of_the_result_and_the_link_holds_its_step(visitor, data):
    me = visitor(**SMALL, method="tcur-size", seed=3, exclude_cols="0-2")
    run, (rows, cols) = tcore.replay(data, 3, 4, "tcur-size", 3, exclude_cols=range(3)), me.picks
    me.question(1, cols[1])
    assert run.why(col=cols[1]) in me.words.replace("\\", "")
    steps = played(me.go("Inspect", "replay"))["steps"]
    assert [step["text"] for step in steps] == [step.text for step in run.steps]
    assert {step["axis"]: step["picks"] for step in steps} == {0: rows, 1: cols}
    assert me.send("replay-step", "at", 5).link["step"] == "5"
    assert sent_to(visitor("Inspect", **me.link).app, "replay")[0]["at"] == 5
    saved = embedded(me.download("replay.html"))["replay"]
    assert saved["scene"] == sent_to(me.app, "replay")[0]["scene"]
    assert "step" not in me.set("Representative", 5).link


def test_beside_hand_picks_the_replay_is_the_methods_and_says_so(visitor, data):
    me = visitor(**SMALL, rows="1,2", cols="3,4", rep=3)
    assert "by hand" in me.words
    steps = played(me.go("Inspect", "replay"))["steps"]
    chosen = tcore.select(data.tensor, 3, 4)
    assert {step["axis"]: set(step["picks"]) for step in steps} == {
        0: set(chosen.rows),
        1: set(chosen.cols),
    }
    [remark] = [text.value for text in me.app.main.caption if METHODS["greedy"].label in text.value]
    assert numbers_in(remark) == [3, 4]


def test_synthetic_marks_the_planted_slices_and_explains_each_miss(visitor):
    me = visitor("Synthetic", method="tcur-uniform", shape="30x60x4", planted="3,3")
    data = tcore.synthesize((30, 60, 4), (3, 3), 1e-3)
    run = tcore.replay(data, 3, 3, "tcur-uniform")
    assert played(me)["axes"][1]["marked"] == data.planted.cols.tolist()
    assert (missed := set(data.planted.cols) - set(run.selection.cols))
    assert all(run.why(col=index) in markup(me.app) for index in missed)


def test_an_edit_counts_at_the_next_run(visitor, mine):
    me = visitor(**SMALL, method="first")
    assert me.picks == [[0, 1, 2], [0, 1, 2, 3]] and me.saved_result().method == "first"
    mine.write_text(SOURCE.format(start=5))
    assert (
        me.run().picks[1]
        == [5, 6, 7, 8]
        == played(me.go("Inspect", "replay"))["steps"][-1]["picks"]
    )
    mine.write_text("def first(:")
    assert re.search(r"first.*mine\.py\D*1\b.*SyntaxError", errors(me.run()))


def test_a_kept_result_outlasts_an_edit_of_its_method(visitor, mine):
    me = visitor(**SMALL, method="first").set("Keep for comparison")
    assert "first (3, 4)" in me.words.replace("\\", "")
    mine.write_text(SOURCE.format(start=5))
    sides = unpacked(me.run().app, "pair")["sides"]
    assert [(one["name"], one["cols"][0]) for one in sides] == [
        ("first (3, 4)", 0),
        ("first (3, 4)", 5),
    ]
    mine.write_text("def first(:")
    assert me.run().set("Who picks", "greedy").picks and not errors(me)


@pytest.mark.further
@pytest.mark.parametrize("page", PAGES)
def test_every_page_takes_a_method_from_a_file(visitor, mine, page):
    me = visitor(page, **SMALL, method="first", shape="9x9x2", planted="2,2", repeats=1)
    assert "first" not in errors(me) and not me.notices


def test_a_failure_is_shown_and_the_other_methods_carry_on(visitor, mine):
    me = visitor("Compare", **SMALL, methods="peel,broken,first", repeats=1)
    assert re.search(r"broken.*mine\.py\D*6\b.*KeyError: 'size=3'", errors(me))
    assert list(standings(me.app))[:3] == ["Peeling", "first", "Random"]
    lines = json.loads(me.app.get("plotly_chart")[0].proto.spec)["data"]
    assert len(next(line for line in lines if line.get("name") == "first")["x"]) > 1
    assert len({style_of(name).colour for name in METHODS}) == len(METHODS)


def test_no_link_and_no_saved_result_names_code(visitor, data, tmp_path):
    (path := tmp_path / "mine.py").write_text("open(__file__ + '.ran', 'w')")
    me = visitor(**SMALL, method=f"{path}:first", methods=f"{path}:first")
    assert re.findall(r"(\w+)=", me.notices) == ["method", "methods"]
    assert not {"method", "methods"} & me.link.keys()

    def method(tensor, r1, r2, rng):
        return [4, 2], [9, 3]

    method.__name__ = f"{path}:first"
    me.open_result(result_bytes(tcore.factorize(data, 2, 2, method)))
    assert me.picks == [[4, 2], [9, 3]] and me.saved_result().method == method.__name__
    assert "mine" in me.words and me.control("Method").value == "by hand"
    assert not (tmp_path / "mine.py.ran").exists()


def test_the_noise_experiment_runs_only_the_new_lines(visitor, mine, monkeypatch):
    few = paper.noise_tensors(1, [1e-3, 1e-1])
    monkeypatch.setattr(paper, "noise_tensors", lambda: few)
    monkeypatch.setattr(cache, "DATA", cache.Cache(9))
    me = visitor("Synthetic", view="noise", shape="9x9x2", planted="2,2")
    assert "2 runs" in me.set("Run the new lines (4 runs)").words
    assert "first, run here" in markup(me.app) and "broken" in errors(me)
    points = list(csv.DictReader(me.download("noise.csv").decode("utf-8-sig").splitlines()))
    assert {one["variant"] for one in points if one["run_here"] == "False"} == {
        *paper.NOISE_METHODS
    }
    fresh = [float(one["error"]) for one in points if one["run_here"] == "True"]
    assert fresh == [tcore.fit(one.data, range(10), range(3)).relative_error for one in few]
    assert any(f"{fresh[0]:.1e}" in one.get("text", "") for one in sent_to(me.app, "copy"))
    me.app.pills[0].set_value(["greedy", "even"])
    assert "Evenly spaced, run here" in markup(me.run().app) and "first, run" not in markup(me.app)


def test_the_table_runs_only_the_new_lines(visitor, mine, monkeypatch, rng):
    from pages.compare_page import paper_table

    data = tcore.Dataset(rng.random((23, 50, 2)))
    monkeypatch.setattr(paper_table, "is_paper_tensor_at_hand", lambda name: name == "orl")
    monkeypatch.setattr(paper_table, "load_paper_tensor", lambda *_: data)
    monkeypatch.setattr(cache, "DATA", cache.Cache(9))
    me = visitor("Compare", **SMALL, view="table", table_methods="greedy,first", repeats=1)
    table = markup(me.set("Run the new lines (2 runs)").app)
    score = tcore.fit(data, range(23), range(40), pin_core=False).score
    assert f"<b>{score:.2f}</b><small>run here, 1 seed" in table and table.count("not run") == 4
    assert "<b>87.04</b>" in table and "Hybrid" not in table
