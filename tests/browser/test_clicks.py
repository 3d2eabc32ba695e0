import re

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import tcore
from benchmarks.driver import settle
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
    expect(page).to_have_url(re.compile(r"\?data=sample&r2=13$"))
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


def test_a_click_on_a_face_gives_its_residual(tab, server):
    page = tab(f"{server}/Inspect?face=0")
    page.get_by_role("button", name="face 7 7").click()
    expect(page.get_by_alt_text("The residual of face 7")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="Face")).to_have_value("7")
    settle(page)
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(page.get_by_role("spinbutton", name="Face")).to_have_value("8")


@pytest.mark.further
def test_a_click_on_a_row_gives_its_key_rows(tab, server):
    page = tab(f"{server}/Inspect?view=row")
    picture = page.locator(".original .frame")
    picture.click(position={"x": 50, "y": 3.5 / 25 * picture.bounding_box()["height"]})
    expect(page.locator(".line .above")).to_have_text("row 3")
    expect(page).to_have_url(re.compile("row=3"))


@pytest.mark.further
def test_a_click_on_a_representative_gives_its_cluster(tab, server, faces):
    third = picks(faces, 8, 12)[2]
    page = tab(f"{server}/Inspect?view=clusters")
    page.locator(f'.map [data-pick="{third}"]').click()
    expect(page.get_by_role("heading", name=f"Cluster of {third}:")).to_be_visible()


@pytest.mark.further
def test_hand_picks_change_the_score_and_go_into_link_and_export(tab, server, faces):
    page = tab(f"{server}/Inspect?view=hand&r1=3&r2=4&rows=4,12&cols=50")
    page.get_by_role("button", name="row 20", exact=True).click()
    expect(page.locator(".card").first).to_contain_text("r1 = 3, r2 = 1")
    settle(page)
    page.get_by_role("button", name="face 2 2").click()
    expect(page.locator(".card b").first).to_contain_text(
        f"{tcore.fit(faces, [4, 12, 20], [50, 2]).score:.2f}"
    )
    expect(page.locator(".card b").last).to_have_text(f"{tcore.factorize(faces, 3, 2).score:.2f}")
    settle(page)
    page.get_by_role("button", name="Let greedy finish").click()
    expect(page.locator(".card").first).to_contain_text("r1 = 3, r2 = 4")
    expect(page).to_have_url(re.compile("cols=50%2C2%2C"))
    settle(page)
    other = tab(page.url.replace("/Inspect", "/"))
    expect(gallery(other).nth(1)).to_have_text("2")
    other.get_by_role("button", name="Download").click()
    with other.expect_download() as download:
        other.get_by_role("button", name="result.npz").click()
    saved = tcore.load_result(download.value.path())
    assert (saved.rows.tolist(), saved.cols[:2].tolist()) == ([4, 12, 20], [50, 2])


def test_quick_clicks_all_count(tab, server):
    page = tab(f"{server}/Inspect?view=hand&r1=3&r2=4&rows=0&cols=50")
    for count, row in enumerate((3, 6, 9, 12, 15), 2):
        page.get_by_role("button", name=f"row {row}", exact=True).dispatch_event("click")
        page.wait_for_url(re.compile(f"rows=(\\d+%2C){{{count - 1}}}{row}&"))
    expect(page.locator(".card").first).to_contain_text("r1 = 6, r2 = 1")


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
            "Inspect?view=hand",
            "Inspect?view=row",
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
def test_a_browser_that_lags_behind_undoes_nothing(tab, server):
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
    page.goto(f"{server}/Inspect?view=hand&r1=3&r2=4&rows=4,12&cols=50")
    settle(page)
    lagging = True
    for count, name in enumerate(("face 2 2", "row 20", "Let greedy finish"), 1):
        page.get_by_role("button", name=name, exact=True).dispatch_event("click")
        # At the end of a run, the server drops the widgets that it replaced.
        eventually(lambda count=count: finished_runs() == count)
    while delayed:
        socket, message = delayed.pop(0)
        socket.send(message)
    lagging = False
    expect(page.locator(".card").first).to_contain_text("r1 = 3, r2 = 4")
    settle(page)
    expect(page).to_have_url(re.compile("rows=4%2C12%2C20&cols=50%2C2%2C"))


def test_galleries_take_arrow_keys(tab, server):
    page = tab(f"{server}/Inspect?view=hand&r1=3&r2=4&rows=4,12&cols=50")
    tiles = page.locator(".st-key-hand-gallery button")
    expect(tiles.and_(page.locator('[tabindex="0"]'))).to_have_count(1)
    tiles.first.press("ArrowRight")
    expect(tiles.nth(1)).to_be_focused()
    page.keyboard.press("ArrowDown")
    below, above = page.locator(":focus").bounding_box(), tiles.nth(1).bounding_box()
    assert (below["x"], below["y"] > above["y"]) == (above["x"], True)
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("cols=50%2C1&"))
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
