import re
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import tcore
from benchmarks.driver import settle
from tcore.analysis.clusters import clusters
from tcore.common.wording import parse_ranges
from tests.browser.hand_picks import (
    BY_HAND,
    assert_picked,
    click_edge,
    coordinate,
    pane,
    pick_on_the_map,
    picks_in_link,
    point_at_a_face_on_the_map,
    score_line,
    take_button,
)
from tests.browser.waiting import eventually, hurry_ticks
from tests.tiers import tiered


def gallery(page):
    return page.locator(".gallery.representatives b")


def go(page, name):
    page.locator(".st-key-navigation").get_by_role("link", name=name).click()
    expect(page).to_have_title(re.compile(name))
    settle(page)


def picks(faces, r1, r2, *more):
    return [str(index) for index in tcore.select(faces, r1, r2, *more).cols]


def test_a_slider_changes_the_gallery_and_the_link(tab, server, faces):
    page = tab(f"{server}/?data=sample")
    expect(gallery(page)).to_have_text(picks(faces, 8, 12))
    page.get_by_role("slider", name="Representative faces").press("ArrowRight")
    expect(gallery(page)).to_have_text(picks(faces, 8, 13))
    expect(page).to_have_url(re.compile(r"\?data=sample&r2=13&face=\d+$"))
    settle(page)
    page.go_back()
    expect(gallery(page)).to_have_count(12)


@pytest.mark.further
def test_a_shared_link_restores_the_view_and_follows_from_page_to_page(tab, server, faces):
    page = tab(f"{server}/?r1=5&r2=4&method=tcur-size&seed=3&size=huge")
    expected = picks(faces, 5, 4, "tcur-size", 3)
    expect(gallery(page)).to_have_text(expected)
    expect(page.get_by_text("size=huge cannot be used")).to_be_visible()
    for name in ("Learn", "Data", "Explore"):
        go(page, name)
    expect(gallery(page)).to_have_text(expected)
    expect(page.get_by_role("slider", name="Key rows, r1")).to_have_value("5")
    expect(gallery(tab(page.url))).to_have_text(expected)


def test_a_click_on_a_face_gives_its_residual_and_back_the_one_before(tab, server):
    page = tab(f"{server}/Inspect?view=face&face=0")
    expect(pane(page, "lateral")).to_have_accessible_name("Face 0 of Residual")
    index = point_at_a_face_on_the_map(page)
    assert index != 0
    page.mouse.down()
    page.mouse.up()
    expect(pane(page, "lateral")).to_have_accessible_name(f"Face {index} of Residual")
    expect(coordinate(page, "face")).to_have_value(str(index))
    expect(page).to_have_url(re.compile(rf"face={index}\b"))
    settle(page)
    expect(pane(page, "lateral")).to_have_accessible_name(f"Face {index} of Residual")
    page.go_back()
    expect(pane(page, "lateral")).to_have_accessible_name("Face 0 of Residual")


@pytest.mark.further
def test_a_click_on_a_row_gives_its_key_rows(tab, server, faces):
    result = tcore.factorize(faces, 8, 12)
    row = min(set(range(3, 25)) - set(result.rows))
    page = tab(f"{server}/Inspect?view=row")
    box = pane(page, "lateral").bounding_box()
    # The picture is square and centred, in all but the edges of 20 pixels.
    side = min(box["width"], box["height"]) - 20
    top = (box["height"] - 20 - side) / 2
    pane(page, "lateral").click(
        position={"x": box["width"] / 2, "y": top + (row + 0.5) / 25 * side}
    )
    expect(page.locator(".of-slice header > b")).to_have_text(f"Row {row}")
    shown = page.locator(".of-slice .of-pick:visible .below").all_inner_texts()
    assert shown
    assert set(shown) <= {f"row {key}" for key in result.rows[result.left[row].any(axis=1)]}
    expect(page).to_have_url(re.compile(rf"\brow={row}\b"))


@pytest.mark.further
def test_a_click_on_a_representative_gives_its_cluster(tab, server, faces):
    result = tcore.factorize(faces, 8, 12)
    page = tab(f"{server}/Inspect?view=clusters")
    page.get_by_title(f"The cluster of representative {result.cols[2]}:").click()
    settle(page)
    (selected,) = parse_qs(urlsplit(page.url).query)["selected"]
    assert list(parse_ranges(selected)) == np.flatnonzero(clusters(result) == 2).tolist()


