"""Factorize only the images that are selected in the workbench, or drop them."""

import io
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tcore
from pages.kit.session.changes import UNDO
from tests.pages.visitor import numbers_in
from tests.views.saved import held_images

SMALL = {"data": "sample", "size": "12x10", "limit": 14, "r1": 3, "r2": 4}
SYNTHETIC = {"data": "synthetic", "shape": "9x12x3", "planted": "3,2"}


@pytest.fixture(scope="module")
def data():
    return tcore.load("sample", (12, 10), limit=14)


def shows(me, tensor, ranks, method="greedy"):
    """Whether the workbench has these values, and the library's picks among them."""
    assert_allclose(held_images(me.parcel("set")), tensor, atol=1e-4)
    result = tcore.factorize(tensor, *ranks, method)
    return me.parcel("result")["picks"] == [result.rows.tolist(), result.cols.tolist()]


@pytest.mark.parametrize(("keeps", "method"), [(True, "greedy"), (False, "spa+")])
def test_the_images_that_stay_are_factorized_and_back_undoes_it(visitor, data, keeps, method):
    selected = [1, 4, 5, 9, 13]
    staying = [index for index in range(14) if (index in selected) == keeps]
    me = visitor("Inspect", **SMALL, method=method).move(face=staying[2], selected=selected)
    link = me.link
    me.narrow(selected, keeps)
    assert shows(me, data.tensor[:, staying], (3, 4), method)
    assert me.parcel("set")["names"] == [data.names[index] for index in staying]
    assert (me.place["face"], me.place["selected"]) == (2, [])
    assert numbers_in(me.notices) == [5] and me.notices.count(UNDO) == 1
    assert visitor("Inspect", **me.link).parcel("set")["digest"] == me.parcel("set")["digest"]
    assert me.back().link == link and me.place["selected"] == selected


def test_twice_in_a_row_counts_among_the_images_on_screen(visitor, data):
    me = visitor("Inspect", **SMALL)
    stale = {"numbering": me.parcel("state")["numbering"], "selected": [0, 1], "keeps": False}
    me.narrow([0, 1], keeps=False).send("workbench", "narrow", stale)
    assert shows(me, data.tensor[:, 2:], (3, 4))
    assert shows(me.narrow([0, 3, 4, 7, 11]), data.tensor[:, [2, 5, 6, 9, 13]], (3, 4))
    assert shows(me.back(), data.tensor[:, 2:], (3, 4))


def test_ranks_that_were_never_chosen_stay_as_they_were(visitor):
    me = visitor("Inspect", data="sample", size="12x10", limit=14)
    ranks = me.ranks
    assert me.narrow(list(range(8))).ranks == ranks == [4, 7]


def test_a_cluster_that_a_link_selected_is_not_selected_again(visitor):
    me = visitor("Inspect", **SMALL | {"r2": 2}, view="clusters")
    members = me.place["selected"]
    me.narrow(members, keeps=False)
    assert me.parcel("set")["shape"][1] == 14 - len(members)
    assert (me.place["selected"], me.place["colour"]) == ([], "cluster")


def test_hand_picks_and_constraints_follow_their_images(visitor, data):
    work = {"rows": "2,6", "cols": "8,1,5", "keep_cols": 8, "exclude_cols": "3,9"}
    me = visitor("Inspect", **SMALL, **work, exclude_rows=0).narrow([1, 2, 8, 9, 12])
    assert me.parcel("state")["marks"] == {
        "picks": [[2, 6], [2, 0]],
        "kept": [[], [2]],
        "excluded": [[0], [3]],
    }
    assert me.named_work == {"cols", "exclude_cols"} and me.notices.count(UNDO) == 1
    fitted = tcore.fit(data.tensor[:, [1, 2, 8, 9, 12]], [2, 6], [2, 0])
    assert me.saved_result().score == pytest.approx(fitted.score)


