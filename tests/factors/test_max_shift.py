import numpy as np
import pytest
from scipy.optimize import nnls

import tcore
from tcore import bcirc, tprod, unfold
from tcore.algebra.fourier import to_spectrum
from tcore.factors.nnls import Regression
from tcore.factors.solve import needs_admm
from tcore.inputs.fitting import Fitting
from tcore.selection.methods import METHODS


def largest_shift(*factors):
    used = np.flatnonzero(sum(factor.any(axis=(0, 1)) for factor in factors))
    return max(np.minimum(used, factors[0].shape[2] - used), default=0)


def scipy_error(basis, targets, limit):
    """On the columns of the block-circulant matrix whose shift is within the limit."""
    _, r, p = basis.shape
    shifts = np.repeat(np.arange(p), r)
    matrix = bcirc(basis)[:, np.minimum(shifts, p - shifts) <= limit]
    missed = [nnls(matrix, column, maxiter=100_000)[1] for column in unfold(targets).T]
    return np.linalg.norm(missed) / np.linalg.norm(targets)


def solved(basis, targets, limit):
    _, r, p = basis.shape
    regression = Regression(to_spectrum(targets), p, Fitting(max_shift=limit))
    regression.solve(to_spectrum(basis))
    weights = regression.weights.dense(r, p)
    assert weights.min() >= 0 and largest_shift(weights) <= limit
    error = np.linalg.norm(targets - tprod(basis, weights)) / np.linalg.norm(targets)
    return error, needs_admm(regression.weights, r, p)


@pytest.mark.parametrize("seed", range(24))
def test_the_solver_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    m, r, p = rng.integers(1, 14), rng.integers(1, 12), rng.integers(1, 14)
    basis, targets, limit = rng.random((m, r, p)) ** 3, rng.random((m, 9, p)), seed % 4
    error, _ = solved(basis, targets, limit)
    assert error == pytest.approx(scipy_error(basis, targets, limit), abs=1e-7)


def test_the_solver_for_dense_weights_agrees_with_scipy(rng):
    basis = rng.random((40, 20, 24)) ** 4
    targets = tprod(basis, rng.random((20, 3, 24)))
    error, by_admm = solved(basis, targets, 6)
    assert by_admm
    assert error == pytest.approx(scipy_error(basis, targets, 6), rel=1e-4)


@pytest.mark.parametrize("pin_core", [True, False])
def test_both_factors_and_all_that_follows_keep_to_the_limit(faces, pin_core):
    tensor, new = faces[:, :30], faces[:, 90:]
    picks = [3, 9, 15, 21], [0, 5, 10]
    results = [tcore.fit(tensor, *picks, pin_core, max_shift=limit) for limit in (0, 1, 3)]
    for limit, result in zip((0, 1, 3), results, strict=True):
        assert result.max_shift == largest_shift(result.left, result.right) == limit
        missed = np.linalg.norm(tensor - result.reconstruct()) / np.linalg.norm(tensor)
        assert missed == pytest.approx(result.relative_error)
        mixed, basis = tcore.transform(result, new), tprod(result.left, result.core)
        assert mixed.relative_error == pytest.approx(scipy_error(basis, new, limit), abs=1e-6)
        point = tcore.rank_path(tensor, result).at(r2=6)
        assert point.max_shift == largest_shift(point.left, point.right) == limit
    assert results[0].score < results[1].score < results[2].score


def test_a_limit_that_allows_every_shift_changes_nothing(faces):
    whole, limited = (tcore.factorize(faces[:, :30], 5, 4, max_shift=limit) for limit in (None, 12))
    assert np.array_equal(whole.right, limited.right)
    assert whole.max_shift is None


@pytest.mark.parametrize("method", ["greedy", "peel"])
@pytest.mark.parametrize("seed", range(3))
def test_picks_are_made_under_the_limit(method, seed):
    """Three images at three places each need three picks with shifts, and all nine without."""
    rng = np.random.default_rng(seed)
    images = rng.random((6, 3, 12)) ** 3
    core = np.hstack([np.roll(images, shift, axis=2) for shift in (0, 4, 8)])
    tensor = np.hstack([np.einsum("iak,aj->ijk", core, rng.random((9, 20))), core])
    result = tcore.factorize(tensor, 6, 9, method, max_shift=0)
    assert sorted(result.cols) == list(range(20, 29))
    assert result.relative_error < 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_a_limit(faces, method):
    result = tcore.factorize(faces[::3, :12, ::2], 3, 3, method, max_shift=1)
    assert largest_shift(result.left, result.right) <= 1


@pytest.mark.parametrize("limit", [-1, 1.5, "2", True])
def test_a_bad_limit_is_named(faces, limit):
    with pytest.raises(tcore.InputError, match=r"max_shift is .* at least 0"):
        tcore.fit(faces, [0], [0], max_shift=limit)


def test_the_estimators_and_sweeps_take_a_limit(faces):
    from tcore.estimators import CoseparableNTF, NearestCone

    samples = faces[:, :12].transpose(1, 0, 2).reshape(12, -1)
    weights = CoseparableNTF(4, 3, (25, 25), max_shift=2).fit_transform(samples)
    assert largest_shift(weights.reshape(12, 3, 25)) == 2
    seen, moved = [[1, 1, 0, 0, 0, 0], [0, 0, 1, 1, 1, 0]], [[0, 0, 0, 1, 1, 0]]
    for limit, name in ((None, "short"), (0, "long")):
        model = NearestCone(image_shape=(1, 6), max_shift=limit).fit(seen, ["short", "long"])
        assert model.predict(moved) == [name]
    (record,) = tcore.sweep(faces[:, :12], ["even"], [(4, 3)], max_shift=0)
    assert record["score"] == tcore.factorize(faces[:, :12], 4, 3, "even", max_shift=0).score
