import io
import re
import zipfile

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from skimage.data import astronaut

import tcore
from benchmarks.driver import settle
from tcore.analysis.recipes import image_recipe
from tcore.analysis.result import Analysis
from tcore.apply.transform import transform
from tcore.data.generated import lamps
from tcore.views.parts.display import Display
from tests.browser.the_sum import assert_shows, drawn, expect_face, face, parts_of, status
from tests.browser.waiting import copied_by, eventually, open_data_menu, stop_clock

SMALL = "data=sample&r1=6&r2=5&method=tcur-size"
IMAGE_MS = 280  # how long "Play all" shows each image


@pytest.fixture(scope="module")
def small(faces):
    return tcore.factorize(faces, 6, 5, "tcur-size")


def row_place(page, row, rows=25):
    return {
        "x": 40,
        "y": (row + 0.5) / rows * page.locator(".rebuilt .frame").bounding_box()["height"],
    }


def test_the_bare_address_shows_the_whole_idea_above_the_fold(tab, server):
    page = tab(server)
    for part in (
        ".st-key-toolbar",
        ".sum",
        ".term-limit",
        ".examples",
        ".player",
        ".faces[role]",
        ".score",
        ".rank-curves",
        ".lamp-map",
    ):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.url == f"{server}/"
    data = tcore.load("lamps")
    result = tcore.factorize(data, 24, 9)
    assert_shows(page, result.reconstruct()[:, Analysis(data, result).typical_face])
    expect(page.locator(".lamp.picked")).to_have_count(9)

    page.locator(".handle").hover()
    page.mouse.down()
    box = page.locator(".lamp-map .rim").bounding_box()
    page.mouse.move(box["x"] + box["width"] + 30, box["y"] + box["height"] / 2, steps=5)
    page.mouse.up()
    expect(page.locator(".original .base")).to_have_attribute("aria-label", re.compile("50° right"))
    right, down = map(
        float, re.findall(r"[-\d.]+", page.locator(".handle").get_attribute("transform"))
    )
    mixed = transform(result, lamps.lit_from((right, -down)).tensor)
    assert_shows(page, mixed.reconstruct()[:, 0])
    settle(page)
    page.locator(".handle").press("ArrowLeft")
    expect(page.locator(".original .base")).to_have_attribute("aria-label", re.compile("46° right"))
    settle(page)
    page.locator(".lamp").nth(3).click()
    expect_face(page, "face 3")
    expect(page).to_have_url(re.compile(r"\?data=lamps&face=3$"))


@pytest.mark.parametrize(
    ("link", "data", "arguments"),
    [
        ("r1=7&r2=9&pin=0", lambda: tcore.load("sample"), (7, 9, "greedy", 0, False)),
        (
            "size=20x14&r1=30&r2=8&method=spa%2B",
            lambda: tcore.load("sample", (20, 14)),
            (30, 8, "spa+"),
        ),
        (
            "data=synthetic&shape=30x40x1&planted=5,4",
            lambda: tcore.synthesize((30, 40, 1), (5, 4), 1e-3),
            (5, 4),
        ),
    ],
    ids=["tensor", "matrix", "p=1"],
)
def test_the_browser_draws_what_reconstruct_gives(tab, server, link, data, arguments):
    data = data()
    truth = tcore.factorize(data.tensor, *arguments).reconstruct()
    page = tab(f"{server}/?{link}")
    for index in range(0, truth.shape[1], 7):
        face(page, index).hover()
        expect(page.locator(".original .above")).to_have_text(re.compile(f" {index}$"))
        assert_shows(page, truth[:, index], span=Display(data).range)


