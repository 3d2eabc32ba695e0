"""The viewer away from the server: as a saved file, and in a notebook."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

import tcore
from benchmarks.driver import ROOT, settle
from tcore.export.picks_text import picks_texts
from tests.browser.installing import install_wheel, lend_machine_code
from tests.browser.test_accessibility import AXE, CHECK
from tests.browser.the_sum import (
    assert_shows,
    curve,
    expect_face,
    expect_score,
    face,
    marked_rows,
    place_of,
    status,
)
from tests.browser.waiting import copied_by

SAVE = """
import json, sys, tcore
for name, ranks in json.loads(sys.argv[1]).items():
    data = tcore.load(name)
    tcore.view(tcore.factorize(data, *ranks), data).save(f"{name}.html")
assert "venv" in tcore.__file__ and not {"streamlit", "plotly"} & set(sys.modules)
"""


@pytest.fixture
def offline(browser):
    """Opens a file with the network off. It may neither ask for anything nor raise an error."""
    pages, faults = [], []

    def offline(path, width=1366, **settings):
        page = browser.new_page(offline=True, viewport={"width": width, "height": 768}, **settings)
        pages.append(page)
        own = ("data:", path.as_uri())
        page.on(
            "request", lambda request: request.url.startswith(own) or faults.append(request.url)
        )
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.set_default_timeout(60_000)
        page.goto(path.as_uri())
        return page

    yield offline
    for page in pages:
        page.close()
    assert not faults


@pytest.fixture(scope="module")
def path(faces):
    return tcore.rank_path(faces, tcore.factorize(faces, 6, 5))


@pytest.fixture(scope="module")
def file(path, tmp_path_factory):
    saved = tmp_path_factory.mktemp("viewer") / "page.html"
    tcore.view(path.result, tcore.load("sample"), face=30).save(saved)
    return saved


def by_numpy(result, image):
    left, core, right = (np.fft.fft(factor) for factor in (result.left, result.core, result.right))
    return np.fft.ifft(np.einsum("iak,abk,bk->ik", left, core, right[:, image])).real


@pytest.mark.further
def test_a_file_from_the_wheel_shows_numpys_picture_at_every_point(offline, tmp_path):
    sets = {"sample": (4, 5), "lamps": (24, 9)}
    lend_machine_code(install_wheel(tmp_path))
    subprocess.run(
        [tmp_path / "venv/bin/python", "-c", SAVE, json.dumps(sets)], cwd=tmp_path, check=True
    )
    for name, ranks in sets.items():
        check_every_point(offline(tmp_path / f"{name}.html"), tcore.load(name).tensor, ranks)


def check_every_point(page, tensor, present):
    path = tcore.rank_path(tensor, tcore.factorize(tensor, *present))
    for axis, (rank_name, ranks) in enumerate((("r1", path.r1s), ("r2", path.r2s))):
        for rank in ranks:
            point, image = path.at(**{rank_name: rank}), (7 * rank + axis) % tensor.shape[1]
            face(page, image).click()
            page.mouse.move(*place_of(page, axis, rank, ranks[-1]))
            expect_score(page, point)
            assert_shows(page, by_numpy(point, image))
            assert marked_rows(page) == sorted(point.rows)


def test_the_keyboard_keeps_a_rank_and_looks_at_other_faces_there(offline, file, path):
    page, point = offline(file), path.at(r2=3)
    expect_face(page, "face 30")
    for key in ("ArrowLeft", "ArrowLeft", "Enter"):
        curve(page, 1).press(key)
    page.get_by_role("listbox").press("ArrowRight")
    expect_face(page, "face 31")
    assert_shows(page, by_numpy(point, 31))
    expect(status(page)).to_contain_text("may do better")
    used = page.locator(".representatives .tile:not(.unused) b").all_inner_texts()
    assert sorted(map(int, used)) == sorted(point.cols)
    page.locator(".term:not(.vacant)").first.focus()
    expect(status(page)).to_contain_text("of the rebuild's brightness")
    page.keyboard.press("Escape")
    expect_score(page, path.result)
    expect(page.locator(".unused")).to_have_count(0)


def test_on_a_phone_nothing_overflows_and_a_finger_sets_the_rank(offline, file, path):
    page = offline(file, 360, has_touch=True, is_mobile=True)
    expect_score(page, path.result)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    for part in (".sum", ".rank-curves"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    for rank in (2, 6):
        page.touchscreen.tap(*place_of(page, 0, rank, 12))
        expect_score(page, path.at(r1=rank))
        assert_shows(page, by_numpy(path.at(r1=rank), 30))


@pytest.mark.skipif(not AXE.exists(), reason="`make test` fetches axe-core with npm")
@pytest.mark.parametrize(("scheme", "ground"), [("light", "255, 255, 255"), ("dark", "20, 24, 27")])
def test_axe_finds_nothing_in_either_theme(offline, file, path, scheme, ground):
    page = offline(file, color_scheme=scheme)
    expect_score(page, path.result)
    expect(page.locator("html")).to_have_css("background-color", f"rgb({ground})")
    page.evaluate(AXE.read_text("utf-8"))
    assert not page.evaluate(CHECK)


@pytest.mark.parametrize("medium", ["no scripts", "paper"])
def test_without_scripts_and_on_paper_the_whole_report_shows(offline, file, path, medium):
    page = offline(file, java_script_enabled=medium == "paper")
    if medium == "paper":
        expect_score(page, path.result)
        page.emulate_media(media="print")
    expect(page.locator(".first-screen")).to_be_hidden()
    expect(page.locator(".still-sum")).to_be_visible()
    expect(page.locator(".picked .band.key:visible")).to_have_count(6)
    expect(page.locator(".representatives img:visible")).to_have_count(5)
    expect(page.locator(".kept img:visible")).to_have_count(5)
    expect(page.locator(".panels img:visible")).to_have_count(9)
    said, result = page.locator("main").inner_text(), path.result
    for text in (f"{result.score:.2f}", f"{result.history[0]:.6g}", result.digest, "import tcore"):
        assert text in said


def test_names_and_labels_stay_text_in_a_file_and_in_a_frame(offline, tmp_path):
    names = ["</script><img src=x onerror=alert(1)>", "<!--<script>", '"></iframe>', "&amp; \u2028"]
    data = tcore.load("sample", (9, 8), limit=4)
    data = replace(data, names=names, labels=np.array(names), title=names[0], notes=names)
    data = replace(data, credit=names[2])
    view = tcore.view(tcore.factorize(data.tensor, 3, 2), data, link='https://a.example/"><b>')
    view.save(tmp_path / "page.html")
    (tmp_path / "cell.html").write_text(f"<meta charset=utf-8>{view._repr_html_()}", "utf-8")
    for page in (offline(tmp_path / "page.html"), offline(tmp_path / "cell.html").frames[1]):
        expect(page.locator("h1")).to_contain_text(names[0])
        for index, name in enumerate(names):
            expect(face(page, index)).to_have_attribute(
                "alt", f"image {index}, label {name}, {name}"
            )


@pytest.mark.further
def test_the_example_notebook_runs_and_its_export_is_live(browser, tmp_path):
    (notebook := tmp_path / "example.ipynb").write_bytes((ROOT / "docs/example.ipynb").read_bytes())
    export = [sys.executable, "-m", "nbconvert", "--execute", "--to=html", "--template=basic"]
    subprocess.run([*export, notebook], check=True, capture_output=True)
    assert tcore.load_result(tmp_path / "result.npz").names
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((tmp_path / "example.html").as_uri())
        first, second = page.frames[1:]
        scores = [frame.locator(".score b").inner_text() for frame in (first, second)]
        assert float(scores[0]) > float(scores[1])
        curve(first, 1).press("Home")
        expect(first.locator(".score b")).not_to_have_text(scores[0])
        expect(second.locator(".score b")).to_have_text(scores[1])
        for frame in (first, second):
            frame.frame_element().scroll_into_view_if_needed()
            frame.wait_for_function("Math.abs(innerHeight - document.body.scrollHeight) <= 1")


def test_the_file_in_the_manual_shows_todays_result(offline):
    page = offline(ROOT / "docs/lamps.html")
    result = tcore.factorize(tcore.load("lamps").tensor, 24, 9)
    expect_score(page, result)
    assert_shows(page, by_numpy(result, 19))


def test_the_menu_is_in_sight_and_its_page_links_back(tab, server, offline, path, tmp_path):
    page = tab(f"{server}/?data=sample&r1=6&r2=5&face=30")
    page.set_viewport_size({"width": 1280, "height": 720})
    page.get_by_role("button", name="Download").click()
    menu = page.locator(".st-key-downloads")
    expect(menu).to_contain_text("Comes with scikit-image")
    expect(menu.get_by_role("button")).to_have_count(8 + 3)
    for button in menu.get_by_role("button").all():
        expect(button).to_be_in_viewport(ratio=1)
    assert copied_by(page, "MATLAB") == picks_texts(path.result)["MATLAB"]
    with page.expect_download() as download:
        menu.get_by_role("button", name="Interactive page").click()
    download.value.save_as(tmp_path / "report.html")
    saved = offline(tmp_path / "report.html")
    assert_shows(saved, by_numpy(path.result, 30))
    page.goto(saved.get_by_role("link", name="Open it in the dashboard").get_attribute("href"))
    settle(page)
    expect_face(page, "face 30")
    expect_score(page, path.result)
