import re

import numpy as np
import pytest
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle

GREYS = """canvas => [...canvas.getContext("2d").getImageData(0, 0, 25, 25).data]
    .filter((_, at) => at % 4 === 0)"""


@pytest.mark.parametrize("width", [1200, 360])
def test_the_pictures_follow_the_pointer_and_the_keys(saved, faces, width):
    results = tcore.factorize(faces, 8, 6, "even"), tcore.factorize(faces, 8, 6)
    both = tcore.compare(*results, faces)
    page, face = saved(both, width), int(results[0].cols[2])
    expect(page.locator(".verdict-of-pair")).to_have_text(both.verdict)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.locator(f".shared [data-index='{face}']").click()
    plates = page.locator(".plates figure")
    expect(plates.first).to_contain_text(f"image {face}")
    for side, result in enumerate(results):
        expect(plates.nth(1 + 2 * side)).to_contain_text(
            f"error {both.image_errors[side, face]:.1%}"
        )
        drawn = plates.nth(1 + 2 * side).locator("canvas").evaluate(GREYS)
        np.testing.assert_allclose(
            drawn, 255 * result.reconstruct()[:, face].clip(0, 1).ravel(), atol=3
        )

    by_lead, dots = (
        np.argsort(both.image_errors[0] - both.image_errors[1]).tolist(),
        page.locator(".dots canvas"),
    )
    dots.press("ArrowRight")
    expect(dots).to_have_attribute("aria-valuenow", str(by_lead[by_lead.index(face) + 1]))
    box = dots.bounding_box()
    dots.hover(position={"x": box["width"] - 7, "y": 7})
    worst = np.argsort(-both.image_errors.sum(axis=0))[:3]
    expect(plates.first).to_contain_text(re.compile(rf"image ({'|'.join(map(str, worst))})$"))
    page.locator(".row-errors canvas").hover(position={"x": 9, "y": 2})
    a, b = both.row_errors[:, 0]
    expect(page.locator(".row-errors p")).to_have_text(f"Row 0: A {a:.1%}, B {b:.1%}")


def test_from_the_menu_of_data_to_two_results(tab, server):
    page = tab(f"{server}/?data=lamps&size=12x10&r1=3&r2=3")
    page.get_by_role("button", name="Lamps (rendered)").click()
    page.get_by_role("button", name="Sample faces").click()
    expect(page.get_by_role("button", name="Sample faces, 25 × 25")).to_be_visible()
    expect(page.locator(".showcase")).to_have_count(0)
    settle(page)
    page.get_by_role("button", name="Keep for comparison").click()
    expect(page.get_by_text("is kept for comparison")).to_be_visible()
    settle(page)
    page.get_by_role("radio", name="t-CUR-DEIM").click()
    names = [re.compile(r"A Greedy with swaps \(20, 40\)"), re.compile("B t-CUR-DEIM, uniform")]
    expect(page.locator(".pair .sides p")).to_have_text(names)
    settle(page)
    pick = page.locator(".shared canvas").first
    pick.click()
    expect(page).to_have_url(re.compile(rf"face={pick.get_attribute('data-index')}(&|$)"))


@pytest.mark.further
def test_a_click_on_a_line_of_the_table_makes_it_b(tab, server):
    page = tab(f"{server}/Compare?data=sample&size=9x8&limit=20&repeats=1")
    sides = page.locator(".pair .sides p")
    expect(sides).to_have_text([re.compile("A CoS-NTF"), re.compile("B t-CUR-DEIM")])
    page.get_by_role("button", name="k-medoids").click()
    expect(sides).to_have_text([re.compile("A t-CUR-DEIM"), re.compile("B k-medoids")])
    settle(page)
    page.locator(".plates").evaluate("node => node.dataset.same = true")
    page.locator(".shared canvas").first.click()
    expect(page).to_have_url(re.compile("face="))
    settle(page)
    expect(page.locator(".plates[data-same]")).to_be_visible()
