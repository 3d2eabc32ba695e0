"""An export, or a link, is what was on screen."""

import base64
import io
import json
import re
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import tcore
from pages.kit.compute import cache
from pages.kit.session.upload import NewImageFiles, UploadedFiles
from tcore.data.generated import lamps
from tcore.data.prepare import prepare
from tcore.export.result_file import result_bytes
from tcore.export.writers import DOWNLOADS, Writer
from tests.pages.exports import check_compare, stated_seeds
from tests.pages.visitor import sent_to, session_of, standings, unpacked
from tests.views.saved import embedded

SMALL = {"data": "sample", "size": "10x10", "limit": 14, "r1": 3, "r2": 3}
FIXTURES = Path(__file__).parents[1] / "export" / "fixtures"


def npy(values):
    stream = io.BytesIO()
    np.save(stream, values)
    return stream.getvalue()


@pytest.mark.parametrize(("runs", "seeds"), [(1, {0}), (3, {0, 1})])
def test_a_stopped_comparison_states_the_seeds_that_ran(visitor, runs, seeds):
    me = visitor(**SMALL)
    link = SMALL | {"limit": 20 + runs, "methods": "tcur-uniform", "repeats": 4, "bands": 1}
    me.stopping(runs, lambda: me.follow("Compare", link))
    check_compare(me)
    assert stated_seeds(me.latex) == seeds and "partial" in me.latex
    check_compare(me.set("Continue"))
    assert stated_seeds(me.latex) == {0, 1, 2, 3} and "partial" not in me.latex


def test_a_stopped_noise_experiment_states_the_seeds_that_ran(visitor):
    me = visitor("Synthetic", view="noise", noise_methods="even")
    me.stopping(3, lambda: me.set("Run the new lines"))
    assert sum(int(line["runs"]) for line in me.table("noise.csv")) == 3
    for text in (me.file_name, me.latex, me.figure_words("noise.svg")):
        assert stated_seeds(text) == {0, 1, 2} and "partial" in text


@pytest.fixture
def paper_set(tmp_path, monkeypatch, faces):
    """Stands in for the paper's ORL."""
    np.savez(tmp_path / "orl.npz", tensor=faces[:23, :50, :19])
    monkeypatch.setenv("TCORE_DATA", str(tmp_path))
    monkeypatch.setattr(cache, "DATA", cache.Cache(10))


def test_table_5_1_states_only_the_seeds_of_its_cells(visitor, paper_set):
    me = visitor("Compare", view="table", table_methods="tcur-size", repeats=4)
    me.stopping(2, lambda: me.set("Run the new lines"))
    assert [line["runs"] for line in me.table("scores.csv")] == ["5"] * 5 + ["2"]
    for text in (me.file_name, me.latex):
        measured, fresh = re.split("run.here.with", text)  # random picks are always in the table
        assert stated_seeds(measured) == set(range(5)) and stated_seeds(fresh) == {0, 1}
        assert "partial" in fresh


@pytest.mark.parametrize(("absolute", "penalty"), [(0, "schedule"), (1, "0.25")])
def test_the_csv_of_table_5_1_has_the_penalty(visitor, absolute, penalty):
    lines = visitor("Compare", view="table", absolute=absolute).table("scores.csv")
    found = {line["method"]: line["penalty"] for line in lines}
    assert (found["hybrid"], found["greedy"]) == (penalty, "")


def test_stopped_curves_on_apply_state_the_splits_that_ran(visitor):
    me = visitor(**SMALL)
    me.stopping(4, lambda: me.follow("Apply", SMALL | {"limit": 25, "view": "rows", "split": 5}))
    assert "splits 5-7" in me.latex and "partial" not in me.latex
    assert "partial: 4 of" in sent_to(me.app, "plotly-menu")[0]["subject"]


