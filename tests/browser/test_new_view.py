"""The architecture's example of a new view works as it is printed."""

import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

import tcore
from tcore.analysis.result import Analysis
from tcore.views.parts import bundle
from tcore.views.parts.display import Display
from tcore.views.parts.page import Page, embedded, html_document

WALK = (Path(__file__).parents[2] / "docs/architecture.md").read_text("utf-8")


def first_example(language):
    return re.search(rf"```{language}\n(.*?)```", WALK, re.DOTALL)[1]


@pytest.fixture
def views_with_the_example(tmp_path, monkeypatch):
    views = shutil.copytree(bundle.VIEWS, tmp_path / "views")
    (views / "worst").mkdir()
    (views / "worst/main.js").write_text(first_example("js"), "utf-8")
    (views / "worst/style.css").write_text(first_example("css"), "utf-8")
    monkeypatch.setattr(bundle, "VIEWS", views)
    monkeypatch.setattr(bundle, "stylesheet", bundle.stylesheet.__wrapped__)


def test_a_view_is_its_folder_and_one_line(views_with_the_example, saved):
    scene_module = {}
    exec(first_example("python"), scene_module)
    data = tcore.load("sample", limit=20)
    result = tcore.fit(data, [3, 12], [1, 4])
    scene = scene_module["worst_scene"](Analysis(data, result), Display(data))

    class Worst(Page):
        def _render(self):
            return html_document("Worst", embedded("worst", scene))

    page = saved(Worst(Display(data)))

    missed = ((data.tensor - result.reconstruct()) ** 2).sum(axis=(0, 2))
    worst = (missed / (data.tensor**2).sum(axis=(0, 2))).argmax()
    first = page.locator(".worst img").first
    expect(first).to_have_attribute("alt", f"image {worst}")
    first.click()
    expect(first).to_have_css("outline-style", "solid")
