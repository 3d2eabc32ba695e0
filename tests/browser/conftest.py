import pytest
from playwright.sync_api import expect

from benchmarks import driver
from pages.kit.frame import FAULT

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    if driver.CHROMIUM is None:
        pytest.skip("Chromium is not on the PATH")
    with driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    return {"TCORE_CACHE": str(tmp_path_factory.mktemp("cache"))}


@pytest.fixture(scope="module")
def server(browser, environment):
    with driver.serve(environment) as server:
        yield server.url


@pytest.fixture
def tab(browser):
    """Opens a new visitor's tab. None may meet a fault, or ask another host for anything."""
    pages, strays = [], []

    def tab(url, width=1366, **settings):
        page = browser.new_page(viewport={"width": width, "height": 768}, **settings)
        page.route(
            lambda address: not address.startswith(("http://127.0.0.1:", "blob:", "data:")),
            lambda route: (strays.append(route.request.url), route.abort()),
        )
        page.set_default_timeout(60_000)
        pages.append(page)
        page.goto(url)
        return page

    yield tab
    faults = [
        page.url
        for page in pages
        if page.get_by_text(FAULT).count() or page.get_by_test_id("stException").count()
    ]
    for page in pages:
        page.close()
    assert not faults
    assert not strays
