"""A run past the server's limits ends in a message, and leaves the controls."""

from itertools import count
from unittest.mock import Mock

import pytest

from pages.kit.compute import run_limits
from tcore.runtime import memory
from tcore.selection.methods import METHODS
from tests.pages.visitor import (
    numbers_in,
    said,
    sent_to,
    standings,
)
from tests.tiers import tiered


@pytest.mark.parametrize("page", tiered(["Explore"], ["Inspect", "Apply"]))
def test_a_link_past_the_limit_is_refused_and_its_sliders_stay(visit, run, page):
    app = visit(page, data="sample", size="80x80", limit=4, method="cur", r1=6000, repeats=1)
    assert "2.6 GB" in said(app.error) and "r1" in said(app.error)
    next(one for one in app.slider if one.label.endswith("r1")).set_value(3)
    assert not run(app).error


def test_all_of_yale_b_stays_under_the_limit():
    estimate = memory.run_bytes((192, 2414, 168), (24, 38), METHODS["greedy"].more_copies)
    assert estimate < 1e9 * run_limits.GIGABYTES


def test_the_environment_sets_the_limit(visit, monkeypatch, caplog):
    monkeypatch.setenv("TCORE_RUN_GB", "0.01")
    assert "0.01 GB" in said(visit(data="sample", size="13x7").error)
    monkeypatch.setenv("TCORE_RUN_GB", "lots")
    assert not visit(data="sample", size="13x7").error
    [warning] = [message for message in caplog.messages if "TCORE_RUN_GB" in message]
    assert "lots" in warning and 2.6 in numbers_in(warning)


def test_curves_past_the_limit_are_left_out_and_the_result_stays(visitor, monkeypatch):
    monkeypatch.setenv("TCORE_RUN_GB", str(1.001e-9 * memory.run_bytes((25, 100, 25), (7, 21))))
    one = visitor(data="sample", r1=7, r2=21, method="even")
    assert "TCORE_RUN_GB" in said(one.app.info) and not sent_to(one.app, "rank-curves")
    assert len(one.saved_result().cols) == 21
    assert not any(name.endswith("report.html") for name in one.files)


def test_compare_names_a_refused_method_and_runs_the_others(visitor, monkeypatch):
    monkeypatch.setenv("TCORE_RUN_GB", str(1.001e-9 * memory.run_bytes((24, 100, 23), (4, 6))))
    link = {"data": "sample", "size": "24x23", "r1": 2, "r2": 3, "repeats": 1}
    one = visitor("Compare", methods="even,cos-nmf", **link)
    assert said(one.app.error).startswith(METHODS["cos-nmf"].label)
    assert "TCORE_RUN_GB" in said(one.app.error)
    assert "Evenly spaced" in standings(one.app)


def test_a_run_is_stopped_at_the_time_limit(visit, monkeypatch):
    monkeypatch.setattr(run_limits, "SCHEDULER", Mock(clock=count(step=200).__next__))
    error = said(visit(data="sample", size="13x9").error)
    assert 300 in numbers_in(error) and "TCORE_RUN_SECONDS" in error
    monkeypatch.setenv("TCORE_RUN_SECONDS", "inf")
    assert not visit(data="sample", size="13x9").error


def test_only_a_large_and_growing_run_is_stopped_when_the_server_is_full(visit, monkeypatch):
    monkeypatch.setattr(run_limits, "_SMALL_RUN", 0)
    monkeypatch.setattr(run_limits, "_at_rest", 0)
    monkeypatch.setattr(run_limits, "_resident_bytes", count(0, 5e8).__next__)
    assert "2.6 GB" in said(visit(data="sample", size="13x11").error)
    monkeypatch.setattr(run_limits, "_resident_bytes", lambda: 9e9)
    assert not visit(data="sample", size="13x11").error
