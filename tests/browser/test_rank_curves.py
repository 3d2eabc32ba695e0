"""The error curves as controls, the questions about one pick, and the charts' menu."""

import csv
import io
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from skimage.data import astronaut

import tcore
from benchmarks.driver import settle
from tests.browser.the_sum import (
    assert_shows,
    curve,
    drawn,
    expect_face,
    expect_score,
    face,
    marked_rows,
    place_of,
    status,
)
from tests.browser.waiting import eventually
from tests.tiers import tiered

LINK = "data=sample&r1=6&r2=5&face=30"


@pytest.fixture(scope="module")
def path(faces):
    return tcore.rank_path(faces, tcore.factorize(faces, 6, 5))


def test_pointing_along_a_curve_shows_every_rank_and_sends_nothing(tab, server, path):
    page, sent = tab(tampered=True), []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(f"{server}/?{LINK}")
    settle(page)
    sent.clear()
    for axis, (name, ranks) in enumerate((("r1", path.r1s), ("r2", path.r2s))):
        for rank in ranks:
            point = path.at(**{name: rank})
            page.mouse.move(*place_of(page, axis, rank, ranks[-1]))
            expect_score(page, point)
            assert_shows(page, point.reconstruct()[:, 30])
            assert marked_rows(page) == sorted(point.rows)
            expect(page.locator(".set .representative")).to_have_count(len(point.cols))
    expect(status(page)).to_contain_text("may do better")
    face(page, 40).hover()
    expect_score(page, path.result)
    assert_shows(page, path.result.reconstruct()[:, 40])
    page.mouse.move(*place_of(page, 1, 3, 10))
    page.mouse.down()
    page.keyboard.press("Escape")
    page.mouse.up()
    settle(page)
    assert not sent


@pytest.mark.parametrize(
    ("link", "size", "arguments"),
    tiered(
        [("r1=30&r2=4&method=spa%2B", (20, 14), (30, 4, "spa+"))],
        [("r1=4&r2=6&method=random&pin=0", (20, 14), (4, 6, "random", 0, False))],
    ),
)
def test_the_keyboard_shows_any_face_at_any_rank_of_any_method(tab, server, link, size, arguments):
    tensor = tcore.load("sample", size).tensor
    path = tcore.rank_path(tensor, tcore.factorize(tensor, *arguments))
    page = tab(f"{server}/?size={size[0]}x{size[1]}&{link}&face=3")
    curve(page, 0).press("ArrowLeft")
    assert_shows(page, path.at(r1=arguments[0] - 1).reconstruct()[:, 3])
    curve(page, 1).press("End")
    face(page, 77).hover()
    expect_face(page, "face 77")
    assert_shows(page, path.at(r2=path.r2s[-1]).reconstruct()[:, 77])
    page.keyboard.press("Escape")
    expect_score(page, path.result)
    curve(page, 1).press("Home")
    curve(page, 1).press("Enter")
    expect(page).to_have_url(re.compile("r2=1&"))


def test_terms_keep_their_places_while_a_rank_is_dragged(tab, server, path):
    page, before = tab(f"{server}/?{LINK}"), {}
    kept = 0
    for rank in path.r2s:
        page.mouse.move(*place_of(page, 1, rank, path.r2s[-1]))
        expect_score(page, path.at(r2=rank))
        terms = page.locator(".term:not([hidden], .vacant, .others)").all()
        now = {term.locator(".below").inner_text(): term.bounding_box()["x"] for term in terms}
        for name in now.keys() & before.keys():
            assert now[name] == before[name]
            kept += 1
        before = now
    assert kept > len(path.r2s)


@pytest.mark.further
def test_a_release_keeps_the_picture_until_a_search_at_that_rank_arrives(tab, held, faces, path):
    held.hold(r2=[3])
    page = tab(f"{held.url}/?{LINK}")
    page.mouse.move(*place_of(page, 1, 5, 10))
    page.mouse.down()
    page.mouse.move(*place_of(page, 1, 3, 10), steps=4)
    page.mouse.up()
    page.mouse.move(600, 60)
    eventually(held.is_holding)
    expect(status(page)).to_contain_text("Searching afresh at r2 = 3")
    assert_shows(page, path.at(r2=3).reconstruct()[:, 30])
    held.release()
    own = tcore.factorize(faces, 6, 3)
    expect(curve(page, 1)).to_have_attribute("aria-valuemax", "6")
    expect_score(page, own)
    assert_shows(page, own.reconstruct()[:, 30])
    expect(page.get_by_role("slider", name="Representative faces")).to_have_value("3")


@pytest.mark.further
def test_a_finger_drags_in_sight_of_the_sum(tab, server, path):
    page = tab(f"{server}/?{LINK}", 390, has_touch=True, is_mobile=True)
    page.locator(".score").evaluate("one => one.scrollIntoView({block: 'center'})")
    for part in (".sum", ".rank-curves"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    touch = page.context.new_cdp_session(page)
    for kind, rank in (("touchStart", 6), ("touchMove", 9), ("touchMove", 11)):
        x, y = place_of(page, 0, rank, 12)
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    expect_score(page, path.at(r1=11))
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page).to_have_url(re.compile("r1=11&"))


def test_a_click_on_the_curve_of_hand_picks_keeps_the_paths_picks(tab, server, faces):
    path = tcore.rank_path(faces, tcore.fit(faces, [4, 12, 20], [50, 2, 9]))
    page = tab(f"{server}/?rows=4,12,20&cols=50,2,9")
    page.mouse.click(*place_of(page, 1, 5, 6))
    expect(page.locator(".representatives b")).to_have_text([str(index) for index in path.cols[:5]])
    expect(page.get_by_role("slider", name="Representative faces")).to_have_value("5")


