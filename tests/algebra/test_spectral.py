import numpy as np
import pytest
from numpy.testing import assert_allclose

import tcore
from tcore import bcirc, tidentity, tprod, ttranspose

SHAPES = pytest.mark.parametrize("shape", [(4, 6, 1), (4, 6, 2), (6, 4, 5), (5, 5, 6), (1, 3, 4)])


@SHAPES
def test_tsvd_is_real_orthogonal_and_exact(rng, shape):
    a = rng.standard_normal(shape)
    w, s, v = tcore.tsvd(a)
    assert w.dtype == s.dtype == v.dtype == np.float64
    assert_allclose(tprod(w, s, ttranspose(v)), a, atol=1e-12)
    for factor in (w, v):
        assert_allclose(bcirc(factor).T @ bcirc(factor), np.eye(len(bcirc(factor))), atol=1e-12)
    assert not s[~np.eye(*shape[:2], dtype=bool)].any()


@pytest.mark.parametrize("p", [4, 5])
def test_truncated_tsvd_cuts_each_fourier_slice(rng, p):
    a = rng.standard_normal((6, 7, p))
    w, s, v = tcore.tsvd(a, 2)
    tails = np.linalg.svd(np.fft.fft(a).transpose(2, 0, 1), compute_uv=False)[:, 2:]
    missed = np.linalg.norm(a - tprod(w, s, ttranspose(v)))
    assert missed == pytest.approx(np.linalg.norm(tails) / np.sqrt(p))


@SHAPES
def test_pseudo_inverse_norms_and_ranks_follow_bcirc(rng, shape):
    m, n, p = shape
    inner = min(m, n, 2)
    a = tprod(rng.standard_normal((m, inner, p)), rng.standard_normal((inner, n, p)))
    matrix = bcirc(a)
    assert_allclose(bcirc(tcore.tpinv(a)), np.linalg.pinv(matrix, 1e-12), atol=1e-9)
    assert tcore.frobenius_norm(a) == pytest.approx(np.linalg.norm(matrix) / np.sqrt(p))
    assert tcore.spectral_norm(a) == pytest.approx(np.linalg.norm(matrix, 2))
    assert tcore.stable_rank(a) == pytest.approx((a**2).sum() / np.linalg.norm(matrix, 2) ** 2)
    assert tcore.multirank(a).sum() == np.linalg.matrix_rank(matrix)
    assert tcore.tubal_rank(a) == inner


def test_constant_tubes_have_rank_at_frequency_zero_only(rng):
    a = np.repeat(rng.random((3, 3, 1)), 4, axis=2)
    assert tcore.multirank(a).tolist() == [3, 0, 0, 0]
    with pytest.raises(tcore.InputError, match="singular"):
        tcore.tinv(a)


def test_inverse(rng):
    a = rng.standard_normal((4, 4, 6))
    assert_allclose(tprod(a, tcore.tinv(a)), tidentity(4, 6), atol=1e-10)
    with pytest.raises(tcore.InputError, match="not square"):
        tcore.tinv(a[:3])
