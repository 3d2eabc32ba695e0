"""Inspect's workbench: its links, its place, picks by hand, and what the browser is sent."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tcore
from pages.inspect_page import workbench
from pages.kit.compute import cache
from tests.pages.visitor import numbers_in
from tests.tiers import thinned
from tests.views.saved import decoded, embedded, held_images

SMALL = {"data": "sample", "size": "12x10", "limit": 14, "r1": 3, "r2": 4}
AT = {"row": 7, "face": 11, "column": 2}
# What each axis of each tensor runs over.
AXES = {
    "A": ("row", "face", "column"),
    "Rebuilt": ("row", "face", "column"),
    "Residual": ("row", "face", "column"),
    "Core": ("key_row", "rep", "column"),
    "P1": ("row", "key_row", "shift"),
    "P2": ("rep", "face", "shift"),
}


@pytest.fixture(scope="module")
def tensor():
    return tcore.load("sample", (12, 10), limit=14).tensor


@pytest.fixture
def inspect(visitor):
    return lambda **link: visitor("Inspect", **SMALL | link)


@pytest.fixture
def labelled(tmp_path, monkeypatch):
    """The link to a set whose labels go 0, 1, 2, 0 and so on."""
    upright = tcore.load("sample", (28, 20), limit=12).tensor
    np.savez(tmp_path / "frey.npz", tensor=upright.transpose(2, 1, 0), labels=np.arange(12) % 3)
    monkeypatch.setenv("TCORE_DATA", str(tmp_path))
    monkeypatch.setattr(cache, "DATA", cache.Cache(10))
    return {"data": "frey", "size": "14x10"}


def stands(me, **wanted):
    return {name: me.place[name] for name in wanted} == wanted


@pytest.mark.parametrize(
    ("link", "place"),
    [
        ({"view": "face", "face": 4}, {"face": 4, "tensor": "Residual"}),
        ({"view": "face", "sort": "worst"}, {"sort": "worst"}),
        ({"view": "hand", "sort": "best"}, {"sort": "best"}),
        ({"view": "row", "row": 9, "face": 2}, {"row": 9, "face": 2}),
        ({"view": "row", "row": 93, "method": "spa+"}, {"row": 9, "column": 3}),
        ({"view": "slices", "face": 5}, {"face": 5, "tensor": "A"}),
    ],
    ids=str,
)
def test_a_released_link_opens_on_its_subject(inspect, link, place):
    me = inspect(**link)
    assert stands(me, **place) and not me.notices


@pytest.mark.parametrize("method", ["greedy", "spa+"])
@pytest.mark.parametrize("slot", [2, None])
def test_a_link_to_a_cluster_selects_it(inspect, tensor, method, slot):
    result = tcore.factorize(tensor, 3, 4, method)
    rep = {} if slot is None else {"rep": result.cols[slot]}
    me = inspect(view="clusters", method=method, **rep)
    brightness = tcore.tprod(result.left, result.core).sum(axis=(0, 2))
    heaviest = (brightness[:, None] * result.right.sum(axis=2)).argmax(axis=0)
    members = np.flatnonzero(heaviest == (slot or 0)).tolist()
    assert stands(me, face=result.cols[slot or 0], colour="cluster", selected=members)


@pytest.mark.parametrize(
    ("name", "direction", "method", "is_there"),
    thinned(
        [
            (name, direction, method, is_there)
            for name in AXES
            for direction in range(3)
            for method in ("greedy", "spa+")
            for is_there in (True, False)
        ],
        5,
    ),
)
def test_a_link_to_a_slice_opens_on_it_or_else_on_the_first(
    inspect, tensor, name, direction, method, is_there
):
    result, axis = tcore.factorize(tensor, 3, 4, method), AXES[name][direction]
    shape = {"Core": result.core, "P1": result.left, "P2": result.right}.get(name, tensor).shape
    picks = {"key_row": result.rows, "rep": result.cols}
    indices = picks.get(axis, range(shape[direction]))
    asked = indices[-1] if is_there else 500
    me = inspect(
        view="slices", method=method, tensor=name, direction=direction, slice=asked, face=6
    )
    found = me.place[axis]
    if result.pixels and (name, axis) == ("P1", "row"):
        found = 10 * found + me.place["column"]
    assert (me.place["tensor"], me.place["face"]) == (name, 6)
    assert axis == "face" or found == indices[-1 if is_there else 0]


def test_a_link_to_a_label_selects_it_until_the_selection_is_cleared(visitor, labelled):
    me = visitor("Inspect", **labelled, view="face", label=1)
    assert me.place["selected"] == [1, 4, 7, 10]
    assert stands(me.move(selected=[]), selected=[], tensor="Residual")
    assert not me.link.keys() & {"label", "view", "selected"}
    assert visitor("Inspect", **labelled, label="nobody").place["selected"] == []


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_the_link_and_the_download_hold_the_place_and_back_restores_it(inspect, visitor, method):
    me = inspect(method=method, view="slices", direction=2, slice=4)
    before, picks = me.place, me.parcel("result")["picks"]
    wanted = AT | {"key_row": picks[0][1], "rep": picks[1][2], "shift": 0, "selected": [1, 2, 3, 9]}
    wanted |= {"tensor": "Rebuilt", "wipe": "A", "sort": "worst", "colour": "error"}
    assert me.move(**wanted).place == wanted
    assert not me.link.keys() & {"view", "direction", "slice"}
    assert visitor("Inspect", **me.link).place == wanted
    saved = embedded(me.download("inspector.html").decode())["inspector"]["scene"]
    assert (saved["place"], saved["result"]["picks"]) == (wanted, picks)
    assert me.back().place == before


def test_the_download_menu_of_explore_has_the_workbench_on_its_face(visitor):
    me = visitor(**SMALL, face=9)
    saved = embedded(me.download("inspector.html").decode())["inspector"]["scene"]
    assert (saved["place"]["face"], saved["result"]["picks"]) == (9, me.picks)


@pytest.mark.parametrize(
    "link",
    [
        {"column": -1, "key_row": "x", "shift": 1.5, "wipe": "P1", "colour": "red"},
        {"selected": "3-1"},
        {"selected": "0-99999999999"},
    ],
    ids=str,
)
def test_unreadable_values_are_named_and_left_out(inspect, link):
    me = inspect(**link)
    assert all(name in me.notices and name not in me.link for name in link)
    assert me.place == inspect().place


@pytest.mark.parametrize(
    ("link", "last"),
    [
        ({"column": 10}, 9),
        ({"shift": 10}, 9),
        ({"key_row": 12}, 11),
        ({"selected": "14-20"}, 13),
        ({"shift": 1, "method": "spa+"}, 0),
    ],
    ids=str,
)
def test_an_index_past_the_end_is_dropped_with_a_notice(inspect, link, last):
    me, (name, *_) = inspect(**link), link
    assert numbers_in(me.notices) == [last] and name not in me.link


def test_a_selection_is_cut_at_the_end_and_a_wipe_needs_two_like_tensors(inspect):
    me = inspect(selected="12-20,3", tensor="P1", wipe="A")
    assert stands(me, selected=[3, 12, 13], wipe=None) and numbers_in(me.notices) == [13]
    assert inspect(wipe="A").place["wipe"] is None


def test_a_place_that_is_unreadable_or_in_other_data_changes_nothing(inspect):
    me = inspect(**AT)
    link, numbering = me.link, me.parcel("state")["numbering"]
    for message in (
        {"numbering": numbering + 1, "link": {"face": "3"}},
        {"numbering": numbering, "link": {"face": "3", "tensor": "B"}},
        {"numbering": numbering, "link": [3]},
        {},
    ):
        assert me.report_place(message).link == link
    me.report_place({"numbering": numbering, "link": {"face": "3", "r1": "9"}})
    assert (me.link["face"], me.link["r1"]) == ("3", "3")


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_the_crosshair_keeps_its_place_in_the_picture_at_another_size(inspect, method):
    me = inspect(method=method).move(**AT, key_row=1, shift=0, selected=[2, 5])
    me.set("Image size", (25, 25))
    assert stands(me, row=15, face=11, column=6, key_row=None, shift=None, selected=[2, 5])
    assert not me.notices


def test_the_crosshair_stays_when_rows_become_pixels_and_back(inspect):
    me = inspect(**AT, key_row=1, shift=3, selected="2,5").set("Method", "spa+")
    assert stands(me, **AT, key_row=None, shift=None, selected=[2, 5]) and not me.notices
    assert stands(me.move(column=8).set("Method", "greedy"), **AT | {"column": 8})


def test_a_shift_does_not_unsettle_a_matrix_result_that_is_kept_for_comparison(inspect):
    me = inspect(shift=3, versus="method=spa%2B;r1=2;r2=2")
    assert me.place["shift"] == 3 and "versus" in me.link and not me.notices


def test_a_crop_forgets_the_entry_but_not_the_images(inspect):
    me = inspect(**AT, key_row=1, shift=3, selected="2,5").go("Data").set("Crop, top", (2, 14))
    assert not me.link.keys() & {"row", "column", "key_row", "shift"}
    assert stands(me.go("Inspect"), face=11, selected=[2, 5])


def test_other_data_forgets_the_place_and_says_that_the_selection_went(inspect):
    me = inspect(**AT, key_row=1, shift=3, selected="2,5", tensor="Residual")
    me.go("Explore").open_data("Synthetic tensor")
    assert not me.link.keys() & {*AT, "key_row", "shift", "selected"}
    assert me.named_work == {"selected"} and me.link["tensor"] == "Residual"
    assert me.back().link["selected"] == "2,5"


def test_the_selection_follows_its_images_through_drops(inspect):
    me = inspect(**AT, selected="2,5").go("Data").send("sheet", "pick", 0)
    assert (me.link["selected"], me.link["face"], me.notices) == ("1,4", "10", "")
    assert me.send("sheet", "pick", 2).named_work == {"selected"}
    assert stands(me.go("Inspect"), row=7, face=9, column=2, selected=[3])


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_a_pick_by_hand_changes_the_score_and_leaves_the_crosshair(inspect, tensor, method):
    me = inspect(method=method)
    place, (rows, cols), set_id = me.place, me.parcel("result")["picks"], me.parcel("set")["id"]
    row = 10 * place["row"] + place["column"] if method == "spa+" else place["row"]
    me.toggle(1, place["face"]).toggle(0, row).toggle(1, cols[0])
    picks = [[*rows, row], [*cols[1:], place["face"]]]
    assert me.parcel("result")["picks"] == me.parcel("state")["marks"]["picks"] == picks
    assert (me.place, me.parcel("set")["id"]) == (place, set_id)
    mine = tcore.fit(tensor, *picks, pixels=method == "spa+").score
    theirs = tcore.factorize(tensor, 4, 4, method).score
    assert {round(mine, 2), round(theirs, 2)} <= set(numbers_in(me.words))
    assert me.set("Reset").parcel("state")["marks"]["picks"] != picks
    assert not me.link.keys() & {"rows", "cols"}


def test_picks_that_make_no_core_yet_are_marked_over_the_methods_result(inspect):
    me = inspect(view="hand")
    by_method = me.parcel("result")["picks"]
    next(one for one in me.app.main.button if one.label == "Clear").click()
    me.run().toggle(1, 5)
    assert me.parcel("state")["marks"]["picks"] == [[], [5]]
    assert me.parcel("result")["picks"] == by_method
    assert me.toggle(0, 2).parcel("result")["picks"] == [[2], [5]]


def test_a_small_set_is_sent_whole(inspect, tensor):
    me = inspect()
    assert_allclose(held_images(me.parcel("set")), tensor, atol=1e-4)
    assert me.parcel("lateral") is me.parcel("mean") is None


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_a_large_set_is_sent_slice_by_slice(inspect, tensor, monkeypatch, method):
    monkeypatch.setattr(workbench, "PIXEL_BUDGET", 1000)
    monkeypatch.setattr(cache, "DRAWN", cache.Cache(10))
    me = inspect(method=method)
    whole = me.parcel("set")
    assert whole["images"] is None
    for entry, selected in (((7, 11, 2), []), ((7, 0, 9), [1, 4, 5])):
        me.move(**dict(zip(AT, entry, strict=True)), selected=selected)
        for axis, name in enumerate(("horizontal", "lateral", "frontal")):
            sent = me.parcel(name)
            assert (sent["axis"], sent["index"], sent["setId"]) == (axis, entry[axis], whole["id"])
            assert_allclose(decoded(sent["values"]), tensor.take(entry[axis], axis).flat, atol=1e-4)
        mean = tensor[:, selected or slice(None)].mean(axis=1)
        assert_allclose(decoded(me.parcel("mean")["values"]), mean.flat, atol=1e-6)
    me.move(face=1).narrow([1, 4, 5, 8])
    assert_allclose(held_images(me.parcel("set")), tensor[:, [1, 4, 5, 8]], atol=1e-4)


def test_what_was_clicked_before_a_drop_is_not_taken_after_it(inspect):
    me = inspect(**AT)
    before = me.parcel("state")["numbering"]
    link = me.narrow([0, 1], keeps=False).link
    assert me.report_place({"numbering": before, "link": {"selected": "8-9"}}).link == link
    assert me.toggle(1, 8, before).link == link and len(me.notices) > 0
    assert me.toggle(1, 8).link != link


def test_a_selection_opens_on_its_worst_image_and_reset_undoes_a_pick(inspect):
    me = inspect(selected="3-9")
    errors, picks = me.parcel("result")["errors"][1], me.parcel("result")["picks"]
    assert me.place["face"] == max(range(3, 10), key=errors.__getitem__)
    me.toggle(1, me.place["face"])
    next(button for button in me.app.button if button.label == "Reset").click()
    assert me.run().parcel("result")["picks"] == picks
