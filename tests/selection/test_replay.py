import re

import numpy as np
import pytest

import tcore
from tcore.selection.methods import METHODS
from tcore.selection.options import STEPS
from tcore.selection.recording import MOST_STEPS
from tcore.selection.snmf import SelfDictionary

AXES = ("rows", "cols")


@pytest.fixture(scope="module")
def small():
    return tcore.load("sample", (12, 10), limit=40)


def on(run, axis):
    return [step for step in run.steps if step.axis == axis]


def check(data, r1, r2, method, seed=0, **keywords):
    """What holds of every replay."""
    run = tcore.replay(data, r1, r2, method, seed, **keywords)
    chosen = tcore.select(data, r1, r2, method, seed, **keywords)
    assert (run.selection.pixels, run.selection.constraints) == (chosen.pixels, chosen.constraints)
    m, n, p = np.shape(getattr(data, "tensor", data))
    for axis, size in zip(AXES, (m * p if chosen.pixels else m, n), strict=True):
        final, excluded = getattr(chosen, axis).tolist(), keywords.get(f"exclude_{axis}", [])
        assert getattr(run.selection, axis).tolist() == final == on(run, axis)[-1].picks.tolist()
        for step in on(run, axis):
            assert step.values.shape == (size,) and np.isnan(step.values[excluded]).all()
            assert len(set(step.picks)) == len(step.picks) and not set(step.picks) & set(excluded)
            assert bool(step.measure) == np.isfinite(step.values).any()
            assert re.fullmatch(r"[A-Z0-9][^{}]*\.", step.text) and "does not say" not in step.text
            assert step.line in ("", *METHODS[method].outline)
        for index in range(size):
            why = run.why(**{axis[:3]: index})
            assert re.fullmatch(rf"\w+ {index} [^{{}}]*\.", why) and "nan" not in why
            is_out = re.search(
                "never|thinned|not |gave way|left the|left out|ruled out b|no better", why
            )
            assert "every" in why or bool(is_out) != (index in final) or "medoid" in why, why
            if (
                number := re.search(r"(?:picked|picks|added|in for .*) at step (\d+)", why)
            ) and index in final:
                step = run.steps[int(number[1]) - 1]
                assert step.axis == axis and index in step.picks
    return run


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limits", [{}, {"exclude_rows": [0, 3], "exclude_cols": [1, 2, 30]}])
def test_a_replay_is_the_run_of_select(small, method, limits):
    options = {"steps": 60} if STEPS in METHODS[method].options else {}
    run = check(small, 4, 3, method, 1, **limits, **options)
    assert not limits or "ruled out" in run.why(col=30)


@pytest.mark.parametrize("method", ["greedy", "peel"])
def test_kept_picks_come_first_and_say_so(small, method):
    run = check(small, 4, 3, method, keep_rows=[5], keep_cols=[9, 7], max_shift=1)
    assert all(step.picks[:2].tolist() == [9, 7] for step in on(run, "cols"))
    assert "kept" in run.why(row=5)


@pytest.mark.parametrize("effort", range(4))
@pytest.mark.parametrize("kind", ["sample", "copies", "pairs"])
def test_greedy_records_each_change_at_every_effort(small, kind, effort):
    data = small if kind == "sample" else tcore.synthesize((14, 20, 4), (4, 3), 1e-2, kind=kind)
    run = check(data, 4, 3, "greedy", effort=effort)
    for step in run.steps:
        if fall := re.search(r"from ([\d.e-]+)% to ([\d.e-]+)%", step.text):
            assert float(fall[2]) < float(fall[1])


@pytest.mark.parametrize("method", METHODS)
def test_the_extreme_ranks_and_duplicates_have_replays(rng, method):
    tensor = rng.random((3, 3, 2))[:, [0, 0, 1, 1, 2, 0]] * np.arange(1, 7)[:, None]
    for ranks in ((1, 1), (3, 6), (2, 3), (2, 5)):
        check(tensor, *ranks, method)