def test_the_csv_of_compare_has_the_hand_picked_and_the_kept_lines(visitor):
    own = {"rows": "1,5,8", "cols": "2,4,9", "versus": "method=even;r1=2;r2=2;exclude_rows=0"}
    me = visitor("Compare", **SMALL | own, methods="peel", repeats=1)
    lines = {line["method"]: line for line in me.table("runs.csv")}
    assert (lines["hand"]["rows"], lines["versus"]["exclude_rows"]) == ("1 5 8", "0")
    for name in ("hand", "versus"):
        shown = standings(me.app)[lines[name]["label"]]
        assert shown["Score"] == f"{float(lines[name]['score']):.2f}"


def test_a_pair_of_one_seed_says_so_beside_the_means(visitor):
    me = visitor("Compare", **SMALL, methods="tcur-uniform", seed=4)
    remark = next(caption.value for caption in me.app.caption if "seed 4" in caption.value)
    means = [line["Score"] for line in list(standings(me.app).values())[:2]]
    assert re.findall(r"\d+\.\d\d", remark)[:2] == means
    me.download("comparison.html")
    assert stated_seeds(me.file_name) == {4}


def test_a_saved_pair_opens_on_the_face_on_screen(visitor):
    me = visitor(**SMALL, versus="method=even;r1=3;r2=3")
    face = (unpacked(me.app, "pair")["face"] + 1) % 14
    saved = embedded(me.send("pair", "at", face).download("comparison.html"))["pair"]["scene"]
    assert json.loads(zlib.decompress(base64.b64decode(saved["facts"])))["face"] == face


def test_a_saved_replay_opens_on_the_step_on_screen(visitor):
    me = visitor("Inspect", **SMALL, view="replay", step=2)
    assert embedded(me.download("replay.html"))["replay"]["at"] == 2


def test_a_step_past_the_last_is_corrected_with_a_notice(visitor):
    me = visitor("Inspect", **SMALL, view="replay", step=9999)
    assert me.notices and "step" not in me.link


def test_under_the_lamp_the_figure_and_the_page_show_its_picture(visitor):
    me = visitor(data="lamps", size="24x20", r1=6, r2=4, lamp="20,-10")
    lit = lamps.lit_from((20, -10), size=(24, 20))
    error = tcore.transform(me.saved_result(), lit.tensor).relative_error
    words = me.figure_words("figure.svg")
    assert "your lamp" in words and f"error {error:.1%}" in words
    on_screen = sent_to(me.app, "lamp-map")[0]["guest"]["scene"]
    assert embedded(me.download("report.html").decode())["equation"]["guest"] == on_screen


def test_a_face_that_nobody_chose_does_not_decide_where_a_pair_opens(visitor):
    me = visitor(**SMALL).set("Who picks", "cos-ntf")
    me.set("Keep for comparison").set("Who picks", "tcur-uniform")
    assert sent_to(me.app, "pair")[0]["at"] is None
    me = visitor(**SMALL, face=7).set("Who picks", "cos-ntf")
    me.set("Keep for comparison").set("Who picks", "tcur-uniform")
    assert sent_to(me.app, "pair")[0]["at"] == 7


def test_keeping_a_second_result_says_that_the_first_went(visitor):
    me = visitor(**SMALL).set("Keep for comparison")
    first = me.link["versus"]
    assert not me.notices
    assert me.set("Who picks", "tcur-uniform").set("Keep for comparison").notices
    assert me.back().link["versus"] == first


def test_a_link_from_apply_says_that_ones_own_pictures_stayed_behind(visitor, faces):
    me = visitor("Apply", **SMALL)
    session_of(me.app).uploads.new_image_files = NewImageFiles(
        [("a.npy", npy(faces[:, 50:55].swapaxes(0, 1)))]
    )
    assert me.run().scene["count"] == 5 and not me.notices
    other = visitor("Apply", **me.link)
    assert other.notices and other.scene["count"] != 5
    assert me.back().scene["count"] == other.scene["count"]


