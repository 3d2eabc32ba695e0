"""Each click on a gallery counts once, whatever becomes of the run that it asks for."""

import re
from urllib.parse import parse_qs, urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.driver import serve, settle
from tcore.common.wording import parse_ranges
from tests.browser.waiting import eventually

DATA = "/Data?data=sample&limit=16"


def tile(page, place):
    return page.locator(f'.sheet [data-pick="{place}"]')


def assert_dropped(page, places):
    expect(page.locator(".sheet .faded")).to_have_count(len(places))
    settle(page)
    faded = page.locator(".sheet .faded").evaluate_all("tiles => tiles.map(t => +t.dataset.pick)")
    assert faded == places
    assert len(parse_ranges(parse_qs(urlsplit(page.url).query)["drop"][0])) == len(places)


def test_clicks_that_leave_in_one_request_all_count(tab, server):
    page = tab(server + DATA)
    page.evaluate("""() => {
        for (const place of [1, 4, 2, 4, 7]) {
            document.querySelector(`.sheet [data-pick="${place}"]`).click();
        }
    }""")
    assert_dropped(page, [1, 2, 7])


@pytest.mark.further
def test_clicks_that_overtake_each_other_on_a_stalled_server_all_count(tab, environment):
    with serve(environment) as server:
        page, process = tab(server.url + DATA, tampered=True), psutil.Process(server.pid)
        process.suspend()
        for place in (*range(12), 3, 5):
            tile(page, place).click()
        page.get_by_role("radio", name="Catalogue").click()
        process.resume()
        assert_dropped(page, [0, 1, 2, 4, 6, 7, 8, 9, 10, 11])


@pytest.mark.further
def test_clicks_count_though_a_link_to_another_page_follows_at_once(tab, environment):
    with serve(environment) as server:
        page, process = tab(server.url + DATA, tampered=True), psutil.Process(server.pid)
        process.suspend()
        for place in range(6):
            tile(page, place).click()
        page.locator(".st-key-navigation").get_by_role("link", name="Learn").click()
        process.resume()
        expect(page).to_have_title(re.compile("Learn"))
        settle(page)
        page.locator(".st-key-navigation").get_by_role("link", name="Data").click()
        assert_dropped(page, list(range(6)))


def tab_that_counts_connections(tab, url):
    page = tab(tampered=True)
    page.add_init_script("""
        window.connections = 0;
        window.WebSocket = class extends WebSocket {
            constructor(...given) {
                super(...given);
                this.addEventListener("open", () => window.connections++);
            }
        };
    """)
    page.goto(url)
    settle(page)
    return page


@pytest.mark.further
def test_after_a_restart_the_next_click_counts_and_no_old_one_counts_again(tab, environment):
    with serve(environment) as server:
        page = tab_that_counts_connections(tab, server.url + DATA)
        tile(page, 2).click()
        assert_dropped(page, [2])
    with serve(environment, port=urlsplit(server.url).port):
        eventually(lambda: page.evaluate("window.connections") == 2)
        tile(page, 5).click()
        assert_dropped(page, [2, 5])


@pytest.mark.further
def test_after_a_restart_a_click_waits_for_a_gallery_that_needs_the_solver(tab, environment):
    with serve(environment) as server:
        page = tab_that_counts_connections(tab, f"{server.url}/?data=sample&r1=6&r2=5")
    with serve(environment, port=urlsplit(server.url).port):
        eventually(lambda: page.evaluate("window.connections") == 2)
        page.locator(".st-key-picked-rows [data-pick]").first.click()
        expect(page.get_by_role("button", name="Rule it out")).to_be_visible()
        settle(page)


@pytest.mark.further
def test_a_click_while_the_server_is_away_counts_when_it_is_back(tab, environment):
    with serve(environment) as server:
        page = tab(server.url + DATA, tampered=True)
    expect(page.locator("[data-test-connection-state=CONNECTED]")).to_have_count(0)
    tile(page, 5).dispatch_event("click")
    with serve(environment, port=urlsplit(server.url).port):
        assert_dropped(page, [5])
