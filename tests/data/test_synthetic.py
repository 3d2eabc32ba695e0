import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tcore
from tcore.data.synthetic import KINDS


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("shape", "ranks"), [((20, 30, 12), (5, 3)), ((4, 4, 1), (4, 1)), ((1, 5, 2), (1, 5))]
)
def test_the_planted_core_rebuilds_the_tensor(kind, shape, ranks):
    data = tcore.synthesize(shape, ranks, kind=kind)
    assert data.tensor.shape == shape
    assert tcore.fit(data.tensor, data.planted.rows, data.planted.cols).relative_error < 1e-9


def test_slices_are_scaled_as_in_the_paper():
    tensor = tcore.synthesize((20, 40, 3), (4, 2)).tensor
    assert_allclose(tensor.sum(axis=(1, 2)), 100)
    assert_allclose(tensor.sum(axis=(0, 2)), 50)


def test_noise_has_the_stated_size_and_moves_no_index():
    clean, noisy = tcore.synthesize(), tcore.synthesize(noise=0.01)
    size = np.linalg.norm(noisy.tensor - clean.tensor) / np.linalg.norm(clean.tensor)
    assert size == pytest.approx(0.01, rel=1e-3)
    assert_array_equal(clean.planted.rows, noisy.planted.rows)


@pytest.mark.parametrize(
    "bad",
    [{"shape": (3, 3)}, {"ranks": (101, 1)}, {"noise": -1}, {"kind": "x"}, {"shape": (10**4,) * 3}],
)
def test_impossible_requests_are_refused(bad):
    with pytest.raises(tcore.InputError):
        tcore.synthesize(**bad)


@pytest.mark.parametrize("kind", ["copies", "repeated"])
def test_copies_name_the_slice_that_they_copy(kind):
    data = tcore.synthesize(kind=kind)
    slices = data.tensor / data.tensor.sum(axis=(0, 2))[:, None]
    copies = np.flatnonzero(data.planted.col_originals != np.arange(40))
    assert len(copies) == {"copies": 36, "repeated": 6}[kind]
    for copy in copies:
        original = slices[:, data.planted.col_originals[copy]]
        shifted = (np.roll(original, shift, axis=1) for shift in range(slices.shape[2]))
        assert any(np.allclose(shifted_slice, slices[:, copy]) for shifted_slice in shifted)