@pytest.mark.further
def test_hand_picks_change_the_score_and_go_into_link_and_export(tab, server, faces):
    page = tab(server + BY_HAND)
    click_edge(page, "row", 20)
    assert_picked(page, faces, [4, 12, 20], [50])
    click_edge(page, "face", 2)
    assert_picked(page, faces, [4, 12, 20], [50, 2])
    expect(score_line(page)).to_contain_text(f", {tcore.factorize(faces, 3, 2).score:.2f}")
    page.get_by_role("button", name="Let greedy finish").click()
    expect(page).to_have_url(re.compile("cols=50%2C2%2C"))
    settle(page)
    rows, cols = picks_in_link(page)
    assert (rows, len(cols)) == ([4, 12, 20], 4)
    assert_picked(page, faces, rows, cols)
    other = tab(page.url.replace("/Inspect", "/"))
    expect(gallery(other).nth(1)).to_have_text("2")
    other.get_by_role("button", name="Download").click()
    with other.expect_download() as download:
        other.get_by_role("button", name="result.npz").click()
    saved = tcore.load_result(download.value.path())
    assert (saved.rows.tolist(), saved.cols.tolist()) == (rows, cols)


def test_the_first_hand_pick_starts_from_the_methods_and_the_crosshair_stays(tab, server, faces):
    result = tcore.factorize(faces, 3, 4)
    page = tab(f"{server}/Inspect?data=sample&r1=3&r2=4")
    row, face = (coordinate(page, noun).input_value() for noun in ("row", "face"))
    take_button(page, "row").click()
    assert_picked(page, faces, [*result.rows.tolist(), int(row)], result.cols.tolist())
    expect(coordinate(page, "row")).to_have_value(row)
    expect(coordinate(page, "face")).to_have_value(face)


def test_back_undoes_one_hand_pick_at_a_time(tab, server, faces):
    page = tab(server + BY_HAND)
    for noun in ("row", "face", "row"):
        take_button(page, noun).click()
        settle(page)
    assert_picked(page, faces, [4, 12], [50, 80])
    page.go_back()
    assert_picked(page, faces, [4, 12, 7], [50, 80])
    expect(page.locator(".take")).to_have_text(["Release", "Release"])
    page.go_back()
    assert_picked(page, faces, [4, 12, 7], [50])
    expect(page.locator(".take")).to_have_text(["Take", "Release"])


@pytest.mark.further
def test_one_back_undoes_a_pick_on_the_map(tab, server, faces):
    page = tab(server + BY_HAND)
    index = pick_on_the_map(page)
    assert_picked(page, faces, [4, 12], [50, index])
    page.go_back()
    assert_picked(page, faces, [4, 12], [50])


def test_quick_clicks_all_count(tab, server, faces):
    page = tab(server + BY_HAND)
    for count, row in enumerate((3, 6, 9, 15, 18), 2):
        click_edge(page, "row", row)
        page.wait_for_url(re.compile(f"rows=(\\d+%2C){{{count}}}{row}&"))
    assert_picked(page, faces, [4, 12, 3, 6, 9, 15, 18], [50])


@pytest.mark.further
def test_four_visitors_at_once_get_what_one_gets_alone(tab, server, faces):
    ranks = [(15, 20), (6, 4), (15, 20), (20, 30)]
    pages = [tab(f"{server}/?r1={r1}&r2={r2}", wait=False) for r1, r2 in ranks]
    for page, pair in zip(pages, ranks, strict=True):
        alone = tcore.factorize(faces, *pair)
        expect(gallery(page)).to_have_text([str(index) for index in alone.cols])
        expect(page.locator(".score b")).to_have_text(f"{alone.score:.2f}")


