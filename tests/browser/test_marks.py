"""Key rows are marked outside the picture, and shown alone when asked."""

import io

import numpy as np
import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle
from tcore.pictures.colours import ROW_COLOUR, SIDE_COLOURS

ROWS, M = [0, 7, 8, 19], 25
MARGIN = 7
CANVAS = """canvas => {
    const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return [width, [...data]];
}"""


def photograph(page, selector, margin=MARGIN):
    """The element as it is on screen, with a margin to the left and right."""
    shown = page.locator(selector).first
    shown.evaluate("node => node.scrollIntoView({block: 'center'})")
    box = {name: round(value) for name, value in shown.bounding_box().items()}
    clip = box | {"x": box["x"] - margin, "width": box["width"] + 2 * margin}
    return np.asarray(Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("RGB"), int)


def drawn(page, selector):
    width, levels = page.locator(selector).evaluate(CANVAS)
    return np.reshape(levels, (-1, width, 4))


def has(pixels, colour):
    return (np.abs(pixels[..., :3] - ImageColor.getrgb(colour)) <= 2).all(axis=-1)


def is_grey(pixels):
    return np.ptp(pixels[..., :3], axis=-1).max() <= 2


def middles(pixels):
    """The line of the screen through the middle of each of the picture's rows."""
    return pixels[((np.arange(M) + 0.5) * len(pixels) / M).astype(int)]


def ticked(column, colour=ROW_COLOUR):
    return np.flatnonzero(has(middles(column), colour)).tolist()


def assert_marked_outside(pixels, rows):
    assert is_grey(pixels[:, MARGIN:-MARGIN])
    assert ticked(pixels[:, 2]) == ticked(pixels[:, -3]) == rows


def lit_rows(pixels):
    return np.flatnonzero(middles(pixels)[:, 20:-20].any(axis=(1, 2))).tolist()


@pytest.mark.parametrize("width", [1200, 360])
def test_the_report_marks_the_edges_and_shows_the_key_rows_alone(saved, faces, width):
    page = saved(tcore.view(tcore.fit(faces[:, :12], ROWS, [1, 4]), faces[:, :12]), width)
    whole = photograph(page, ".picked .marked")
    assert_marked_outside(whole, ROWS)
    assert lit_rows(whole) == list(range(M))
    page.locator(".picked").get_by_role("checkbox").check()
    alone = photograph(page, ".picked .marked")
    assert lit_rows(alone) == ROWS
    np.testing.assert_allclose(middles(alone)[ROWS], middles(whole)[ROWS], atol=2)


def test_key_pixels_are_small_dots_and_can_be_shown_alone(saved, faces):
    pixels = [30, 31, 312, 600]
    result = tcore.fit(faces[:, :12], pixels, [1, 4], pixels=True)
    page = saved(tcore.view(result, faces[:, :12]))

    def cells():
        shown = photograph(page, ".picked .marked", margin=0)
        centres = middles(middles(shown).transpose(1, 0, 2)).transpose(1, 0, 2)
        return shown, centres.reshape(-1, 3)

    shown, centres = cells()
    assert np.flatnonzero(np.ptp(centres, axis=1) > 20).tolist() == pixels
    assert (np.ptp(shown, axis=2) > 2).sum() <= 25 * len(pixels)
    page.locator(".picked").get_by_role("checkbox").check()
    _, centres = cells()
    assert np.flatnonzero(centres.any(axis=1)).tolist() == pixels
    assert is_grey(centres)


def test_on_explore_a_tick_takes_a_click_and_the_rows_stay_alone(tab, server):
    page = tab(f"{server}/?data=sample&limit=12&rows=0,7,8,19&cols=1,4")
    assert_marked_outside(photograph(page, ".rule-out .marked"), ROWS)
    checkbox = page.locator(".rule-out").get_by_role("checkbox")
    checkbox.check()
    box = page.locator(".rule-out .marked").bounding_box()
    page.mouse.click(box["x"] - 4, box["y"] + box["height"] * 19.5 / M)
    expect(page.locator(".rule-out .chosen")).to_have_attribute("data-row", "19")
    settle(page)
    expect(checkbox).to_be_checked()
    assert_marked_outside(photograph(page, ".one-pick .marked"), [19])


def test_a_replay_marks_the_edges(saved, faces):
    run = tcore.replay(faces[:, :9], 4, 4, "even")
    page = saved(run)
    expect(page.locator(".happened b")).to_have_text(run.steps[-1].text)
    pixels = drawn(page, ".row-bars")
    picture = pixels[pixels[:, MARGIN + 2, 3] == 255]
    right = MARGIN + np.argmin(picture[:, MARGIN:, 3].min(axis=0) == 255)
    assert right > 100
    assert_marked_outside(picture[:, : right + MARGIN], sorted(run.selection.rows))


def test_a_saved_pair_has_each_side_in_its_colour_and_at_its_edge(saved, faces):
    picks = ROWS, [3, 12]
    results = [tcore.fit(faces, rows, [side, 5]) for side, rows in enumerate(picks)]
    page = saved(tcore.compare(*results, faces))
    for letter, colour in zip("AB", SIDE_COLOURS, strict=True):
        badge = page.locator(".sides .letter", has_text=letter)
        expect(badge).to_have_css("background-color", f"rgb{ImageColor.getrgb(colour)}")
    pixels = drawn(page, ".row-errors canvas")
    tall = np.argmin(pixels[:, MARGIN + 2, 3] == 255)
    right = MARGIN + np.argmin(pixels[0, MARGIN:, 3] == 255)
    assert right > 100 and is_grey(pixels[:tall, MARGIN:right])
    for column, colour, rows in zip((2, right + 3), SIDE_COLOURS, picks, strict=True):
        assert ticked(pixels[:tall, column], colour) == rows


def test_no_tick_of_a_tall_image_is_lost_in_the_sum(saved, rng):
    tensor, rows = rng.random((300, 3, 240)), range(3, 300, 23)
    page = saved(tcore.view(tcore.fit(tensor, rows, [0, 1], max_shift=0), tensor))
    ticks = photograph(page, ".term:not(.vacant) .marks", 0)[:, 2]
    is_tick = np.abs(ticks - ImageColor.getrgb(ROW_COLOUR)).sum(axis=1) < 90
    assert (np.diff(is_tick.astype(int), prepend=0) == 1).sum() == len(rows)
