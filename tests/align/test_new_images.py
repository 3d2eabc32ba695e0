"""New and held-out images meet an aligned result, also after it was saved."""

import json
import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tcore
from tcore.cli import main
from tcore.data.prepare import prepare
from tcore.experiments.split import Split
from tcore.export.matching import matched
from tests.align.planted import moved, saved

FIXTURE = Path(__file__).parents[1] / "export/fixtures/version-3-aligned.npz"


@pytest.fixture(scope="module")
def data():
    return tcore.load(moved(), (30, 25), align=True)


@pytest.fixture(scope="module")
def result(data):
    return tcore.factorize(data, 8, 2)


def test_a_data_set_is_aligned_to_the_result_and_an_array_is_not(result):
    new = tcore.load(moved(5, seed=1), (30, 25))
    of_data, of_array = tcore.transform(result, new), tcore.transform(result, new.tensor)
    assert of_data.relative_error < of_array.relative_error / 4
    assert of_array.aligned is None
    assert_array_equal(of_data.right, tcore.transform(result, of_data.aligned.tensor).right)


def test_a_result_s_own_image_comes_out_as_it_did(data, result):
    alone = tcore.load(moved()[3:4], (30, 25), align=result.reference)
    assert_array_equal(alone.tensor[:, 0], data.tensor[:, 3])
    assert tcore.transform(result, alone).aligned is None
    shrunk_first = tcore.transform(result, tcore.load(moved(), (30, 25)))
    assert np.abs(shrunk_first.reconstruct() - result.reconstruct()).max() < 0.02
    assert_allclose(shrunk_first.right.sum(axis=(0, 2)), result.right.sum(axis=(0, 2)), atol=0.01)


def test_images_that_were_aligned_among_themselves_start_again_from_their_originals(result):
    images = moved(5, seed=1)
    again = tcore.transform(result, tcore.load(images, (30, 25), align=True)).aligned
    assert_array_equal(again.tensor, tcore.load(images, (30, 25), align=result.reference).tensor)


@pytest.mark.parametrize("steps", [{}, {"jitter": 3, "crop": (4, 56, 2, 48), "size": (26, 23)}])
def test_held_out_pixels_reach_neither_the_seen_images_nor_their_result(steps):
    images = moved(16)
    split = Split(tcore.load(images, align=True, **steps), 0.5)
    for index, other in zip(split.unseen, moved(8, seed=1), strict=True):
        images[index] = other[::-1] if index % 2 else other
    changed = Split(tcore.load(images, align=True, **steps), 0.5)
    assert changed.data.reference != split.data.reference
    seen, again = split.seen_data(), changed.seen_data()
    assert seen.reference == again.reference
    assert_array_equal(seen.tensor, again.tensor)
    assert_array_equal(tcore.factorize(seen, 5, 2).right, tcore.factorize(again, 5, 2).right)


def test_a_split_is_as_if_its_halves_had_been_loaded_apart(data):
    split, images = Split(data, 0.5), np.array(moved())
    seen = tcore.load(list(images[split.seen]), (30, 25), align=True)
    unseen = tcore.load(list(images[split.unseen]), (30, 25), align=seen.reference)
    assert_allclose(split.seen_data().tensor, seen.tensor, atol=1e-6)
    assert_allclose(split.held_out(), unseen.tensor, atol=1e-6)
    assert_array_equal(split.whole_data().tensor[:, split.unseen], split.held_out())
    assert_array_equal(split.whole_data().tensor[:, split.seen], split.seen_data().tensor)


def test_a_saved_result_keeps_its_reference_in_version_3(data, result, tmp_path):
    tcore.save_result(result, tmp_path / "result.npz")
    assert np.load(tmp_path / "result.npz")["tcore_format"] == 3
    again = tcore.load_result(tmp_path / "result.npz")
    assert again.reference == data.reference
    assert tcore.transform(again, data).aligned is None


def test_the_first_aligned_file_still_aligns_as_it_did():
    result = tcore.load_result(FIXTURE)
    data = tcore.load(moved(), (15, 12), align=result.reference)
    assert_allclose(data.tensor[np.ix_(result.rows, result.cols)], result.core, atol=1e-3)
    assert tcore.transform(result, data).score == pytest.approx(result.score, abs=0.05)


@pytest.mark.parametrize(
    ("templates", "numbers"),
    [
        (None, {}),
        (np.zeros((3, 40, 40)), {}),
        (np.zeros((2, 40, 40), np.complex64), {}),
        (np.zeros((3, 1, 40), np.complex64), {}),
        (np.zeros((3, 400, 400), np.complex64), {}),
        (np.full((3, 40, 40), np.nan, np.complex64), {}),
        (np.zeros((3, 40, 40), np.complex64), {"zoom": 0.0}),
        (np.zeros((3, 40, 40), np.complex64), {"least_fit": "high"}),
        (np.zeros((3, 40, 40), np.complex64), {"other": 1.0}),
    ],
)
def test_a_damaged_reference_is_named(tmp_path, templates, numbers):
    arrays = dict(np.load(FIXTURE)) | {"templates": templates}
    settings = json.loads(arrays["settings"].item())
    settings["reference"] |= numbers
    arrays["settings"] = json.dumps(settings)
    np.savez(tmp_path / "altered.npz", **{k: v for k, v in arrays.items() if v is not None})
    with pytest.raises(tcore.InputError, match=r"altered\.npz.*reference"):
        tcore.load_result(tmp_path / "altered.npz")


def test_another_processor_s_rounding_still_matches(data, result, rng):
    rounded = data.tensor * (1 + 5e-5 * rng.standard_normal(data.tensor.shape))
    assert matched(result, replace(data, tensor=rounded))
    assert matched(result, tcore.load(moved(), (30, 25))) is None


def test_the_command_aligns_applies_and_reproduces(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(moved(), tmp_path / "old")
    saved(moved(4, seed=1), tmp_path / "new")
    flags = "--align --crop 2 58 2 48 --rotate 90 --size 23x28 --r1 8 --r2 2 --out saved"
    assert main(["factorize", "old", *flags.split()]) == 0
    result = tcore.load_result("saved/result.npz")
    assert runpy.run_path("saved/reproduce.py")["result"].digest == result.digest
    assert main(["apply", "saved/result.npz", "old"]) == 0
    others = np.delete(np.arange(12), result.cols)  # whose weights the core does not pin
    weights = np.load("applied/weights.npz")["right"]
    assert_allclose(weights[:, others], result.right[:, others], atol=1e-3)
    assert main(["apply", "saved/result.npz", "new"]) == 0
    unaligned = prepare(tcore.load("new"), crop=(2, 58, 2, 48), rotate=90, size=(23, 28)).tensor
    errors = np.load("applied/weights.npz")["errors"]
    assert errors.mean() < tcore.transform(result, unaligned).errors.mean() / 4
