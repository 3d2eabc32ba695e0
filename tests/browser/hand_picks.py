"""The workbench's ways to take or release a pick, and what shows that they have counted."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle

BY_HAND = "/Inspect?data=sample&r1=3&r2=4&rows=4,12&cols=50&face=80&row=7"
EDGE = 20  # pixels, to the left of a slice and below it
ROWS, FACES = 25, 100


def pane(page, name):
    return page.locator(f".pane.{name} canvas")


def coordinate(page, noun):
    return page.locator(".readout").get_by_role("spinbutton", name=noun)


def move_to(page, noun, index):
    coordinate(page, noun).fill(str(index))
    coordinate(page, noun).press("Enter")


def take_button(page, noun):
    return page.get_by_role("button", name=re.compile(f"^(Take|Release) this {noun}$"))


def click_edge(page, noun, index):
    """The frontal pane has the rows at its left, and the faces below."""
    canvas = pane(page, "frontal")
    box = canvas.bounding_box()
    width, height = box["width"] - EDGE, box["height"] - EDGE
    if noun == "row":
        position = {"x": EDGE / 2, "y": (index + 0.5) / ROWS * height}
    else:
        position = {"x": EDGE + (index + 0.5) / FACES * width, "y": height + EDGE / 2}
    canvas.click(position=position)


def point_at_a_face_on_the_map(page):
    """Its index. The pointer crosses the map until a tip shows."""
    canvas, tip = page.locator(".image-map canvas"), page.locator(".inspector .tip")
    canvas.hover()
    box = canvas.bounding_box()
    for across in range(10, int(box["width"]), 10):
        page.mouse.move(box["x"] + across, box["y"] + box["height"] / 2)
        if tip.is_visible():
            return int(re.match(r"Face (\d+)", tip.inner_text())[1])
    raise AssertionError("No face lies on the map's middle line.")


def pick_on_the_map(page):
    page.locator(".image-map").get_by_role("button", name="Pick").click()
    index = point_at_a_face_on_the_map(page)
    page.mouse.down()
    page.mouse.up()
    return index


def score_line(page):
    return page.locator(".st-key-score-line")


def picks_in_link(page):
    query = parse_qs(urlsplit(page.url).query)
    return [list(map(int, query[name][0].split(","))) for name in ("rows", "cols")]


def assert_picked(page, faces, rows, cols):
    rows_text, cols_text = ("(,|%2C)".join(map(str, picks)) for picks in (rows, cols))
    expect(page).to_have_url(re.compile(f"[?&]rows={rows_text}&cols={cols_text}(&|$)"))
    score = tcore.fit(faces, rows, cols).score
    expect(score_line(page).locator("strong")).to_have_text(f"{score:.2f}")
    settle(page)
    assert picks_in_link(page) == [rows, cols]
