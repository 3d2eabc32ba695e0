import numpy as np
import pytest

from tcore.data.load import load_uploads
from tcore.errors import HintError, InputError
from tests.data.messages import numbers_in

NUMBERS = [3, 1, 2] * 4
NAMES = ["Zoë", "Ann Lee", "José"] * 4
HEADINGS = [f"p{index}" for index in range(500)]


def table(content, **hints):
    return load_uploads([("a.csv", content)], **hints)


@pytest.fixture
def rows(faces):
    return faces.reshape(12, -1).tolist()


@pytest.fixture
def named(rows):
    return [["who", *HEADINGS]] + [[name, *row] for name, row in zip(NAMES, rows, strict=True)]


@pytest.mark.parametrize("header", [None, "words", "numbers"])
@pytest.mark.parametrize("where", [None, "first", "last"])
def test_header_and_label_column_are_found(faces, rows, encode, assert_holds, header, where):
    if where:
        pairs = zip(NUMBERS, rows, strict=True)
        rows = [[n, *row] if where == "first" else [*row, n] for n, row in pairs]
    if header:
        rows = [[f"V{i}" if header == "words" else i for i in range(len(rows[0]))], *rows]
    data = table(encode.csv(rows))
    assert_holds(data, faces)
    assert (data.labels.tolist() if where else data.labels) == (NUMBERS if where else None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_as_spreadsheets_save(faces, named, encode, assert_holds, encoding, delimiter):
    body = encode.csv([[*row, ""] for row in named], delimiter).decode()
    text = f"Faces\n\n{body}{delimiter * 501}\n".replace("\n", "\r\n")
    data = table(text.encode(encoding))
    assert_holds(data, faces)
    assert list(data.labels) == NAMES


def test_decimal_commas(faces, rows, encode, assert_holds):
    content = encode.csv(np.array(rows) / 255, ";").replace(b".", b",")
    assert_holds(table(content), faces)


def test_an_ambiguous_mark_is_asked_about(faces, rows, encode):
    content = encode.csv([[f"{1000 + value:,}" for value in row] for row in rows], "\t")
    with pytest.raises(HintError, match="decimal="):
        table(content)
    assert 1000 + int(faces.max()) in numbers_in(" ".join(table(content, decimal=".").notes))


def test_encoding_hint(named, encode):
    named[1][0] = "Юля"
    content = encode.csv(named).decode().encode("cp1251", "replace")
    assert table(content, encoding="cp1251").labels[0] == "Юля"


def test_row_numbers_totals_and_sorted_headings(faces, rows, encode, assert_holds):
    order = np.argsort(HEADINGS)
    body = np.vstack([rows, np.sum(rows, axis=0)])[:, order]
    lines = [["", *np.take(HEADINGS, order)]] + [[i, *row] for i, row in enumerate(body)]
    data = table(encode.csv(lines))
    assert_holds(data, faces)
    assert data.labels is None


def test_images_as_columns_and_one_image(faces, rows, encode, assert_holds):
    assert_holds(table(encode.csv(np.transpose(rows)[:, :10])), faces[:10])
    assert_holds(table(encode.csv(faces[0, :, :17])), faces[:1, :, :17])


@pytest.mark.parametrize("labels", ["who", 0, -501])
def test_label_column_hint(named, encode, labels):
    assert list(table(encode.csv(named), labels=labels).labels) == NAMES


@pytest.mark.parametrize("cell", ["", "n/a", "NaN", "#DIV/0!"])
def test_a_bad_cell_is_located(named, encode, cell):
    named[4][100] = cell
    with pytest.raises(InputError, match=r" 5 .*a\.csv"):
        table(encode.csv(named))


def test_a_cut_row_is_located(named, encode):
    with pytest.raises(InputError, match=r" 13 .*a\.csv.* 501"):
        table(encode.csv(named)[:-100])


def test_a_table_that_holds_no_pictures_is_named(rng):
    rows = "".join(
        f"{age},{size},{weight}\n" for age, size, weight in rng.integers(20, 200, (40, 3))
    )
    with pytest.raises(HintError, match=r"people\.csv.*40 × 3.*image_shape"):
        load_uploads([("people.csv", f"age,size,weight\n{rows}".encode())])


def test_a_parquet_table_without_rows_is_named(encode):
    content = encode.parquet(p0=np.zeros(0), p1=np.zeros(0))
    with pytest.raises(InputError, match=r"empty\.parquet"):
        load_uploads([("empty.parquet", content)])
