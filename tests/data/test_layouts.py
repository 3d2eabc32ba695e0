"""Stacks of natural pictures, saved in random layouts."""

import io
import re

import numpy as np
import pytest
import scipy.io
from PIL import Image
from skimage import data as samples

from tcore.data.load import load_uploads
from tests.tiers import tiered

LUMA = [0.299, 0.587, 0.114]
# These are flattened against their format's custom, so the first guess lies on its side.
ONLY_OFFERED = {1, 2, 9, 12, 13, 15, 18, 20, 21, 22, 23, 26, 27, 28, 34, 36, 38, 39}


@pytest.fixture(scope="module")
def scenes():
    names = "astronaut", "chelsea", "coffee", "rocket", "immunohistochemistry"
    return [Image.fromarray(getattr(samples, name)()) for name in names]


def natural_stack(rng, scenes):
    """(n, height, width, 3): cuts from photographs, a slow pan across one, or tinted faces."""
    count, height = int(rng.integers(5, 80)), int(rng.integers(14, 48))
    width = height if rng.random() < 0.4 else int(height * rng.uniform(0.65, 1.5))
    kind = rng.choice(["cuts", "pan", "faces"])
    if kind == "faces":
        faces = np.uint8(samples.lfw_subset()[rng.permutation(100)[:count]] * 255)
        greys = [Image.fromarray(face).resize((width, height)) for face in faces]
        return np.uint8(np.array(greys)[..., None] * rng.uniform(0.6, 1, (count, 1, 1, 3)))
    pictures, scene = [], scenes[rng.integers(len(scenes))]
    for index in range(count):
        if kind == "cuts":
            scene = scenes[rng.integers(len(scenes))]
            scale, place = rng.uniform(1, 4), rng.random(2)
        else:
            scale, place = 3, np.array([0.2, 0.3]) + index * np.array([0.006, 0.002])
        sides = np.array([width, height]) * scale
        corner = place * (scene.size - sides)
        pictures.append(scene.resize((width, height), box=(*corner, *(corner + sides))))
    return np.array(pictures)


def random_file(rng, scenes):
    """A file's name and content, the grey pictures in it, and words for how it was laid out."""
    stack = natural_stack(rng, scenes)
    channels = rng.choice(["grey", "grey", "interleaved", "planes"])
    greys = np.rint(stack @ LUMA)
    array = {"grey": np.uint8(greys), "interleaved": stack, "planes": np.moveaxis(stack, 3, 1)}
    array, suffix = array[channels], rng.choice(["npy", "mat", "csv"])
    if suffix != "csv" and rng.random() < 0.5:
        axis = int(rng.choice([0, -1] if channels != "grey" else [0, 1, 2]))
        array, words = np.moveaxis(array, 0, axis), f"axis {axis}"
    else:
        order = rng.choice(["C", "F"])
        if order == "F":
            array = array.swapaxes(*((2, 3) if channels == "planes" else (1, 2)))
        array, side = (
            array.reshape(len(stack), -1),
            rng.choice(["", "", "first", "last", "columns"]),
        )
        labels = rng.permutation(len(stack)).astype(np.uint8)[:, None] % 3
        layouts = {"first": np.hstack([labels, array]), "last": np.hstack([array, labels])}
        array, words = (layouts | {"": array, "columns": array.T})[side], f"flat {order} {side}"
    stream = io.BytesIO()
    if suffix == "csv":
        np.savetxt(stream, array, "%d", ",")
    elif suffix == "mat":
        scipy.io.savemat(stream, {"X": array})
    else:
        np.save(stream, array)
    return (f"a.{suffix}", stream.getvalue()), greys, f"{channels} {words} {greys.shape} {suffix}"


def holds(data, greys):
    pictures = data.tensor.transpose(1, 0, 2)
    return pictures.shape == greys.shape and np.abs(pictures * 255 - greys).max() <= 1


@pytest.mark.parametrize("seed", tiered(range(15), range(15, 40)))
def test_the_right_reading_is_taken_or_offered(scenes, seed):
    file, greys, words = random_file(np.random.default_rng(seed), scenes)
    data = load_uploads([file])
    others = data.readings[1:] if seed in ONLY_OFFERED else []
    offered = (load_uploads([file], **reading.hints) for reading in others)
    assert holds(data, greys) or any(holds(other, greys) for other in offered), words


@pytest.mark.parametrize("seed", range(5))
def test_each_reading_on_offer_is_what_its_hints_give(scenes, seed):
    file, _, _ = random_file(np.random.default_rng(seed), scenes)
    data = load_uploads([file])
    assert load_uploads([file], **data.readings[0].hints).digest == data.digest
    for reading in data.readings:
        height, count, width = load_uploads([file], **reading.hints).tensor.shape
        assert re.match(f"{count:,} images? of {height} × {width}", reading.description)
        assert reading.previews[0].shape[:2] == (height, width) or max(height, width) > 96
