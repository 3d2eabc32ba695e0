"""Tables with columns beside their pixels, read with no hints."""

import numpy as np
import pytest
from PIL import Image
from skimage.data import lfw_subset

import tcore
from tcore.data.load import load_uploads


def pictures(count, height, width):
    faces = (Image.fromarray(np.uint8(255 * face)) for face in lfw_subset()[:100])
    resized = [np.asarray(face.resize((width, height)), float) for face in faces]
    return np.array([*resized, *(face[:, ::-1] for face in resized)])[:count]


def assert_proportional(data, images):
    found = data.tensor.transpose(1, 0, 2)
    np.testing.assert_allclose(found / found.max(), images / images.max(), atol=1e-6)


@pytest.mark.parametrize("shape", [(100, 25, 25), (60, 22, 17)])
@pytest.mark.parametrize(
    "row",
    [
        "number person pixels",
        "number pixels person",
        "person ones pixels",
        "ones person pixels",
        "person pixels ones",
        "pixels person number",
        "number person ones pixels age",
    ],
)
def test_no_pixel_is_lost_to_the_columns_beside_them(encode, rng, row, shape):
    images, count = pictures(*shape), shape[0]
    columns = {
        "number": np.arange(count) + 1,
        "person": np.arange(count) // 10 + 1,
        "ones": np.ones(count),
        "age": rng.uniform(20, 60, count),
        "pixels": images.reshape(count, -1),
    }
    table = np.column_stack([columns[name] for name in row.split()])
    data = load_uploads([("a.csv", encode.csv(table))])
    assert_proportional(data, images)
    assert data.labels.tolist() == columns["person"].tolist()


@pytest.mark.parametrize("shape", [(200, 15, 15), (196, 13, 13), (144, 16, 12)])
@pytest.mark.parametrize("place", [0, 1])
def test_a_label_far_larger_than_the_pixels_does_not_decide_the_layout(shape, place):
    images, count = pictures(*shape), shape[0]
    images /= np.linalg.norm(images, axis=(1, 2), keepdims=True)
    blocks, people = [images.reshape(count, -1)], np.arange(count) // 4 + 1
    blocks.insert(place, people)
    data = tcore.load(np.column_stack(blocks))
    assert_proportional(data, images)
    assert data.labels.tolist() == people.tolist()
