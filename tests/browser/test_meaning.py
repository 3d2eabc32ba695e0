import re

import pytest
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle
from tcore.experiments.stability import resamples
from tcore.model.spec import ByMethod

ASK = "Do the same picks come again?"


def test_the_picture_does_not_wait_for_the_verdict_and_stays_where_it_is(tab, held):
    held.hold(verdict=[True])
    page = tab(f"{held.url}/?data=sample", wait=False)
    expect(page.locator(".equation .score")).to_be_visible()
    expect(page.get_by_role("heading", name="Rebuilt from the core")).to_be_attached()
    expect(page.locator(".finding")).to_have_count(0)
    top = page.get_by_role("button", name=ASK).bounding_box()["y"]
    held.release()
    expect(page.locator(".finding")).to_be_in_viewport(ratio=1)
    settle(page)
    assert page.get_by_role("button", name=ASK).bounding_box()["y"] == pytest.approx(top, abs=1)


def test_the_shares_fill_in_and_the_picks_can_then_be_questioned(tab, held):
    trials = resamples(tcore.load("sample"), ByMethod("greedy", 8, 12))
    held.hold(resample=[trial.spec.seed for trial in trials[1:]])
    page = tab(f"{held.url}/?data=sample")
    page.get_by_role("button", name=ASK).press("Enter")
    expect(page.get_by_text("1 of 20 runs")).to_be_visible()
    expect(page.locator(".meter").filter(has_text="100%").first).to_be_attached()
    held.release()
    expect(page.get_by_role("button", name="Hide")).to_be_focused()
    settle(page)
    expected = tcore.stability(tcore.load("sample"), 8, 12)
    shares = [f"{share:.0%}" for share in expected.col_shares[expected.cols]]
    expect(page.locator(".meter")).to_have_text(shares)
    page.locator("button.tile.representative").first.click()
    expect(page).to_have_url(re.compile(f"rep={expected.cols[0]}"))


def test_on_a_phone_nothing_overlaps_or_sticks_out(tab, server):
    page = tab(f"{server}/?data=sample&stability=1", width=360)
    expect(page.get_by_role("button", name="Hide")).to_be_attached()
    settle(page)
    verdict = page.locator(".st-key-verdict .finding").bounding_box()
    assert verdict["y"] + verdict["height"] <= page.locator(".term-limit").bounding_box()["y"]
    assert verdict["y"] >= page.locator(".baselines").bounding_box()["y"] + 10
    for part in page.locator(".bar, .marked .index, .meter, .finding").all():
        box = part.bounding_box()
        assert box["x"] + box["width"] <= 360
