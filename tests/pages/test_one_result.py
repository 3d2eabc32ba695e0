"""Hand picks, constraints, other sizes and other visitors, in the orders that once misled."""

import io
import json
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import tcore
from pages.kit.compute import cache
from pages.kit.session.changes import UNDO
from tcore.cli import main
from tcore.experiments import paper
from tcore.experiments.trials import Trial
from tcore.export.result_file import result_bytes
from tcore.factors.alternate import Alternation
from tcore.model.spec import ByMethod
from tests.pages.visitor import (
    indices_in,
    markup,
    numbers_in,
    shown_shape,
)

SMALL = {"data": "sample", "size": "12x12", "limit": 14, "r1": 3, "r2": 4}
BY_HAND = SMALL | {"rows": "5,7,9", "cols": "1,6,8,3"}


@pytest.fixture(scope="module")
def tensor():
    return tcore.load("sample", (12, 12), limit=14).tensor


def swapped(me, axis, index):
    other, promised = next(iter(me.question(axis, index).items()))
    me.send("one-pick", "pick", other)
    assert f"{me.score:.2f}" == promised
    assert float(promised) in numbers_in(me.notices)
    return other


def test_after_a_swap_the_curves_the_stand_ins_and_the_file_keep_to_the_constraints(visitor):
    me = visitor(**SMALL, max_shift=2, exclude_rows="0-4", exclude_cols="9-12", keep_cols="6,2")
    swapped(me, 1, me.picks[1][-1])
    assert max(me.stand_ins.keys() - {13}) < 9
    assert me.path["axes"][1]["curve"][0][0] == 2 and set(me.path["cols"][:2]) == {2, 6}
    me.send("rank-curves", "rank", {"axis": 0, "rank": 6})
    assert me.ranks == [6, 4] and min(me.picks[0]) > 4
    assert me.saved_result().constraints.keywords == {
        "max_shift": 2,
        "exclude_rows": (0, 1, 2, 3, 4),
        "exclude_cols": (9, 10, 11, 12),
        "keep_cols": (6, 2),
    }


def test_a_pick_against_a_constraint_lifts_that_one_and_says_so(visitor):
    me = visitor(**SMALL, exclude_rows="0-4", keep_cols="6,2")
    swapped(me, 1, 6)
    assert "Face 6" in me.notices and me.listed("kept") == [set(), {2}]
    me.go("Inspect").toggle(0, 3)
    assert "Row 3" in me.notices
    assert me.listed("ruled out")[0] == {0, 1, 2, 4} and me.ranks == [4, 4]


def test_clearing_and_finishing_keep_to_the_constraints_which_are_shown(visitor):
    me = visitor("Inspect", **SMALL, view="hand", exclude_rows="0-4", keep_cols=6)
    assert re.search("Ruled out.*rows 0-4.*Kept.*face 6", me.words)
    marks = me.parcel("state")["marks"]
    assert (marks["excluded"], marks["kept"]) == ([[0, 1, 2, 3, 4], []], [[], [6]])
    me.set("Clear").set("Let greedy finish").go("Explore")
    assert me.ranks == [3, 4] and min(me.picks[0]) > 4 and me.picks[1][0] == 6


def test_a_swap_beside_unfinished_hand_picks_starts_from_what_is_on_screen(visitor):
    me = visitor(**SMALL, rows="3,9", cols="none")
    assert me.picks == visitor(**SMALL).picks and me.control("Forget the hand picks")
    rows = me.picks[0]
    swapped(me, 1, me.picks[1][0])
    assert me.picks[0] == rows and UNDO in me.notices
    assert me.back().link["rows"] == "3,9"


def test_a_slider_follows_the_curve_of_hand_picks_and_a_method_ends_them(visitor, tensor):
    me = visitor(**BY_HAND)
    order = me.path["cols"]
    assert me.control("Method").value == "by hand" and me.control("Seed") is None
    assert me.set("Representative ", 2).picks == [[5, 7, 9], order[:2]]
    assert indices_in(me.notices) == set(order[2:4])
    assert len(me.set("Representative ", 7).picks[1]) == 7
    chosen = tcore.select(tensor, 3, 7)
    assert me.set("Method", "greedy").picks == [chosen.rows.tolist(), chosen.cols.tolist()]
    assert me.named_work == {"rows", "cols"}
    assert me.back().picks[0] == [5, 7, 9]


def test_ruling_out_a_hand_pick_replaces_it_alone(visitor):
    me = visitor(**BY_HAND).send("picked-rows", "rule_out", [6, 8])
    assert me.picks[0][:2] == [5, 9] and me.picks[0][2] not in (6, 7, 8)
    assert me.picks[1] == [1, 6, 8, 3] and numbers_in(me.notices) == [7, me.picks[0][2]]
    assert me.set("Faces kept", "0, 6").picks[1] == [1, 6, 8, 3, 0]


