import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from skimage.data import astronaut

from tcore.data import limits
from tcore.data.load import load, load_uploads
from tcore.data.prepare import prepare


@pytest.fixture(scope="module")
def photos():
    return np.stack([astronaut()[top : top + 120, 170:270] for top in range(20, 80, 10)])


def files_of(photos, encode):
    return [(f"{i % 2}/{i // 2}.png", encode.image(photo)) for i, photo in enumerate(photos)]


def test_they_are_kept_only_on_request_and_change_no_number(photos, encode):
    files = files_of(photos, encode)
    plain, kept = (load_uploads(files, (12, 10), originals=flag) for flag in (False, True))
    assert plain.originals is None
    assert plain.digest == kept.digest
    assert_array_equal(pickle.loads(pickle.dumps(kept)).originals, photos[[0, 2, 4, 1, 3, 5]])
    assert load("sample", originals=True).originals is None


@pytest.mark.parametrize("kind", ["npy", "planes", "floats", "cells", "tiff"])
def test_colour_survives_in_every_container(photos, encode, kind):
    cells = np.empty(len(photos), object)
    cells[:] = list(photos)
    name, content = {
        "npy": lambda: ("a.npy", encode.npy(photos)),
        "planes": lambda: ("a.npy", encode.npy(photos.transpose(0, 3, 1, 2))),
        "floats": lambda: ("a.npy", encode.npy(photos / 255)),
        "cells": lambda: ("a.mat", encode.mat(faces=cells)),
        "tiff": lambda: ("a.tif", encode.pages(photos, "TIFF")),
    }[kind]()
    assert_array_equal(load_uploads([(name, content)], (12, 10), originals=True).originals, photos)


@pytest.mark.parametrize(
    "steps",
    [{"crop": (10, 90, 20, 80), "rotate": 90}, {"jitter": 9, "limit": 4, "seed": 3}, {"only": [1]}],
)
@pytest.mark.parametrize("at_once", [False, True])
def test_they_are_prepared_as_the_images_are(photos, encode, steps, at_once):
    files, steps = files_of(photos, encode), steps | {"size": (30, 20), "originals": True}
    data = (
        load_uploads(files, **steps)
        if at_once
        else prepare(load_uploads(files, originals=True), **steps)
    )
    for index, original in enumerate(data.originals):
        shrunk = Image.fromarray(original).convert("L").resize((20, 30))
        assert np.abs(shrunk - 255 * data.tensor[:, index]).mean() < 2


def test_a_turned_jpeg_is_upright_and_finer_than_the_tensor(encode):
    exif = Image.Exif()
    exif[0x0112] = 6
    photo = Image.fromarray(astronaut()).resize((1200, 1600))
    content = encode.image(photo.rotate(90, expand=True), "JPEG", exif=exif)
    data = load_uploads([("a.jpg", content), ("b.jpg", content)], originals=True)
    assert data.tensor.shape == (128, 2, 96)
    assert np.abs(data.originals[0] - np.asarray(photo.resize((480, 640)), float)).mean() < 4


def test_a_damaged_file_and_deep_grey_keep_the_others_in_step(photos, encode):
    deep = photos[1, ..., 0].astype(np.uint16) * 257
    good = encode.image(photos[2])
    files = [
        ("0.gif", encode.pages(photos, "GIF")[:-300]),
        ("1.png", encode.image(deep)),
        ("2.png", good),
    ]
    first, second = load_uploads(files, originals=True).originals
    assert_allclose(first, photos[1, ..., 0])
    assert_array_equal(second, photos[2])


def test_memory_is_bounded(photos, encode, monkeypatch):
    monkeypatch.setattr(limits, "ORIGINALS_BYTES", 60_000)
    data = load_uploads(files_of(photos, encode), (12, 10), originals=True)
    assert len(data.originals) == 6
    assert 20_000 < sum(original.nbytes for original in data.originals) <= 60_000
