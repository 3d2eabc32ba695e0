import inspect
from contextlib import suppress

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial.distance import cdist

import tcore
from tcore.model.spec import ByHand
from tcore.runtime.progress import silent
from tcore.selection import axes, correlation_cache
from tcore.selection.methods import METHODS, OPTIONS
from tcore.selection.options import STEPS, Option
from tcore.selection.request import Request
from tests.tiers import tiered

EVERY_METHOD = pytest.mark.parametrize("method", METHODS)


def briefly(method):
    """Options for a test that is not about how good the picks are."""
    return {"steps": 60} if STEPS in METHODS[method].options else {}


def degenerate_cases():
    rng = np.random.default_rng(0)
    zeros, twins, lonely = rng.random((6, 8, 4)), rng.random((6, 8, 4)), np.zeros((4, 5, 3))
    zeros[1:4], zeros[:, 2:7] = 0, 0
    twins[:, 3:], twins[3:] = twins[:, :1], twins[:1]
    lonely[2, 3, 1] = 1
    return {
        "zero slices": (zeros, 5, 6),
        "duplicates": (twins, 5, 6),
        "constant": (np.ones((5, 6, 4)), 3, 4),
        "one entry set": (lonely, 3, 3),
        "p = 1": (rng.random((6, 7, 1)), 3, 4),
        "one image": (rng.random((6, 1, 5)), 3, 1),
        "one row": (rng.random((1, 6, 5)), 1, 3),
        "one number": (np.ones((1, 1, 1)), 1, 1),
        "everything": (rng.random((4, 5, 3)), 4, 5),
        "above the rank": (tcore.tprod(rng.random((7, 1, 4)), rng.random((1, 9, 4))), 5, 6),
        "r1 over n": (rng.random((9, 2, 3)), 7, 1),
        "tiny": (1e-200 * rng.random((5, 6, 3)), 2, 2),
        "huge": (1e200 * rng.random((5, 6, 3)), 2, 2),
    }


@EVERY_METHOD
@pytest.mark.parametrize("case", degenerate_cases())
@pytest.mark.parametrize("pin_core", tiered([True], [False]))
@pytest.mark.filterwarnings("error")
def test_degenerate_data_gives_distinct_picks_and_finite_factors(method, case, pin_core):
    tensor, r1, r2 = degenerate_cases()[case]
    result = tcore.factorize(tensor, r1, r2, method, pin_core=pin_core, **briefly(method))
    assert (len(set(result.rows)), len(set(result.cols))) == (r1, r2)
    for factor in (result.left, result.right, result.reconstruct()):
        assert np.isfinite(factor).all()
        assert factor.min() >= 0
    scale = tensor.max()
    missed = np.linalg.norm((tensor - result.reconstruct()) / scale) / np.linalg.norm(
        tensor / scale
    )
    assert result.relative_error == pytest.approx(missed, abs=1e-7)


@pytest.mark.parametrize("effort", range(4))
@pytest.mark.parametrize("case", degenerate_cases())
def test_every_effort_copes_with_degenerate_data(effort, case):
    tensor, r1, r2 = degenerate_cases()[case]
    chosen = tcore.select(tensor, r1, r2, effort=effort)
    assert (len(set(chosen.rows)), len(set(chosen.cols))) == (r1, r2)


@EVERY_METHOD
def test_picks_depend_on_neither_scale_nor_run(faces, method):
    first = tcore.select(faces[:, :50], 5, 6, method, seed=3, **briefly(method))
    for scale in (1, 255, 1e-6):
        again = tcore.select(scale * faces[:, :50], 5, 6, method, seed=3, **briefly(method))
        assert_array_equal(again.rows, first.rows)
        assert_array_equal(again.cols, first.cols)


@pytest.mark.parametrize("count", tiered([30], [100]))
def test_greedy_beats_chance_and_gains_from_effort(faces, count):
    faces = faces[:, :count]
    errors = [tcore.factorize(faces, 6, 8, effort=effort).relative_error for effort in range(3)]
    by_chance = [tcore.factorize(faces, 6, 8, "random", seed).relative_error for seed in range(5)]
    assert errors[2] <= errors[1] < errors[0] < min(by_chance)


