"""Any image can be left out, and a note names those that probably should be."""

import runpy

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from skimage.data import camera

import tcore
from tcore.cli import main
from tcore.data import limits
from tcore.data.load import load_uploads
from tcore.data.prepare import prepare
from tests.data.messages import notes_naming, numbers_in


@pytest.fixture
def files(encode, faces):
    return [(f"{'ab'[at // 6]}/{at}.png", encode.image(face)) for at, face in enumerate(faces)]


@pytest.mark.parametrize(
    "drop", [[1, 7], ["a/1.png", "b/7.png"], (7, "a/1.png", 7), np.array([1, 7]), range(1, 8, 6)]
)
def test_images_are_dropped_by_index_or_by_name(files, faces, assert_holds, drop):
    for data in (load_uploads(files, drop=drop), prepare(load_uploads(files), drop=drop)):
        assert_holds(data, np.delete(faces, [1, 7], axis=0))
        assert "".join(data.labels) == "aaaaabbbbb"
        assert data.indices.tolist() == [0, 2, 3, 4, 5, 6, 8, 9, 10, 11]
        assert list(data.dropped) == [(1, "a/1.png"), (7, "b/7.png")]
        [note] = notes_naming(data, "a/1.png", "b/7.png")
        assert numbers_in(note) == [2]


@pytest.mark.parametrize("source", ["files", "too many files", "array", "catalogue"])
def test_an_index_counts_all_that_were_read_and_the_draw_stays(files, faces, monkeypatch, source):
    def load(**steps):
        if "files" in source:
            return load_uploads(files, **steps)
        return tcore.load(faces if source == "array" else "sample", **steps)

    whole = load()
    if source == "too many files":
        monkeypatch.setattr(limits, "MAX_IMAGES", 7)
    drawn = load(limit=5)
    assert_array_equal(drawn.tensor, whole.tensor[:, drawn.indices])
    for data in (load(limit=5, drop=drawn.indices[3]), prepare(drawn, drop=3)):
        assert_array_equal(data.tensor, np.delete(drawn.tensor, 3, axis=1))
        assert_array_equal(data.indices, np.delete(drawn.indices, 3))


@pytest.mark.parametrize(
    ("drop", "facts"),
    [
        ([12], " 12 .* 0 .* 11"),
        (["7.png"], "'7.png'.*'b/7.png'"),
        (range(12), "drop"),
        ([-1], r"drop.*\[-1\]"),
        ([True, False], r"drop.*\[True, False\]"),
        (1.5, r"drop.*1\.5"),
    ],
)
def test_what_cannot_be_dropped_is_named(files, drop, facts):
    with pytest.raises(tcore.InputError, match=facts):
        load_uploads(files, drop=drop)


def test_the_command_drops_and_its_script_does_too(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = ["--size", "8x8", "--r1", "2", "--r2", "2", "--out", "a.npz", "--out", "a.py"]
    assert main(["factorize", "sample", "--drop", "0-89,91", "face 95", *flags]) == 0
    names = [f"face {at}" for at in (90, 92, 93, 94, 96, 97, 98, 99)]
    saved, variables = tcore.load_result("a.npz"), runpy.run_path("a.py")
    assert saved.names == names == variables["data"].names
    assert_array_equal(variables["result"].cols, saved.cols)
    assert_array_equal(variables["result"].rows, saved.rows)


def oval(height, width):
    down, across = np.ogrid[-1 : 1 : height * 1j, -1 : 1 : width * 1j]
    return 1.0 * (down**2 + across**2 < 0.7)


STRANGERS = {
    "a mask": oval,
    "a black frame": lambda *shape: np.zeros(shape),
    "a white frame": lambda *shape: np.ones(shape),
    "noise": lambda *shape: np.random.default_rng(0).random(shape),
    "another scene": lambda height, width: camera()[::5, ::6][:height, :width] / 255,
}


@pytest.mark.parametrize("count", [12, 80])
@pytest.mark.parametrize("stranger", STRANGERS)
def test_an_image_that_is_plainly_unlike_the_rest_is_named(stranger, count):
    images = list(tcore.load("lamps", limit=count).tensor.transpose(1, 0, 2))
    images.insert(4, STRANGERS[stranger](*images[0].shape))
    data = tcore.load(images)
    assert list(data.suspects) == [4]
    [note] = notes_naming(data, "array #")
    assert numbers_in(note) == [4]
    assert list(prepare(data, size=(9, 9), drop=0).suspects) == [3]
    without = prepare(data, drop=data.suspects)
    assert not without.suspects
    assert note not in without.notes


def test_copies_are_named_until_one_of_each_is_left(faces):
    nearly = faces[2].copy()
    nearly[0, 0] ^= 1
    data = tcore.load([*faces, faces[5], nearly, faces[5]])
    assert list(data.suspects) == [12, 14]
    [note] = notes_naming(data, "array #")
    assert numbers_in(note) == [12, 5, 14, 5]
    with_one_left = prepare(data, drop=[5, 12])
    assert not with_one_left.suspects
    assert not notes_naming(with_one_left, "array #14")


def test_a_set_of_masks_of_strangers_or_of_lamps_raises_no_alarm(faces):
    for source in ("sample", "lamps", faces > 128):
        assert not tcore.load(source).suspects


@pytest.mark.parametrize("name", ["yaleb", "orl", "frey", "cbcl", "umist"])
def test_of_the_five_face_sets_only_true_copies_are_named(public_data, name):
    data = tcore.load(public_data / "paper" / f"{name}.npz")
    labels = set() if data.labels is None else set(data.labels)
    for some in [data, *(prepare(data, only=[label]) for label in labels)]:
        firsts = np.unique(some.tensor, axis=1, return_index=True)[1]
        assert list(some.suspects) == sorted(set(range(len(some.names))) - set(firsts))
