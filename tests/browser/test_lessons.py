import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driver import settle
from tcore.views.course.experiments.algebra import portrait
from tcore.views.course.figures import limits
from tests.browser.the_sum import assert_shows
from tests.browser.waiting import copied_by, eventually, stop_clock


def drag(page, locator, start, stop):
    """Between two places, given as shares of the element's box."""
    box = locator.bounding_box()
    places = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, stop)]
    page.mouse.move(*places[0])
    page.mouse.down()
    page.mouse.move(*places[1], steps=4)
    page.mouse.up()


def test_a_slice_is_dragged_out_of_the_block(tab, server):
    page = tab(f"{server}/Learn")
    drag(page, page.locator(".shelf .faces > g").last, (0.5, 0.5), (2, 0.3))
    expect(page.locator(".shelf .caption")).to_have_text("Face 11")
    settle(page)
    page.get_by_role("button", name="Horizontal").click()
    expect(page).to_have_url(re.compile("at=27&cut=0"))
    page.reload()
    settle(page)
    expect(page.locator(".shelf .caption")).to_have_text("Row 27 of every face")


def test_drawing_on_the_tube_shifts_and_adds(tab, server):
    page = tab(f"{server}/Learn?lesson=2&tube=5")
    drag(page, page.locator(".weights i").nth(19 + 3), (0.5, 0.9), (0.5, 0.6))
    expect(page).to_have_url(re.compile("tube=5%2C0%2C0%2C4$"))
    settle(page)
    assert_shows(page, 0.5 * portrait() + 0.4 * np.roll(portrait(), 3, 1))
    page.locator(".weights").press("ArrowUp")
    expect(page).to_have_url(re.compile("tube=5%2C0%2C0%2C5$"))


@pytest.mark.further
def test_a_point_outside_the_cone_needs_a_negative_weight(tab, server):
    page = tab(f"{server}/Learn?lesson=4")
    status = page.locator(".cone-figure").get_by_role("status")
    expect(status).to_contain_text("Inside")
    drag(page, page.locator(".cone-figure svg"), (0.5, 0.5), (0.02, 0.6))
    expect(status).to_contain_text(f"misses by {np.sin(np.radians(36 - 18)):.1%}")
    expect(page).to_have_url(re.compile("point=-36"))
    settle(page)
    page.goto(page.url.replace("lesson=4", "lesson=5"))
    settle(page)
    expect(page.locator(".plate.negative .below")).to_have_text("pick 2")
    for _ in range(7):
        page.locator(".cone-figure .handle").press("ArrowRight")
    expect(page.locator(".plate.negative")).to_have_count(0)
    settle(page)
    expect(page.locator(".plate.negative")).to_have_count(0)


@pytest.mark.further
def test_play_runs_to_the_end_and_next_lands_on_the_title(tab, server):
    page = tab(f"{server}/Learn?lesson=7&at=0")
    expect(page.locator(".counter")).to_have_text("step 1 of 21")
    page.get_by_role("slider", name="Step").fill("19")
    expect(page).to_have_url(re.compile("at=19"))
    settle(page)
    page.get_by_role("button", name="Play").click()
    expect(page).to_have_url(re.compile("at=21"))
    expect(page.locator(".image-bars .is-picked.is-marked")).to_have_count(4)
    settle(page)
    page.get_by_text("Answer", exact=True).click()
    expect(page.get_by_text("With a tiny penalty")).to_be_visible()
    page.get_by_role("button", name="Next: The two algorithms").click()
    expect(page.get_by_text("CoS-NTF looks at all 80 images")).to_be_visible()
    settle(page)
    expect(page.get_by_text("The luckiest scores")).to_be_hidden()
    page.get_by_role("button", name="Next: How to misread").click()
    title = page.get_by_role("heading", name="8. How to misread")
    expect(title).to_be_visible()
    settle(page)
    expect(title).to_be_focused()
    expect(page.locator(".st-key-navigation")).to_be_in_viewport()
    expect(page).to_have_url(re.compile("view=rows&lesson=8$"))


def test_a_clicker_presents_in_the_dashboard_too(tab, server):
    page = tab(f"{server}/Learn?lesson=4&view=example")
    expect(page.locator(".turning .next")).to_be_in_viewport(ratio=1)
    page.keyboard.press("f")
    for _ in range(2):  # sooner than the server answers
        page.keyboard.press("PageDown")
    expect(page.get_by_text("The red weight is why")).to_be_visible()
    expect(page).to_have_url(re.compile("view=example&lesson=5$"))
    settle(page)
    assert page.locator(".parts").bounding_box()["height"] == pytest.approx(730, abs=39)
    page.keyboard.press("Escape")
    expect(page.locator("html")).to_have_css("font-size", "15px")
    page.go_back()
    expect(page.get_by_text("The red weight is why")).to_be_hidden()


