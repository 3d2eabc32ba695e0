"""On a phone, the sum is in sight while what changes it is."""

import pytest
from playwright.sync_api import expect

import tcore
from tests.browser.the_sum import curve

PHONE = {"width": 375, "height": 667}
# Whether a finger on the middle of an element would touch it.
IS_UNCOVERED = """node => {
    const {x, y, width, height} = node.getBoundingClientRect();
    return node.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""


def check_the_sum_stays(page):
    page.set_viewport_size(PHONE)
    rebuilt = page.locator(".equation .rebuilt .frame")
    for control in (curve(page, 1), page.locator(".set .faces")):
        control.evaluate("node => node.scrollIntoView({block: 'center'})")
        assert control.evaluate(IS_UNCOVERED)
        expect(page.locator(".equation .sum")).to_be_in_viewport(ratio=0.99)
        assert rebuilt.evaluate(IS_UNCOVERED)

    curve(page, 1).evaluate("node => node.scrollIntoView({block: 'center'})")
    box = curve(page, 1).bounding_box()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + box["height"] / 2)
    expect(page.locator(".equation.previewing .score")).to_be_in_viewport()
    assert page.locator(".equation .score").evaluate(IS_UNCOVERED)


def test_in_the_dashboard(tab, server):
    check_the_sum_stays(tab(f"{server}/?data=sample&r1=6&r2=5", PHONE["width"]))


@pytest.mark.further
def test_in_a_saved_page(saved, faces):
    check_the_sum_stays(saved(tcore.view(tcore.factorize(faces, 6, 5), faces), PHONE["width"]))
