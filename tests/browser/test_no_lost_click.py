"""Each click on a gallery, and each hand pick, counts once, whatever becomes of its run."""

import re
from urllib.parse import parse_qs, urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.driver import serve, settle
from tcore.common.wording import parse_ranges
from tests.browser.hand_picks import (
    BY_HAND,
    assert_picked,
    click_edge,
    coordinate,
    move_to,
    pane,
    pick_on_the_map,
    take_button,
)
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


def test_hand_picks_that_leave_in_one_request_all_count(tab, server, faces):
    page = tab(server + BY_HAND)
    page.evaluate("""() => {
        const [face, row] = document.querySelectorAll(".take");
        for (const button of [row, face, row, row]) button.click();
    }""")
    assert_picked(page, faces, [4, 12, 7], [50, 80])


@pytest.mark.further
def test_every_way_to_pick_counts_on_a_stalled_server(tab, environment, faces):
    with serve(environment) as server:
        page, process = tab(server.url + BY_HAND, tampered=True), psutil.Process(server.pid)
        process.suspend()
        click_edge(page, "row", 20)
        click_edge(page, "row", 4)
        take_button(page, "face").click()
        pane(page, "horizontal").press("Enter")
        on_map = pick_on_the_map(page)
        move_to(page, "face", 2)
        pane(page, "lateral").press("Enter")
        process.resume()
        assert_picked(page, faces, [12, 20, 7], [50, 80, on_map, 2])
        expect(coordinate(page, "face")).to_have_value("2")
        assert parse_qs(urlsplit(page.url).query)["face"] == ["2"]
        expect(page.locator(".take")).to_have_text(["Release", "Release"])


@pytest.mark.further
def test_hand_picks_count_though_a_link_to_another_page_follows_at_once(tab, environment, faces):
    with serve(environment) as server:
        page, process = tab(server.url + BY_HAND, tampered=True), psutil.Process(server.pid)
        process.suspend()
        click_edge(page, "row", 20)
        take_button(page, "face").click()
        page.locator(".st-key-navigation").get_by_role("link", name="Data").click()
        process.resume()
        expect(page).to_have_title(re.compile("Data"))
        settle(page)
        page.locator(".st-key-navigation").get_by_role("link", name="Inspect").click()
        assert_picked(page, faces, [4, 12, 20], [50, 80])


@pytest.mark.further
def test_a_hand_pick_counts_though_a_change_of_tab_overtakes_it(tab, server, faces):
    """A busy server only sometimes drops the overtaken request, so the test drops it itself."""
    page, dropped, is_dropping = tab(tampered=True), [], False

    def relay(socket):
        upstream = socket.connect_to_server()
        socket.on_message(lambda sent: dropped.append(sent) if is_dropping else upstream.send(sent))

    def has_dropped():
        page.evaluate("0")  # Playwright relays messages only during a call
        return bool(dropped)

    page.route_web_socket(re.compile("stream"), relay)
    page.goto(server + BY_HAND)
    settle(page)
    is_dropping = True
    take_button(page, "face").click()
    eventually(has_dropped)
    is_dropping = False
    page.get_by_role("radio", name="The fit").click()
    expect(page.locator(".js-plotly-plot").first).to_be_visible()
    settle(page)
    page.get_by_role("radio", name="Workbench").click()
    assert_picked(page, faces, [4, 12], [50, 80])


@pytest.mark.further
def test_after_a_restart_the_next_hand_pick_counts_and_no_old_one_again(tab, environment, faces):
    with serve(environment) as server:
        page = tab_that_counts_connections(tab, server.url + BY_HAND)
        click_edge(page, "row", 20)
        assert_picked(page, faces, [4, 12, 20], [50])
    with serve(environment, port=urlsplit(server.url).port):
        eventually(lambda: page.evaluate("window.connections") == 2)
        take_button(page, "face").click()
        assert_picked(page, faces, [4, 12, 20], [50, 80])


@pytest.mark.further
def test_a_hand_pick_while_the_server_is_away_counts_when_it_is_back(tab, environment, faces):
    with serve(environment) as server:
        page = tab(server.url + BY_HAND, tampered=True)
    expect(page.locator("[data-test-connection-state=CONNECTED]")).to_have_count(0)
    take_button(page, "face").dispatch_event("click")
    with serve(environment, port=urlsplit(server.url).port):
        assert_picked(page, faces, [4, 12], [50, 80])