@pytest.mark.parametrize("axis", [0, 1])
def test_a_pick_is_questioned_and_swapped_for_a_stand_in(tab, server, faces, path, axis):
    picks = [path.result.rows.tolist(), path.result.cols.tolist()]
    page, pick = tab(f"{server}/?{LINK}"), picks[axis][2]
    page.locator(f'.st-key-picked-{("rows", "faces")[axis]} [data-pick="{pick}"]').click()
    answer = page.locator(".one-pick")
    picks[axis].remove(pick)
    expect(answer).to_contain_text(f"to {tcore.fit(faces, *picks).score:.2f}")
    settle(page)
    expect(answer).to_be_in_viewport(ratio=1)
    stand_in = answer.get_by_role("button").first
    picks[axis].insert(2, int(stand_in.get_attribute("data-pick")))
    swapped = tcore.fit(faces, *picks)
    expect(stand_in).to_contain_text(f"score {swapped.score:.2f}")
    stand_in.click()
    expect(page.get_by_role("heading", name=re.compile(f" {picks[axis][2]}$"))).to_be_visible()
    expect(page.get_by_text(f"The score is now {swapped.score:.2f}")).to_be_in_viewport(ratio=1)
    expect_score(page, swapped)
    assert_shows(page, swapped.reconstruct()[:, 30])
    settle(page)
    expect(answer.locator(":focus")).to_have_count(1)


@pytest.mark.further
def test_a_colour_set_is_rebuilt_in_colour_at_every_rank(tab, server, tmp_path):
    pictures = np.array([astronaut()[9 * top :][:120:4, 170:270:4] for top in range(8)])
    for index, picture in enumerate(pictures):
        Image.fromarray(picture).save(tmp_path / f"{index}.png")
    page = tab(f"{server}/Data?data=sample")
    files = page.locator("input[type=file]:not([webkitdirectory])")
    files.set_input_files(sorted(tmp_path.glob("*.png")))
    expect(page.get_by_text("8 images of 30 × 25")).to_be_visible()
    settle(page)
    page.get_by_role("link", name="Explore it").click()
    page.mouse.move(0, 0)
    expect(status(page)).to_contain_text("the weights of the grey images")
    settle(page)
    tensor = tcore.load(tmp_path).tensor
    result = tcore.factorize(tensor, 10, 4)
    curve(page, 1).press("End")
    face(page, 5).hover()
    expect_face(page, "image 5")
    point = tcore.rank_path(tensor, result).at(r2=8)
    expect_score(page, point)
    for channel in range(3):
        core = pictures[..., channel].transpose(1, 0, 2)[np.ix_(point.rows, point.cols)]
        truth = tcore.tprod(point.left, core, point.right)[:, 5].clip(0, 255)
        assert np.abs(drawn(page, channel=channel) - truth).max() <= 2


def saved(page, menu, kind):
    menu.locator("summary").click()
    with page.expect_download() as download:
        menu.get_by_role("button", name=kind).click()
    assert download.value.suggested_filename.endswith(kind.lower())
    return Path(download.value.path()).read_bytes()


def lines_of(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("address", ["", "Inspect?view=fit&"], ids=["ours", "plotly"])
def test_a_charts_menu_saves_it_in_three_formats_and_covers_nothing(tab, server, path, address):
    page = tab(f"{server}/{address or '?'}{LINK}")
    menu = page.locator(".chart-menu").first
    chart = page.locator(".js-plotly-plot" if address else ".curve .area").first.bounding_box()
    box = menu.bounding_box()
    assert box["x"] >= chart["x"] + chart["width"] or box["y"] + box["height"] <= chart["y"]
    words = list(ElementTree.fromstring(saved(page, menu, "SVG")).itertext())
    assert "relative error" in words
    assert any("Sample faces" in text and "seed 0" in text for text in words)
    picture = Image.open(io.BytesIO(saved(page, menu, "PNG"))).convert("L")
    assert (picture.width, picture.getpixel((0, 0))) == (2160, 255)
    assert picture.getextrema()[0] < 100
    head, *lines = lines_of(saved(page, menu, "CSV"))
    errors = path.result.history if address else path.row_errors
    assert head[2] == "relative error"
    own = [line for line in lines if address or line[0] == "its own picks"]
    added = [line for line in lines if line[0] == "greedy's additions"]
    assert address or len(own) == len(path.result.rows)
    assert [float(line[2]) for line in own + added[1:]] == pytest.approx(errors)


@pytest.mark.further
def test_a_slice_and_a_band_are_saved_as_numbers(tab, server, faces):
    page = tab(f"{server}/Inspect?view=slices&{LINK}")
    head, *lines = lines_of(saved(page, page.locator(".lateral .chart-menu"), "CSV"))
    rows, columns, values = np.array(lines, float).T
    assert head[:2] == ["row", "column"]
    assert np.array_equal([rows, columns], np.indices((25, 25)).reshape(2, -1))
    assert values == pytest.approx(faces[:, 30].ravel(), abs=5.001e-5)  # the printed decimals
    page = tab(f"{server}/Compare?r1=3&r2=2&size=8x7&limit=14&methods=even&repeats=2&bands=1")
    head, *lines = lines_of(saved(page, page.locator(".chart-menu").first, "CSV"))
    (line,) = (cells for cells in lines if cells[:2] == ["Random", "2"])
    tensor = tcore.load("sample", (8, 7), limit=14).tensor
    draws = sorted(tcore.factorize(tensor, 3, 2, "random", seed).relative_error for seed in (0, 1))
    assert (head[3:], list(map(float, line[3:]))) == (["lowest", "highest"], pytest.approx(draws))
