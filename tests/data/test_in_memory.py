"""`load` on arrays that the caller holds."""

import h5py
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy import sparse

import tcore
from tcore.data.limits import LimitError
from tests.data.messages import numbers_in


@pytest.fixture(scope="module")
def images():
    """(images, height, width), with no two sides alike."""
    return np.rint(255 * tcore.load("sample", (25, 20), limit=30).tensor).transpose(1, 0, 2)


ARRAYS = {
    "stack": lambda images: images.astype("u1"),
    "images last": lambda images: np.asfortranarray(images.transpose(1, 2, 0)),
    "flattened": lambda images: images.reshape(30, -1) / 255,
    "labelled": lambda images: np.c_[np.arange(30) % 3, images.reshape(30, -1)],
    "text": lambda images: images.reshape(30, -1).astype(str),
    "colour": lambda images: np.stack([images, images // 2, images // 3], -1).astype("u1"),
    "one image": lambda images: images[0],
    "negative": lambda images: images - 100,
    "plain": lambda images: np.random.default_rng(0).random((9, 8, 7)),
}


@pytest.mark.parametrize("keywords", [{}, {"size": (9, 8), "negatives": "clip", "originals": True}])
@pytest.mark.parametrize("kind", ARRAYS)
def test_an_array_is_read_as_its_file_is_and_left_alone(images, tmp_path, kind, keywords):
    array = ARRAYS[kind](images)
    np.save(tmp_path / "array.npy", array)
    held, saved = tcore.load(array, **keywords), tcore.load(tmp_path / "array.npy", **keywords)
    assert_array_equal(held.tensor, saved.tensor)
    assert_array_equal(held.labels, saved.labels)
    assert (held.notes, held.names, held.is_images) == (saved.notes, saved.names, saved.is_images)
    assert [reading.hints for reading in held.readings] == [
        reading.hints for reading in saved.readings
    ]
    assert_array_equal(array, np.load(tmp_path / "array.npy"))
    assert array.flags.writeable
    assert not any(np.shares_memory(array, kept) for kept in [held.tensor, *(held.originals or ())])


HOLDERS = {
    "array": np.array,
    "list": list,
    "tuple": tuple,
    "nested lists": np.ndarray.tolist,
    "objects": lambda images: np.fromiter(images, object),
    "nothing masked": lambda images: np.ma.masked_less(images, 0),
    "Pillow": lambda images: [Image.fromarray(image.astype("u1")) for image in images],
    "data frame": lambda images: pd.DataFrame(images.reshape(len(images), -1)),
    "rows": lambda images: list(images.reshape(len(images), -1)),
}


@pytest.mark.parametrize("count", [3, 20, 25])
@pytest.mark.parametrize("holder", HOLDERS)
def test_images_by_height_by_width_come_out_upright(images, holder, count):
    tensor = tcore.load(HOLDERS[holder](images[:count])).tensor
    assert_allclose(255 * tensor, images[:count].transpose(1, 0, 2))


def test_an_array_on_disk_is_read_unless_it_is_too_large(images, tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        assert tcore.load(file.create_dataset("a", data=images)).tensor.shape == (25, 30, 20)
        with pytest.raises(LimitError, match="1,000,000 MB"):
            tcore.load(file.create_dataset("b", (10**4,) * 3, "u1", chunks=True))


def test_a_list_or_a_hint_says_which_axis_counts_the_images(rng):
    noise = rng.random((30, 12, 10))
    assert_array_equal(tcore.load(noise).tensor, noise)
    for data in (tcore.load(list(noise)), tcore.load(noise, image_axis=0)):
        assert_array_equal(data.tensor, noise.transpose(1, 0, 2))


@pytest.mark.parametrize("colour", [False, True])
def test_images_of_different_sizes_are_resized(images, colour):
    some = [images[0], images[1, :22, :18], images[2]]
    data = tcore.load([np.dstack([image] * 3) for image in some] if colour else some)
    assert_allclose(255 * data.tensor[:, ::2], images[:3:2].transpose(1, 0, 2), atol=1e-3)
    assert numbers_in(data.notes[-1]) == [2, 1, 25, 20]  # sizes, images resized, their new size


def test_a_palette_is_looked_up(images):
    picture = Image.fromarray(255 - images[0].astype("u1"))
    picture.putpalette(np.repeat(np.arange(255, -1, -1), 3).tolist())
    assert_allclose(255 * tcore.load(picture).tensor[:, 0], images[0])


def test_a_data_set_is_prepared_further():
    data = tcore.load("sample", limit=5)
    turned = tcore.load(data, rotate=180)
    assert_array_equal(turned.tensor, data.tensor[::-1, :, ::-1])
    assert turned.names == data.names
    with pytest.raises(tcore.InputError, match="hints"):
        tcore.load(data, image_axis=0)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (np.ma.masked_equal(np.arange(24).reshape(2, 3, 4), 5), "mask.* 1 "),
        ([np.eye(3), np.ma.masked_equal(np.eye(3), 1)], " 1 .*mask"),
        (np.ones((2, 3, 4), complex), "complex128"),
        (np.full((2, 3, 4), np.nan), "NaN"),
        (np.ones((0, 3, 4)), r"\(0, 3, 4\)"),
        (np.ones(9), r"\(9,\)"),
        ([np.eye(3), "a.png"], " 1 .*list"),
        ([[1, 2], [3]], "ragged"),
        ([np.ones(4), np.ones(9)], "sizes"),
        (sparse.eye(9), "toarray"),
        ({"images": np.eye(3)}, "source.*'images'"),
    ],
)
def test_what_cannot_be_read_is_named(source, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.load(source)
