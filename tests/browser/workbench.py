"""Handles on the workbench, for the tests of its file and of its page."""

import csv
import io
import re
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

PANES = {"lateral": 0, "horizontal": 1, "frontal": 2, "image-map": 3}
# Where a share of the picture is on the page. Only the geometry is read from the view itself.
_SPOT = """([place, shares]) => {
    const { viewport, canvas } = document.querySelector(".inspector").component.canvases[place];
    const { x, y } = canvas.getBoundingClientRect();
    return [x + viewport.toScreen(0, shares[0]), y + viewport.toScreen(1, shares[1])];
}"""
_COLOURS = """(canvas, spots) => {
    const { x, y } = canvas.getBoundingClientRect();
    const pen = canvas.getContext("2d");
    return spots.map((spot) => [...pen.getImageData(spot[0] - x, spot[1] - y, 1, 1).data]);
}"""


class Workbench:
    def __init__(self, page):
        self.page = page
        self.root = page.locator(".inspector")
        expect(self.root).to_have_attribute("aria-busy", "false")

    def canvas(self, pane):
        return self.root.locator(f".{pane} .stage canvas")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def choose(self, menu, value):
        self.root.get_by_role("combobox", name=menu).select_option(value)

    def spot(self, pane, across, down):
        return self.page.evaluate(_SPOT, [PANES[pane], [across, down]])

    def cell(self, pane, line, place, shape):
        """The middle of a cell, in a pane that shows ``shape`` lines and places."""
        return self.spot(pane, (place + 0.5) / shape[1], (line + 0.5) / shape[0])

    def colours(self, pane, spots):
        return np.array(self.canvas(pane).evaluate(_COLOURS, spots))

    def greys(self, pane, shape):
        """The painted slice, read near a corner of each cell, which the crosshair leaves free."""
        lines, places = shape
        (left, top), (right, bottom) = self.spot(pane, 0, 0), self.spot(pane, 1, 1)
        spots = [
            (left + (right - left) * (x + 0.25) / places, top + (bottom - top) * (y + 0.25) / lines)
            for y in range(lines)
            for x in range(places)
        ]
        return self.colours(pane, spots)[:, 0].reshape(shape) / 255

    def dots(self):
        """Every image's place on the page."""
        table = self.table("image-map")
        places = np.array([[float(line["x"]), float(line["y"])] for line in table])
        if np.ptp(places[:, 0]) < np.ptp(places[:, 1]):
            places = places[:, ::-1]
        shares = 0.5 + 0.88 * (places - 0.5) / np.maximum(np.ptp(places, axis=0), 0.3)
        start, end = np.array(self.spot("image-map", 0, 0)), np.array(self.spot("image-map", 1, 1))
        return start + shares * (end - start)

    def drag(self, *spots):
        self.page.mouse.move(*spots[0])
        self.page.mouse.down()
        for spot in spots[1:]:
            self.page.mouse.move(*spot)
        self.page.mouse.up()

    @property
    def entry(self):
        """As (i, j, k). The fields have j first."""
        j, i, k = (int(field.input_value()) for field in self.root.locator(".readout input").all())
        return i, j, k

    def go_to(self, i, j, k):
        for field, value in zip(self.root.locator(".readout input").all(), (j, i, k), strict=True):
            field.fill(str(value))
            field.press("Enter")

    @property
    def values(self):
        return numbers(self.root.locator("output").inner_text())

    @property
    def facts(self):
        return self.root.locator(".facts")

    def search(self, text):
        self.root.get_by_role("searchbox").clear()
        self.root.get_by_role("searchbox").press_sequentially(text)
        self.root.get_by_role("searchbox").press("Enter")

    def download(self, click):
        with self.page.expect_download() as started:
            click()
        return Path(started.value.path()).read_bytes()

    def saved(self, part, kind):
        menu = self.root.locator(f".{part} .chart-menu")
        menu.locator("summary").click()
        return self.download(menu.get_by_role("button", name=kind).click)

    def table(self, part):
        return records(self.saved(part, "CSV"))

    def slice(self, pane):
        """Its saved numbers, in the order of the screen."""
        lines = np.array([list(map(float, line.values())) for line in self.table(pane)])
        return lines[:, 2].reshape(len(set(lines[:, 0])), -1)


def records(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def numbers(text):
    text = text.replace("− ", "-").replace("−", "-")
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?(?:e[+-]\d+)?", text)]