def test_deim_reports_the_residuals_of_the_printed_algorithm(small):
    run = tcore.replay(small, 4, 3, "tcur-size")
    (by_row, rows, *_), (by_col, cols, *picking) = on(run, "rows"), on(run, "cols")
    for step, chances in zip(
        (by_row, by_col), tcore.sampling_probabilities(small, "size"), strict=True
    ):
        np.testing.assert_allclose(step.values, chances, rtol=1e-5)
    rows, cols = (np.flatnonzero(np.isfinite(step.values)) for step in (rows, cols))
    basis = tcore.tsvd(small.tensor[np.ix_(rows, cols)], 3)[2]
    for done, step in enumerate(picking):
        residual, earlier = basis[:, [done]], np.searchsorted(cols, step.picks[:-1])
        if done:
            inverse = tcore.tinv(basis[earlier, :done])
            residual = residual - tcore.tprod(basis[:, :done], inverse, residual[earlier])
        norms = np.linalg.norm(residual, axis=(1, 2))
        np.testing.assert_allclose(step.values[cols], norms, atol=1e-4)
    for index in set(range(40)) - set(run.selection.cols):
        assert ("thinned out" if index in cols else "never sampled") in run.why(col=index)


def test_greedy_reports_the_errors_that_a_fit_gives(small):
    for step in on(tcore.replay(small, 12, 5, effort=2), "cols"):
        if step.measure == "relative error":
            fitted = tcore.fit(small, range(12), step.picks)
            missed = np.linalg.norm(small.tensor - fitted.reconstruct(), axis=(0, 2))
            whole = np.linalg.norm(small.tensor, axis=(0, 2))
            np.testing.assert_allclose(step.values, missed / whole, atol=2e-3)


def test_peeling_reports_upper_bounds_and_the_true_distance_of_its_pick(small):
    tensor = small.tensor
    first, *later = on(tcore.replay(small, 12, 5, "peel"), "cols")
    sums = tensor.sum(axis=(0, 2))
    longest = (np.linalg.norm(tensor, axis=(0, 2)) / sums).max()
    assert first.values.max() == pytest.approx(1)
    for step in later:
        rebuilt = tcore.fit(tensor, range(12), step.picks[:-1]).reconstruct()
        distances = np.linalg.norm(tensor - rebuilt, axis=(0, 2)) / sums / longest
        assert (step.values >= distances - 1e-4).all() and "upper bounds" in step.text
        assert step.values[step.picks[-1]] == pytest.approx(distances.max(), abs=1e-4)


def test_cos_ntf_ends_on_the_diagonal_that_won(small):
    run = tcore.replay(small, 4, 3, "cos-ntf")
    np.testing.assert_array_equal(run.steps[-1].values, run.selection.col_scores)
    for index in run.selection.cols:
        rise = run.steps[int(re.search(r"step (\d+)", run.why(col=index))[1]) - 1]
        assert rise.stage == run.steps[-1].stage
        assert f"{run.selection.col_scores[index]:.3g}." in run.why(col=index)


def test_further_reports_do_not_change_the_gradient_steps(rng):
    problem = SelfDictionary(rng.random((30, 50)), flatten_spectrum=True)
    plain = {point.step: point.diagonal for point in problem.iterate(3, 1.0, 50)}
    finer = {point.step: point.diagonal for point in problem.iterate(3, 1.0, 50, [1, 7, 20, 33])}
    assert list(finer) == [1, 7, 20, 33, 40, 50] and plain[50].any()
    assert all(np.array_equal(diagonal, finer[step]) for step, diagonal in plain.items())


def test_a_long_run_is_thinned_and_says_so(rng):
    tensor = rng.random((20, 30, 20))
    run = check(tensor, 390, 5, "spa+")
    assert len(run.steps) == MOST_STEPS and "300 of its 395 steps" in run.note
    assert run.note in repr(run) and not tcore.replay(tensor, 9, 5, "spa+").note
    for pixel in run.selection.rows:
        number = int(re.search(r"(?:at|by) step (\d+)", run.why(row=pixel))[1])
        assert pixel in run.steps[number - 1].picks
        assert number == 1 or pixel not in run.steps[number - 2].picks


def test_a_memo_hides_no_step(small):
    run = tcore.replay(small, 4, 3, memo=lambda key, compute: pytest.fail("It was used."))
    assert len(on(run, "rows")) > 4


@pytest.mark.parametrize(
    "which", [{}, {"row": 1, "col": 1}, {"row": 12}, {"col": -1}, {"col": 1.5}]
)
def test_why_needs_one_slice_of_the_data(small, which):
    with pytest.raises(tcore.InputError):
        tcore.replay(small, 2, 2, "even").why(**which)