def test_pointing_lights_what_made_it_and_sends_nothing(tab, server, small):
    page, sent = tab(tampered=True), []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(f"{server}/?{SMALL}&face=31")
    settle(page)
    # Streamlit fetches its own fonts and scripts whenever it comes to need them.
    wanted = re.compile(r"http://[^/]+/(?!static/)")
    page.on("request", lambda request: wanted.match(request.url) and sent.append(request.url))
    assert sent
    sent.clear()

    face(page, 40).hover()
    expect_face(page, "face 40")
    page.locator(".term").nth(1).hover()
    expect_face(page, "face 31")
    slot, part, brightness = parts_of(small, 31)[1]
    assert_shows(page, part / small.right[slot, 31].sum(), ".term.lit .base")
    expect(page.locator(".representatives .lit b")).to_have_text(str(small.cols[slot]))
    expect(status(page)).to_contain_text(f"{brightness:.1%}")
    share = part / small.reconstruct()[:, 31]
    assert np.abs(drawn(page, ".rebuilt .share", 3) - 255 * np.sqrt(share)).max() <= 2

    row = next(row for row in range(10, 25) if row not in small.rows)
    page.locator(".rebuilt .frame").hover(position=row_place(page, row))
    making = np.sort(small.rows[small.left[row].any(axis=1)])
    expect(page.locator(".band.lit")).to_have_count(len(making))
    assert np.array_equal(np.flatnonzero(drawn(page, ".rebuilt .marks", 3)), making)

    page.get_by_role("button", name=re.compile("see each term")).first.click()
    page.get_by_role("button", name=re.compile("see more")).click()
    page.locator('[data-most="2"]').hover()
    page.get_by_label("Key rows alone", exact=True).check()
    stop_clock(page)
    page.get_by_role("button", name="Play all").click()
    page.clock.run_for(2 * IMAGE_MS)
    expect_face(page, "face 34")
    assert not sent
    page.get_by_role("button", name="Stop").click()
    page.clock.resume()
    page.wait_for_url(re.compile("face=34"))


def test_play_adds_the_terms_one_by_one(tab, server, small):
    page, recipe = tab(f"{server}/?{SMALL}&face=31", tampered=True), image_recipe(small, 31)
    stop_clock(page)
    page.get_by_role("button", name="Play", exact=True).click()
    assert np.array_equal(np.flatnonzero(drawn(page, ".term .base", 3)[:, 0]), np.sort(small.rows))
    page.clock.run_for(2000)
    for added in (1, 2, 3):
        expect(status(page)).to_contain_text(f"{added} of {len(recipe)} terms")
        assert_shows(page, recipe.total(added))
        page.clock.run_for(650)
    page.clock.run_for(5000)
    assert_shows(page, recipe.total())
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()


def test_the_keyboard_does_all_that_the_pointer_does(tab, server, small):
    page = tab(f"{server}/?{SMALL}&face=31")
    strip = page.get_by_role("listbox", name="Every face")
    strip.press("ArrowRight")
    expect_face(page, "face 32")
    settle(page)
    assert "face=31" in page.url
    strip.press("Enter")
    expect(page).to_have_url(re.compile("face=32"))
    settle(page)
    page.get_by_role("slider", name="Pixel row of").first.press("ArrowDown")
    expect(status(page)).to_contain_text("Row 13")
    page.keyboard.press("Tab")
    expect(status(page)).to_contain_text(f"{parts_of(small, 32)[0].brightness:.1%}")
    page.get_by_role("slider", name="Terms added").press("Home")
    assert not drawn(page).any()
    page.go_back()
    expect_face(page, "face 31")


