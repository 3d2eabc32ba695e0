"""The server's memory. Each line is: work, measured, target."""

import asyncio
import multiprocessing
import os
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

import numpy as np
import psutil
from PIL import Image

import tcore
from benchmarks.driver import chromium, new_page, serve, settle
from benchmarks.measure import Line
from benchmarks.visitor import Visitor
from pages.kit.layout.frame import FAULT
from tcore.analysis.quality import Errors
from tcore.data.catalogue import is_at_hand
from tcore.export.writers import zipped
from tcore.model.api import warm_up
from tcore.model.spec import ByMethod
from tcore.selection.methods import METHODS

_CAP = 3e9
_ROUNDS = 20
_RUN_SECONDS = 8  # the limit on a run here, so that so many links can be tried
_LINK_SECONDS = 900


@contextmanager
def watched(pid: int) -> Iterator[list[int]]:
    """Readings of a process's resident bytes. Past the cap it is killed, as in a container."""
    process = psutil.Process(pid)
    readings = [0]
    is_over = threading.Event()

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            while not is_over.wait(0.005):
                readings.append(process.memory_info().rss)
                if readings[-1] > _CAP:
                    process.kill()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield readings
    finally:
        is_over.set()
        watcher.join()


def _photographs(path: Path, seed: int) -> None:
    """A zip of about 4 MB: sixty enlarged faces, with grain so that each round's differ."""
    rng, faces = np.random.default_rng(seed), tcore.load("sample", (320, 280), limit=60).tensor
    files = []
    for index in range(faces.shape[1]):
        grainy = 255 * faces[:, index] + rng.normal(0, 12, faces.shape[::2])
        Image.fromarray(grainy.clip(0, 255).astype(np.uint8)).save(path, "PNG")
        files.append((f"{index % 6}/{index}.png", path.read_bytes()))
    path.write_bytes(zipped(files))


def upload_lines() -> Iterator[Line]:
    """Each round uploads other files, opens them on Explore, and reloads."""
    with chromium() as browser, serve({}) as server, tempfile.TemporaryDirectory() as folder:
        page, used = new_page(browser), []
        page.set_default_timeout(120_000)
        page.goto(f"{server.url}/Data?data=sample")
        for turn in range(_ROUNDS):
            path = Path(folder, f"round-{turn}.zip")
            _photographs(path, turn)
            settle(page)
            page.locator("input[type=file]").first.set_input_files(path)
            page.get_by_role("heading", name=path.name).wait_for()
            settle(page)
            page.get_by_role("link", name="Explore it").click()
            page.wait_for_selector(".curve svg")
            page.goto(f"{server.url}/Data?{page.url.partition('?')[2]}")
            page.get_by_role("heading", name=path.name).wait_for()
            settle(page)
            used.append(psutil.Process(server.pid).memory_info().rss / 1e6)
        size = path.stat().st_size / 1e6
    rounds = ", ".join(f"{used[turn - 1]:.0f}" for turn in (1, 2, 5, 10, 15, 20))
    yield f"After 1, 2, 5, 10, 15, 20 uploads of {size:.0f} MB and reloads", f"{rounds} MB", "level"
    yield "The most above the second round", f"{max(used[1:]) - used[1]:.0f} MB", "100 MB"


def _status(name: str) -> int:
    return 1024 * int(Path("/proc/self/status").read_text().split(f"{name}:")[1].split()[0])


def _peak(shape: tuple[int, int, int], ranks: tuple[int, int], method: str) -> tuple[float, int]:
    """The largest estimate that a run checks, and what it adds with its tensor and its rebuild.

    For a process of its own, on Linux.
    """
    warm_up()
    faces = tcore.load("sample", shape[::2]).tensor[:, np.arange(shape[1]) % 100]
    tensor = np.ascontiguousarray(faces * np.random.default_rng(0).uniform(0.95, 1.05, shape))
    del faces
    Path("/proc/self/clear_refs").write_text("5")  # which forgets the peak so far
    before = _status("VmRSS") - tensor.nbytes
    options = {"steps": 40, "rounds": 1, "kappa": 1} if "cos-" in method else {}
    with patch("tcore.runtime.memory.check") as check:
        Errors.of(tensor, ByMethod(method, *ranks, options=options).run(tensor))
    return max(call.args[0] for call in check.call_args_list), _status("VmHWM") - before


