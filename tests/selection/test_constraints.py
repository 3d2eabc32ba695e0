import re
from itertools import combinations

import numpy as np
import pytest

import tcore
from tcore.analysis.one_pick import report_on_pick
from tcore.cli import main
from tcore.common.wording import as_ranges, parse_ranges
from tcore.selection.methods import METHODS


@pytest.fixture(scope="module")
def tensor():
    return tcore.load("sample", (10, 8), limit=16).tensor


@pytest.mark.parametrize("method", METHODS)
def test_no_method_picks_what_is_excluded_and_all_is_still_rebuilt(tensor, method):
    free = tcore.select(tensor, 3, 4, method)
    excluded = {"exclude_rows": free.rows, "exclude_cols": set(free.cols.tolist())}
    result = tcore.factorize(tensor, 3, 4, method, **excluded)
    assert len(set(result.rows) - set(free.rows)) == 3
    assert len(set(result.cols) - set(free.cols)) == 4
    assert result.score == tcore.fit(tensor, result.rows, result.cols, pixels=free.pixels).score
    scores = tcore.select(tensor, 3, 4, method, **excluded).col_scores
    assert scores is None or (len(scores) == 16 and not scores[free.cols].any())


@pytest.mark.parametrize("seed", range(40))
def test_any_constraints_are_obeyed(seed):
    """Also where slices are copies or zero, everything is kept, or nothing else is left."""
    rng = np.random.default_rng(seed)
    shape = *rng.integers(1, 9, 2), rng.integers(1, 6)
    tensor = 0.1 + rng.random(shape)
    tensor[:, rng.integers(shape[1])] = tensor[:, 0] * 2
    tensor[rng.integers(shape[0])] = tensor[0]
    keywords, ranks = {"max_shift": [None, 0, 1][seed % 3]}, []
    for name, size in zip(("rows", "cols"), shape, strict=False):
        order, allowed = rng.permutation(size), rng.integers(1, size + 1)
        ranks.append(rng.integers(1, allowed + 1))
        keywords[f"keep_{name}"] = order[: rng.integers(ranks[-1] + 1)]
        keywords[f"exclude_{name}"] = order[allowed:]
    for method, options in (("peel", {}), ("greedy", {"effort": seed % 4})):
        result = tcore.factorize(tensor, *ranks, method, **keywords, **options)
        path = tcore.rank_path(tensor, result)
        for name, rank in zip(("rows", "cols"), ranks, strict=True):
            picks, kept = getattr(result, name).tolist(), keywords[f"keep_{name}"].tolist()
            assert len(set(picks)) == rank and picks[: len(kept)] == kept
            assert not set(getattr(path, name)) & set(keywords[f"exclude_{name}"])


def test_the_rest_is_picked_about_as_well_as_by_trying_all(tensor):
    allowed = range(8, 16)
    found = tcore.factorize(tensor, 10, 3, keep_cols=[2], exclude_cols=[0, 1, *range(3, 8)])
    scores = [tcore.fit(tensor, range(10), [2, *pair]).score for pair in combinations(allowed, 2)]
    assert found.score >= np.sort(scores)[-2]


@pytest.mark.parametrize("method", ["greedy", "peel"])
def test_a_planted_core_is_completed_and_a_copy_replaces_an_excluded_pick(method):
    data = tcore.synthesize((20, 30, 4), (5, 3), noise=0)
    first, second, _ = data.planted.cols
    tensor = np.hstack([data.tensor, np.roll(data.tensor[:, [second]], 1, axis=2) / 2])
    result = tcore.factorize(tensor, 5, 3, method, keep_cols=[first], exclude_cols=[second])
    assert 30 in result.cols and result.relative_error < 1e-6


def test_stand_ins_obey_the_results_constraints(tensor):
    keywords = {"max_shift": 0, "exclude_cols": range(9)}
    result = tcore.factorize(tensor, 4, 3, **keywords)
    for other, score in report_on_pick(tensor, result, 1, result.cols[0]).stand_ins.items():
        assert other >= 9
        assert score == tcore.fit(tensor, result.rows, [other, *result.cols[1:]], max_shift=0).score


def test_a_memo_tells_constraints_apart(tensor):
    kept = {}

    def memo(key, compute):
        return kept.setdefault(key, compute())

    first = tcore.select(tensor, 3, 5, memo=memo).rows
    for keywords in ({"exclude_rows": first}, {"keep_rows": [0]}, {"max_shift": 0}):
        own = tcore.select(tensor, 3, 5, **keywords).rows
        assert np.array_equal(tcore.select(tensor, 3, 5, memo=memo, **keywords).rows, own)


@pytest.mark.parametrize(
    ("keywords", "named", "remedy"),
    [
        ({"keep_rows": [1], "method": "cos-ntf"}, "keep_rows.*greedy.*peel", {"method": "peel"}),
        (
            {"keep_cols": [1], "exclude_cols": [2, 1]},
            "1.*keep_cols.*exclude_cols",
            {"exclude_cols": [2]},
        ),
        ({"keep_rows": range(4)}, "r1.*3.*keep_rows.*4", {"r1": 4}),
        ({"exclude_cols": range(13)}, "r2.*4.*exclude_cols.*3", {"r2": 3}),
        ({"exclude_rows": [10]}, "exclude_rows.*10.*0.*9", {"exclude_rows": [0, 9]}),
        ({"exclude_rows": 3}, "exclude_rows.*list", {"exclude_rows": [3]}),
        ({"exclude_rows": np.arange(10) < 3}, "exclude_rows.*bool", {"exclude_rows": range(3)}),
    ],
)
def test_constraints_that_cannot_be_met_are_named_with_a_remedy(tensor, keywords, named, remedy):
    task = {"r1": 3, "r2": 4} | keywords
    with pytest.raises(tcore.InputError, match=named):
        tcore.factorize(tensor, **task)
    assert tcore.factorize(tensor, **task | remedy).score > 0


def test_excluding_all_that_is_not_zero_is_refused():
    tensor = np.eye(2)[:, :, None]
    with pytest.raises(tcore.InputError, match="zero"):
        tcore.select(tensor, 1, 1, "even", exclude_rows=[0], exclude_cols=[1])
    assert tcore.select(tensor, 1, 1, "even", exclude_rows=[0]).rows.tolist() == [1]


def test_the_command_saves_constraints_and_its_script_repeats_them(tmp_path):
    flags = "--size 10x8 --r1 3 --r2 4 --max-shift 1 --exclude-rows 0-4,9 --keep-cols 7,2"
    outputs = [f"--out={tmp_path / name}" for name in ("result.npz", "reproduce.py")]
    assert main(["factorize", "sample", *flags.split(), *outputs]) == 0
    result, names = tcore.load_result(tmp_path / "result.npz"), {}
    assert result.max_shift == 1 and result.constraints.exclude_rows == (0, 1, 2, 3, 4, 9)
    assert set(result.rows) < {5, 6, 7, 8} and result.cols[:2].tolist() == [7, 2]
    exec((tmp_path / "reproduce.py").read_text(), names)
    assert np.array_equal(names["result"].right, result.right)


def test_ranges_come_back_whole_and_nonsense_is_refused(rng):
    for _ in range(50):
        indices = tuple(rng.permutation(12)[: rng.integers(12)].tolist())
        assert parse_ranges(as_ranges(indices)) == indices
    assert parse_ranges(" 3 – 5 ,9 1") == (3, 4, 5, 9, 1)
    for text in ("5-3", "-1", "1-2-3", "a", "1.5", "0-999999999", "٣"):
        with pytest.raises(tcore.InputError, match=re.escape(repr(text))):
            parse_ranges(text)
