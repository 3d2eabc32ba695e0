import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tcore
from tcore import bcirc, fold, tidentity, tprod, ttranspose, unfold

DEPTHS = pytest.mark.parametrize("p", [1, 2, 3, 4, 7, 8])


@DEPTHS
def test_bcirc_is_the_block_circulant_matrix(rng, p):
    a = rng.standard_normal((3, 4, p))
    blocks = np.block([[a[:, :, (i - j) % p] for j in range(p)] for i in range(p)])
    assert_array_equal(bcirc(a), blocks)
    assert_array_equal(unfold(a), blocks[:, :4])
    assert_array_equal(fold(unfold(a), p), a)


@DEPTHS
def test_product_transpose_and_identity_follow_bcirc(rng, p):
    a, b, c = (rng.standard_normal((*shape, p)) for shape in [(3, 4), (4, 5), (5, 2)])
    assert_allclose(tprod(a, b), fold(bcirc(a) @ unfold(b), p), atol=1e-12)
    assert_allclose(bcirc(tprod(a, b, c)), bcirc(a) @ bcirc(b) @ bcirc(c), atol=1e-11)
    assert_array_equal(bcirc(ttranspose(a)), bcirc(a).T)
    assert_array_equal(bcirc(tidentity(3, p)), np.eye(3 * p))


@DEPTHS
def test_adjoint_identity(rng, p):
    a, x, y = (rng.standard_normal((*shape, p)) for shape in [(6, 4), (4, 3), (6, 3)])
    assert np.vdot(tprod(a, x), y) == pytest.approx(np.vdot(x, tprod(ttranspose(a), y)))


@pytest.mark.parametrize(
    "call",
    [
        lambda: tprod(np.ones((2, 3, 4)), np.ones((2, 3, 4))),
        lambda: tprod(np.ones((2, 3, 4)), np.ones((3, 3, 5))),
        lambda: fold(np.ones((5, 2)), 2),
        lambda: unfold(np.ones((5, 2))),
        lambda: tidentity(0, 3),
        lambda: bcirc([[["a"]]]),
    ],
)
def test_bad_shapes_are_refused(call):
    with pytest.raises(tcore.InputError):
        call()