@pytest.mark.further
def test_back_gives_up_a_part_that_is_still_being_computed(tab, held):
    page = tab(f"{held.url}/Learn?lesson=11&view=faces")
    held.hold(r1=[limits.R1], r2=[limits.R2])
    page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("lesson=12"))
    eventually(held.is_holding)
    page.go_back()
    expect(page.locator(".turning .next")).to_contain_text("What the method is good for")
    expect(page.locator(".course")).to_have_attribute("aria-busy", "false")


@pytest.mark.further
def test_a_lesson_leads_to_its_replay_and_learn_keeps_the_part(tab, server):
    page = tab(f"{server}/Learn?size=12x10&limit=14&rows=1,2&cols=3,4&lesson=6&view=deim")
    page.get_by_role("link", name="Replay it on the present data").click()
    expect(page.get_by_role("heading", name="Inspect")).to_be_visible()
    expect(page.locator(".happened .stage")).to_contain_text("t-CUR-DEIM, uniform")
    expect(page.locator(".image-bars [data-index]")).to_have_count(14)
    expect(page.locator(".st-key-notices")).to_contain_text("dropped the hand-picked")
    settle(page)
    page.locator(".st-key-navigation").get_by_role("link", name="Learn").click()
    expect(page.get_by_role("heading", name="Thin it by t-DEIM")).to_be_visible()


def test_a_newcomer_is_led_to_the_first_lesson(tab, server):
    page = tab(f"{server}/?data=sample&lesson=6")
    page.get_by_role("link", name="New here?").click()
    expect(page.get_by_role("heading", name="1. Images as a tensor")).to_be_visible()


@pytest.mark.further
def test_on_a_projector_the_page_grows_and_a_curve_still_follows_the_pointer(tab, server):
    page, widths, ranks = tab(f"{server}/?data=sample"), [], []
    for width, height in ((1680, 800), (1920, 1080)):
        page.set_viewport_size({"width": width, "height": height})
        page.reload()
        settle(page)
        widths.append(page.locator(".plate.original .frame").bounding_box()["width"])
        curve = page.locator(".rank-curves").get_by_role("slider").first
        box = curve.bounding_box()
        page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + box["height"] / 2)
        expect(page.locator(".equation.previewing")).to_be_visible()
        ranks.append(int(curve.get_attribute("aria-valuenow")))
        page.mouse.move(0, 0)
    assert widths[1] > 1.3 * widths[0]
    assert ranks[0] > 8
    assert abs(ranks[1] - ranks[0]) <= 1


def test_the_link_of_a_lesson_has_the_row_that_is_held(tab, server):
    page = tab(f"{server}/Learn?lesson=2&view=result")
    status = page.locator(".equation .status")
    for control, name in ((".term", "term"), (".original .frame", "pixel_row")):
        page.locator(control).first.click()
        expect(page).to_have_url(re.compile(f"{name}="))
        settle(page)
    said = status.inner_text()
    expect(tab(copied_by(page, "Copy link")).locator(".equation .status")).to_have_text(said)
    page.keyboard.press("Escape")
    expect(page).not_to_have_url(re.compile("pixel_row"))


@pytest.mark.further
def test_a_link_that_is_copied_during_play_has_the_step_on_screen(tab, server):
    page = tab(f"{server}/Learn?lesson=7&at=3", tampered=True)
    stop_clock(page)
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".counter")).to_contain_text("step 4 ")
    link = dict(parse_qsl(urlsplit(copied_by(page, "Copy link")).query))
    assert (link["lesson"], link["at"]) == ("7", "4")
    page.clock.resume()


def test_an_address_of_the_saved_file_works_on_learn(tab, server):
    page = tab(f"{server}/Learn#lesson=5&view=example&pair=12", wait=False)
    expect(page.locator(".part")).to_have_attribute("data-part", "5-example")
    expect(page.locator(".choices [aria-pressed=true]")).to_have_attribute("value", "12")
    settle(page)
    page.evaluate("setTimeout(() => (location.hash = 'lesson=1&view=flat'))")
    expect(page.locator(".part")).to_have_attribute("data-part", "1-flat")


@pytest.mark.further
def test_next_stays_while_a_part_is_being_computed(tab, held):
    page = tab(f"{held.url}/Learn?lesson=11&view=faces")
    held.hold(r1=[limits.R1], r2=[limits.R2])
    page.keyboard.press("PageDown")
    stale = page.locator("[data-stale=true]:has(.turning)")
    expect(stale).to_have_count(1)
    stale.evaluate("node => node.getAnimations().forEach(fading => fading.finish())")
    assert stale.evaluate("node => getComputedStyle(node).opacity") == "1"
    held.release()
