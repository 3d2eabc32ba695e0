"""The ways in which people arrange pictures and labels, each read with no hint."""

import unicodedata
import zipfile

import numpy as np
import pytest
from skimage.data import lfw_subset

from tcore.data.load import load_uploads
from tests.data.messages import notes_naming

LUMA = [0.299, 0.587, 0.114]
CLASSES = np.arange(12) % 3


def read(name, content, **hints):
    return load_uploads([(name, content)], **hints)


def tinted(faces):
    return np.uint8(faces[..., None] * np.array([1.0, 0.8, 0.6]))


@pytest.mark.parametrize("axes", [(0, 1, 2, 3), (0, 3, 1, 2)], ids=["interleaved", "planes"])
def test_flattened_colour(faces, encode, assert_holds, axes):
    colour = tinted(faces)
    data = read("a.npy", encode.npy(colour.transpose(axes).reshape(12, -1)))
    assert_holds(data, colour @ LUMA, 0.51)


def test_people_by_photographs(faces, encode, assert_holds):
    data = read("a.npy", encode.npy(faces.reshape(3, 4, 25, 20)))
    assert_holds(data, faces)
    assert len(set(data.labels[:4])) == 1
    assert len(set(data.labels)) == 3


def test_a_size_beside_the_array_decides(encode, rng, assert_holds):
    noise = rng.integers(256, size=(9, 6, 40), dtype=np.uint8)
    matrix = noise.transpose(0, 2, 1).reshape(9, -1).T
    assert_holds(read("a.mat", encode.mat(V=matrix, nRow=6, nCol=40)), noise)


@pytest.mark.parametrize("dim", [lambda x: x / 3000, lambda x: np.uint16(x) * 20])
def test_a_dim_set_is_not_black(faces, encode, dim):
    tensor = read("a.npy", encode.npy(dim(faces))).tensor
    np.testing.assert_allclose(tensor.transpose(1, 0, 2), faces / faces.max())


def test_a_count_that_folds_too_is_named_with_its_hints(encode):
    faces = lfw_subset()[:3, ::2, 2:22:2]
    down, across = np.mgrid[0:1:14j, 0:1:14j].reshape(2, -1)
    blends = np.tensordot(np.stack([down, across, 1 - down * across], axis=1), faces, 1) / 3
    content = encode.npy(blends.reshape(196, -1))
    data = read("a.npy", content)
    right = next(reading for reading in data.readings if reading.hints["image_shape"] == (13, 10))
    assert right is data.readings[0] or "image_shape=(13, 10)" in " ".join(data.notes)
    np.testing.assert_allclose(read("a.npy", content, **right.hints).tensor[:, 5], blends[5])


def _rows(faces):
    return list(zip(CLASSES.tolist(), faces.reshape(12, -1).tolist(), strict=True))


TABLES = {
    "last.tes": lambda e, x: e.csv([*row, label] for label, row in _rows(x)),
    "one-hot.data": lambda e, x: e.csv(
        ([*row, *np.eye(3, dtype=int)[label]] for label, row in _rows(x)), " "
    ),
    "one-cell.csv": lambda e, x: e.csv(
        [["emotion", "pixels", "Usage"]]
        + [[label, " ".join(map(str, row)), "Training"] for label, row in _rows(x)]
    ),
    "constant.csv": lambda e, x: e.csv(["lab", f"p{label}", *row] for label, row in _rows(x)),
    "text.npy": lambda e, x: e.npy(np.array([[f"p{label}", *row] for label, row in _rows(x)])),
    "a.libsvm": lambda e, x: e.libsvm(CLASSES, x),
    "a.xlsx": lambda e, x: e.xlsx([label, *row] for label, row in _rows(x)),
    "columns.parquet": lambda e, x: e.parquet(
        label=CLASSES, **{f"pixel{at}": column for at, column in enumerate(x.reshape(12, -1).T)}
    ),
    "encoded.parquet": lambda e, x: e.parquet(
        image=[{"bytes": e.image(face), "path": None} for face in x], label=CLASSES
    ),
}


def assert_classes(data):
    np.testing.assert_array_equal(np.unique(data.labels, return_inverse=True)[1], CLASSES)


@pytest.mark.parametrize("name", TABLES)
def test_labelled_tables(faces, encode, assert_holds, name):
    data = read(name, TABLES[name](encode, faces))
    assert_holds(data, faces)
    assert_classes(data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " , "])
@pytest.mark.parametrize("case", [str.lower, str.upper])
def test_a_csv_saved_another_way(faces, assert_holds, encoding, separator, case):
    names = ["Anna", "Hélène", "Jörg"]
    lines = [["Label", *(f"Pixel{at}" for at in range(500))]]
    lines += [[names[label], *row] for label, row in _rows(faces)]
    text = "".join(separator.join(map(str, line)) + "\r\n" for line in lines)
    data = read("a.csv", case(text).encode(encoding))
    assert_holds(data, faces)
    assert data.labels.tolist() == [case(names[label]) for label in CLASSES]


def test_names_that_differ_only_in_case_or_form_are_one(faces, encode):
    names = ["Zoë", "Åsa", "ZOË", unicodedata.normalize("NFD", "Åsa"), "zoë", "åsa"] * 2
    rows = ([name, *face.ravel()] for name, face in zip(names, faces, strict=True))
    data = read("a.csv", encode.csv(rows))
    assert len(set(data.labels[::2])) == len(set(data.labels[1::2])) == 1
    assert notes_naming(data, *set(data.labels))


@pytest.mark.parametrize(
    ("name", "n_labels"),
    [
        (lambda i: f"{'train' if i < 8 else 'test'}/{['ant', 'bee', 'cow'][i % 3]}_{i}.png", 3),
        (lambda i: f"{'train' if i < 8 else 'val'}/{['ant', 'bee'][i % 2]}/{i}.png", 2),
        (lambda i: f"subject0{i % 3}{['', 'happy', 'sad', 'wink'][i // 3]}.png", 3),
        (lambda i: f"yaleB07_P00A+0{i // 2}0E+{i % 2}0.png", 0),
    ],
)
def test_labels_from_file_names(faces, encode, name, n_labels):
    data = load_uploads([(name(index), encode.image(face)) for index, face in enumerate(faces)])
    assert (0 if data.labels is None else len(set(data.labels))) == n_labels


def test_zip_names_in_utf8_without_the_flag(faces, encode):
    files = [(f"{'AAAA' if i % 2 else 'BBB'}/{i}.png", encode.image(faces[i])) for i in range(4)]
    content = encode.zip(files, zipfile.ZIP_STORED)
    content = content.replace(b"AAAA/", "Zoë/".encode()).replace(b"BBB/", "李/".encode())
    assert set(read("a.zip", content).labels) == {"Zoë", "李"}
