"""What an operator sees: their own limit on the page, and memory that comes back."""

import sys

import numpy as np
import psutil
import pytest
import requests
from PIL import Image
from playwright.sync_api import expect

from benchmarks.driver import new_page, serve, settle
from tests.browser.waiting import eventually

MEGABYTES = 40


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep freed memory")
@pytest.mark.further
def test_uploads_are_freed_when_replaced_and_when_the_visit_ends(browser, environment, tmp_path):
    (tmp_path / ".streamlit").mkdir()
    # A visit can be ended only in the last tenth of this time, which a busy server must not miss.
    settings = "[server]\nmaxUploadSize = 77\ndisconnectedSessionTTL = 15"
    (tmp_path / ".streamlit/config.toml").write_text(settings)
    with serve(environment, folder=tmp_path) as server:
        page = new_page(browser)
        page.set_default_timeout(60_000)
        page.goto(f"{server.url}/Data?data=sample")
        expect(page.get_by_text("Up to 77 MB a file")).to_be_visible()

        def used():
            return psutil.Process(server.pid).memory_info().rss / 1e6

        for turn in range(4):
            path = tmp_path / f"{turn}.png"
            Image.new("L", (8, 8), 200 + turn).save(path)
            with path.open("ab") as stream:
                stream.write(bytes(MEGABYTES * 10**6))
            settle(page)
            page.locator("input[type=file]").first.set_input_files(path)
            expect(page.get_by_role("heading", name=path.name)).to_be_visible()
            if turn == 0:
                settle(page)
                with_one = used()
        settle(page)
        eventually(lambda: used() <= with_one + 1.5 * MEGABYTES)
        before = used()
        page.close()
        eventually(lambda: used() <= before - 0.75 * MEGABYTES)


@pytest.mark.further
def test_a_download_ends_with_its_visit(browser, environment, tmp_path, faces):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/config.toml").write_text("[server]\ndisconnectedSessionTTL = 5")
    np.save(tmp_path / "mine.npy", faces[:, :6].transpose(1, 0, 2))
    with serve(environment, folder=tmp_path) as server:
        page = new_page(browser)
        page.set_default_timeout(60_000)
        page.goto(f"{server.url}/Data?data=sample")
        settle(page)
        page.locator("input[type=file]").first.set_input_files(tmp_path / "mine.npy")
        expect(page.get_by_role("heading", name="mine.npy")).to_be_visible()
        settle(page)
        page.get_by_role("link", name="Explore it").click()
        expect(page.locator(".curve svg").first).to_be_visible()
        settle(page)
        page.get_by_role("button", name="Download").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="report.html").click()
        address = download.value.url
        assert requests.get(address, timeout=60).status_code == 200
        page.close()
        eventually(lambda: requests.get(address, timeout=60).status_code == 404)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep freed memory")
@pytest.mark.further
def test_a_large_result_is_not_kept_for_a_visitor_who_may_come_back(browser, environment):
    with serve(environment | {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "3600"}) as server:
        page, process = new_page(browser), psutil.Process(server.pid)
        link = "data=sample&size=400x400&method=even&r1=2&r2=2&max_shift=0&view=face"
        page.goto(f"{server.url}/Inspect?{link}")
        expect(page.get_by_role("button", name="Download")).to_be_visible()
        settle(page)
        before, rebuild = process.memory_info().rss, 8 * 400 * 100 * 400
        page.close()
        eventually(lambda: process.memory_info().rss <= before - 0.75 * rebuild)
