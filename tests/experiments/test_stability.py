import threading

import numpy as np
import pytest

import tcore
from tcore.analysis.repeats import Stability
from tcore.experiments.stability import resamples
from tcore.model.spec import ByMethod
from tcore.selection.methods import METHODS


def doubts(stability, axis):
    return [phrase.text for phrase in stability.phrases(axis) if phrase.mark == "doubt"]


@pytest.mark.parametrize("method", ["greedy", "peel"])
def test_a_planted_core_comes_again(method):
    data = tcore.synthesize((24, 40, 4), ranks=(4, 3), noise=1e-4)
    found = tcore.stability(data, 4, 3, method, runs=10)
    assert found.row_shares.shape == (24,) and found.col_shares.shape == (40,)
    assert found.row_shares[data.planted.rows].min() >= 0.9
    assert found.col_shares[data.planted.cols].min() >= 0.9
    assert found.verdict.count("are stable") == 2


@pytest.mark.parametrize("seed", range(4))
def test_noise_is_not_called_stable(seed):
    found = tcore.stability(np.random.default_rng(seed).random((30, 60, 6)), 4, 6)
    assert len(doubts(found, 0)) == 2 and doubts(found, 1)
    assert found.col_shares[found.cols].mean() < 0.5


@pytest.mark.parametrize("more", [{"method": "peel"}, {"method": "spa+"}, {"share": 0.95}])
def test_what_repeats_on_noise_is_not_praised(more):
    found = tcore.stability(np.random.default_rng(0).random((25, 100, 25)), 8, 12, **more)
    for axis in (0, 1):
        assert not [said for said, mark in found.phrases(axis) if "stable" in said and not mark]


def test_nothing_is_judged_without_leaving_out_or_without_a_choice(faces):
    assert "29 of the 30" in tcore.stability(faces[:, :30], 3, 3, runs=5, share=0.99).verdict
    assert "stable" not in tcore.stability(faces[:, :30], 3, 3, runs=5, share=1).verdict
    assert tcore.stability(faces[:, :30], 24, 22, runs=5).verdict.count("too little choice") == 2


def test_random_picks_come_again_by_chance(faces):
    found = tcore.stability(faces, 5, 8, "random", runs=400)
    assert (found.chance(0), found.chance(1)) == pytest.approx((5 / 25, 8 / 80))
    assert np.abs(found.row_shares - 5 / 25).max() < 0.08
    assert np.abs(found.col_shares - 8 / 80).max() < 0.08


def test_the_shares_count_what_a_method_saw_and_picked(rng):
    tensor, calls, threads = rng.random((6, 15, 2)), [], set()
    tensor[0, :, 0] = np.arange(15)

    def spy(given, r1, r2, rng):
        rows, cols = rng.permutation(6)[:r1], rng.permutation(given.shape[1])[:r2]
        images = given[0, :, 0].astype(int)
        calls.append((images, rows, images[cols]))
        threads.add(threading.get_ident())
        return rows, cols

    found = tcore.stability(tensor, 2, 3, spy, runs=7, share=0.6)
    whole, *runs = calls
    assert (found.rows.tolist(), found.cols.tolist()) == (whole[1].tolist(), whole[2].tolist())
    assert [len(held) for held, _, _ in runs] == [9] * 7 and len(threads) == 1
    for row in range(6):
        assert found.row_shares[row] == np.mean([row in rows for _, rows, _ in runs])
        near = [np.abs(rows - row).min() <= found.reach for _, rows, _ in runs]
        assert found.band_shares[row] == np.mean(near)
    for col in range(15):
        picked = [col in cols for held, _, cols in runs if col in held]
        assert len(picked) in (4, 5) and found.col_shares[col] == np.mean(picked)


def test_the_runs_keep_to_the_constraints_and_the_options(faces):
    limits = {"exclude_rows": range(8), "exclude_cols": range(50), "keep_cols": [99], "effort": 0}
    found = tcore.stability(faces, 4, 5, runs=6, keep_rows=[20], max_shift=1, **limits)
    assert not found.row_shares[:8].any() and not found.col_shares[:50].any()
    assert found.row_shares[20] == found.col_shares[99] == 1
    assert (found.chance(0), found.chance(1)) == pytest.approx((3 / 16, 4 / 39), abs=0.01)
    whole = tcore.stability(faces, 4, 5, runs=2, share=1, max_shift=1, **limits)
    chosen = tcore.select(faces, 4, 5, max_shift=1, **limits)
    assert set(np.flatnonzero(whole.col_shares == 1)) == set(chosen.cols) == set(whole.cols)
    assert set(chosen.cols) != set(tcore.select(faces, 4, 5, **limits).cols)


def test_the_seed_decides_all(faces):
    first, again, other = (
        tcore.stability(faces, 4, 5, "tcur-size", runs=5, seed=seed).col_shares
        for seed in (1, 1, 2)
    )
    assert first.tolist() == again.tolist() != other.tolist()


def test_a_band_is_told_from_a_row():
    def judged(offsets):
        picks = np.array([10, 30, 50, 70])
        runs = [
            {"rows": picks + step, "cols": picks[:1], "held": np.arange(12)} for step in offsets
        ]
        return Stability.of(
            tcore.Selection(picks, picks[:1]), (80, 15, 3), runs, "face", METHODS["greedy"]
        )

    assert not doubts(judged([0] * 6), 0) and "band" not in judged([0] * 6).verdict
    wandering = judged([-2, -1, 0, 1, 2, 1])
    assert len(doubts(wandering, 0)) == 1 and "bands of rows are stable" in wandering.verdict
    assert len(doubts(judged([-9, -6, 0, 4, 6, 9]), 0)) == 2
    assert "stable" not in judged([0, 0]).verdict


def test_a_matrix_method_has_a_share_for_each_pixel(faces):
    found = tcore.stability(faces, 6, 3, "spa+", runs=5)
    assert found.row_shares.shape == (625,) and found.row_shares.sum() == pytest.approx(6)
    assert "pixel" in found.verdict and "band" not in found.verdict


def test_an_image_that_no_run_held_has_no_share(faces):
    found = tcore.stability(faces, 3, 3, "even", runs=1, share=0.25)
    assert np.isnan(found.col_shares).sum() == 75 and "nan" not in found.verdict


def test_a_run_is_known_by_its_images(faces):
    trials = resamples(tcore.Dataset(faces), ByMethod("peel", 3, 3))
    assert len({trial.record_key for trial in trials}) == 20


def test_progress_rises_in_the_callers_thread(faces):
    seen = []
    tcore.stability(
        faces, 3, 3, progress=lambda done, _: seen.append((done, threading.get_ident()))
    )
    fractions, threads = zip(*seen, strict=True)
    assert list(fractions) == sorted(fractions) and fractions[-1] == 1
    assert set(threads) == {threading.get_ident()}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        *(({"share": share}, "share is") for share in (0, -0.2, 1.2, 80, float("nan"), "0.5")),
        ({"r2": 80}, "too few images"),
        ({"share": 0.01}, "too few images"),
        ({"exclude_cols": range(96)}, "too few images"),
        ({"runs": 0}, "runs"),
        ({"r2": 101}, "r2"),
        ({"method": "none"}, "Unknown method"),
        ({"kappa": 1}, "no option"),
    ],
)
def test_bad_input_names_its_cause(faces, change, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.stability(faces, **{"r1": 3, "r2": 3} | change)
