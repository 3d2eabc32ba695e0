import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tcore
from tcore.analysis import rank_paths
from tcore.selection.methods import METHODS
from tests.tiers import tiered


def error_by_definition(tensor, result):
    left, core, right = tcore.bcirc(result.left), tcore.bcirc(result.core), result.right
    rebuilt = tcore.fold(left @ core @ tcore.unfold(right), right.shape[2])
    if result.pixels:
        rebuilt = rebuilt.reshape(len(tensor), -1, tensor.shape[1]).transpose(0, 2, 1)
    return np.linalg.norm(tensor - rebuilt) / np.linalg.norm(tensor)


def curves(path):
    return ("r1", path.r1s, path.row_errors), ("r2", path.r2s, path.col_errors)


@pytest.mark.parametrize("pin_core", [True, False])
@pytest.mark.parametrize("method", [*METHODS, "by hand"])
def test_every_point_is_the_factorization_that_it_claims(faces, method, pin_core):
    tensor = faces[::2, :30, ::3]
    if method == "by hand":
        result = tcore.fit(tensor, [7, 2, 11, 4], [20, 3, 9], pin_core)
    else:
        result = tcore.factorize(tensor, 4, 3, method, pin_core=pin_core)
    path = tcore.rank_path(tensor, result)
    assert (path.r1s.tolist(), path.r2s.tolist()) == (list(range(1, 9)), list(range(1, 7)))
    assert (len(set(path.rows)), len(set(path.cols))) == (8, 6)
    assert (set(path.rows[:4]), set(path.cols[:3])) == (set(result.rows), set(result.cols))
    assert path.row_errors[3] == path.col_errors[2] == result.relative_error
    for through in (path.at(r1=4), path.at(r2=3)):
        assert_allclose(through.reconstruct(), result.reconstruct(), atol=1e-12)
    for name, ranks, errors in curves(path):
        for rank, error in zip(ranks, errors, strict=True):
            point = path.at(**{name: rank})
            assert_array_equal(point.rows, path.rows[:rank] if name == "r1" else result.rows)
            assert_array_equal(point.cols, path.cols[:rank] if name == "r2" else result.cols)
            assert min(point.left.min(), point.right.min()) >= 0
            assert point.relative_error == error
            assert error_by_definition(tensor, point) == pytest.approx(error, abs=1e-9)
            if pin_core:
                p = point.right.shape[2]
                assert_array_equal(point.left[point.rows], tcore.tidentity(len(point.rows), p))
                assert_array_equal(point.right[:, point.cols], tcore.tidentity(len(point.cols), p))


@pytest.mark.parametrize(("name", "ranks"), tiered([("sample", (8, 12))], [("lamps", (24, 9))]))
def test_the_curves_fall_and_lie_near_runs_of_their_own(name, ranks):
    tensor = tcore.load(name).tensor
    path = tcore.rank_path(tensor, tcore.factorize(tensor, *ranks))
    for axis, fitted, errors in curves(path):
        assert len(fitted) == 2 * ranks[axis == "r2"]
        assert np.all(np.diff(errors) < 0)
        gaps = []
        for rank in fitted[::3]:
            point = path.at(**{axis: rank})
            assert point.score > tcore.fit(tensor, point.rows, point.cols).score - 0.15
            gaps.append(tcore.factorize(tensor, *point.core.shape[:2]).score - point.score)
        assert np.mean(gaps) < 1


def test_the_error_of_a_planted_tensor_reaches_the_noise_at_the_planted_rank():
    data = tcore.synthesize((20, 24, 4), (4, 3), 1e-5, seed=1)
    result = tcore.fit(data.tensor, data.planted.rows, data.planted.cols)
    path = tcore.rank_path(data.tensor, result)
    assert path.row_errors[:3].min() > 1e-3 > 2e-5 > path.row_errors[3:].max()
    assert path.col_errors[:2].min() > 1e-3 > 2e-5 > path.col_errors[2:].max()


def test_large_data_gets_fewer_ranks_and_any_other_on_request(faces, monkeypatch):
    monkeypatch.setattr(rank_paths, "_PRODUCT_WORK", 1)
    path = tcore.rank_path(faces, tcore.factorize(faces, 8, 20))
    assert len(path.r2s) == 6
    assert {1, 20, 40} <= set(path.r2s)
    between = path.at(r2=21)
    assert 21 not in path.r2s
    assert between.score == pytest.approx(
        tcore.fit(faces, between.rows, between.cols).score, abs=0.1
    )


@pytest.mark.parametrize("shape", [(1, 1, 1), (3, 1, 4), (1, 5, 1), (3, 4, 2)])
@pytest.mark.parametrize("scale", [1e-200, 255, 1e200])
def test_a_path_ends_where_the_data_does(rng, shape, scale):
    tensor = scale * rng.random(shape)
    path = tcore.rank_path(tensor, tcore.factorize(tensor, *shape[:2]))
    assert (path.r1s[-1], path.r2s[-1]) == shape[:2]
    assert_allclose(path.at(r1=shape[0]).reconstruct() / scale, tensor / scale, atol=1e-12)
    assert np.all(np.isfinite([*path.row_errors, *path.col_errors]))


def test_a_saved_result_has_the_same_path_and_a_point_can_be_saved(faces, tmp_path):
    result = tcore.factorize(faces, 3, 4)
    tcore.save_result(result, tmp_path / "result.npz")
    path = tcore.rank_path(faces, tcore.load_result(tmp_path / "result.npz"))
    assert_array_equal(path.cols, tcore.rank_path(faces, result).cols)
    tcore.save_result(path.at(r2=6), tmp_path / "point.npz")
    assert tcore.load_result(tmp_path / "point.npz").score == path.at(r2=6).score


def test_bad_input_names_its_cause(faces):
    other = faces[:, ::-1]
    result = tcore.fit(faces, [3, 12], [5, 9])
    with pytest.raises(tcore.InputError, match=r"fit\(tensor, result.rows, result.cols\)"):
        tcore.rank_path(other, result)
    assert tcore.rank_path(other, tcore.fit(other, result.rows, result.cols)).r2s[-1] == 4
    with pytest.raises(tcore.InputError, match="factorize"):
        tcore.rank_path(faces, None)
    path = tcore.rank_path(faces, result)
    for ranks, words in [({}, "r1.*r2"), ({"r1": 1, "r2": 1}, "r1.*r2"), ({"r2": 5}, "r2.*5.*4")]:
        with pytest.raises(tcore.InputError, match=words):
            path.at(**ranks)


def test_progress_only_rises_and_can_cancel(faces):
    result, seen = tcore.fit(faces, [3, 12], [5, 9]), []
    tcore.rank_path(faces, result, progress=lambda fraction, _: seen.append(fraction))
    assert seen == sorted(seen)
    assert seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        tcore.rank_path(faces, result, progress=lambda *_: 1 / 0)
