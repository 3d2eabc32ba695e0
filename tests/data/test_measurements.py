"""What could be a measurement stays, and what cannot be one does not decide the result."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import tcore
from tcore.data import limits
from tcore.data.load import load_uploads
from tcore.data.prepare import NEGATIVE_NOTE, prepare


@pytest.fixture(params=["files", "array"])
def load(request, encode):
    def load(images, **steps):
        if request.param == "array":
            return tcore.load(list(images), **steps)
        files = [(f"{index}.png", encode.image(image)) for index, image in enumerate(images)]
        return load_uploads(files, **steps)

    return load


def images_of(data):
    return data.tensor.transpose(1, 0, 2)


@pytest.mark.parametrize("highlight", [999, 9999, 60000])
def test_a_highlight_keeps_its_value(load, faces, highlight):
    images = np.uint16(faces // 2)
    images[5, 3:5, 7:9] = highlight
    found = images_of(load(images))
    assert_allclose(found / found.max(), images / highlight)


def test_a_pixel_that_decides_the_score_is_named(load, faces):
    images = np.uint16(faces // 2)
    images[5, 3, 7] = 60000
    assert "row 3, column 7" in " ".join(load(images).notes)
    assert "row 3, column 7" not in " ".join(load(images, drop=[5]).notes)


@pytest.mark.parametrize("ceiling", [4095, 65535])
def test_a_stuck_pixel_decides_neither_the_white_nor_the_score(load, faces, ceiling):
    images = np.uint16(faces // 2)
    clean = load(images)
    images[5, 3, 7] = ceiling
    stuck = load(images)
    assert np.count_nonzero(stuck.tensor != clean.tensor) == 1
    assert stuck.tensor[3, 5, 7] == stuck.tensor[:, 5].max()
    scores = [tcore.fit(data, range(0, 25, 3), range(4)).score for data in (clean, stuck)]
    assert scores[1] == pytest.approx(scores[0], abs=0.2)


def test_a_large_white_part_is_not_stuck(load, faces):
    images = np.uint16(faces // 2)
    images[:, :5] = 65535
    assert_allclose(images_of(load(images)), images / 65535)


def test_minus_999_stays_among_signed_values_of_its_size(faces):
    images = 20 * faces.astype("i2") - 200
    images[0, 0, 0] = -999
    found = images_of(tcore.load(images, image_axis=0))
    assert_allclose(found / found.max(), images / images.max())


@pytest.fixture
def product(rng):
    shapes = (12, 3, 10), (3, 2, 10), (2, 15, 10)
    sparse = [rng.random(shape) * (rng.random(shape) < 0.1) for shape in shapes]
    tensor = tcore.tprod(*sparse)
    assert -1e-14 < tensor.min() < 0
    return tensor


def test_rounding_below_zero_is_zero_for_every_function(product):
    before, clean = product.copy(), np.maximum(product, 0)
    result = tcore.factorize(product, 3, 2)
    assert result.digest == tcore.factorize(clean, 3, 2).digest
    assert tcore.rank_path(product, result).at(r2=2).score == result.score
    assert next(tcore.sweep(product, ["greedy"], [(3, 2)]))["score"] == result.score
    assert_array_equal(product, before)


@pytest.mark.parametrize("hints", [{"plain": True}, {"image_axis": 1}])
@pytest.mark.parametrize(("dtype", "speck"), [("f8", -1e-14), ("f4", -1e-5)])
def test_rounding_below_zero_is_zero_in_load(faces, hints, dtype, speck):
    clean = faces.transpose(1, 0, 2).astype(dtype) * 0.8
    clean[:3], clean[:, 4] = 0, 0
    data = tcore.load(np.where(clean == 0, speck, clean).astype(dtype), **hints)
    assert_array_equal(data.tensor, tcore.load(clean, **hints).tensor)
    assert NEGATIVE_NOTE not in data.notes


def test_a_small_negative_measurement_is_not_rounding(product):
    product[0, 0, 0] = -1e-8
    with pytest.raises(tcore.InputError, match="negative"):
        tcore.factorize(product, 3, 2)
    assert tcore.load(product, plain=True).tensor.min() == -1e-8


@pytest.mark.parametrize("factor", [3, 5])
def test_a_large_picture_among_smaller_ones_is_resized_once(load, rng, factor):
    stripes = np.uint8(np.tile([40, 40, 220, 220], (240, 45)))
    large = np.kron(stripes, np.ones((factor, factor), "u1"))
    small = list(rng.integers(256, size=(3, 240, 180), dtype="u1"))
    once = np.asarray(Image.fromarray(large).resize((180, 240), Image.Resampling.BICUBIC))
    assert_allclose(255 * load([*small, large]).tensor[:, 3], once, atol=1)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_one_picture_past_the_limit_is_skipped_by_name(encode, faces, monkeypatch, kind):
    monkeypatch.setattr(limits, "MAX_PIXELS", 1000)
    files = [(f"{index}.png", encode.image(face)) for index, face in enumerate(faces)]
    panorama = "panorama.img", encode.image(np.hstack(faces), kind)
    data = load_uploads([*files, panorama])
    assert data.digest == load_uploads(files).digest
    assert [note for note in data.notes if "panorama.img" in note and "1,000 pixels" in note]
    with pytest.raises(limits.LimitError, match="panorama"):
        load_uploads([panorama])


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    steps=st.fixed_dictionaries(
        {},
        optional={
            "jitter": st.just(3),
            "limit": st.just(5),
            "size": st.just((7, 6)),
            "negatives": st.sampled_from(["shift", "clip"]),
        },
    ),
    place=st.integers(0, 4),
    lowest=st.sampled_from([0, -30, -3000]),
    has_two_sizes=st.booleans(),
)
def test_dropping_an_image_changes_no_other(faces, steps, place, lowest, has_two_sizes):
    images = [np.float64(face) for face in faces[:6]]
    images[place][2:9, 2:9] = lowest
    images[place][12, 12] = 400
    if has_two_sizes:
        images[3:] = [image[:20, :16] for image in images[3:]]
    for make in (tcore.load, lambda images, **steps: prepare(tcore.load(images), **steps)):
        whole = make(images, **steps)
        rest = make(images, **steps, drop=[whole.names[place]])
        assert_array_equal(rest.tensor, np.delete(whole.tensor, place, axis=1))
