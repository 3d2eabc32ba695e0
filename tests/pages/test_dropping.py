"""Dropping images on the Data page, and what that does to picks, links and saved results."""

import io
import zipfile

import numpy as np
import pytest
from PIL import Image

import tcore
from pages.kit.session.settings import Settings
from tcore.cli import main
from tests.pages.visitor import held, markup, shown_shape

SMALL = {"data": "sample", "size": "10x10", "limit": 12}


def click(me, place):
    return me.send("sheet", "pick", place)


@pytest.fixture
def with_a_mask(faces):
    content, mask = io.BytesIO(), np.pad(np.ones((15, 15)), 5)
    with zipfile.ZipFile(content, "w") as archive:
        for at, image in enumerate([faces[:, 0], mask, *faces[:, 1:9].transpose(1, 0, 2)]):
            with archive.open(f"{at}.png", "w") as stream:
                Image.fromarray(np.uint8(255 * image)).save(stream, "PNG")
    return "set.zip", content.getvalue()


@pytest.mark.parametrize("drop", [(0, 1, 2, 9), (3, "7", "1-2", "a,b %41.png", "none")])
def test_a_link_holds_indices_and_names(drop):
    assert Settings.from_link(Settings(drop=drop).to_link()) == (Settings(drop=drop), [])


def test_picks_follow_their_faces_and_back_undoes_a_drop(visitor):
    names = tcore.load("sample", limit=12).names
    me = visitor("Data", **SMALL, rows="2,6", cols="8,1,5", keep_cols=8, exclude_cols="3,9", face=4)
    click(me, 0)
    assert not me.notices
    click(me, 5)
    assert me.named_work == {"cols"}
    assert me.link["drop"] == f"{names[0][5:]},{names[5][5:]}"
    assert (me.link["exclude_cols"], me.link["face"]) == ("2,7", "3")
    saved = me.go("Explore").saved_result()
    assert [saved.names[at] for at in saved.cols] == [names[8], names[1]]
    assert [saved.names[at] for at in saved.constraints.keep_cols] == [names[8]]
    other = visitor("Data", data="lamps", size="9x9").open_result(me.download("result.npz"))
    assert (other.picks, other.score, other.link["drop"]) == (me.picks, me.score, me.link["drop"])
    assert me.back().back().link["cols"] == "7,0,4"
    me.set("Bring back 1 face")
    assert (me.link["cols"], "drop" in me.link) == ("8,1,5", False)


def test_a_drop_by_name_can_be_undone_and_outlasts_another_draw(visitor):
    me = visitor("Data", data="sample", drop="face 2,50")
    assert shown_shape(me.app)[1] == 98
    assert click(me, 2).link["drop"] == "50"
    assert me.set("Keep in all", 3).link["drop"] == "50"
    click(click(click(me, 0), 1), 2)
    assert me.notices and shown_shape(me.app)[1] == 1


def test_a_link_with_an_unknown_image_says_so(visitor):
    me = visitor("Data", data="sample", drop="mask.png")
    assert "mask.png" in me.notices and "drop" not in me.link


def test_the_page_offers_to_drop_a_mask_and_the_result_finds_the_upload(visitor, with_a_mask):
    me = visitor("Data", data="sample").upload(*with_a_mask)
    data = held(me.app, "data").data
    [note] = [note for note in data.notes if "1.png" in note]
    assert note in markup(me.app) and [data.names[at] for at in data.suspects] == ["1.png"]
    me.set("Drop 1 outlined image")
    assert not me.control("Drop ") and note not in markup(me.app)
    assert "1.png" not in me.go("Explore").saved_result().names
    other = visitor("Data", data="sample").upload(*with_a_mask)
    other.open_result(me.download("result.npz"))
    assert (other.picks, other.score, other.link["drop"]) == (me.picks, me.score, "1")
    assert "drop" not in me.upload("other.zip", with_a_mask[1]).link


def test_a_result_of_the_command_opens_and_more_can_be_dropped(visitor, with_a_mask, tmp_path):
    me = visitor("Data", data="sample").upload(*with_a_mask)
    flags = "--drop 1.png --limit 9 --labels none --r1 2 --r2 2 --out a.npz"
    assert main(["factorize", "set.zip", *flags.split()]) == 0
    names = tcore.load_result("a.npz").names
    me.open_result((tmp_path / "a.npz").read_bytes())
    assert me.saved_result().names == names
    click(me.go("Data"), 4)
    assert me.go("Explore").saved_result().names == names[:4] + names[5:]
