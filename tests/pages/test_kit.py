import gc
import inspect
import runpy
import weakref
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
import streamlit as st

import tcore
from pages.kit.compute import sweeps
from pages.kit.compute.bounded import Cache, size_of
from pages.kit.session.remembered import session
from pages.kit.session.settings import LESSONS, Settings
from tcore.analysis.baselines import Baselines
from tcore.experiments.trials import Trial, result_key
from tcore.model.spec import ByMethod
from tcore.runtime.memo import new_memo
from tcore.selection.methods import METHODS, OPTIONS
from tcore.views.course import outline
from tcore.views.parts.lines import style_of


def test_a_link_restores_the_settings():
    settings = Settings(
        data="orl",
        size=(23, 19),
        crop=(0, 9, 1, 8),
        r1=3,
        method="spa+",
        pin=False,
        noise=1e-7,
        options={"kappa": 0.3, "steps": 50},
        rows=(),
        cols=(4, 2),
        only=("a,b", "5%", "none"),
        jitter=0,
        paper=True,
        working=True,
        methods=("cur", "spa+"),
    )
    assert Settings.from_link(settings.to_link()) == (settings, [])
    assert Settings().to_link() == {"data": "sample"}


@pytest.mark.parametrize(
    "link",
    [
        "data=/etc/passwd",
        "r1=0",
        "r2=many",
        "size=5",
        "size=0x9",
        "method=best",
        "pin=2",
        "noise=nan",
        "effort=9",
        "kappa=inf",
        "rows=1,,2",
        "cols=-1",
        "lesson=13",
        "seed=",
        "tube=3,11",
        "point=200,1",
        "cut=3",
        "charge=1",
    ],
)
def test_a_bad_value_is_replaced_with_a_notice(link):
    settings, notices = Settings.from_link(dict([link.split("=")]))
    assert settings == Settings()
    assert link in notices[0]


def test_picks_do_not_outlive_their_data():
    settings = Settings(r1=3, seed=4, rows=(1,), cols=(2,))
    assert settings.changed(r1=4).rows == (1,)
    assert settings.changed(crop=(0, 9, 0, 9)) == Settings(
        r1=3, seed=4, crop=(0, 9, 0, 9), cols=(2,)
    )
    assert settings.changed(limit=9) == Settings(r1=3, seed=4, limit=9, rows=(1,))
    assert settings.changed(data="orl") == Settings(data="orl", seed=4)
    assert not settings.changed(method="cur").has_hand_picks
    assert not settings.changed(method="greedy").has_hand_picks


def test_the_cache_is_bounded_in_bytes():
    cache = Cache(1)
    for key in range(200):
        cache.put(key, {"values": np.zeros(12_500)})
        assert cache.get(0) is not None
    assert 900_000 < cache.used <= 1_000_000
    assert cache.get(1) is None
    cache.put("large", np.zeros(200_000))
    assert cache.get("large") is None
    assert cache.get(199) is not None


def in_a_closure(array):
    return lambda: array


def in_a_memo(array):
    memo = new_memo()
    memo("key", lambda: array)
    return Baselines(None, memo)


HOLDERS = {
    "closure": in_a_closure,
    "memo": in_a_memo,
    "partial": lambda array: partial(np.add, array),
    "method": lambda array: in_a_memo(array).svd_around,
}


@pytest.mark.parametrize("holder", HOLDERS)
def test_the_bound_holds_for_arrays_that_only_a_callable_keeps_alive(holder):
    cache, arrays = Cache(1), []
    for key in range(10):
        array = np.zeros(37_500)
        arrays.append(weakref.ref(array))
        cache.put(key, HOLDERS[holder](array))
    del array
    gc.collect()
    alive = sum(array().nbytes for array in arrays if array() is not None)
    assert alive == 900_000


def test_a_value_is_not_charged_for_the_shared_cache_behind_its_memo():
    shared = Cache(10)
    shared.put("large", np.zeros(1_000_000))
    assert size_of(new_memo(shared.once)) < 10_000


def test_links_reach_every_lesson():
    assert outline.LESSONS == LESSONS


def test_an_option_with_the_name_of_a_setting_is_refused(monkeypatch):
    monkeypatch.setitem(OPTIONS, "size", OPTIONS["effort"])
    with pytest.raises(TypeError, match="'size'"):
        runpy.run_path(inspect.getfile(Settings))


def test_added_methods_get_colours_of_their_own(monkeypatch):
    for number in range(20):
        monkeypatch.setitem(METHODS, f"added-{number}", METHODS["even"])
    assert len({style_of(name).colour for name in METHODS}) == len(METHODS)


def test_the_same_pictures_under_other_labels_get_their_own_record(monkeypatch):
    data = tcore.load("sample", (6, 5), limit=12)
    trials = [
        Trial(replace(data, labels=np.arange(12) % count), ByMethod("even", 2, 6), detailed=True)
        for count in (2, 3)
    ]
    assert len({result_key(trial.data, trial.spec) for trial in trials}) == 1
    monkeypatch.setattr(st, "session_state", {})
    session().records.put((trials[0].record_key, True), trials[0].run())
    assert [len(sweeps.finished([trial])) for trial in trials] == [1, 0]
