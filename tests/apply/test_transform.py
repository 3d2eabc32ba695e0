from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import nnls

import tcore
from tcore.apply.scan import interpolated

VERSION_1 = Path(__file__).parents[1] / "export" / "fixtures" / "version-1.npz"


def gap(original, copy):
    return np.linalg.norm(original - copy) / np.linalg.norm(original)


def assert_matches_scipy(result, new):
    found = tcore.transform(result, new)
    flat = new.transpose(0, 2, 1).reshape(-1, new.shape[1], 1) if result.pixels else new
    matrix, columns = tcore.bcirc(tcore.tprod(result.left, result.core)), tcore.unfold(flat).T
    weights, missed = zip(*(nnls(matrix, column) for column in columns), strict=True)
    assert_allclose(tcore.unfold(found.right).T, weights, atol=1e-6)
    assert_allclose(found.errors, missed / np.linalg.norm(columns, axis=1), rtol=1e-8)
    assert found.relative_error == pytest.approx(gap(new, found.reconstruct()))


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_transform_matches_scipy(faces, method):
    assert_matches_scipy(tcore.factorize(faces[:, :60], 7, 5, method), faces[:, 60:70])


@pytest.mark.parametrize("kind", ["paper", "pairs"])
def test_unseen_planted_images_are_rebuilt_to_the_noise(kind):
    data = tcore.synthesize(noise=1e-4, kind=kind)
    unseen = np.setdiff1d(range(100), data.planted.cols)[::3]
    ranks, new = (len(data.planted.rows), len(data.planted.cols)), data.tensor[:, unseen]
    result = tcore.factorize(np.delete(data.tensor, unseen, axis=1), *ranks)
    assert tcore.transform(result, new).relative_error < 2e-4
    assert gap(new, tcore.rebuild_from_rows(result, new[result.rows])) < 2e-4


def test_a_version_1_file_works_in_both(rng):
    result = tcore.load_result(VERSION_1)
    new = rng.random((result.shape[0], 3, result.shape[2]))
    assert_matches_scipy(result, new)
    rebuilt = tcore.rebuild_from_rows(result, new[result.rows])
    assert_allclose(
        tcore.unfold(rebuilt), tcore.bcirc(result.left) @ tcore.unfold(new[result.rows]), atol=1e-12
    )


def test_key_pixels_are_taken_in_either_form(faces):
    result, new = tcore.factorize(faces[:, :60], 30, 9, "spa+"), faces[:, 60:64]
    pixels = new.transpose(0, 2, 1).reshape(-1, 4)[result.rows]
    expected = (result.left[:, :, 0] @ pixels).reshape(25, 25, 4).transpose(0, 2, 1)
    for given in (pixels, pixels[:, :, None], new[result.image_rows]):
        assert_allclose(tcore.rebuild_from_rows(result, given), expected, atol=1e-12)


@pytest.mark.parametrize("scale", [0, 1e-200, 1e200])
@pytest.mark.filterwarnings("error")
def test_weights_follow_the_scale_of_the_images(faces, scale):
    result, new = tcore.fit(faces, [3, 9], [0, 1]), faces[:, 5:8]
    assert_allclose(
        tcore.transform(result, scale * new).right, scale * tcore.transform(result, new).right, 1e-6
    )


def test_a_wrong_shape_is_refused_with_the_size_to_load_at(faces):
    result = tcore.fit(faces[:, :, :20], [3, 9], [0, 1])
    for function in (tcore.transform, tcore.rebuild_from_rows):
        with pytest.raises(tcore.InputError, match=r"size=\(25, 20\)"):
            function(result, faces)
        with pytest.raises(tcore.InputError, match=r"result.*first"):
            function(faces, result)


def test_interpolation_is_exact_on_a_ramp():
    ramp = np.arange(7.0)[:, None, None] * np.ones((7, 2, 3))
    assert_array_equal(interpolated(ramp, np.array([6, 0, 2])), ramp)


def test_one_flat_image_is_refused_with_the_remedy_that_works(faces):
    result, image = tcore.factorize(faces[:, :9], 3, 2), faces[:, 20]
    for use, given in [(tcore.transform, image), (tcore.rebuild_from_rows, image[result.rows])]:
        with pytest.raises(tcore.InputError, match=r"M\[:, None, :\]"):
            use(result, given)
        use(result, given[:, None, :])
