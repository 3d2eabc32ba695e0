"""The workbench on Inspect: its link, its hand picks, its selections, and slices on demand."""

from urllib.parse import parse_qsl, urlparse

import numpy as np
import pytest
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle
from tests.browser.waiting import copied_by, eventually
from tests.browser.workbench import Workbench, numbers

ROWS, COLS = [3, 12, 20], [5, 40, 77]
BY_HAND = "Inspect?data=sample&rows=3,12,20&cols=5,40,77"
SHAPE = 25, 100


@pytest.fixture(scope="module")
def faces():
    return tcore.load("sample")


def wait_for_link(page, **wanted):
    def is_there():
        link = dict(parse_qsl(urlparse(page.evaluate("location.href")).query))
        return all(link.get(name) == value for name, value in wanted.items())

    eventually(is_there)
    settle(page)


def score(page):
    return numbers(page.locator(".st-key-score-line").inner_text())[0]


def test_the_link_holds_the_place_and_back_returns(tab, server):
    page = tab(f"{server}/{BY_HAND}")
    bench = Workbench(page)
    bench.drag(bench.cell("frontal", 2, 2, SHAPE), bench.cell("frontal", 17, 61, SHAPE))
    wait_for_link(page, face="61", row="17")
    bench.button("Residual").click()
    bench.choose("Wipe to", "A")
    bench.choose("Order", "worst")
    bench.choose("Colour", "error")
    wait_for_link(page, tensor="Residual", wipe="A", sort="worst", colour="error")
    bench.search("face 6")
    wait_for_link(page, selected="6,60-69")

    other = Workbench(tab(copied_by(page, "Copy link")))
    assert other.entry == bench.entry == (17, 61, 12)
    assert other.table("frontal") == bench.table("frontal")
    assert other.facts.inner_text() == bench.facts.inner_text()

    page.go_back()
    expect(bench.facts).to_contain_text("100")
    assert bench.entry == (17, 61, 12)


def test_a_copied_link_has_what_the_server_has_not_heard_of(tab, server):
    page = tab(f"{server}/Inspect?data=sample&view=slices&direction=0&slice=4", tampered=True)
    bench = Workbench(page)
    assert bench.entry[0] == 4
    page.evaluate("() => { WebSocket.prototype.send = () => {}; }")
    bench.go_to(9, 31, 2)
    copied = Workbench(tab(copied_by(page, "Copy link")))
    assert copied.entry == (9, 31, 2)
    page.reload()


def test_clicks_at_the_edges_and_on_the_map_change_the_picks(tab, server, faces):
    page = tab(f"{server}/{BY_HAND}")
    bench = Workbench(page)
    entry = bench.entry
    x, y = bench.cell("lateral", 7, -0.5, (25, 25))
    page.mouse.click(x - 8, y)
    x, y = bench.cell("frontal", 24.5, 40, SHAPE)
    page.mouse.click(x, y + 8)
    wait_for_link(page, rows="3,12,20,7", cols="5,77")
    assert bench.entry == entry
    assert score(page) == round(tcore.fit(faces, [*ROWS, 7], [5, 77]).score, 2)

    dots = bench.dots()
    distances = np.linalg.norm(dots[:, None] - dots, axis=2) + 999 * np.eye(100)
    lonely = next(int(at) for at in np.argsort(-distances.min(axis=1)) if at not in COLS)
    before = numbers(bench.facts.inner_text())[1]
    bench.button("Pick").click()
    page.mouse.click(*dots[lonely])
    wait_for_link(page, cols=f"5,77,{lonely}", face=str(lonely))
    error = 100 * tcore.fit(faces, [*ROWS, 7], [5, 77, lonely]).relative_error
    assert numbers(bench.facts.inner_text())[1:3] == [round(error, 1), before]

    page.go_back()
    expect(bench.facts).to_contain_text(f"Error {before}")