def estimate_lines() -> Iterator[Line]:
    runs = [((96, 2400, 84), (12, 12), method) for method in METHODS]
    runs += [((512, 100, 512), (12, 12), method) for method in ("greedy", "hybrid", "spa+")]
    runs += [((128, 100, 128), (64, 50), "greedy"), ((64, 100, 64), (600, 50), "cur")]
    runs += [((20, 2400, 20), (10, 400), "even"), ((192, 2414, 168), (24, 38), "greedy")]
    for shape, ranks, method in runs:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            estimate, peak = pool.apply(_peak, (shape, ranks, method))
        measured = f"{estimate / 1e9:.2f} GB; {peak / 1e9:.2f} GB; {estimate / peak:.2f}×"
        yield f"`{method}`, {shape} at {ranks}: estimate; peak; ratio", measured, "1× or more"


def _extreme_links() -> Iterator[str]:
    """The most that a link can ask of each method, and ranks at which the largest runs start."""
    large, synthetic = "data=sample&size=512x512", "shape=300x500x64"
    options = "effort=3&oversampling=20&steps=10000&rounds=1000&penalty=0"
    for method in METHODS:
        yield f"?{large}&method={method}&r1=4000&r2=100"
        yield f"?{large}&method={method}&r1=100&r2=40&{options}"
        yield f"?data=sample&size=72x72&method={method}&r1=3500&r2=100&pin=0&{options}"
        yield f"Inspect?{large}&method={method}&r1=100&r2=2&max_shift=0&view=replay"
        yield f"Synthetic?{synthetic}&planted=300,100&method={method}&{options}"
    every = ",".join(METHODS)
    yield f"Compare?{large}&r1=512&r2=100&methods={every}&repeats=10"
    yield f"Compare?{large}&r1=100&r2=40&methods={every}&repeats=1&baselines=1"
    yield f"Compare?data=sample&methods={every}&r1s=1-24&r2s=77-100&repeats=10&bands=1"


async def _outcome(url: str, link: str) -> str:
    page, _, query = link.replace("+", "%2B").partition("?")
    visitor = await Visitor.open(url, query, page)

    async def visit() -> None:
        await visitor.finished()
        await visitor.ask_for_curves()

    visiting, closed = map(asyncio.ensure_future, (visit(), visitor.socket.wait_closed()))
    await asyncio.wait((visiting, closed), timeout=_LINK_SECONDS, return_when="FIRST_COMPLETED")
    if not visiting.done():
        return "KILLED" if closed.done() else "UNFINISHED"
    await visitor.socket.close()
    said = " ".join(visitor.faults)
    if FAULT[:20] in said or "exception {" in said:
        return "FAULT"
    limits = {"GB of memory": "refused", "stopped after": "out of time", "stopped as": "stopped"}
    found = [outcome for words, outcome in limits.items() if words in said]
    return " and ".join(found) or ("refused otherwise" if said else "answered")


def _link_lines(links: Iterable[str], environment: dict[str, str]) -> Iterator[Line]:
    """One visitor after another, on one server for as long as it lives."""
    left = list(links)
    while left:
        with serve(environment) as server:
            outcome = ""
            while left and outcome not in ("KILLED", "UNFINISHED"):
                link, start = left.pop(0), time.perf_counter()
                with watched(server.pid) as readings:
                    outcome = asyncio.run(_outcome(server.url, link))
                taken = time.perf_counter() - start
                yield f"/{link}", f"{outcome}, {max(readings) / 1e9:.2f} GB, {taken:.0f} s", "3 GB"


def link_lines() -> Iterator[Line]:
    return _link_lines(_extreme_links(), {"TCORE_RUN_SECONDS": str(_RUN_SECONDS)})


def large_set() -> str:
    """Yale B; or else CBCL, which has as many images, and can be enlarged to its size."""
    name = next(filter(is_at_hand, ("yaleb", "cbcl")), None)
    if name is None:  # the page would fall back on the lamps, and answer
        raise tcore.InputError("Neither Yale B nor CBCL is here. Download one, or set TCORE_DATA.")
    return name


def large_link_lines() -> Iterator[Line]:
    data = f"?data={large_set()}&size=192x168"
    quick = f"{data}&r1=4&r2=4&max_shift=0&repeats=1"
    links = [f"{data}&r1=24&r2=38", f"{quick}&rep=0", f"Compare{quick}&methods=even&baselines=1"]
    links += [f"Inspect{quick}&method=even&view={view}" for view in ("face", "clusters", "replay")]
    links += [f"Apply{quick}&method=even&view={view}" for view in ("new", "rows")]
    return _link_lines(links, {"TCORE_DATA": os.environ.get("TCORE_DATA", "")})