@pytest.mark.further
def test_touch_does_too_and_the_sliders_stand_by_the_picture(tab, server, small):
    page = tab(f"{server}/?{SMALL}&face=31", 390, has_touch=True, is_mobile=True)
    for part in (".st-key-ranks-on-page", ".sum"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    expect(page.locator(".st-key-ranks-on-page").get_by_role("slider")).to_have_count(2)
    face(page, 12).tap()
    expect_face(page, "face 12")
    expect(page).to_have_url(re.compile("face=12"))
    settle(page)
    page.locator(".term").first.tap()
    expect(page.locator(".representatives .lit b")).to_have_text(
        str(small.cols[parts_of(small, 12)[0].slot])
    )
    expect(page.locator(".term").first).to_have_attribute("aria-expanded", "true")
    page.locator(".rebuilt .frame").tap(position=row_place(page, 7))
    expect(status(page)).to_contain_text("Row 7")
    page.get_by_role("slider", name="Representative faces").press("ArrowRight")
    expect(page.locator(".set .representative")).to_have_count(6)


@pytest.mark.further
def test_a_large_set_is_paged_and_play_crosses_the_pages(tab, server):
    page = tab(f"{server}/?data=synthetic&shape=8x230x3&planted=3,2&face=97", tampered=True)
    expect(page.locator(".pager")).to_contain_text("0–99 of 230")
    stop_clock(page)
    page.get_by_role("button", name="Play all").click()
    page.clock.run_for(2 * IMAGE_MS + 100)
    expect(page.locator(".pager")).to_contain_text("100–199 of 230")
    page.clock.run_for(2 * IMAGE_MS)
    expect_face(page, "slice 102")
    page.get_by_role("button", name="Next page").click()
    page.clock.resume()
    expect_face(page, "slice 200")
    expect(page.locator(".set img")).to_have_count(30)


@pytest.mark.further
def test_the_last_picture_stays_dimmed_while_a_rank_is_computed(tab, held):
    held.hold(r2=[60, 61])
    page = tab(f"{held.url}/?data=sample&r1=25&r2=1&effort=3")
    expect(page.locator(".sum, .score, .marked")).to_have_count(3)
    parts = "[...document.querySelectorAll('.sum, .score, .marked')]"
    places = f"{parts}.map(one => one.getBoundingClientRect().top)"
    page.evaluate(f"""() => {{
        window.seen = new Set();
        const look = () => (seen.add(String({places})), requestAnimationFrame(look));
        look();
    }}""")
    before, slider = drawn(page), page.get_by_role("slider", name="Representative faces")
    slider.fill("60")
    slider.press("ArrowRight")
    eventually(held.is_holding)
    expect(page.locator(".st-key-equation")).to_have_css("opacity", "0.45")
    assert np.array_equal(drawn(page), before)
    slider.press("Home")
    slider.press("ArrowRight")
    expect(page.locator(".set .representative")).to_have_count(2)
    expect(page.locator(".st-key-equation")).to_have_css("opacity", "1")
    settle(page)
    assert len(page.evaluate("[...seen]")) == 1


@pytest.mark.further
def test_the_menu_of_pictures_opens_data_and_the_link_is_copied(tab, server):
    page = tab(f"{server}/?r1=4&r2=3")
    assert copied_by(page, "Copy link") == f"{server}/?data=sample&r1=4&r2=3"
    open_data_menu(page).get_by_role("button", name="Misaligned").click()
    expect(page).to_have_url(re.compile(r"\?data=lamps&jitter=12$"))
    settle(page)
    expect(page.get_by_text("Drag the largest shift")).to_be_visible()
    open_data_menu(page).get_by_role("button", name="One person").click()
    expect(page.get_by_text("no redistribution")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Not now").click()
    expect(page.get_by_text("no redistribution")).to_be_hidden()
    settle(page)
    open_data_menu(page).get_by_role("button", name="Your own").click()
    expect(page.get_by_text("Files or archives")).to_be_visible()


@pytest.mark.further
def test_picks_are_shown_from_the_originals(tab, server):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as zipped:
        for top in range(6):
            with zipped.open(f"{top}.png", "w") as stream:
                Image.fromarray(astronaut()[9 * top :][:120, 170:270]).save(stream, "PNG")
    page = tab(f"{server}/Data?data=sample")
    file = {"name": "a.zip", "mimeType": "application/zip", "buffer": content.getvalue()}
    page.locator("input[type=file]:not([webkitdirectory])").set_input_files(file)
    expect(page.get_by_text("6 images of 120 × 100")).to_be_visible()
    settle(page)
    open_data_menu(page).get_by_role("combobox", name="Image size").click()
    page.get_by_role("option", name="30 × 25").click()
    expect(page.get_by_text("6 images of 30 × 25")).to_be_visible()
    settle(page)
    page.get_by_role("heading", name="Data", exact=True).click()
    page.get_by_role("link", name="Explore it").click()
    pick = page.locator(".representatives img").first
    expect(pick).to_have_js_property("naturalWidth", 100)
    expect(page.locator(".rebuilt .below")).to_contain_text("at 30 × 25")
    settle(page)
    assert np.abs(drawn(page, ".original .base", 0) - drawn(page, ".original .base", 2)).mean() > 9
    page.get_by_text("Method and options").click()
    settle(page)
    page.get_by_text("Show the working pixels").click()
    expect(pick).to_have_js_property("naturalWidth", 25)
