import sys

import pytest
from playwright.sync_api import expect

from benchmarks import driver
from pages.kit.layout.frame import FAULT
from tests.browser import held_server

expect.set_options(timeout=60_000)

# Optimizing scripts that run only once costs more than it saves.
NO_OPTIMIZING = "--js-flags=--max-opt=1"


@pytest.fixture(scope="session")
def browser():
    if driver.CHROMIUM is None:
        pytest.skip("Chromium is not on the PATH")
    with driver.chromium(NO_OPTIMIZING) as browser:
        yield browser


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    return {"TCORE_CACHE": str(tmp_path_factory.mktemp("cache"))}


@pytest.fixture(scope="session")
def server(browser, environment):
    with driver.serve(environment) as server:
        yield server.url


@pytest.fixture
def held(browser, environment, tmp_path):
    """A server of this test's own, so that no result is cached, and whose solver can be held."""
    command = [sys.executable, "-P", held_server.__file__, driver.ROOT / "app.py"]
    with driver.serve(environment, command, tmp_path) as server:
        yield held_server.HeldServer(server.url, tmp_path)


@pytest.fixture(scope="session")
def spare_tabs(browser):
    """A used tab has compiled Streamlit's scripts, which is most of the time of a test."""
    return []


@pytest.fixture
def tab(browser, spare_tabs):
    """Opens a new visitor's tab. None may meet a fault, or ask another host for anything."""
    pages, reusable, strays = [], [], []

    def note(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            strays.append(request.url)

    def tab(url=None, width=1366, color_scheme="light", tampered=False, wait=True, **settings):
        """Returns once the page has settled, unless it must not ``wait`` or has no ``url`` yet.

        A tab whose clock or connection is ``tampered`` with is not used again.
        """
        is_plain = not (settings or tampered)
        page = spare_tabs.pop() if is_plain and spare_tabs else driver.new_page(browser, **settings)
        page.set_viewport_size({"width": width, "height": 768})
        page.emulate_media(color_scheme=color_scheme, reduced_motion="no-preference")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.on("request", note)
        page.set_default_timeout(60_000)
        pages.append(page)
        if is_plain:
            reusable.append(page)
        if url:
            page.goto(url)
            if wait:
                driver.settle(page)
        return page

    yield tab
    try:
        for page in pages:
            driver.settle(page)  # a fault may still be on its way
            assert not page.get_by_text(FAULT).count(), page.url
            assert not page.get_by_test_id("stException").count(), page.url
        assert not strays
    finally:
        for page in pages:
            if page in reusable:
                page.remove_listener("request", note)
                page.mouse.move(0, 0)
                page.evaluate("localStorage.clear(), sessionStorage.clear()")
                page.goto("about:blank")
                spare_tabs.append(page)
            else:
                page.close()


@pytest.fixture
def saved(browser, tmp_path):
    """Opens the file of a replay or a comparison. It may ask for nothing, and raise nothing."""
    pages, strays = [], []

    def saved(shown, width=1200):
        shown.save(tmp_path / "saved.html")
        pages.append(page := browser.new_page(viewport={"width": width, "height": 800}))
        page.on("pageerror", lambda error: strays.append(error))
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or strays.append(request),
        )
        page.goto((tmp_path / "saved.html").as_uri())
        return page

    yield saved
    for page in pages:
        page.close()
    assert not strays
