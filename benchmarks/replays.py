"""What recording costs, and how quick and how large the player is: work, measured, target."""

import statistics
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import tcore
from benchmarks.driver import chromium
from benchmarks.measure import Line, seconds
from benchmarks.released import against, released_code
from tcore.model.api import warm_up

_TASKS = {"lamps": ("lamps", None, 24, 9), "ORL": ("orl", (23, 19), 8, 12)}
# From a move of the slider to the frame after the one that shows it, for each step.
_STEPPING = """async () => {
    const [slider, times] = [document.querySelector(".transport input"), []];
    for (let step = 1; step <= slider.max; step++) {
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        slider.value = step;
        slider.dispatchEvent(new Event("input"));
        await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
        times.push(performance.now() - start);
    }
    return times;
}"""


def _recording_lines() -> Iterator[Line]:
    with released_code() as released:
        for (title, (name, size, r1, r2)), method in product(_TASKS.items(), ("greedy", "cos-ntf")):
            data, task = tcore.load(name, size), f"`{method}`, {title} ({r1}, {r2})"
            setup = f"data = tcore.load({name!r}, {size})"
            work = f"tcore.select(data, {r1}, {r2}, {method!r})"
            yield (
                f"`select`, {task}, against the release",
                against(released, setup, work, 7),
                "1.03×",
            )
            runs = [
                partial(function, data, r1, r2, method) for function in (tcore.select, tcore.replay)
            ]
            turns = [[seconds(run, 1) for run in runs] for _ in range(9)]
            plain, recorded = map(min, zip(*turns, strict=True))
            yield f"`replay`, {task}, against `select`", f"{recorded / plain:.2f}×", "1.3×"


def lines(_: float) -> Iterator[Line]:
    warm_up()
    yield from _recording_lines()
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for name, r1, r2, method in (("lamps", 24, 9, "cos-ntf"), ("cbcl", 8, 40, "greedy")):
            data, file = tcore.load(name), Path(folder, f"{name}.html")
            file.write_text(tcore.replay(data, r1, r2, method).html, "utf-8")
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(file.as_uri())
            page.wait_for_selector(".transport")
            times, task = page.evaluate(_STEPPING), f"`{method}`, {data.title} ({r1}, {r2})"
            frames = f"{statistics.median(times):.0f} ms; {max(times):.0f} ms"
            yield f"Drawing a step, {task}: median; slowest", frames, "50 ms"
            yield "The same, the file", f"{file.stat().st_size / 1e6:.2f} MB", "2 MB"