@pytest.mark.parametrize("text", ["0-11", "0-999"])
def test_ruling_out_everything_is_refused_and_the_earlier_list_stays(visitor, text):
    me = visitor(**SMALL, exclude_rows="0-5").set("Rows ruled out", text)
    assert me.listed("ruled out")[0] == set(range(6))
    assert me.notices and "exclude_rows" not in me.notices


def test_a_correction_is_part_of_the_step_that_needed_it(visitor):
    me = visitor(**SMALL).set("Rows ruled out", "0-9")
    assert numbers_in(me.notices) == [3, 2] and me.ranks == [2, 4]
    assert me.back().ranks == [3, 4]


def test_work_follows_another_size_and_a_matrix_method(visitor):
    me = visitor(**BY_HAND, exclude_rows="0-3", keep_cols=6, exclude_cols=2)
    me.set("Image size", (25, 25))
    assert me.picks == [[11, 15, 19], [1, 6, 8, 3]]
    assert (me.listed("ruled out"), me.listed("kept")) == ([set(range(8)), {2}], [set(), {6}])
    assert me.set("Method", "spa+").listed("ruled out")[0] == set(range(8 * 25))
    assert me.set("Method", "greedy").listed("ruled out")[0] == set(range(8))


def test_work_that_must_go_is_named_and_back_restores_it_across_pages(visitor):
    me = visitor(**BY_HAND, keep_cols=6).go("Data").set("Keep in all", 9)
    assert me.named_work == {"cols", "keep_cols"}
    me.go("Explore").back().back().back()
    assert me.picks == [[5, 7, 9], [1, 6, 8, 3]]


def test_a_single_ruled_out_row_outlasts_a_smaller_size(visitor):
    me = visitor(data="sample", limit=14, r1=3, r2=4, exclude_rows="4,16-23")
    me.set("Image size", (12, 12))
    assert {2, 8, 9, 10} <= me.listed("ruled out")[0] <= {2, 7, 8, 9, 10, 11}


@pytest.mark.parametrize("data", ["sample", "lamps"])
def test_an_opened_file_says_which_work_it_replaces_and_back_restores_that(visitor, data):
    file = visitor(**BY_HAND, keep_cols=1).download("result.npz")
    me = visitor(**SMALL | {"data": data}, rows="0,1", cols="2,4", keep_cols=2).open_result(file)
    assert me.picks == [[5, 7, 9], [1, 6, 8, 3]]
    assert me.named_work == {"rows", "cols", "keep_cols"}
    assert me.back().go("Explore").picks == [[0, 1], [2, 4]]


def test_taking_a_suggestion_names_the_changes_on_both_axes(visitor):
    rows = ",".join(map(str, range(12)))
    me = visitor(**SMALL, rows=rows, cols=1).set("Suggest").set("Use r1")
    assert me.ranks[0] < 12 and me.ranks[1] > 1
    lost_rows, gained_faces = re.search("rows? (.*) faces? (.*)", me.notices).groups()
    assert indices_in(lost_rows) == set(range(12)) - set(me.picks[0])
    assert indices_in(gained_faces) == set(me.picks[1]) - {1}


@pytest.mark.parametrize("link", [SMALL, BY_HAND])
def test_ruling_out_what_is_kept_says_so(visitor, link):
    me = visitor(**link, keep_cols="1,6").set("Faces ruled out", "6")
    assert "Face 6" in me.notices and me.listed("kept")[1] == {1}
    me.set("Faces kept", "6")
    assert "Face 6" in me.notices and me.listed("ruled out")[1] == set()


def test_moving_the_crop_keeps_the_size(visitor):
    me = visitor("Data", data="sample", crop="0,20,0,20", size="10x10")
    assert me.set("Crop, top", (3, 23)).link["size"] == "10x10"
    assert me.set("Crop, top", (3, 8)).link["size"] == "5x20"
    assert me.set("Rotate", 90).link["size"] == "20x5"


def stack(faces, count):
    stream = io.BytesIO()
    np.save(stream, np.uint8(255 * faces[:, :count].transpose(1, 0, 2)))
    return f"{count}.npy", stream.getvalue()


def test_an_upload_keeps_its_settings_and_the_next_one_gets_none_of_them(visitor, faces):
    me = visitor("Data", data="sample").upload(*stack(faces, 9))
    me.set("Crop, top", (2, 22)).set("Height", 10).go("Explore").set("Largest shift", 1)
    link = me.link
    assert me.open_data("Synthetic tensor").open_data("Your own").link == link
    me.upload(*stack(faces, 8))
    assert me.named_work == {"crop"} and not {"crop", "size", "max_shift"} & set(me.link)
    assert me.back().notices and "crop" not in me.link and shown_shape(me.app)[1] == 8


