"""What plays in the browser alone still reaches the link and the downloads."""

import re
import sys

import pytest
from playwright.sync_api import expect

from benchmarks import driver
from benchmarks.driver import settle
from tests.browser.the_sum import expect_face
from tests.browser.waiting import copied_by, stop_clock

SMALL = "data=sample&r1=6&r2=5&method=tcur-size&face=31"
LAMPS = "data=lamps&size=24x20&r1=6&r2=4&face=3"
IMAGE_MS = 280  # how long "Play all" shows each image


def playing_all(page):
    stop_clock(page)
    page.get_by_role("button", name="Play all").click()
    page.clock.run_for(2 * IMAGE_MS)
    expect_face(page, "face 34")
    return page


def saved_figure(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="figure.svg").click()
    return download.value.path().read_text()


def test_a_link_copied_while_all_play_has_the_face_on_screen(tab, server):
    page = playing_all(tab(f"{server}/?{SMALL}", tampered=True))
    assert "face=34" in copied_by(page, "Copy link")
    page.clock.resume()
    page.wait_for_url(re.compile("face=34"))
    expect_face(page, "face 34")


def test_a_figure_saved_while_all_play_has_the_face_on_screen(tab, server):
    page = playing_all(tab(f"{server}/?{SMALL}", tampered=True))
    page.get_by_role("button", name="Download").click()
    page.clock.resume()
    page.wait_for_url(re.compile("face=34"))
    settle(page)
    expect_face(page, "face 34")
    assert ">face 34</text>" in saved_figure(page)


def test_a_link_copied_while_a_replay_plays_has_the_step_on_screen(tab, server):
    page = tab(f"{server}/Inspect?{SMALL}&view=replay&step=1", tampered=True)
    stop_clock(page)
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".transport .counter")).to_contain_text("step 2 of")
    assert "step=2" in copied_by(page, "Copy link")
    page.clock.resume()


def test_the_lamp_is_in_the_files_for_as_long_as_it_is_on_screen(browser, tab, server, tmp_path):
    page = tab(f"{server}/?{LAMPS}&lamp=20,-10")
    expect_face(page, "your lamp")
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="report.html").click()
    download.value.save_as(tmp_path / "report.html")
    settle(page)
    page.keyboard.press("Escape")  # the first closes the menu
    expect(page.get_by_role("button", name="report.html")).to_be_hidden()
    settle(page)
    page.keyboard.press("Escape")
    expect_face(page, "face 3")
    expect(page).not_to_have_url(re.compile("lamp="))
    settle(page)
    report = browser.new_page()
    report.goto((tmp_path / "report.html").as_uri())
    expect_face(report, "your lamp")
    report.close()


# A server on which the picks cannot be saved.
TROUBLED_SERVER = """
import sys
from streamlit.web.cli import main
from tcore import InputError
from tcore.export import writers

def refuse(_):
    raise InputError("Take fewer images.")

writers.DOWNLOADS["picks.csv"] = writers.Writer(refuse)
app, _, port, *flags = sys.argv[1:]
main(["run", app, port.replace("--", "--server."), *flags])
"""


@pytest.mark.further
def test_a_download_that_fails_says_what_to_do(tab, environment):
    command = [sys.executable, "-c", TROUBLED_SERVER, driver.ROOT / "app.py"]
    with driver.serve(environment, command) as server:
        page = tab(f"{server.url}/?{SMALL}")
        page.get_by_role("button", name="Download").click()
        page.get_by_role("button", name="picks.csv").click()
        expect(page.get_by_text("Take fewer images.")).to_be_visible()
        settle(page)
        assert ">face 31</text>" in saved_figure(page)
