"""The sum's tiles, its limit on the terms, its marks, and the faces that are one click away."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle
from tcore.analysis.result import Analysis
from tests.browser.the_sum import (
    assert_shows,
    curve,
    drawn,
    expect_face,
    expect_score,
    face,
    marked_rows,
    parts_of,
)
from tests.browser.waiting import copied_by, eventually

LINK = "data=sample&r1=6&r2=7&method=tcur-size"
TILES = ".term:not([hidden])"


@pytest.fixture(scope="module")
def results(faces):
    """By the limit on the terms."""
    limits = None, 1, 2, 3, 4, 8
    return {most: tcore.factorize(faces, 6, 7, "tcur-size", max_terms=most) for most in limits}


def limit(page, most):
    return page.locator(f'.term-limit [data-most="{most or 0}"]')


def bars_of(tile):
    """The shift and the height of each bar of the tile's own terms."""
    path = tile.locator(".strong").get_attribute("d")
    bars = re.findall(r"M(\S+) 1h0.6v(\S+?)h", path)
    return {round(float(left) + 0.3): -float(height) for left, height in bars}


def assert_tiles_add_up_to(page, picture):
    """As a reader would: each printed weight times its picture."""
    total, slack = 0, 1
    for place in range(page.locator(TILES).count()):
        weight = float(page.locator(f"{TILES} .above").nth(place).inner_text().split()[0])
        pixels = drawn(page, f"{TILES} .base >> nth={place}")
        total += weight * pixels
        slack += 0.005 * pixels + weight + np.where(pixels == 255, np.inf, 0)
    assert (np.abs(total - 255 * picture) <= slack).all()


def with_a_tube(result):
    """An image whose first representative serves at several shifts."""
    return next(
        image
        for image in range(result.shape[1])
        if np.count_nonzero(result.right[parts_of(result, image)[0].slot, image]) > 1
    )


@pytest.mark.parametrize("width", [1366, 390])
def test_with_a_few_terms_each_representative_has_a_tile_and_they_add_up(
    tab, server, results, width
):
    result, page = results[4], tab(f"{server}/?{LINK}&max_terms=4", width)
    rebuilt = result.reconstruct()
    for image in (with_a_tube(result), 40, 77):
        face(page, image).hover()
        expect_face(page, f"face {image}")
        parts = parts_of(result, image)
        expect(page.locator(f"{TILES} .below")).to_have_text(
            [re.compile(rf"^face {result.cols[part.slot]}\b") for part in parts]
        )
        assert_tiles_add_up_to(page, rebuilt[:, image])
        for place, part in enumerate(parts):
            tile, tube = page.locator(TILES).nth(place), result.right[part.slot, image]
            expect(tile).to_be_in_viewport(ratio=1)
            heights = np.maximum(tube / tube.max(), 0.12)
            wanted = {(shift + 12) % 25 - 12: heights[shift] for shift in np.flatnonzero(tube)}
            assert bars_of(tile) == pytest.approx(wanted, abs=1e-3)


@pytest.mark.parametrize("most", [4, None])
def test_a_tile_opens_into_its_terms_and_the_sum_stays_whole(tab, server, results, most):
    result = results[most]
    image = with_a_tube(result)
    page = tab(f"{server}/?{LINK}&face={image}" + (f"&max_terms={most}" if most else ""))
    closed, rebuilt = page.locator(f"{TILES} .below").all_inner_texts(), result.reconstruct()
    slot = parts_of(result, image)[0].slot
    tube, filled = result.right[slot, image], tcore.tprod(result.left, result.core)[:, slot]
    page.locator(TILES).first.press("Enter")
    opened = page.locator(f'{TILES}[aria-expanded="true"]')
    expect(opened).to_have_count(min(int(np.count_nonzero(tube)), 4))
    for place, shift in enumerate(np.argsort(-tube)[: opened.count()]):
        assert_shows(page, np.roll(filled, shift, axis=1), f"{TILES} .base >> nth={place}")
        assert len(bars_of(opened.nth(place))) == 1
    assert_tiles_add_up_to(page, rebuilt[:, image])
    opened.last.click()
    expect(page.locator(f"{TILES} .below")).to_have_text(closed)