@pytest.mark.further
def test_slow_work_shows_a_quick_answer_and_stops_for_a_new_setting(tab, held):
    held.hold(r2=[45], effort=[3])
    page = tab(tampered=True)
    hurry_ticks(page)
    page.goto(f"{held.url}/?r1=20&r2=45&effort=3")
    expect(page.get_by_text("A quick first answer")).to_be_visible()
    expect(gallery(page)).to_have_count(45)
    expect(page.locator(".st-key-navigation a")).to_have_count(7)
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_text("A quick first answer")).to_be_visible()
    eventually(held.is_holding)
    page.get_by_role("slider", name="Representative faces").press("Home")
    expect(gallery(page)).to_have_count(1)
    eventually(lambda: not held.is_holding())
    settle(page)


@pytest.mark.parametrize(
    "path",
    tiered(
        ["?data=sample", "Compare?view=table"],
        [
            "Inspect?rows=4,12&cols=50",
            "Inspect?view=clusters&wipe=Residual",
            "Learn?lesson=4",
            "Synthetic",
            "Data",
            "Apply?view=rows&size=9x8&limit=9&repeats=1",
        ],
    ),
)
def test_nothing_is_cut_off_on_a_phone_and_pictures_have_text(tab, server, path):
    page = tab(f"{server}/{path}", 390, color_scheme="dark")
    main = page.get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth - main.clientWidth") <= 0
    assert main.locator("img:not([alt]), img[alt='']").count() == 0


@pytest.mark.further
def test_a_browser_that_lags_behind_undoes_nothing(tab, server, faces):
    page = tab(tampered=True)
    delayed, lagging = [], False

    def relay(socket):
        socket.connect_to_server().on_message(
            lambda message: delayed.append((socket, message)) if lagging else socket.send(message)
        )

    def finished_runs():
        page.evaluate("0")  # Playwright relays messages only during a call
        messages = [ForwardMsg.FromString(message) for _, message in delayed]
        ends = [
            message.script_finished for message in messages if message.HasField("script_finished")
        ]
        return ends.count(ForwardMsg.FINISHED_SUCCESSFULLY)

    page.route_web_socket(re.compile("stream"), relay)
    page.goto(server + BY_HAND)
    settle(page)
    lagging = True
    finish = page.get_by_role("button", name="Let greedy finish")
    for count, button in enumerate(
        (take_button(page, "face"), take_button(page, "row"), finish), 1
    ):
        button.dispatch_event("click")
        # At the end of a run, the server drops the widgets that it replaced.
        eventually(lambda count=count: finished_runs() == count)
    while delayed:
        socket, message = delayed.pop(0)
        socket.send(message)
    lagging = False
    expect(page).to_have_url(re.compile("cols=50%2C80%2C"))
    settle(page)
    rows, cols = picks_in_link(page)
    assert (rows, cols[:2], len(cols)) == ([4, 12, 7], [50, 80], 4)
    assert_picked(page, faces, rows, cols)
    expect(page.locator(".take")).to_have_text(["Release", "Release"])


def test_galleries_take_arrow_keys(tab, server):
    page = tab(f"{server}/Data?data=sample&limit=32")
    tiles = page.locator(".sheet button")
    expect(tiles.and_(page.locator('[tabindex="0"]'))).to_have_count(1)
    tiles.first.press("ArrowRight")
    expect(tiles.nth(1)).to_be_focused()
    page.keyboard.press("ArrowDown")
    below, above = page.locator(":focus").bounding_box(), tiles.nth(1).bounding_box()
    assert (below["x"], below["y"] > above["y"]) == (above["x"], True)
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Enter")
    expect(page.locator(".sheet .faded")).to_have_attribute("data-pick", "1")
    settle(page)
    expect(tiles.nth(1)).to_be_focused()


def test_the_table_is_full_and_whole_before_any_run(tab, server):
    page = tab(f"{server}/Compare?view=table", 1280)
    expect(page.locator(".scores td b")).to_have_count(40)
    expect(page.get_by_text("Measured by us beforehand")).to_be_visible()
    assert page.locator(".scrolling").evaluate("one => one.scrollWidth - one.clientWidth") == 0


def test_the_menu_switches_to_dark(tab, server):
    page = tab(f"{server}/Learn")
    page.get_by_role("button", name="Main menu").click()
    page.get_by_role("menuitemradio", name="Dark").click()
    expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(20, 24, 27)")
