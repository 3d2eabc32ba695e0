"""Public files as users bring them, read with no hints."""

import re

import numpy as np
import pytest

from tcore.data.load import load
from tcore.errors import InputError


@pytest.mark.parametrize(
    ("name", "shape", "n_labels"),
    [
        ("att_faces.zip", (112, 400, 92), 40),
        ("frey_rawface.mat", (28, 1965, 20), 0),
        ("YaleB_32x32.mat", (32, 2414, 32), 38),
        ("ORL_32x32.mat", (32, 400, 32), 40),
        ("facesCBCL_19x19x2429.mat", (19, 2429, 19), 0),
        ("CroppedYale", (192, 10, 168), 2),
        ("yalefaces", (243, 8, 320), 2),
        ("ascii_maxval156.pgm", (120, 1, 128), 0),
        ("mnist_train_100.csv", (28, 100, 28), 10),
        ("t10k-images-idx3-ubyte.gz", (28, 10000, 28), 10),
        ("t10k-labels-idx1-ubyte.gz", (28, 10000, 28), 10),
        ("demo.avi", (48, 51, 48), 0),
        ("umist_cropped_layout.mat", (112, 575, 92), 20),
        ("orl50_v73.mat", (112, 50, 92), 5),
    ],
)
def test_count_size_and_labels(public_data, name, shape, n_labels):
    if name.endswith(".avi"):
        pytest.importorskip("av")
    data = load(public_data / "files" / name)
    assert data.tensor.shape == shape
    assert (0 if data.labels is None else len(set(data.labels))) == n_labels
    assert data.tensor.min() >= 0
    assert 0.8 < data.tensor.max() <= 1


@pytest.mark.parametrize(
    ("name", "upright"),
    [
        ("ORL_32x32.mat", "paper/cbcl.npz"),
        ("YaleB_32x32.mat", "paper/yaleb.npz"),
        ("orl50_v73.mat", "paper/orl.npz"),
        ("mnist_train_100.csv", "files/t10k-images-idx3-ubyte.gz"),
    ],
)
def test_flattened_sets_are_upright(public_data, name, upright):
    mean, reference = (
        load(path, (16, 16), limit=500).tensor.mean(axis=1)
        for path in (public_data / "files" / name, public_data / upright)
    )
    likeness = np.corrcoef([reference.ravel(), mean.ravel(), mean.T.ravel()])[0]
    assert likeness[1] > likeness[2]


@pytest.mark.parametrize("name", ["yaleb", "orl", "frey", "cbcl", "umist"])
def test_paper_tensors_load_as_stored(public_data, name):
    path = public_data / "paper" / f"{name}.npz"
    np.testing.assert_array_equal(load(path).tensor, np.load(path)["tensor"] / 255)


def test_the_hard_cases_are_read_as_their_table_says(public_data):
    folder = public_data / "cases"
    if not folder.is_dir():
        pytest.skip("the public data has no cases")
    expected = np.load(folder / "expected.npz")
    table = re.findall(
        r"^\| (\w+/\S+) \|.*?\| (.*?) \|", (folder / "README.md").read_text("utf-8"), re.MULTILINE
    )
    assert table
    for name, wanted in table:
        words = re.search(r'"(.*)"', wanted)
        if wanted.startswith("a refusal"):
            with pytest.raises(InputError, match=words[1]):
                load(folder / name)
            continue
        data = load(folder / name)
        if words and words[1] in " ".join(data.notes):
            continue
        pictures, right = data.tensor.transpose(1, 0, 2), expected[name]
        assert pictures.shape == right.shape, name
        assert pictures.max() > 0.5, name
        for picture, truth in zip(pictures, right, strict=True):
            assert np.abs(picture * truth.mean() / picture.mean() - truth).mean() < 3, name
        if count := re.search(r"(\d+|no) labels", wanted):
            found = "no" if data.labels is None else str(len(set(data.labels)))
            assert found == count[1], name
