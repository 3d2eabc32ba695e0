"""Reading what the live sum shows."""

from collections import namedtuple

import numpy as np
from playwright.sync_api import expect

from tcore import bcirc, fold, tprod, unfold
from tests.browser.waiting import eventually

# The values come as one text, since Playwright takes long over each number of an array.
PIXELS = """canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return [canvas.height, canvas.width, data.join()];
}"""


def drawn(page, selector=".rebuilt .base", channel=0):
    height, width, values = page.locator(selector).first.evaluate(PIXELS)
    return np.fromstring(values, int, sep=",").reshape((height, width, 4))[..., channel]


def assert_shows(page, values, selector=".rebuilt .base", span=(0, 1)):
    levels = 255 * np.clip((values - span[0]) / (span[1] - span[0]), 0, 1)
    eventually(lambda: np.abs(drawn(page, selector) - levels).max() <= 1)


def face(page, index):
    return page.locator(f'.faces [data-index="{index}"]')


def expect_face(page, name):
    expect(page.locator(".original .above")).to_have_text(name)


def status(page):
    return page.locator(".equation .status")


def curve(page, axis):
    return page.locator(".curve .area").nth(axis)


def place_of(page, axis, rank, last):
    """A point above this rank, on a curve that ends at ``last``."""
    box = curve(page, axis).bounding_box()
    rule = curve(page, axis).locator("line").first.bounding_box()
    return rule["x"] + rule["width"] * rank / last, box["y"] + box["height"] / 2


def expect_score(page, result):
    expect(page.locator(".score b")).to_have_text(f"{result.score:.2f}")


def marked_rows(page):
    return np.flatnonzero(drawn(page, ".term:not(.vacant) .marks", 3)).tolist()


Part = namedtuple("Part", "slot picture brightness")


def parts_of(result, image):
    """What each representative adds to an image, the most first, by the block-circulant product."""
    filled, p, pictures = tprod(result.left, result.core), result.shape[2], {}
    for slot in np.flatnonzero(result.right[:, image].any(axis=1)):
        tube = result.right[[slot]][:, [image]]
        pictures[slot] = fold(bcirc(filled[:, [slot]]) @ unfold(tube), p)[:, 0]
    whole = sum(pictures.values()).sum()
    parts = [Part(slot, picture, picture.sum() / whole) for slot, picture in pictures.items()]
    return sorted(parts, key=lambda part: -part.brightness)