def test_a_saved_result_opens_with_the_labels_that_it_records(visitor, faces, tmp_path):
    names = [f"{person}_{light}_{at}.png" for person in "ab" for light in "xyz" for at in (0, 1)]
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        for index, name in enumerate(names):
            with archive.open(name, "w") as stream:
                Image.fromarray(np.uint8(255 * faces[:, index])).save(stream, "PNG")
    guessed = tcore.load("set.zip")
    other = next(one for one in guessed.labellings[1:] if one.count)
    flags = f"factorize set.zip --r1 3 --r2 2 --labels {other.hint} --out saved.npz"
    assert main(flags.split()) == 0
    me = visitor("Data", data="sample").upload("set.zip", (tmp_path / "set.zip").read_bytes())
    me.open_result((tmp_path / "saved.npz").read_bytes())
    labels = [image["note"].removeprefix("label ") for image in me.scene["images"]]
    assert labels == list(tcore.load("set.zip", labels=other.hint).labels) != list(guessed.labels)


@pytest.mark.parametrize("method", ["tcur-size", "spa+"])
def test_the_chart_of_shifts_keeps_to_the_constraints_whatever_the_method(visitor, method):
    last = 6 * 12 - 1 if method == "spa+" else 5
    me = visitor(**SMALL, jitter=2, method=method, exclude_rows=f"0-{last}", exclude_cols="0-7")
    data = tcore.load("sample", (12, 12), limit=14, jitter=2)
    limits = {"exclude_rows": range(6), "exclude_cols": range(8)}
    for shift, score in me.chart("misalignment").items():
        assert score == tcore.factorize(data, 3, 4, max_shift=shift, **limits).score


def test_an_opened_file_changes_no_other_visitors_chart(visitor):
    data, link = tcore.load("sample", (12, 12), limit=14, jitter=1), SMALL | {"jitter": 1, "r2": 5}
    own = tcore.factorize(data, 3, 5)
    poor = replace(tcore.fit(data, [0, 1, 2], range(5)), method="greedy", options=own.options)
    assert visitor("Data", **link).open_result(result_bytes(poor)).score == poor.score
    other = visitor(**link)
    assert other.score == other.chart("misalignment")[6] == own.score


def test_a_run_of_the_noise_experiment_is_the_visitors_own(visitor, monkeypatch):
    few = paper.noise_tensors(1, [1e-3, 1e-1])
    monkeypatch.setattr(paper, "noise_tensors", lambda: few)
    monkeypatch.setattr(cache, "DATA", cache.Cache(9))
    link = {"view": "noise", "shape": "9x9x2", "planted": "2,2", "noise_methods": "random"}
    me = visitor("Synthetic", **link).set("Run our lines")

    def own_runs(visitor):
        return [
            point["runs"] for point in visitor.table("noise.csv") if point["run_here"] == "True"
        ]

    assert own_runs(me) == ["1", "1"] and re.search("2 runs.*1 tensor", me.words)
    chart = json.loads(me.app.get("plotly_chart")[0].proto.spec)
    assert "mean" not in chart["layout"]["yaxis"]["title"]["text"]
    assert own_runs(visitor("Synthetic", **me.link)) == []
    assert own_runs(me.set("Put your run aside")) == []
    assert own_runs(me.set("Put your run aside", False)) == ["1", "1"]


def test_a_run_of_the_table_is_the_visitors_own(visitor, monkeypatch, tensor):
    trial = Trial(
        tcore.Dataset(tensor), ByMethod("hybrid", 3, 4, options={"steps": 9}), {"data": "orl"}
    )
    monkeypatch.setattr(paper, "table_trials", lambda *_, **__: [trial])
    me = visitor("Compare", **SMALL, view="table").set("Run our lines")
    score = f"<b>{trial.run()['score']:.2f}</b>"
    [cell] = [cell for cell in markup(me.app).split("<td") if score in cell]
    assert numbers_in(cell.partition(score)[2])[:2] == [1, 84.53]  # its seeds, and the paper's
    assert score not in markup(visitor("Compare", **me.link).app)
    assert "<b>85.77</b> ± 0.17" in markup(me.set("Put your run aside").app)


@pytest.mark.parametrize("link", [SMALL | {"r1": 5}, BY_HAND], ids=["method", "hand"])
def test_download_fits_nothing_again(visitor, monkeypatch, link):
    for shared in (cache.RESULTS, cache.ANALYSES):  # as on a busy server
        monkeypatch.setattr(shared, "get", lambda key: None)
    me = visitor(**link)
    monkeypatch.setattr(Alternation, "__init__", None)
    assert f"{me.score:.2f}".encode() in me.download("report.html")
    assert me.download("everything.zip")


def test_a_black_core_has_its_curves(visitor):
    me = visitor(data="lamps", limit=5, rows="0", cols="1,2", pin=0)
    assert me.score == 0 and len(me.path["axes"][0]["curve"]) == 2
