"""The hint that says which columns at a table's ends are not pixels."""

import numpy as np
import pytest

import tcore
from tcore.cli import main
from tcore.data.load import load_uploads
from tcore.data.source import Source
from tcore.errors import HintError, InputError

PEOPLE = [3, 1, 2] * 4
SIDES = 6, 2  # more than are ever guessed


@pytest.fixture
def matrix(faces, rng):
    """The label is the fifth column. The other side columns are as bright as pixels."""
    before, after = (rng.integers(256, size=(12, count)) for count in SIDES)
    before[:, 4] = PEOPLE
    return np.hstack([before, faces.reshape(12, -1), after])


@pytest.fixture
def files(matrix, encode):
    headings = [f"V{index}" for index in range(matrix.shape[1])]
    return {
        "csv": lambda: [("a.csv", encode.csv(matrix))],
        "headed": lambda: [("a.csv", encode.csv([headings, *matrix]))],
        "shards": lambda: [(f"{at}.csv", encode.csv(matrix[at : at + 6])) for at in (0, 6)],
        "splits": lambda: [("train.csv", encode.csv(matrix)), ("test.csv", encode.csv(matrix[:5]))],
        "xlsx": lambda: [("a.xlsx", encode.xlsx(matrix.tolist()))],
        "parquet": lambda: [
            ("a.parquet", encode.parquet(**dict(zip(headings, matrix.T, strict=True))))
        ],
        "npy": lambda: [("a.npy", encode.npy(matrix))],
        "text": lambda: [("a.npy", encode.npy(matrix.astype(str)))],
    }


@pytest.mark.parametrize(
    "kind", ["csv", "headed", "shards", "splits", "xlsx", "parquet", "npy", "text"]
)
@pytest.mark.parametrize("labels", [4, -504])
def test_every_kind_of_table_takes_it(files, faces, assert_holds, kind, labels):
    told = []
    data = load_uploads(files[kind](), side_columns=SIDES, labels=labels, on_choices=told.append)
    assert_holds(data, faces)
    assert data.labels.tolist() == PEOPLE
    assert told[-1].ends.side_columns == SIDES
    again = load_uploads(files[kind](), side_columns=SIDES, labels=data.labellings[0].hint)
    assert again.labels.tolist() == PEOPLE


def test_it_overrules_headings_and_guesses(faces, encode, assert_holds):
    marked = faces.copy()
    marked[:, 0, 0] = PEOPLE
    rows = [["label", *(f"p{index}" for index in range(499))], *marked.reshape(12, -1)]
    assert_holds(load_uploads([("a.csv", encode.csv(rows))], side_columns=(0, 0)), marked)
    labelled = np.column_stack([PEOPLE, faces.reshape(12, -1)])
    with pytest.raises(HintError):
        tcore.load(labelled, side_columns=(0, 0), image_shape=(25, 20))


def test_one_hot_columns_of_a_matrix_are_one_label(faces):
    matrix = np.hstack([faces.reshape(12, -1), np.eye(4)[PEOPLE]])
    labels = tcore.load(matrix, side_columns=(0, 4)).labels
    assert labels.tolist() == [f"column {500 + person}" for person in PEOPLE]


def test_a_page_is_told_the_columns_that_were_guessed(faces, encode):
    rows = [["ann", person, *face.ravel()] for person, face in zip(PEOPLE, faces, strict=True)]
    told = []
    load_uploads([("a.csv", encode.csv(rows))], on_choices=told.append)
    ends = told[-1].ends
    assert ends.side_columns == (2, 0)
    assert ends.first[1].cells == ("3", "1", "2")
    assert ends.last[0].cells == tuple(map(str, faces[:3, -1, -1]))


def test_it_is_refused_where_it_does_not_apply(faces, encode, matrix):
    packed = [[3, " ".join(map(str, face.ravel()))] for face in faces]
    for file in {
        "a.png": encode.image(faces[0]),
        "a.npy": encode.npy(faces),
        "a.txt": encode.libsvm(PEOPLE, faces),
        "a.csv": encode.csv(packed),
        "a.parquet": encode.parquet(image=[encode.image(face) for face in faces]),
    }.items():
        with pytest.raises(HintError, match="side_columns"):
            load_uploads([file], side_columns=(1, 0))
    for source in ("sample", tcore.load(faces), list(faces)):
        with pytest.raises(InputError):
            tcore.load(source, side_columns=(1, 0))
    with pytest.raises(HintError, match="side_columns"):
        tcore.load(matrix, side_columns=SIDES, plain=True)


@pytest.mark.parametrize("kind", ["csv", "parquet", "npy"])
@pytest.mark.parametrize("counts", [(500, 8), (9999, 0), (-1, 0), 2, (1.5, 0)])
def test_impossible_counts_are_refused(files, kind, counts):
    with pytest.raises(InputError, match="side_columns"):
        load_uploads(files[kind](), side_columns=counts)


def test_the_command_records_it(matrix, faces, encode, assert_holds, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_bytes(encode.csv(matrix))
    flags = "--side-columns 6 2 --labels 4 --r1 3 --r2 2 --method even --out result.npz"
    assert main(["factorize", "a.csv", *flags.split()]) == 0
    data = Source("a.csv", tcore.load_result("result.npz").source["arguments"]).read()
    assert_holds(data, faces)
    assert data.labels.tolist() == PEOPLE