@pytest.mark.parametrize("seed", range(4))
def test_no_single_swap_improves_on_a_small_search(seed):
    tensor = tcore.load("sample", (6, 6), limit=10, seed=seed).tensor
    found = tcore.factorize(tensor, 3, 3, effort=2)
    for axis, slot in np.ndindex(2, 3):
        picks = [found.rows.copy(), found.cols.copy()]
        for index in set(range(tensor.shape[axis])) - set(picks[axis]):
            picks[axis][slot] = index
            assert tcore.fit(tensor, *picks).score < found.score + 1e-3


def test_picks_past_the_rank_favour_no_part_of_the_stack(rng):
    tensor = rng.random((3, 200, 4))
    picks = [tcore.select(tensor, 3, 30, "tcur-uniform", seed).cols for seed in range(10)]
    assert np.mean(picks) == pytest.approx(99.5, abs=15)


def test_greedy_finishes_hand_picks(faces):
    chosen = ByHand((4,), (7, 3)).finished(faces, (3, 5), silent)
    assert (chosen.rows[0], *chosen.cols[:2]) == (4, 7, 3)
    assert (len(set(chosen.rows)), len(set(chosen.cols))) == (3, 5)


def test_matrix_methods_pick_pixels(faces):
    result = tcore.factorize(faces, 30, 6, "spa+")
    i, k = np.divmod(result.rows, 25)
    assert_array_equal(result.core[:, :, 0], faces[i, :, k][:, result.cols])
    assert result.reconstruct().shape == faces.shape


@pytest.mark.parametrize("method", ["greedy", "cos-ntf"])
@pytest.mark.parametrize("noise", [1e-7, 1e-4, 1e-1])
@pytest.mark.parametrize("seed", tiered([0], [1]))
def test_planted_indices_are_found(method, noise, seed):
    data = tcore.synthesize(noise=noise, seed=seed)
    result = tcore.factorize(data.tensor, 10, 3, method)
    assert set(result.rows) == set(data.planted.rows)
    assert set(result.cols) == set(data.planted.cols)
    assert result.relative_error <= 1.5 * noise


@pytest.mark.parametrize(
    ("name", "ranks", "floor"),
    tiered(
        [("yaleb", (24, 38), 80.8), ("orl", (23, 40), 86.85), ("umist", (20, 20), 79.55)],
        [("frey", (20, 20), 90.05), ("cbcl", (19, 49), 87.0)],
    ),
)
def test_greedy_on_the_papers_sets(public_data, name, ranks, floor):
    """Each floor lies above what greedy scores without swaps."""
    tensor = np.load(public_data / "paper" / f"{name}.npz")["tensor"] / 255
    rebuilt = tcore.factorize(tensor, *ranks).reconstruct()
    assert 100 * (1 - np.linalg.norm(tensor - rebuilt) / np.linalg.norm(tensor)) >= floor
    assert tcore.factorize(tensor, *ranks, effort=0).score < floor


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"tensor": -np.ones((3, 3, 3))}, "negative"),
        ({"tensor": np.full((3, 3, 3), np.nan)}, "non-finite"),
        ({"tensor": np.full((3, 3, 3), np.inf)}, "non-finite"),
        ({"tensor": np.zeros((3, 3, 3))}, "all zero"),
        ({"tensor": np.ones((3, 0, 3))}, "empty"),
        ({"tensor": np.ones((3, 3))}, "three axes"),
        ({"r1": 0}, "from 1 to 3"),
        ({"r2": 4}, "from 1 to 3"),
        ({"r2": 1.5}, "whole number"),
        ({"seed": -1}, "at least 0"),
        ({"method": "best"}, "greedy"),
        ({"effort": 9}, "from 0 to 3"),
        ({"kappa": 1}, "no option"),
        ({"progress": 3}, "function"),
    ],
)
def test_bad_input_names_its_cause(change, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.factorize(**{"tensor": np.ones((3, 3, 3)), "r1": 2, "r2": 2} | change)


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"random"}))
@pytest.mark.parametrize("repeat", [np.repeat, np.tile])
def test_no_copy_is_picked_while_another_slice_is_left(faces, method, repeat):
    rows, cols = repeat(np.arange(5), 2), repeat(np.arange(20), 4)
    tensor = faces[::5, :, ::3][np.ix_(rows, cols)] * np.linspace(1, 2, 80)[:, None]
    for r2 in (12, 22):
        chosen = tcore.select(tensor, 5, r2, method)
        assert len(set(chosen.cols)) == r2
        assert len(set(cols[chosen.cols])) == min(r2, 20)
        row, column = np.divmod(chosen.rows, 9) if chosen.pixels else (chosen.rows, [0] * 5)
        assert len(set(zip(rows[row], column, strict=True))) == 5


