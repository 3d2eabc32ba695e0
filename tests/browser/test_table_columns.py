import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driver import settle


@pytest.mark.further
@pytest.mark.parametrize("width", [1366, 375])
def test_a_table_that_fails_is_mended_by_keyboard(tab, server, faces, width):
    images = np.uint8(255 * faces[:, :12, 2:22]).transpose(1, 0, 2).reshape(12, -1)
    rows = ([at // 4, "" if at == 7 else 60 + at, *image] for at, image in enumerate(images))
    content = "\n".join(",".join(map(str, row)) for row in rows).encode()
    page = tab(f"{server}/Data?data=sample", width)
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").first.set_input_files(file)
    expect(page.get_by_test_id("stAlert")).to_be_in_viewport()
    settle(page)

    stop = page.locator('.table-ends button[tabindex="0"]')
    expect(stop).to_have_count(1)
    stop.focus()
    for key in ("ArrowRight", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_text("12 images of 25 × 20, 3 labels")).to_be_visible()
    settle(page)
    expect(page.get_by_role("button", name="column 1: Skip", pressed=True)).to_be_focused()
    expect(page.get_by_role("button", name="column 0: Label", pressed=True)).to_be_visible()
    box = page.locator(".table-ends").bounding_box()
    assert box["x"] + box["width"] <= width


@pytest.mark.further
def test_a_gallery_that_is_drawn_after_its_old_one_has_gone_gets_the_focus_back(tab, server):
    page = tab(f"{server}/Data?data=sample")
    gallery = page.locator(".gallery.sheet")
    gallery.locator("button").first.focus()
    page.keyboard.press("ArrowRight")

    place = gallery.locator("..").element_handle()
    old = place.evaluate("place => place.innerHTML")
    as_new = old.replace('tabindex="0"', 'tabindex="-1"')  # a new gallery knows of no focus
    place.evaluate("place => place.replaceChildren()")
    expect(page.locator(":focus")).to_have_count(1)
    place.evaluate("(place, html) => place.innerHTML = html", as_new)
    expect(gallery.locator("button").nth(1)).to_be_focused()