def test_each_limit_shows_its_cost_and_its_sum_and_a_click_gives_just_that(tab, server, results):
    page = tab(f"{server}/?{LINK}&face=31&max_terms=3")
    expect(page.locator(".term-limit b")).to_have_text(["1", "2", "3", "4", "8", "any"])
    for most in (1, 2, 3, 4):
        cost = round(results[None].score, 2) - round(results[most].score, 2)
        expect(limit(page, most).locator("small")).to_have_text(f"−{cost:.2f}")
    for most, result in results.items():
        limit(page, most).hover()
        expect_score(page, result)
        assert_shows(page, result.reconstruct()[:, 31])
    assert "max_terms=3" in page.url

    limit(page, 2).click()
    expect(page).to_have_url(re.compile("max_terms=2"))
    settle(page)
    face(page, 40).hover()
    expect_score(page, results[2])
    assert_shows(page, results[2].reconstruct()[:, 40])
    expect(page.get_by_role("spinbutton", name="Most terms")).to_have_value("2")
    limit(page, None).press("Enter")
    expect(page).not_to_have_url(re.compile("max_terms"))
    settle(page)
    expect(limit(page, None)).to_be_focused()
    page.go_back()
    expect(limit(page, 2)).to_have_attribute("aria-pressed", "true")
    expect_score(page, results[2])


@pytest.mark.further
def test_a_chosen_limit_shows_and_is_in_the_link_before_the_server_has_it(tab, held):
    held.hold(max_terms=[2])
    page = tab(f"{held.url}/?data=sample&r1=5&r2=6&face=31")
    limit(page, 2).click()
    eventually(held.is_holding)
    page.mouse.move(0, 0)
    result = tcore.factorize(tcore.load("sample"), 5, 6, max_terms=2)
    expect_score(page, result)
    assert_shows(page, result.reconstruct()[:, 31])
    assert "max_terms=2" in copied_by(page, "Copy link")


@pytest.mark.further
def test_the_costs_of_other_picks_are_never_shown(tab, held):
    page = tab(f"{held.url}/?data=sample&r1=5&r2=6")
    expect(limit(page, 1).locator("small")).not_to_be_empty()
    held.hold(curves=[True])
    page.get_by_role("slider", name="Representative faces").press("ArrowRight")
    eventually(held.is_holding)
    expect(page.locator(".set .representative")).to_have_count(7)
    expect(limit(page, 1).locator("small")).to_be_empty()


def test_the_saved_page_keeps_a_limit_and_has_the_best_and_the_worst(saved, results):
    data = tcore.load("sample")
    page = saved(tcore.view(results[None], data))
    examples = Analysis(data, results[None]).examples
    expect_face(page, f"face {examples['typical']}")
    for kind, index in examples.items():
        page.get_by_role("button", name=kind.capitalize(), exact=True).click()
        expect_face(page, f"face {index}")
    limit(page, 1).click()
    curve(page, 1).hover()
    face(page, 40).hover()
    expect_score(page, results[1])
    assert_shows(page, results[1].reconstruct()[:, 40])


@pytest.mark.further
def test_the_worst_is_one_click_away_on_another_page_of_the_set(tab, server):
    data = tcore.synthesize((8, 230, 3), (3, 2), 1e-3)
    examples = Analysis(data, tcore.factorize(data, 3, 2)).examples
    page = tab(f"{server}/?data=synthetic&shape=8x230x3&planted=3,2")
    assert len({index // 100 for index in examples.values()}) > 1
    for kind in ("worst", "best", "typical"):
        button = page.get_by_role("button", name=kind.capitalize(), exact=True)
        button.click()
        expect_face(page, f"slice {examples[kind]}")
        expect(button).to_have_attribute("aria-pressed", "true")
        settle(page)


@pytest.mark.parametrize("method", ["tcur-size", "spa%2B"])
def test_nothing_covers_a_face_and_the_key_rows_stand_alone_when_asked(tab, server, faces, method):
    page = tab(f"{server}/?data=sample&r1=6&r2=7&method={method}&face=31")
    result = tcore.factorize(faces, 6, 7, method.replace("%2B", "+"))
    for plate in (".original", ".term", ".rebuilt"):
        shot = Image.open(io.BytesIO(page.locator(f"{plate} .base").first.screenshot()))
        inside = np.asarray(shot.convert("RGB"), int)[4:-4, 4:-4]
        assert np.ptp(inside, axis=2).max() <= 1, "A grey picture must stay grey"
    if not result.pixels:
        assert marked_rows(page) == sorted(result.rows)
    page.get_by_label(re.compile("Key (rows|pixels) alone")).check()
    is_shown = drawn(page, ".term .base", 3) > 0
    shown = np.flatnonzero(is_shown if result.pixels else is_shown.all(axis=1))
    assert shown.tolist() == sorted(result.rows)