def test_a_selection_is_factorized_or_dropped_and_back_undoes_it(tab, server, faces):
    page = tab(f"{server}/Inspect?data=sample&r1=4&r2=3&selected=10-29&face=12")
    bench = Workbench(page)
    bench.button("Factorize these").click()
    wait_for_link(page, drop="0-9,30-99", selected=None, face="2")
    assert score(page) == round(tcore.factorize(faces.tensor[:, 10:30], 4, 3).score, 2)
    assert bench.slice("lateral") == pytest.approx(faces.tensor[:, 12], abs=6e-5)

    for face in (5, 6):  # which Back skips
        bench.go_to(3, face, 3)
        wait_for_link(page, face=str(face))
    page.go_back()
    expect(bench.facts).to_contain_text("20 faces selected")
    settle(page)
    assert bench.entry[1] == 12
    bench.button("Drop these").click()
    wait_for_link(page, drop="10-29", selected=None)
    assert bench.slice("frontal").shape == (25, 80)


def test_an_empty_or_too_small_selection_changes_nothing(tab, server):
    page = tab(f"{server}/Inspect?data=sample&r1=4&r2=3")
    bench = Workbench(page)
    bench.button("Drop these").click()
    expect(bench.root.get_by_role("alert")).to_be_visible()
    bench.search("face 77")
    wait_for_link(page, selected="77")
    address = page.url
    bench.button("Factorize these").click()
    expect(page.locator(".st-key-notices")).to_contain_text("r2")
    settle(page)
    assert page.url == address


def test_the_download_opens_where_the_screen_is(tab, server, browser, tmp_path):
    page = tab(f"{server}/{BY_HAND}&face=31&row=9&column=4&tensor=Residual&selected=30-45")
    bench = Workbench(page)
    page.get_by_role("button", name="Download").click()
    content = bench.download(page.get_by_role("button", name="inspector.html").click)
    page.keyboard.press("Escape")
    (tmp_path / "saved.html").write_bytes(content)
    opened = browser.new_page()
    opened.goto((tmp_path / "saved.html").as_uri())
    file = Workbench(opened)
    assert (file.entry, file.values) == (bench.entry, bench.values)
    assert file.facts.inner_text() == bench.facts.inner_text()
    assert file.table("horizontal") == bench.table("horizontal")
    opened.close()


def test_a_large_tensor_sends_each_slice_when_it_is_asked_for(tab, server):
    data = tcore.load("sample", (160, 160))
    residual = data.tensor - tcore.fit(data, ROWS, COLS, max_shift=0).reconstruct()
    page, sizes = tab(tampered=True), []
    page.on(
        "websocket", lambda socket: socket.on("framereceived", lambda got: sizes.append(len(got)))
    )
    page.goto(f"{server}/{BY_HAND}&size=160x160&max_shift=0&tensor=Residual")
    settle(page)
    assert sum(sizes) < data.tensor.size

    bench = Workbench(page)
    sizes.clear()
    bench.go_to(101, 31, 17)
    wait_for_link(page, row="101", face="31", column="17")
    expect(bench.root.locator(".awaited")).to_have_count(0)
    assert sum(sizes) < 1e6
    assert bench.slice("horizontal") == pytest.approx(residual[101].T, abs=1.01e-4)
    assert bench.slice("frontal") == pytest.approx(residual[:, :, 17], abs=1.01e-4)
    assert bench.values[2] == pytest.approx(residual[101, 31, 17], abs=1.01e-4)

    bench.search("face 3")
    wait_for_link(page, selected="3,30-39")
    grey = bench.root.locator(".summary .base").first.evaluate(
        "canvas => canvas.getContext('2d').getImageData(40, 90, 1, 1).data[0]"
    )
    assert grey / 255 == pytest.approx(data.tensor[90, [3, *range(30, 40)], 40].mean(), abs=0.005)


def test_a_slice_that_is_on_its_way_cannot_be_saved(tab, server):
    page = tab(f"{server}/{BY_HAND}&size=160x160&max_shift=0&face=3&row=9")
    bench = Workbench(page)
    menu = bench.root.locator(".horizontal .chart-menu")
    bench.canvas("lateral").focus()
    page.keyboard.down("ArrowDown")  # the slice is asked for only when the key comes up
    expect(bench.root.locator(".horizontal.awaited")).to_be_visible()
    expect(menu).to_have_js_property("inert", True)
    page.keyboard.up("ArrowDown")
    expect(menu).to_have_js_property("inert", False)
    expected = tcore.load("sample", (160, 160)).tensor[10].T
    assert bench.slice("horizontal") == pytest.approx(expected, abs=6e-5)
