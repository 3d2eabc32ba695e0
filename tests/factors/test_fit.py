import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import nnls

import tcore
from tcore import bcirc, tidentity, tprod, unfold
from tcore.algebra.fourier import to_spectrum
from tcore.factors.nnls import Regression


def scipy_error(basis, targets):
    matrix = bcirc(basis)
    missed = [nnls(matrix, column, maxiter=100_000)[1] for column in unfold(targets).T]
    return np.linalg.norm(missed) / np.linalg.norm(targets)


def awkward_basis(kind, rng, m, r, p):
    basis = rng.random((m, r, p))
    if kind == "duplicates":
        basis[:, -1] = np.roll(basis[:, 0], 1, axis=1)
    elif kind == "zero":
        basis[:, 0] = 0
    elif kind == "nearly flat":
        basis = 1 + 1e-3 * basis
    elif kind == "sparse":
        basis *= rng.random(basis.shape) < 0.3
    elif kind == "uneven":
        basis *= np.logspace(-6, 0, r)[:, None]
    return basis


@pytest.mark.parametrize("kind", ["plain", "duplicates", "zero", "nearly flat", "sparse", "uneven"])
@pytest.mark.parametrize("seed", range(8))
def test_solver_agrees_with_scipy(kind, seed):
    rng = np.random.default_rng(seed)
    m, r, p = rng.integers(1, 14), rng.integers(2, 12), rng.integers(1, 12)
    basis, targets = awkward_basis(kind, rng, m, r, p), rng.random((m, 9, p))
    regression = Regression(to_spectrum(targets), p)
    error = regression.solve(to_spectrum(basis))
    weights = regression.weights.dense(r, p)
    true_error = np.linalg.norm(targets - tprod(basis, weights)) / np.linalg.norm(targets)
    assert weights.min() >= 0
    assert true_error == pytest.approx(scipy_error(basis, targets), abs=1e-7)
    assert error == pytest.approx(true_error, abs=1e-7)


def test_fit_on_faces_agrees_with_scipy(faces):
    cols = np.arange(0, 100, 10)
    result = tcore.fit(faces, range(25), cols)
    assert result.relative_error == pytest.approx(scipy_error(faces[:, cols], faces), rel=1e-9)


@pytest.mark.parametrize("pin_core", [True, False])
def test_error_falls_and_is_the_true_error(faces, pin_core):
    rows, cols = [20, 3, 8, 14], [5, 90, 17, 44, 60]
    result = tcore.fit(faces, rows, cols, pin_core)
    assert result.converged
    assert len(result.history) > 1
    assert np.all(np.diff(result.history) <= 1e-12)
    assert min(result.left.min(), result.right.min()) >= 0
    assert_array_equal(result.core, faces[np.ix_(rows, cols)])
    missed = np.linalg.norm(faces - result.reconstruct()) / np.linalg.norm(faces)
    assert result.relative_error == pytest.approx(missed, rel=1e-9)
    assert np.array_equal(result.left[rows], tidentity(4, 25)) == pin_core
    assert np.array_equal(result.right[:, cols], tidentity(5, 25)) == pin_core


def test_running_out_of_iterations_is_reported(faces):
    assert not tcore.fit(faces, [3, 9], [0, 1], max_iterations=2, tolerance=0).converged


def test_storage_counts_nonzeros(faces):
    result = tcore.fit(faces, [3, 9], [0, 1, 2])
    stored = result.storage
    assert stored.total == (result.left > 0).sum() + 2 * 3 * 25 + (result.right > 0).sum()
    assert stored.dense == (25 * 2 + 2 * 3 + 3 * 100) * 25
    assert stored.data == faces.size


def test_progress_rises_and_can_cancel(faces):
    seen = []
    tcore.factorize(faces, 5, 6, progress=lambda fraction, message: seen.append(fraction))
    assert np.all(np.diff(seen) >= -1e-12)
    assert seen[-1] == pytest.approx(1)

    def cancel(fraction, message):
        if fraction > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        tcore.factorize(faces, 5, 6, progress=cancel)


def test_threads_get_the_results_of_one_alone(faces):
    alone, results = tcore.factorize(faces, 5, 6), []
    threads = [
        threading.Thread(target=lambda: results.append(tcore.factorize(faces, 5, 6)))
        for _ in range(4)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(results) == 4
    for result in results:
        assert_allclose(result.right, alone.right, rtol=0, atol=0)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([], "at least one"),
        ([1, 1], "twice"),
        ([25], "0 to 24"),
        ([-1], "0-based"),
        ([0.5], "whole"),
    ],
)
def test_bad_indices_are_refused(faces, rows, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.fit(faces, rows, [0])


@pytest.mark.parametrize(("noise", "extra"), [(1e-2, 0), (1e-3, 0), (1e-3, 3), (1e-6, 0)])
def test_dense_weights_agree_with_scipy(noise, extra):
    data = tcore.synthesize((16, 16, 24), (16, 10), noise)
    others = np.setdiff1d(range(16), data.planted.cols)
    cols = [*data.planted.cols, *others[:extra]]
    result = tcore.fit(data.tensor, range(16), cols)
    assert np.count_nonzero(result.right, axis=(0, 2)).max() > 128
    missed = np.linalg.norm(data.tensor - result.reconstruct()) / np.linalg.norm(data.tensor)
    assert result.relative_error == pytest.approx(missed, rel=1e-4)
    # Picks beyond the planted ones make the basis singular but for the noise, which slows ADMM.
    tolerance = 1e-2 if extra else 1e-4
    assert missed == pytest.approx(scipy_error(data.tensor[:, cols], data.tensor), rel=tolerance)


@pytest.mark.parametrize("ranks", [(30, 20), (36, 30)])
def test_the_dense_tensor_is_rebuilt_to_its_noise(ranks):
    data = tcore.synthesize((40, 40, 32), (30, 20), 1e-3)
    result = tcore.factorize(data.tensor, *ranks)
    assert set(data.planted.rows) <= set(result.rows)
    assert set(data.planted.cols) <= set(result.cols)
    assert result.relative_error < 1e-3
