"""Film the running app for the README: python -m scripts.animation"""

import io
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw
from playwright.sync_api import Locator, Page

from benchmarks.driver import ROOT, chromium, new_page, serve, settle

TARGET = ROOT / "docs" / "explore.gif"
_LEFT, _TOP, _WIDTH, _HEIGHT = 296, 162, 1056, 566
_GREYS = 64  # kept apart in the palette, or the plaster would show bands
_ARROW = ((0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12))
# The way of the pointer along each curve, as shares of its length.
_DRAGS = (
    (0.5, 0.3, 0.17, 0.08, 0.04, 0.02, 0.02, 0.04, 0.06, 0.1, 0.17, 0.3, 0.5, 0.75, 1),
    (0.5, 0.33, 0.22, 0.11, 0.05, 0.05, 0.11, 0.17, 0.22, 0.33, 0.5),
)

Point = tuple[float, float]


class Film:
    """Screenshots leave out the pointer, so it is drawn in."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.pointer: Point = (0, 0)
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def shoot(self, milliseconds: int) -> None:
        frame = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
        x, y = self.pointer
        ImageDraw.Draw(frame).polygon([(x + dx, y + dy) for dx, dy in _ARROW], "white", "black")
        self.frames.append(frame.crop((_LEFT, _TOP, _LEFT + _WIDTH, _TOP + _HEIGHT)))
        self.durations.append(milliseconds)

    def move(self, target: Locator, across: float = 0.5, down: float = 0.5) -> None:
        box = target.bounding_box()
        assert box is not None
        self.pointer = box["x"] + across * box["width"], box["y"] + down * box["height"]
        self.page.mouse.move(*self.pointer)
        settle(self.page)

    def save(self, path: Path) -> None:
        """One palette for all frames lets each store only what changed."""
        sheet = Image.new("RGB", (_WIDTH, _HEIGHT * len(self.frames)))
        for place, frame in enumerate(self.frames):
            sheet.paste(frame, (0, place * _HEIGHT))
        palette = sheet.quantize(255 - _GREYS, Image.Quantize.MAXCOVERAGE)
        levels = [*range(0, 252, 256 // _GREYS), 255]
        greys = [level for level in levels for _ in "rgb"]
        palette.putpalette([*(palette.getpalette() or []), *greys])
        first, *rest = (
            frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in self.frames
        )
        first.save(path, save_all=True, append_images=rest, duration=self.durations, loop=0)


def _act(film: Film) -> None:
    page = film.page
    film.shoot(1500)
    for axis, shares in enumerate(_DRAGS):
        area = page.locator(".curve .area").nth(axis)
        for share in shares:
            film.move(area, 0.14 + 0.82 * share, 0.62)
            film.shoot(260)
    for index in range(36, 52, 3):
        film.move(page.locator(f'.faces [data-index="{index}"]'))
        film.shoot(280)
    for place in range(2):
        film.move(page.locator(".term").nth(place))
        film.shoot(800)
    for most in (1, 2, 4):
        film.move(page.locator(f'.term-limit [data-most="{most}"]'), down=0.7)
        film.shoot(750)
    for down in (0.33, 0.62):
        film.move(page.locator(".rebuilt .frame"), down=down)
        film.shoot(650)
    film.move(page.locator(".handle"))
    page.mouse.down()
    for across, down in (
        (0.2, 0.3),
        (0.15, 0.5),
        (0.3, 0.7),
        (0.5, 0.8),
        (0.7, 0.65),
        (0.8, 0.45),
        (0.65, 0.2),
    ):
        film.move(page.locator(".lamp-map .rim"), across, down)
        film.shoot(450)
    page.mouse.up()


def main() -> None:
    # With an empty cache and no data folder, no face set with terms can get into the picture.
    with (
        tempfile.TemporaryDirectory() as empty,
        serve({"TCORE_CACHE": empty}) as server,
        chromium() as browser,
    ):
        page = new_page(browser, viewport={"width": 1366, "height": 768})
        page.goto(server.url)
        settle(page)
        film = Film(page)
        _act(film)
        film.save(TARGET)


if __name__ == "__main__":
    main()