def test_pictures_half_as_bright_get_half_the_weights(faces, visitor):
    images = 2 * np.uint16(450 * faces[:, :12].transpose(1, 0, 2))
    me, weights = visitor().upload("set.npy", npy(images)).go("Apply"), []
    for divisor in (1, 2):
        session_of(me.app).uploads.new_image_files = NewImageFiles(
            [("new.npy", npy(images[:4] // divisor))]
        )
        with np.load(io.BytesIO(me.run().download("applied.zip"))) as archive:
            weights.append(np.load(io.BytesIO(archive["weights.npz"]))["right"])
    assert_allclose(weights[1], weights[0] / 2, atol=1e-6)


@pytest.fixture
def pictures(faces, tmp_path):
    names = ["a.png", "b-withdrawn.png", "c.png", "d.png", "e.png", "f.png"]
    for index, name in enumerate(names):
        Image.fromarray(np.uint8(255 * faces[:, index])).save(tmp_path / name)
    return [(name, (tmp_path / name).read_bytes()) for name in names]


def upload(me, files):
    session_of(me.go("Data").app).uploads.dropped_files = UploadedFiles(files)
    return me.run()


def test_a_result_does_not_name_a_dropped_upload_and_still_finds_its_data(visitor, pictures):
    me = upload(visitor(), pictures).send("sheet", "pick", 1).go("Explore")
    saved = me.download("result.npz")
    assert "withdrawn" not in str(np.load(io.BytesIO(saved))["settings"])
    assert b"withdrawn" not in me.download("report.html")
    for files in (pictures, [pictures[0], *pictures[2:]]):
        other = upload(visitor(), files).open_result(saved)
        assert (other.picks, other.score) == (me.picks, me.score)


def test_the_box_for_a_saved_result_takes_the_data_that_it_asks_for(visitor, pictures):
    me = upload(visitor(), pictures).go("Explore")
    other = visitor().open_result(me.download("result.npz"))
    other.app.file_uploader[0].set_value([(*file, "image/png") for file in pictures])
    assert (other.run().picks, other.score) == (me.picks, me.score)


def test_a_result_whose_shifts_were_drawn_after_the_dropping_finds_its_data(visitor):
    saved = FIXTURES / "jitter-after-drop.npz"
    me, result = visitor().open_result(saved.read_bytes()), tcore.load_result(saved)
    assert (me.picks, me.score) == ([result.rows.tolist(), result.cols.tolist()], result.score)


def test_a_results_picks_can_be_fitted_to_its_files_once_they_read_otherwise(visitor, pictures):
    me = upload(visitor(), pictures).go("Explore")
    edited = [(pictures[0][0], pictures[1][1]), *pictures[1:]]
    other = upload(visitor(), edited).open_result(me.download("result.npz"))
    other.set("Fit its picks")
    assert other.picks == me.picks and other.score != me.score


def test_a_file_that_outlasts_the_browsers_wait_is_offered_when_ready(visitor, monkeypatch):
    made = []
    monkeypatch.setitem(DOWNLOADS, "picks.csv", Writer(lambda _: made.append(1) or b"picks"))
    me = visitor(**SMALL)
    me.download("picks.csv")
    assert not me.run().app.success
    monkeypatch.setattr("pages.kit.session.download.BROWSER_SECONDS", -1)
    me.download("picks.csv")
    assert me.go("Data").app.success
    assert me.download("picks.csv") == b"picks" and len(made) == 2
    assert not me.set("OK").app.success


def test_a_result_whose_values_were_shifted_after_the_dropping_finds_its_data(visitor, faces):
    images = faces[:, :10].swapaxes(0, 1) - 0.2
    images[3, 5, 5] = -0.9
    me = visitor().upload("own.npy", npy(images))
    data = prepare(tcore.load("own.npy", drop=[3]), negatives="shift")  # as release 0.3 did
    source = {"origin": ["own.npy"], "preparation": {"drop": [3], "negatives": "shift"}}
    result = replace(tcore.factorize(data, 4, 3), source=source)
    assert me.open_result(result_bytes(result)).score == result.score
