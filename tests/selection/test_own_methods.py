import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest

import tcore
from tcore.estimators import CoseparableNTF, NearestCone
from tcore.export.script import script_text
from tcore.selection.method_file import read_method_files


@pytest.fixture
def tensor(rng):
    return 7 * rng.random((6, 8, 3))


def brightest(tensor, r1, r2, rng):
    sums = tensor.sum(axis=2)
    return np.argsort(-sums.sum(axis=1))[:r1], np.argsort(-sums.sum(axis=0))[:r2]


def blind(tensor, r1, r2, rng):
    return rng.permutation(len(tensor))[:r1], rng.permutation(tensor.shape[1])[:r2]


def one_by_one(tensor, r1, r2, rng):
    for axis, picks in zip(("rows", "cols"), brightest(tensor, r1, r2, rng), strict=True):
        sums = tensor.sum(axis=(1 if axis == "rows" else 0, 2))
        for count in range(1, len(picks) + 1):
            yield tcore.Step(axis, list(picks[:count]), sums, "sum", "{new} is brightest")


def test_a_function_picks_and_keeps_its_name(tensor, tmp_path):
    result, (rows, cols) = tcore.factorize(tensor, 2, 3, brightest), brightest(tensor, 2, 3, None)
    assert result.score == tcore.fit(tensor, rows, cols).score
    tcore.save_result(result, tmp_path / "result.npz")
    assert tcore.load_result(tmp_path / "result.npz").method == result.method == "brightest"
    assert "the method brightest" in tcore.view(result, tensor).html
    names = {"tensor": tensor}
    exec(script_text(result, None).replace("data = ...", "data = tensor"), names)
    assert names["result"].score == result.score


def test_it_gets_the_data_itself_read_only_and_cannot_harm_it(tensor):
    before = tensor.copy()

    def vandal(given, r1, r2, rng):
        np.testing.assert_array_equal(given, before)
        with pytest.raises(ValueError, match="read-only"):
            given[0] = 0
        given.flags.writeable = True
        given[:] = 0
        return [0], [0]

    tcore.select(tensor, 1, 1, vandal)
    assert np.array_equal(tensor, before) and tensor.flags.writeable


@pytest.mark.parametrize("method", [brightest, one_by_one])
def test_exclusions_apply_and_sentences_have_the_true_indices(tensor, method):
    rows, cols = brightest(tensor, 6, 8, None)
    run = tcore.replay(tensor, 2, 3, method, exclude_rows=rows[:2], exclude_cols=cols[:1])
    left = np.sort(rows[2:]), np.sort(cols[1:])
    picks = brightest(tensor[np.ix_(*left)], 2, 3, None)
    assert run.selection.rows.tolist() == left[0][picks[0]].tolist()
    assert run.selection.cols.tolist() == left[1][picks[1]].tolist()
    last = run.selection.cols[-1]
    if method is brightest:
        assert len(run.steps) == 2 and np.isnan(run.steps[1].values).all()
        assert set(re.findall(r"\d+", run.why(col=last))) <= {str(last), "2"}  # no value is made up
    else:
        sums = tensor[rows[2:]].sum(axis=(0, 2))
        assert run.steps[-1].text == f"Slice {last} is brightest."
        assert run.steps[-1].values[last] == pytest.approx(sums[last])
        assert "step 5" in run.why(col=last)
    with pytest.raises(tcore.InputError, match="keep_rows"):
        tcore.select(tensor, 2, 3, method, keep_rows=[0])


def test_a_generator_may_return_its_picks_or_pass_on_another_replay(tensor):
    def returning(tensor, r1, r2, rng):
        yield tcore.Step("cols", [4])
        return [1], [2]

    def passing_on(tensor, r1, r2, rng):
        yield from tcore.replay(tensor, r1, r2, "peel").steps

    run = tcore.replay(tensor, 1, 1, returning)
    assert [step.picks.tolist() for step in run.steps] == [[4], [1], [2]]
    assert "slice 4" in run.steps[0].text and "dropped" in run.why(col=4)
    own, ours = (tcore.select(tensor, 2, 3, method) for method in (passing_on, "peel"))
    assert own.cols.tolist() == ours.cols.tolist()