def test_no_single_swap_improves_on_the_medoids(faces):
    points = faces[:, :30].transpose(1, 0, 2).reshape(30, -1)
    distances = cdist(points, points, "cosine")
    picks = tcore.select(faces[:, :30], 3, 4, "medoids").cols
    cost = distances[picks].min(axis=0).sum()
    for slot, index in np.ndindex(4, 30):
        assert distances[[*np.delete(picks, slot), index]].min(axis=0).sum() > cost - 1e-4


def test_even_takes_the_middles_of_equal_stretches(faces):
    chosen = tcore.select(faces, 5, 4, "even")
    assert (chosen.rows.tolist(), chosen.cols.tolist()) == ([2, 7, 12, 17, 22], [12, 37, 62, 87])


def test_greedy_picks_the_same_sample_faces_when_they_are_misaligned(faces):
    moved = tcore.load("sample", jitter=9).tensor
    assert_array_equal(tcore.select(moved, 25, 8).cols, tcore.select(faces, 25, 8).cols)


def test_no_single_row_is_far_better_than_greedys():
    tensor = tcore.load("lamps", (32, 26)).tensor
    result = tcore.factorize(tensor, 1, 9)
    best = max(tcore.fit(tensor, [row], result.cols).score for row in range(32))
    assert result.score > best - 0.5


def test_a_large_tensor_is_picked_from_as_a_small_one_is(faces, monkeypatch):
    whole = tcore.select(faces, 6, 7)
    monkeypatch.setattr(axes, "_LARGE", 10_000)
    monkeypatch.setattr(correlation_cache, "_ENTRIES", 1)
    in_parts = tcore.select(faces, 6, 7)
    assert (set(in_parts.rows), set(in_parts.cols)) == (set(whole.rows), set(whole.cols))


def test_a_memo_serves_the_rows_of_equal_runs_alone_and_changes_no_pick(rng):
    kept = {}

    def memo(key, compute):
        if key not in kept:
            kept[key] = compute()
        return kept[key]

    # With so many slices, both axes draw random numbers.
    tensor = rng.random((400, 400, 1)) ** 8
    runs = [(tensor, 5, 6), (tensor, 5, 9), (tensor, 6, 9), (tensor[::-1], 5, 9)]
    for run in [*runs, (tensor, 5, 9, "greedy", 1)]:
        alone, served = tcore.select(*run), tcore.select(*run, memo=memo)
        assert_array_equal(served.rows, alone.rows)
        assert_array_equal(served.cols, alone.cols)
    assert len(kept) == 4


def test_an_options_kind_is_stated_and_does_not_depend_on_its_bounds():
    assert Option("share", "", "", 1, 0, 1, float).check(0.25) == 0.25
    with pytest.raises(tcore.InputError, match="whole number"):
        Option("count", "", "", 1.0, 0.0, 9.0, int).check(0.25)


def test_no_option_has_the_name_of_an_argument():
    assert not OPTIONS.keys() & inspect.signature(tcore.factorize).parameters.keys()


@pytest.mark.parametrize("effort", tiered([0, 1, 3], [2]))
@pytest.mark.parametrize("shape", [(6, 384, 2), (6, 385, 2), (384, 6, 2), (385, 6, 2)])
def test_greedy_knows_when_it_needs_its_seed(rng, shape, effort):
    class Drawn(Exception):
        pass

    def stop_once_drawn(*_):
        if request.rng.bit_generator.state != before:
            raise Drawn

    request = Request.of(rng.random(shape) ** 4, 3, 3, 0, stop_once_drawn)
    before = request.rng.bit_generator.state
    with suppress(Drawn):
        METHODS["greedy"].run(request, effort=effort)
    has_drawn = request.rng.bit_generator.state != before
    assert METHODS["greedy"].uses_seed(shape, {"effort": effort}) == has_drawn
