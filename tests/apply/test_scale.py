"""New images are weighed on the scale of the set: half the light gives half the weights."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import tcore
from tcore.cli import main

PEAKS = {"16 bits, dim": ("u2", 900), "12 in 16 bits": ("u2", 4000), "8 bits, dim": ("u1", 28)}


def even_values(faces, dtype, peak):
    """So that a half is exact."""
    return 2 * np.rint(faces[:, :12].transpose(1, 0, 2) * peak / 2).astype(dtype)


def write(folder, images):
    folder.mkdir()
    for index, image in enumerate(images):
        Image.fromarray(image).save(folder / f"{index}.png")
    return str(folder)


def weights_by_command(result, new, folder):
    assert main(["apply", str(result), new, "--out", str(folder)]) == 0
    return np.load(folder / "weights.npz")["right"]


@pytest.mark.parametrize("kind", PEAKS)
def test_the_command_halves_the_weights_of_images_half_as_bright(faces, tmp_path, kind):
    images, saved = even_values(faces, *PEAKS[kind]), tmp_path / "result.npz"
    flags = ["--r1", "6", "--r2", "3", "--out", str(saved)]
    assert main(["factorize", write(tmp_path / "set", images), *flags]) == 0
    result = tcore.load_result(saved)
    own = tcore.transform(result, tcore.load(tmp_path / "set").tensor).right
    for count in (1, 2):
        darker = write(tmp_path / f"darker-{count}", images[:count] // 2)
        found = weights_by_command(saved, darker, tmp_path / "applied")
        assert_allclose(found, own[:, :count] / 2, atol=1e-6)


@pytest.mark.parametrize("factor", [0.1, 0.5, 3])
@pytest.mark.parametrize("peak", [0.2, 60, 900])
def test_transform_weighs_a_data_set_on_the_scale_of_the_result(faces, tmp_path, peak, factor):
    images = faces[:, :12].transpose(1, 0, 2) * peak
    data = tcore.load(images)
    tcore.save_result(tcore.factorize(data, 6, 3), tmp_path / "result.npz")
    result, new = tcore.load_result(tmp_path / "result.npz"), tcore.load(list(factor * images[:2]))
    found = tcore.transform(result, new)
    assert_allclose(
        found.right, factor * tcore.transform(result, data.tensor[:, :2]).right, atol=1e-6
    )
    missed = np.linalg.norm(found.reconstruct() - new.tensor) / np.linalg.norm(new.tensor)
    assert missed == pytest.approx(found.relative_error)


def test_new_images_are_shifted_as_the_set_was(faces, tmp_path):
    images, saved = faces[:, :12].transpose(1, 0, 2) - 0.3, tmp_path / "result.npz"
    images[0, 0, 0] = -0.9
    np.save(tmp_path / "set.npy", images)
    np.save(tmp_path / "new.npy", images[4:9])
    flags = ["--r1", "6", "--r2", "3", "--negatives", "shift", "--out", str(saved)]
    assert main(["factorize", str(tmp_path / "set.npy"), *flags]) == 0
    shifted = tcore.load(images, negatives="shift").tensor[:, 4:9]
    found = weights_by_command(saved, str(tmp_path / "new.npy"), tmp_path / "applied")
    assert_allclose(found, tcore.transform(tcore.load_result(saved), shifted).right, atol=1e-6)


STORED = {
    "8 bits": np.uint8,
    "16 bits": lambda levels: np.uint16(257 * levels),
    "fractions": lambda levels: levels / 255,
    "floats to 255": np.float32,
}


@pytest.mark.parametrize(("of_set", "of_new"), [(200, 200), (200, 100), (200, 70), (70, 200)])
@pytest.mark.parametrize("new_type", STORED)
@pytest.mark.parametrize("set_type", STORED)
def test_the_weights_follow_the_light_whatever_the_types(faces, set_type, new_type, of_set, of_new):
    tenths = np.rint(10 * faces[:, :12].transpose(1, 0, 2)) / 10
    data = tcore.load(list(STORED[set_type](np.rint(of_set * tenths))))
    result = tcore.fit(data, range(0, 25, 4), [3, 5, 7])
    new = tcore.load(list(STORED[new_type](np.rint(of_new * tenths[:2]))))
    own = tcore.transform(result, data.tensor[:, :2]).right
    assert_allclose(tcore.transform(result, new).right, own * of_new / of_set, atol=1e-5)


def test_fractions_a_little_over_one_are_still_fractions(faces):
    images = even_values(faces, "u1", 250)
    result = tcore.factorize(tcore.load(images), 6, 3)
    own = tcore.transform(result, tcore.load(images).tensor[:, :2]).right
    brighter = tcore.load(list(1.5 * images[:2] / 255))
    assert_allclose(tcore.transform(result, brighter).right, 1.5 * own, atol=1e-6)


@pytest.mark.parametrize("new_type", STORED)
def test_a_set_that_was_brightened_keeps_its_white_for_any_type(faces, new_type):
    levels = np.rint(25 * faces[:, :12].transpose(1, 0, 2))
    data = tcore.load(np.uint8(levels))
    result, new = tcore.factorize(data, 6, 3), tcore.load(list(STORED[new_type](10 * levels[:2])))
    own = tcore.transform(result, data.tensor[:, :2]).right
    assert_allclose(tcore.transform(result, new).right, 10 * own, atol=1e-5)