@pytest.mark.parametrize(
    ("returned", "words"),
    [
        (([0, 0], [1, 2]), "rows.*repeated: 0"),
        (([0, 1], [1]), "few cols: 1"),
        (([0, 1], []), "few cols: 0"),
        (([0, 1, 2], [1, 2]), "many rows: 3"),
        (([0, 6], [1, 2]), "rows.*6.*0 to 5"),
        (([0, 1], [-1, 2]), "cols.*-1.*0 to 7"),
        (([0, 1.5], [1, 2]), "rows.*1.5"),
        (([True, False], [1, 2]), "rows.*True"),
        (([[0, 1]], [1, 2]), "rows.*flat"),
        (([0, [1]], [1, 2]), "rows.*flat"),
        (None, "rows, cols"),
        ([0, 1, 2], "rows, cols"),
    ],
)
def test_wrong_picks_say_what_is_wrong(tensor, returned, words):
    with pytest.raises(tcore.InputError, match=f"<lambda> returned.*{words}"):
        tcore.factorize(tensor, 2, 2, lambda *_: returned)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("rows", "tcore.Step"),
        (tcore.Step("images", [0]), "tcore.Step"),
        (tcore.Step("rows", [9]), "9.*0 to 5"),
        (tcore.Step("rows", [0], [1.0, 2.0]), "6 numbers"),
        (tcore.Step("rows", [0]), "too few cols"),
    ],
)
def test_wrong_steps_say_what_is_wrong(tensor, step, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.select(tensor, 1, 1, lambda *_: (yield step))


def test_a_sweep_tells_functions_apart_whatever_they_are_called(tensor):
    @dataclass
    class Shifted:  # it cannot be hashed
        start: int

        def __call__(self, tensor, r1, r2, rng):
            return [self.start], [self.start]

    def greedy(tensor, r1, r2, rng):
        return [5], [5]

    methods = [Shifted(0), Shifted(1), greedy, partial(blind)]
    with ThreadPoolExecutor(2) as pool:
        records = list(tcore.sweep(tensor, methods, [(1, 1)], [3], executor=pool))
    drawn = blind(tensor, 1, 1, np.random.default_rng(3))[1].tolist()
    assert sorted((record["method"], record["cols"]) for record in records) == [
        ("Shifted", [0]),
        ("Shifted", [1]),
        ("blind", drawn),
        ("greedy (own)", [5]),
    ]


def test_the_estimators_take_a_function(tensor):
    samples = tensor.transpose(1, 0, 2).reshape(8, -1)
    assert CoseparableNTF(2, 3, (6, 3), method=brightest).fit(samples).result_.method == "brightest"
    model = NearestCone(1, (6, 3), method=brightest).fit(samples, [0] * 4 + [1] * 4)
    assert model.representatives_[0] == samples[:4].sum(axis=1).argmax()


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (
            "def f(t, r1, r2, rng):\n    return g()\ndef g():\n    1 / 0",
            "line 4. ZeroDivisionError",
        ),
        ("def f(t, r1, r2, rng):\n    t[0] = 1\n    yield", "line 2. ValueError"),
        ("import sys\n\ndef f(*_):\n    sys.exit(3)", "line 4. SystemExit"),
        ("\nimport no_such_module", "line 2. ModuleNotFoundError"),
        ("\n\ndef f(:", "line 3. SyntaxError"),
        ("def f(t): pass", r"takes \(tensor, r1, r2, rng\)"),
        ("f = 3", "function f"),
        (None, "a, b"),
    ],
)
def test_a_files_fault_names_the_file_and_the_line(tensor, tmp_path, source, words):
    path = tmp_path / "a, b" / "mine.py"
    path.parent.mkdir()
    if source:
        path.write_text(source)
    [method] = read_method_files(f"{path}:f")
    with pytest.raises(tcore.InputError, match=f"mine.py.*{words}"):
        tcore.select(tensor, 1, 1, method)


@pytest.mark.parametrize("text", ["mine.py", "mine.py:f,g", "a/mine.py:f, b/mine.py:f"])
def test_an_address_must_name_one_function(text):
    with pytest.raises(tcore.InputError):
        read_method_files(text)
