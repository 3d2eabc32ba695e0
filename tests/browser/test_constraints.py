"""The largest shift, and keeping or ruling out picks, on the page."""

import re

import pytest
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle
from tests.browser.the_sum import assert_shows, expect_score


def test_one_drag_rules_out_rows_and_clicks_keep_or_rule_out_picks(tab, server, faces):
    page = tab(f"{server}/?data=sample&r1=6&r2=5&face=30")
    picture = page.locator(".rule-out .marked")
    picture.evaluate("one => one.scrollIntoView({block: 'center'})")

    def drag_down_to(row):
        box = picture.bounding_box()
        page.mouse.move(box["x"] + 30, box["y"] + box["height"] * 0.5 / 25)
        page.mouse.down()
        page.mouse.move(box["x"] + 40, box["y"] + box["height"] * (row + 0.5) / 25, steps=3)
        page.mouse.up()

    drag_down_to(24)
    expect(page.get_by_text("That would leave nothing to pick")).to_be_in_viewport(ratio=1)
    expect(picture.locator(".excluded")).to_have_count(0)
    settle(page)
    drag_down_to(9)
    keywords = {"exclude_rows": range(10)}
    expect(page).to_have_url(re.compile("exclude_rows=0-9"))
    expect_score(page, result := tcore.factorize(faces, 6, 5, **keywords))
    settle(page)
    expect(picture.locator(".excluded")).to_have_count(1)
    expect(page.locator(".one-pick")).to_have_count(0)

    for label, name in (("Keep it", "keep_cols"), ("Rule it out", "exclude_cols")):
        keywords[name] = [pick := int(result.cols[-1])]
        page.locator(f'.representatives [data-pick="{pick}"]').click()
        expect(page.get_by_role("heading", name=f"Representative {pick}")).to_be_visible()
        settle(page)
        page.get_by_role("button", name=label, exact=False).filter(visible=True).click()
        result = tcore.factorize(faces, 6, 5, **keywords)
        expect(page).to_have_url(re.compile(f"{name}={pick}"))
        expect(page.locator(".representatives b")).to_have_text(list(map(str, result.cols)))
        settle(page)
    page.locator(".st-key-constraints button:visible").click()
    expect_score(page, tcore.factorize(faces, 6, 5))


@pytest.mark.further
def test_on_misaligned_images_the_largest_shift_stands_beside_the_sum(tab, server):
    page = tab(f"{server}/?data=lamps&size=24x20&jitter=3&r1=6&r2=4&face=19")
    slider = page.locator(".st-key-aside").get_by_role("slider")
    expect(page.locator(".st-key-chart-misalignment")).to_be_in_viewport(ratio=0.9)
    slider.press("Home")
    result = tcore.factorize(tcore.load("lamps", (24, 20), jitter=3), 6, 4, max_shift=0)
    expect_score(page, result)
    assert_shows(page, result.reconstruct()[:, 19])
    expect(page).to_have_url(re.compile("max_shift=0"))
