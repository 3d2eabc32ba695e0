"""The paper's statements that no other test holds, on tensors that are built from its formulas."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tcore
from tcore import tidentity, tprod

pytestmark = pytest.mark.parametrize("seed", range(3))


def coseparable(seed, p=3, shifts=True):
    """Equation 3.3 with ranks (3, 2): the tensor, I and J."""
    rng = np.random.default_rng(seed)
    core, m, h = rng.random((3, 2, p)), rng.random((3, 3, p)), rng.random((2, 4, p))
    if not shifts:
        m[:, :, 1:] = h[:, :, 1:] = 0
    blocks = tprod(np.vstack([tidentity(3, p), m]), core, np.hstack([tidentity(2, p), h]))
    rows, cols = rng.permutation(6), rng.permutation(6)
    return blocks[np.ix_(rows, cols)], np.argsort(rows)[:3], np.argsort(cols)[:2]


def is_core(tensor, rows, cols):
    return tcore.fit(tensor, rows, cols).relative_error < 1e-7


def test_a_coseparable_matrix_is_a_tensor_of_depth_one(seed):
    tensor, rows, cols = coseparable(seed, p=1)
    result = tcore.fit(tensor, rows, cols)
    p1, core, p2 = (factor[:, :, 0] for factor in (result.left, result.core, result.right))
    assert_allclose(p1 @ core @ p2, tensor[:, :, 0], atol=1e-9)
    assert_allclose(p1[rows], np.eye(3))
    assert_allclose(p2[:, cols], np.eye(2))


def test_x_and_y_leave_a_coseparable_tensor_as_it_is(seed):
    tensor, rows, cols = coseparable(seed)
    result = tcore.fit(tensor, rows, cols)
    x, y = result.x, result.y
    for product in (tprod(x, tensor, y), tprod(x, tensor), tprod(tensor, y)):
        assert_allclose(product, tensor, atol=1e-7)
    assert_allclose(x[np.ix_(rows, rows)], tidentity(3, 3))
    assert_allclose(y[np.ix_(cols, cols)], tidentity(2, 3))
    assert set(np.flatnonzero(x.any(axis=(0, 2)))) == set(rows) and x.min() >= 0
    assert set(np.flatnonzero(y.any(axis=(1, 2)))) == set(cols) and y.min() >= 0


def test_on_any_tensor_x_and_y_give_the_reconstruction(seed, faces):
    result = tcore.factorize(faces[:, :20], 4, 3, "random", seed, pin_core=bool(seed))
    assert_allclose(tprod(result.x, faces[:, :20], result.y), result.reconstruct(), atol=1e-9)


def test_scaling_the_slices_keeps_the_core(seed):
    tensor, rows, cols = coseparable(seed)
    by_row, by_col = np.random.default_rng(seed).uniform(0.1, 10, (2, 6))
    assert is_core(by_row[:, None, None] * tensor * by_col[:, None], rows, cols)


def test_without_shifts_the_minimal_core_is_unique(seed):
    tensor, rows, cols = coseparable(seed, shifts=False)
    cores = [
        (set(some_rows), set(some_cols))
        for some_rows in combinations(range(6), 3)
        for some_cols in combinations(range(6), 2)
        if tcore.fit(tensor, some_rows, some_cols, max_shift=0).relative_error < 1e-7
    ]
    assert cores == [(set(rows), set(cols))]


def test_a_core_gives_an_exact_tcur(seed):
    assert tcore.check_tcur(*coseparable(seed)).exact


def test_the_sparsest_y_picks_the_minimal_core(seed):
    """By trying every set of nonzero horizontal slices that is no larger than the planted one."""
    tensor, _, cols = coseparable(seed)
    candidates = [*combinations(range(6), 1), *combinations(range(6), 2)]
    assert [set(some) for some in candidates if is_core(tensor, range(6), some)] == [set(cols)]


def test_the_stable_rank_is_at_most_the_tubal_rank(seed):
    tensor, _, _ = coseparable(seed)
    assert 1 / 3 <= tcore.stable_rank(tensor) <= tcore.tubal_rank(tensor) == 2
