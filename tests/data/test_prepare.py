import inspect
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from tcore.data.load import load, load_uploads
from tcore.data.prepare import NEGATIVE_NOTE, prepare
from tcore.data.synthetic import synthesize
from tcore.errors import InputError
from tcore.inputs.dataset import Dataset, Planted


@pytest.fixture
def data(faces):
    tensor = np.ascontiguousarray(faces.transpose(1, 0, 2)) / 255
    tensor.flags.writeable = False
    planted = Planted(np.array([1]), np.array([2]))
    return Dataset(tensor, np.arange(12) % 3, [str(i) for i in range(12)], planted=planted)


def test_subsampling_keeps_everything_aligned(data, faces, assert_holds):
    some = prepare(data, per_label=2, seed=1)
    kept = [int(name) for name in some.names]
    assert_holds(some, faces[kept])
    assert list(some.labels) == [index % 3 for index in kept]
    assert list(np.bincount(some.labels)) == [2, 2, 2]
    assert some.planted is None
    assert prepare(data, per_label=2, seed=1).names == some.names
    assert prepare(data, per_label=2, seed=2).names != some.names
    assert len(prepare(data, per_label=2, limit=4).names) == 4


def test_crop_then_rotate(data, faces, assert_holds):
    result = prepare(data, crop=(2, 12, 1, 6), rotate=90)
    assert_holds(result, np.rot90(faces[:, 2:12, 1:6], axes=(1, 2)))
    assert len(result.notes) == 2
    assert data.notes == []


def test_resizing_is_pillows_bicubic(data, faces, assert_holds):
    expected = [Image.fromarray(face).resize((8, 10), Image.Resampling.BICUBIC) for face in faces]
    assert_holds(prepare(data, size=(10, 8)), np.array(expected), levels=1.5)
    enlarged = prepare(replace(data, tensor=data.tensor.round()), size=(60, 50)).tensor
    assert (enlarged.min(), enlarged.max()) == (0, 1)


@pytest.mark.parametrize("steps", [{}, {"rotate": 90}, {"crop": (0, 20, 5, 20)}, {"limit": 5}])
def test_load_prepares_as_prepare_does(data, faces, encode, steps):
    loaded = load_uploads([("a.tif", encode.pages(faces, "TIFF"))], (9, 7), **steps)
    np.testing.assert_allclose(loaded.tensor, prepare(data, size=(9, 7), **steps).tensor, atol=1e-5)


def test_negative_values(faces, encode):
    centred = load_uploads([("a.npy", encode.npy(faces / 127.5 - 1))])
    assert NEGATIVE_NOTE in centred.notes
    assert prepare(centred, size=(9, 7)).tensor.min() < 0
    shifted, clipped = (prepare(centred, negatives=how) for how in ("shift", "clip"))
    assert (shifted.tensor.min(), shifted.tensor.max()) == (0, 1)
    np.testing.assert_array_equal(clipped.tensor, np.maximum(centred.tensor, 0))
    assert NEGATIVE_NOTE not in shifted.notes + clipped.notes


def test_planted_stays_while_indices_do(data):
    assert prepare(data, negatives="clip", limit=99).planted is data.planted
    assert prepare(data, rotate=180).planted is None


@pytest.mark.parametrize("kind", ["paper", "copies", "faces"])
def test_planted_slices_and_their_copies_follow_a_drop(kind):
    whole = synthesize(kind=kind)
    gone = {0, 3, int(whole.planted.cols[0])}
    kept = [index for index in range(whole.tensor.shape[1]) if index not in gone]
    some = prepare(whole, drop=sorted(gone))
    np.testing.assert_array_equal(some.tensor, whole.tensor[:, kept])
    np.testing.assert_array_equal(some.planted.rows, whole.planted.rows)
    assert [kept[at] for at in some.planted.cols] == [j for j in whole.planted.cols if j in kept]
    for index, original in zip(kept, some.planted.col_originals, strict=True):
        before = whole.planted.col_originals[index]
        assert kept[original] == (index if before in gone else before)


def test_planted_slices_follow_two_drops_but_no_draw(data):
    once = prepare(data, drop=["0"])
    assert once.planted.cols.tolist() == [1]
    assert prepare(once, drop=[0, "7"]).planted.cols.tolist() == [0]
    assert prepare(once, drop=["2"]).planted.cols.tolist() == []
    assert prepare(data, drop=[0], limit=11).planted is None
    assert prepare(data, drop=[0], size=(9, 7)).planted is None


@pytest.mark.parametrize("name", list(inspect.signature(load).parameters)[1:])
def test_wrong_types_are_named(name):
    for value in (1.5, {}, np.ones((2, 2)), (1, "2")):
        with pytest.raises(InputError, match=name):
            load("sample", **{name: value})


@pytest.mark.parametrize(
    "wrong",
    [{"size": (0, 5)}, {"crop": (0, 26, 0, 5)}, {"rotate": 45}, {"per_label": 2}, {"seed": -1}],
)
def test_wrong_values_are_named(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        load("sample", **wrong)


@pytest.mark.parametrize("source", [None, 3, b"orl", "", [], ["a", 1], "nowhere", "a\0", "x" * 999])
def test_wrong_sources(source):
    with pytest.raises(InputError):
        load(source)
    with pytest.raises(InputError):
        load_uploads(source)
    with pytest.raises(InputError):
        prepare(source)


@pytest.mark.parametrize("only", [[2, 0], ("0", "2"), np.array([0, 2])])
def test_only_keeps_these_labels_in_their_order(only):
    tensor = np.random.default_rng(0).random((4, 9, 5))
    data = Dataset(tensor, np.arange(9) % 3)
    kept = prepare(data, only=only)
    np.testing.assert_array_equal(kept.tensor, tensor[:, [0, 2, 3, 5, 6, 8]])
    assert sorted(prepare(data, only=only, per_label=1).labels) == [0, 2]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ({"only": ["s9"]}, "s9.*s1, s2"),
        ({"only": "s1"}, "only.*'s1'"),
        ({"only": []}, r"only.*\[\]"),
        ({"jitter": -1}, "jitter.*-1.* 0"),
        ({"jitter": 1.5}, r"jitter.*1\.5"),
    ],
)
def test_a_bad_label_or_jitter_is_named(steps, words):
    with pytest.raises(InputError, match=words):
        prepare(Dataset(np.ones((3, 2, 3)), np.array(["s1", "s2"])), **steps)


def test_jitter_rolls_each_image_by_a_seeded_amount():
    data = Dataset(np.random.default_rng(0).random((3, 200, 11)))

    def shifts(seed):
        moved = prepare(data, jitter=3, seed=seed).tensor
        return [
            shift
            for j in range(200)
            for shift in range(-5, 6)
            if np.array_equal(moved[:, j], np.roll(data.tensor[:, j], shift, axis=1))
        ]

    assert len(shifts(0)) == 200
    assert set(shifts(0)) == set(range(-3, 4))
    assert shifts(0) == shifts(0) != shifts(1)
