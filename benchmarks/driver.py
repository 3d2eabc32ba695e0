"""Start the dashboard on loopback and drive it in Chromium, for the benchmarks and the tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None)
_OFFLINE = ("quic", "background-networking", "component-update", "sync", "gpu")
_START_SECONDS = 60
_SETTLE_SECONDS = 180  # compiling the solver on a busy machine can take a minute


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


@contextmanager
def serve(
    environment: Mapping[str, str],
    command: Sequence[str] = (sys.executable, "-m", "tcore"),
    folder: Path = ROOT,
    port: int = 0,
) -> Iterator[Server]:
    """Waits on the port alone, so that the caller makes the server's first request."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        address = probe.getsockname()
    arguments = [*command, "app", f"--port={address[1]}", "--server.headless=true"]
    inherited = {name: value for name, value in os.environ.items() if name != "TCORE_DATA"}
    process = subprocess.Popen(
        arguments, cwd=folder, env=inherited | dict(environment), stdout=subprocess.DEVNULL
    )
    try:
        deadline = time.monotonic() + _START_SECONDS
        while not _listens(address):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The dashboard did not start.")
            time.sleep(0.02)
        yield Server(f"http://127.0.0.1:{address[1]}", process.pid)
    finally:
        process.kill()
        process.wait()


def _listens(address: tuple[str, int]) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(address) == 0


@contextmanager
def chromium(*more_flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        flags = [f"--disable-{name}" for name in _OFFLINE]
        flags.append("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=[*flags, *more_flags])


def new_page(browser: Browser, **settings: Any) -> Page:
    """A new visitor's tab, on which `settle` can be used."""
    page = browser.new_page(**settings)
    page.add_init_script(path=Path(__file__).with_name("settle.js"))
    return page


def settle(page: Page) -> None:
    """Wait until the page's last run has ended and is drawn, or until the server is gone.

    An upload or a slider asks for its run only later, and of two quick requests only the second
    may get a run. After those, first wait for something that the last run draws.
    """
    page.evaluate("seconds => window.settle(seconds)", _SETTLE_SECONDS)
