"""Two large runs that do not fit together, and a small one, on a real server."""

import pytest
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle
from tests.browser.the_sum import expect_score
from tests.browser.waiting import eventually

LARGE = "data=sample&method=even&max_shift=0&r1=2&size={0}x{0}&r2={1}"


@pytest.fixture
def environment(tmp_path):
    return {"TCORE_CACHE": str(tmp_path / "cache"), "TCORE_RUN_GB": "0.7"}


def raise_r2(page):
    page.get_by_test_id("stSidebar").get_by_role("slider", name="r2").press("ArrowRight")


@pytest.mark.further
def test_a_large_run_waits_and_takes_changes_meanwhile_and_a_small_one_goes_ahead(held, tab):
    waiting = tab(f"{held.url}/?{LARGE.format(230, 2)}")
    first = tab(f"{held.url}/?{LARGE.format(232, 6)}")
    held.hold(r2=[7])
    raise_r2(first)
    eventually(held.is_holding)

    raise_r2(waiting)
    expect(waiting.get_by_text("Waiting for memory")).to_be_visible()
    small = tab(f"{held.url}/?data=sample&method=even&r1=2&r2=2")
    expect_score(small, tcore.factorize(tcore.load("sample"), 2, 2, "even"))
    expect(waiting.get_by_text("Waiting for memory")).to_be_visible()
    raise_r2(waiting)

    held.release()
    for page, side, r2 in ((first, 232, 7), (waiting, 230, 4)):
        data = tcore.load("sample", (side, side))
        expect_score(page, tcore.factorize(data, 2, r2, "even", max_shift=0))
        settle(page)
        expect(page.get_by_test_id("stAlertContentError")).to_have_count(0)
