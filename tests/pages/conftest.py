import sys
from functools import partial
from pathlib import Path

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from pages.kit.layout.frame import FAULT, PAGES
from tests.pages.visitor import Visitor


@pytest.fixture
def run(monkeypatch):
    """Run an app, and fail if a page met an exception."""
    # AppTest leaves its script as __main__, which any process spawned later would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    # Each new app would search all installed packages for components, which we do not use.
    monkeypatch.setattr(
        BidiComponentManager, "discover_and_register_components", lambda *_, **__: None
    )

    def run(app, states=None):
        app._run(states, timeout=120) if states else app.run(timeout=120)
        assert not app.exception
        assert FAULT not in [error.value for error in app.error], app.query_params
        return app

    return run


@pytest.fixture
def visit(run):
    def visit(page="Explore", **link):
        app = AppTest.from_file(str(Path(__file__).parents[2] / "app.py"))
        app.switch_page(PAGES[page][0])
        app.query_params.update({name: str(value) for name, value in link.items()})
        return run(app)

    return visit


@pytest.fixture
def visitor(run, monkeypatch, tmp_path):
    """Makes a new `Visitor`, from the parameters of a link."""
    monkeypatch.chdir(tmp_path)  # where an upload lies, for the script that loads it
    return partial(Visitor, run, tmp_path)
