"""How quick the workbench is, and how large its file. Each line is: work, measured, target."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from os import environ
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

import tcore
from benchmarks.driver import chromium, new_page, serve, settle
from benchmarks.measure import Line, ratio
from benchmarks.speed import substitute
from tcore.data.catalogue import CATALOGUE, load_paper_tensor

_SETS = {
    "ORL at 56 × 46 (20, 40)": "data=orl&size=56x46&r1=20&r2=40",
    "CBCL (15, 49)": "data=cbcl&r1=15&r2=49",
}
_STEPS = 80
_DRAWN = ".inspector[aria-busy=false]"


def _new_page(browser: Browser) -> Page:
    page = new_page(browser, viewport={"width": 1366, "height": 768})
    page.add_init_script(path=Path(__file__).with_suffix(".js"))
    page.set_default_timeout(180_000)
    return page


def _spot(page: Page, part: str, across: float, down: float) -> tuple[float, float]:
    box = page.locator(f".inspector .{part} canvas").bounding_box()
    assert box is not None
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def _frames(page: Page, step: Callable[[float], None]) -> list[float]:
    page.evaluate("stopwatch.frames.length = 0")
    for share in np.linspace(0, 1, _STEPS).tolist():
        step(share)
        page.evaluate("stopwatch.painted()")
    return list(page.evaluate("stopwatch.frames"))


def _drag(page: Page, pane: str) -> list[float]:
    """From corner to corner, so that two slices change at every step."""
    page.mouse.move(*_spot(page, pane, 0.15, 0.05))
    page.mouse.down()
    (left, top), (right, bottom) = _spot(page, pane, 0.15, 0.05), _spot(page, pane, 0.95, 0.8)
    frames = _frames(
        page, lambda at: page.mouse.move(left + at * (right - left), top + at * (bottom - top))
    )
    page.mouse.up()
    settle(page)
    return frames


def _zoom(page: Page) -> list[float]:
    """From dots to portraits, and back."""
    page.mouse.move(*_spot(page, "image-map", 0.45, 0.5))
    return _frames(page, lambda at: page.mouse.wheel(0, -30 if at < 0.5 else 30))


def _percentile(frames: list[float]) -> str:
    return f"{np.percentile(frames, 95):.0f} ms"


def _until_drawn(page: Page, event: str, act: Callable[[], None]) -> float:
    settle(page)
    page.evaluate("name => void (window.waited = stopwatch.untilDrawn(name))", event)
    act()
    return float(page.evaluate("window.waited"))


def _from_another_page(page: Page) -> float:
    page.get_by_role("link", name="Data").click()
    page.get_by_role("heading", name="Data", exact=True).wait_for()
    return _until_drawn(page, "click", page.get_by_role("link", name="Inspect").click)


def _in_a_new_tab(browser: Browser, address: str, selector: str) -> float:
    page = _new_page(browser)
    start = time.perf_counter()
    page.goto(address, wait_until="commit")
    page.wait_for_function("selector => document.querySelector(selector)", arg=selector)
    taken = time.perf_counter() - start
    page.close()
    return taken


def _set_lines(browser: Browser, name: str, address: str, y: float) -> Iterator[Line]:
    page = _new_page(browser)
    page.goto(address.replace("/Inspect", "/"))
    taken = _until_drawn(page, "click", page.get_by_role("link", name="Inspect").click)
    yield f"From Explore to Inspect, with its map yet to make, {name}", ratio(taken, y), "0.6 Y"
    for tensor in ("Data", "Residual"):
        page.get_by_role("button", name=tensor, exact=True).click()
        settle(page)
        frames = _drag(page, "lateral") + _drag(page, "frontal")
        yield f"Dragging the crosshair, {name}, {tensor.lower()}", _percentile(frames), "33 ms"
    yield "The same, zooming the map", _percentile(_zoom(page)), "33 ms"
    taken = statistics.median(_from_another_page(page) for _ in range(5))
    yield "The same, from a click on Inspect until all is drawn", ratio(taken, y), "0.6 Y"
    page.close()
    whole, title = (
        statistics.median(_in_a_new_tab(browser, address, selector) for _ in range(3))
        for selector in (_DRAWN, "h1")
    )
    measured = f"{ratio(whole, y)}; {ratio(title, y)}"
    yield "The same in a new tab; of that, until Streamlit shows the title", measured, "0.6 Y"


def _large_lines(browser: Browser, url: str, folder: Path, y: float) -> Iterator[Line]:
    entry, file = CATALOGUE["yaleb"], folder / "substitute.npz"
    np.savez(file, tensor=substitute(entry.image_size, entry.count))
    page = _new_page(browser)
    page.goto(f"{url}/Data?data=sample")
    page.locator("input[type=file]").first.set_input_files(file)
    page.wait_for_url("**data=upload*")
    settle(page)
    page.goto(f"{url}/Inspect?data=upload&size=192x168&r1=24&r2=38&method=even&tensor=Residual")
    settle(page)
    press = page.locator(".inspector .lateral canvas").press
    for name, key in {"image": "PageDown", "row": "ArrowDown", "column": "ArrowRight"}.items():
        times = [_until_drawn(page, "keydown", partial(press, key)) for _ in range(7)]
        work = f"The residual of another {name}, 192 × 2414 × 168 (24, 38)"
        yield work, ratio(statistics.median(times), y), "0.3 Y"
    page.close()


def _file_line() -> Line:
    data = load_paper_tensor("cbcl")
    size = len(tcore.inspector(tcore.factorize(data, 19, 49), data).html.encode())
    return "The saved file, CBCL (19, 49)", f"{size / 1e6:.2f} MB", "6 MB"


def lines(y: float) -> Iterator[Line]:
    yield _file_line()
    folders = {"TCORE_DATA": environ.get("TCORE_DATA", "")}
    with chromium() as browser, serve(folders) as server, tempfile.TemporaryDirectory() as folder:
        for name, link in _SETS.items():
            yield from _set_lines(browser, name, f"{server.url}/Inspect?{link}", y)
        yield from _large_lines(browser, server.url, Path(folder), y)