def test_without_any_hand_picked_image_the_method_picks_images_again(visitor):
    me = visitor("Inspect", **SMALL, rows="2,6", cols="8,1").narrow([1, 8], keeps=False)
    rows, cols = me.parcel("result")["picks"]
    assert (rows, len(cols), me.named_work) == ([2, 6], 4, {"cols"})


@pytest.mark.parametrize(
    ("selected", "keeps", "more"),
    [
        ([], True, {}),
        ([], False, {}),
        ([99, -1, "3", None], False, {}),
        ([1, 2, 3], True, {}),
        (list(range(11)), False, {}),
        (list(range(14)), True, {}),
        (list(range(14)), False, {}),
        ([0, 1, 2, 3], True, {"exclude_cols": "0-5"}),
    ],
    ids=str,
)
def test_a_selection_that_cannot_be_used_changes_nothing(visitor, selected, keeps, more):
    me = visitor("Inspect", **SMALL, **more, selected="1-3")
    link, result, steps = me.link, me.parcel("result"), len(me.history)
    me.narrow(selected, keeps)
    assert (me.link, me.parcel("result"), len(me.history)) == (link, result, steps)
    assert me.notices and UNDO not in me.notices


def test_an_upload_is_narrowed_and_its_result_finds_it_again(visitor, faces):
    stream, levels = io.BytesIO(), np.uint8(255 * faces[:16, :12, :14])
    np.save(stream, levels.transpose(1, 0, 2))
    upload = "own.npy", stream.getvalue()
    me = visitor("Data", data="sample").upload(*upload).go("Inspect").set("Representative ", 3)
    me.narrow([0, 5], keeps=False).narrow([0, 3, 4, 9])
    assert shows(me, levels[:, [1, 4, 6, 11]] / 255, me.ranks)
    other = visitor("Data", data="sample").upload(*upload).open_result(me.download("result.npz"))
    assert (other.picks, other.link["drop"]) == (me.parcel("result")["picks"], me.link["drop"])
    assert me.back().parcel("set")["shape"][1] == 10


@pytest.mark.parametrize("kind", ["paper", "copies", "faces"])
def test_a_narrowed_synthetic_tensor_keeps_its_marks_and_can_be_made_again(visitor, kind):
    whole = tcore.synthesize((9, 12, 3), (3, 2), noise=1e-3, kind=kind)
    lost, planted = whole.planted.cols.tolist()
    gone = {lost, min({0, 1, 2} - {lost, planted})}
    staying = [index for index in range(12) if index not in gone]
    me = visitor("Inspect", **SYNTHETIC, kind=kind).narrow(sorted(gone), keeps=False)
    assert shows(me, whole.tensor[:, staying], (3, 2))
    assert me.parcel("set")["planted"] == [whole.planted.rows.tolist(), [staying.index(planted)]]
    picks, names = me.parcel("result")["picks"], {}
    with zipfile.ZipFile(io.BytesIO(me.download("everything.zip"))) as archive:
        exec(archive.read("reproduce.py").decode(), names)
    assert_array_equal(names["data"].tensor, whole.tensor[:, staying])
    assert [names["result"].rows.tolist(), names["result"].cols.tolist()] == picks
    other = visitor("Data", data="sample").open_result(me.download("result.npz"))
    assert (other.picks, other.link["drop"]) == (picks, me.link["drop"])


def test_every_page_copes_with_a_tensor_whose_planted_slices_were_all_dropped(visitor):
    planted = tcore.synthesize((9, 12, 3), (3, 2)).planted.cols.tolist()
    me = visitor("Inspect", **SYNTHETIC, repeats=1, methods="peel").narrow(planted, keeps=False)
    assert me.parcel("set")["planted"][1] == []
    places = [("Inspect", "replay"), ("Explore",), ("Compare",), ("Data",), ("Synthetic",)]
    for place in places:
        assert not me.go(*place).app.error and "drop" in me.link
    assert "drop" not in me.set("Tensor seed", 1).link
