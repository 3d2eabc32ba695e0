"""Each field of `Fitting` reaches every place that must know it.

The tests run over the fields, so one that is added fails here until all those places have it.
"""

import csv
import inspect
import io
from dataclasses import FrozenInstanceError, fields, replace

import numpy as np
import pytest
from scipy.io import loadmat

import tcore
from pages.kit.session.settings import Settings
from pages.kit.session.subject import of_model
from tcore.analysis.result import Analysis
from tcore.cli import main
from tcore.estimators import CoseparableNTF, NearestCone
from tcore.experiments.trials import result_key
from tcore.export.matlab import matlab_bytes
from tcore.export.result_file import load_uploaded_result, result_bytes
from tcore.export.script import script_text
from tcore.inputs.constraints import AllConstraints
from tcore.inputs.fitting import LIMITS, Fitting
from tcore.model.spec import ByHand, ByMethod
from tcore.runtime.memo import new_memo
from tcore.views.parts import captions, overview
from tcore.views.sweep.grouping import chart_of

# For each field: a value that changes the fit of `data`, and the command's flags for it.
UNUSUAL = {
    "pin_core": (False, ["--free-core"]),
    "max_shift": (1, ["--max-shift", "1"]),
    "max_terms": (2, ["--max-terms", "2"]),
}
GREEDY, HAND = ByMethod("greedy", 3, 4), ByHand((1, 4, 6), (2, 5))


@pytest.fixture(scope="module")
def data():
    return tcore.load("sample", (8, 7), limit=10)


@pytest.fixture(params=[field.name for field in fields(Fitting)])
def name(request):
    return request.param


@pytest.fixture
def keywords(name):
    return {name: UNUSUAL[name][0]}


@pytest.fixture
def fitting(keywords):
    return Fitting(**keywords)


@pytest.fixture(params=[GREEDY, HAND], ids=["method", "hand"])
def usual(request):
    return request.param


@pytest.fixture
def spec(usual, fitting):
    return replace(usual, fitting=fitting)


def test_it_is_its_own_cache_key(name, keywords, fitting):
    cache = {Fitting(): "usual", fitting: "unusual"}
    assert cache[Fitting.checked(**keywords)] == "unusual" and cache[Fitting.checked()] == "usual"
    with pytest.raises(FrozenInstanceError):
        setattr(fitting, name, None)


def test_it_changes_the_fit_and_the_keys_of_what_is_cached(data, usual, spec):
    assert result_key(data, spec) != result_key(data, usual)
    first, second = usual.run(data.tensor), spec.run(data.tensor)
    assert first.score != second.score
    memo = new_memo()
    other = Analysis(data, first, "first", memo).simple_curves()
    shared = Analysis(data, second, "second", memo).simple_curves()
    assert shared == Analysis(data, second).simple_curves() != other


def test_a_memo_of_rows_tells_the_limits_apart(data, keywords):
    memo = new_memo()
    tcore.factorize(data, 3, 4, memo=memo)
    shared = tcore.factorize(data, 3, 4, memo=memo, **keywords)
    assert shared.score == tcore.factorize(data, 3, 4, **keywords).score


def test_every_public_function_that_fits_takes_it(data, name, keywords, fitting):
    functions = [tcore.fit, tcore.factorize, tcore.sweep, CoseparableNTF]
    for function in [*functions, tcore.stability] if name in LIMITS else functions:
        assert inspect.signature(function).parameters[name].default == getattr(Fitting(), name)
    samples = data.tensor.transpose(1, 0, 2).reshape(10, -1)
    for result in (
        tcore.fit(data, HAND.rows, HAND.cols, **keywords),
        tcore.factorize(data, 3, 4, **keywords),
        CoseparableNTF(3, 4, (8, 7), **keywords).fit(samples).result_,
    ):
        assert result.fitting == fitting and getattr(result, name) == keywords[name]


@pytest.mark.parametrize("name", LIMITS)
def test_every_public_function_that_picks_takes_a_limit(data, name, keywords, fitting):
    for chosen in (
        tcore.select(data, 3, 4, **keywords),
        tcore.replay(data, 3, 4, **keywords).selection,
        tcore.factorize(data, 3, 4, **keywords),
    ):
        assert chosen.constraints.keywords == keywords
        assert getattr(chosen.constraints, name) == keywords[name]
    assert NearestCone(**keywords).fit([[1, 0], [0, 1]], [0, 1]).cones_.fitting == fitting


@pytest.mark.parametrize("name", LIMITS)
@pytest.mark.parametrize("value", [-1, 1.5, "1", True])
def test_a_limit_is_checked_at_the_door(data, name, value):
    with pytest.raises(tcore.InputError, match=name):
        tcore.sweep(data, ["even"], [(3, 4)], **{name: value})


def test_the_command_takes_it(tmp_path, data, name, fitting):
    np.save(tmp_path / "data.npy", data.tensor)
    saved = tmp_path / "result.npz"
    task = ["factorize", str(tmp_path / "data.npy"), "--r1", "2", "--r2", "2", "--out", str(saved)]
    assert main([*task, *UNUSUAL[name][1]]) == 0
    assert tcore.load_result(saved).fitting == fitting


def test_it_survives_the_link_and_goes_with_the_data(spec, fitting):
    linked, notices = Settings.from_link(Settings().showing(spec).to_link())
    assert linked.by_method(3, 4).fitting == fitting and not notices
    assert Settings(versus=linked.result_link()).of_versus().fitting == fitting
    assert linked.changed(data="lamps").fitting == Fitting()


def test_it_survives_the_saved_files(data, name, spec, fitting):
    result = spec.run(data.tensor)
    assert load_uploaded_result("a.npz", result_bytes(result)).fitting == fitting
    assert loadmat(io.BytesIO(matlab_bytes(result)))[name].item() == getattr(fitting, name)


def test_it_survives_the_script(data, spec, fitting):
    result, variables = spec.run(data.tensor), {"the_data": data}
    exec(script_text(result, None).replace("...", "the_data"), variables)
    assert variables["result"].fitting == fitting and variables["result"].score == result.score


def test_it_survives_a_record_in_a_csv_file(data, name, keywords, fitting):
    (usual,) = tcore.sweep(data, ["even"], [(3, 4)])
    (record,) = tcore.sweep(data, ["even"], [(3, 4)], **keywords)
    assert record[name] == keywords[name] and name not in usual
    text = io.StringIO()
    writer = csv.DictWriter(text, list(record))
    writer.writeheader()
    writer.writerows([usual, record])
    lines = chart_of(csv.DictReader(io.StringIO(text.getvalue())), "r2").lines
    (phrase,) = fitting.phrases()
    assert [phrase in style.name for style, _ in lines].count(True) == 1 and len(lines) == 2


def test_every_caption_tells_it(data, usual, spec, fitting):
    before = usual.run(data.tensor)
    constraints = AllConstraints.of(before.pick_constraints, fitting)
    result = replace(
        before, **fitting.switches, constraints=constraints
    )  # so that no number differs
    (phrase,) = fitting.phrases()
    assert phrase in of_model(spec) and phrase not in of_model(usual)
    names = captions.names_apart(before, result, "face")
    assert [phrase in name for name in names] == [False, True]
    assert captions.caption(result, "face") != captions.caption(before, "face")
    assert overview.figures(result) != overview.figures(before)
