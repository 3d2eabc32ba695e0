import shutil
import subprocess

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.driver import ROOT, serve, settle
from tests.browser.installing import install, install_wheel
from tests.browser.waiting import eventually, hurry_ticks
from tests.tiers import tiered

FIRST_SIGHT = {
    "Inspect?data=sample&face=5": "Face 5error",  # a pane's title, and the remark beside it
    "Compare?r1=3&r2=2&size=8x7&limit=14": "CoS-NTF (3, 2)",
    "Apply?view=who": "not fit for identifying people",
    "Synthetic": "Greedy with swaps found",
    "Data": "80 faces of 96 × 80",
    "Learn?lesson=5": "Outside, and still exact",
}


@pytest.mark.parametrize("path", tiered(list(FIRST_SIGHT)[:1], list(FIRST_SIGHT)[1:]))
def test_a_deep_link_works_as_the_first_request(tab, environment, path):
    with serve(environment) as server:
        page = tab(f"{server.url}/{path}")
        expect(page.get_by_text(FIRST_SIGHT[path])).to_be_visible()
        expect(page.locator(".st-key-navigation a")).to_have_count(7)


@pytest.mark.further
def test_the_wheel_runs_elsewhere_with_nothing_writable(tab, tmp_path):
    package = install_wheel(tmp_path)
    # Permissions do not bind root, but a file where a cache folder would go does.
    for folder in {path.parent for path in package.rglob("*.py")}:
        (folder / "__pycache__").touch(0o444)
    (tmp_path / "cache").touch(0o444)
    environment = dict.fromkeys(("XDG_CACHE_HOME", "TCORE_CACHE"), str(tmp_path / "cache"))
    with serve(environment, [tmp_path / "venv/bin/tcore"], tmp_path) as server:
        page = tab(server.url, color_scheme="dark")
        expect(page.get_by_text("Representative faces: 9 of 80")).to_be_visible()
        expect(page.locator(".st-key-navigation a")).to_have_count(7)
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(20, 24, 27)")
        page.goto(f"{server.url}/Learn")
        expect(page.get_by_text("like books on a shelf")).to_be_visible()
        settle(page)


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs a clone")
@pytest.mark.further
def test_installing_from_git_gives_the_same_command(tmp_path):
    package = install(f"git+{ROOT.as_uri()}", tmp_path / "venv")
    for name in ("app.py", ".streamlit/config.toml", "pages/Learn.py", "assets/lamp_map.js"):
        assert (package / "dashboard" / name).is_file()
    said = subprocess.check_output([tmp_path / "venv/bin/tcore", "--version"], cwd=tmp_path)
    assert said.startswith(b"tcore ")


@pytest.mark.further
def test_a_slow_browser_has_its_links_and_a_notice_while_the_solver_compiles(tab, held):
    held.hold()
    page = tab(tampered=True)
    hurry_ticks(page)
    frames = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda got: frames.append(got)))
    page.goto(f"{held.url}/?size=8x7&limit=14&r1=2&r2=3")
    expect(page.locator(".st-key-navigation a")).to_have_count(7)
    expect(page.get_by_text("The very first start compiles")).to_be_visible()

    def has_a_run_ended():
        """Only that makes a browser draw its controls, however slow it is."""
        page.evaluate("0")  # Playwright hands on frames only during a call
        return any(ForwardMsg.FromString(frame).HasField("script_finished") for frame in frames)

    eventually(has_a_run_ended)
    held.release()
    expect(page.get_by_text("Representative faces: 3 of 14")).to_be_visible()
    settle(page)
