"""What a visitor waits for, timed in Chromium. Each line is: work, measured, target."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator

from playwright.sync_api import Browser, Page

from benchmarks.driver import chromium, new_page, serve, settle
from benchmarks.measure import Line, ratio

_FULL_ORL = "?data=orl&size=112x92&r1=20&r2=40"
_PAGES = {"Explore": ("", "1.2 Y"), "Compare": ("Compare", "4 Y"), "Apply": ("Apply", "2.5 Y")}
_GALLERY = "count => document.querySelectorAll('.gallery.representatives img').length == count"
# Timed in the page, from the key to the painted frame, which is what a visitor waits.
_STOPWATCH = f"""count => {{
    window.waited = new Promise(done => addEventListener("keydown", key => {{
        const stop = () => done((performance.now() - key.timeStamp) / 1000);
        const frame = () => ({_GALLERY})(count) ? setTimeout(stop) : requestAnimationFrame(frame);
        requestAnimationFrame(frame);
    }}, {{once: true, capture: true}}));
}}"""


# From a pointer's move to the frame after the one that shows it, for each face of the strip.
_POINTING = """async () => {
    const times = [];
    for (const face of document.querySelectorAll(".set img")) {
        await new Promise(requestAnimationFrame);
        const {x, y} = face.getBoundingClientRect(), start = performance.now();
        const place = {bubbles: true, clientX: x + 3, clientY: y + 3};
        face.dispatchEvent(new PointerEvent("pointermove", place));
        await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
        if (face.classList.contains("active")) times.push(performance.now() - start);
    }
    return times;
}"""


# The same along both curves, for each move that reaches another rank.
_DRAGGING = """async () => {
    const times = [];
    for (const area of document.querySelectorAll(".curve .area")) {
        const {left, right, top} = area.getBoundingClientRect();
        for (let x = left; x < right; x += 2) {
            const [before, place] = [area.ariaValueNow, {clientX: x, clientY: top}];
            await new Promise(requestAnimationFrame);
            const start = performance.now();
            area.dispatchEvent(new PointerEvent("pointermove", place));
            await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
            if (area.ariaValueNow !== before) times.push(performance.now() - start);
        }
    }
    return times;
}"""


# The same across the dots of two results.
_SWEEPING = """async () => {
    const [dots, times] = [document.querySelector(".dots canvas"), []];
    const {left, width, bottom, height} = dots.getBoundingClientRect();
    for (let share = 0; share < 1; share += 0.01) {
        await new Promise(requestAnimationFrame);
        const place = {clientX: left + share * width, clientY: bottom - share * height};
        const start = performance.now();
        dots.dispatchEvent(new PointerEvent("pointermove", place));
        await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
        times.push(performance.now() - start);
    }
    return times;
}"""


def _wait_for(page: Page, count: int) -> None:
    page.wait_for_function(_GALLERY, arg=count, polling=10, timeout=120_000)


def _start(browser: Browser, compiled: str) -> float:
    page = browser.new_page()
    start = time.perf_counter()
    with serve({"NUMBA_CACHE_DIR": compiled}) as server:
        page.goto(server.url, wait_until="commit")
        _wait_for(page, 9)
        taken = time.perf_counter() - start
    page.close()
    return taken


def _slider(page: Page) -> float:
    """The median over ranks that have not been computed before."""
    times = []
    for r2 in range(13, 20):
        settle(page)
        page.evaluate(_STOPWATCH, r2)
        page.get_by_role("slider", name="Representative faces").press("ArrowRight")
        times.append(float(page.evaluate("window.waited")))
    return statistics.median(times)


def _pointing(browser: Browser, address: str) -> tuple[str, str, str]:
    """The frames of pointing and of dragging, and all that the server sent up to the curves."""
    first = browser.new_page()  # so that the result is ready, and no quick answer is counted
    first.goto(address)
    first.wait_for_selector(".curve svg", timeout=120_000)
    first.close()
    page, sizes = new_page(browser, viewport={"width": 1366, "height": 768}), []
    page.on(
        "websocket",
        lambda socket: socket.on("framereceived", lambda frame: sizes.append(len(frame))),
    )
    page.goto(address)
    page.wait_for_selector(".curve svg", timeout=120_000)
    sent = sum(sizes)
    settle(page)
    pointing, dragging = (
        f"{statistics.median(times):.0f} ms; {max(times):.0f} ms"
        for times in map(page.evaluate, (_POINTING, _DRAGGING))
    )
    page.close()
    return pointing, dragging, f"{sent / 1e6:.2f} MB"


def _memory(page: Page, pid: int) -> str:
    readings = []
    page.goto(page.url + "&method=tcur-uniform")  # greedy has no seed to change here
    for seed in range(1, 201):
        field = page.get_by_role("spinbutton", name="Seed")
        field.fill(str(seed))
        field.press("Enter")
        page.wait_for_url(f"**seed={seed}*")
        settle(page)
        if seed % 50 == 0:
            kilobytes = int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)]))
            readings.append(f"{kilobytes / 1000:.0f}")
    return ", ".join(readings) + " MB"


def lines(y: float) -> Iterator[Line]:
    with chromium() as browser, tempfile.TemporaryDirectory() as compiled:
        yield "Server start to first result, compiling", ratio(_start(browser, compiled), y), "10 Y"
        later = statistics.median(_start(browser, compiled) for _ in range(3))
        yield "The same, later starts", ratio(later, y), "2 Y"
        folders = {"NUMBA_CACHE_DIR": compiled, "TCORE_DATA": os.environ.get("TCORE_DATA", "")}
        with serve(folders) as server:
            for name, link in {"lamps": "", "full-size ORL (20, 40)": _FULL_ORL}.items():
                frames, dragged, sent = _pointing(browser, f"{server.url}/{link}")
                yield f"Pointing at a face, {name}: median; slowest", frames, "50 ms"
                yield "The same, dragging along a curve", dragged, "50 ms"
                yield "The same, sent for the first screen", sent, "2 MB"
        with serve({"NUMBA_CACHE_DIR": compiled}) as server:
            page = new_page(browser, viewport={"width": 1366, "height": 768})
            page.goto(f"{server.url}/?data=sample")
            yield "Slider moved to new gallery", ratio(_slider(page), y), "0.2 Y"
            yield (
                "Server memory after 50, 100, 150, 200 changes",
                _memory(page, server.pid),
                "level",
            )


def page_lines(y: float) -> Iterator[Line]:
    """Each page on a server of its own, which has loaded the lamps and the solver, but no more."""
    with chromium() as browser:
        for name, (path, target) in _PAGES.items():
            with serve({}) as server:
                page = new_page(browser, viewport={"width": 1366, "height": 768})
                page.goto(f"{server.url}/Inspect?data=lamps&r1=2&r2=2&view=fit")
                settle(page)
                start = time.perf_counter()
                page.goto(f"{server.url}/{path}?data=lamps&r1=24&r2=9")
                settle(page)
                taken = time.perf_counter() - start
                if page.get_by_role("button", name="Compute the curves").count():
                    raise RuntimeError(f"{name} did not start its curves unasked.")
                frames = page.evaluate(_SWEEPING) if name == "Compare" else []
                page.close()
            yield f"{name}, with its curves", ratio(taken, y), target
            if frames:
                yield "Pointing at two results, slowest frame", f"{max(frames):.0f} ms", "50 ms"
