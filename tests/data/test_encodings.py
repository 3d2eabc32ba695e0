"""Text files give the same labels and pixels in every usual encoding."""

import numpy as np
import pytest

from tcore.data.files import DamagedError
from tcore.data.files.text import decode_text
from tcore.data.load import load_uploads
from tcore.errors import HintError

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
WESTERN = ["Zoë", "ÑÚ", "é", "Œuvre", "l\u2019été", "€5", "20°"]
OTHERS = ["Юля", "猫", "محمد", "Łódź", "🐱"]
ROWS = {
    "tiny": ";0;1\n",
    "zeros": ",0" * 784 + "\r\n",
    "tabs": "\t0\t253\t17" * 100 + "\n",
    "floats": " 6.188234470804243603e-02" * 300 + "\n",
}


def labelled(encode, faces, labels):
    rows = ([label, *face.ravel()] for label, face in zip(labels, faces, strict=True))
    return encode.csv(rows).decode()


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
@pytest.mark.parametrize("row", ROWS)
def test_a_few_letters_among_digits_decide_the_encoding(encoding, row):
    for label in ["cat", *WESTERN, *(OTHERS if encoding in UNICODE else ())]:
        for text in (label + ROWS[row], (label + ROWS[row]) * 2, f"1{ROWS[row]}{label}{ROWS[row]}"):
            notes = []
            assert decode_text("a.csv", text.encode(encoding), None, notes) == text
            assert bool(notes) == (encoding == "cp1252" and label != "cat")


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
def test_the_first_accent_may_be_in_the_last_row_of_a_large_file(encoding):
    text = f"Ann{ROWS['zeros']}" * 2000 + f"José{ROWS['zeros']}"
    assert decode_text("a.csv", text.encode(encoding), None, []) == text


@pytest.mark.parametrize("encoding", ["cp1251", "shift_jis", "mac_roman"])
def test_another_code_page_gives_the_pixels_and_a_note_until_it_is_named(
    encode, faces, assert_holds, encoding
):
    labels = (["Hélène", "François"] if encoding == "mac_roman" else ["Юля", "Эльза"]) * 6
    files = [("a.csv", labelled(encode, faces, labels).encode(encoding))]
    guessed, told = load_uploads(files), load_uploads(files, encoding=encoding)
    assert_holds(guessed, faces)
    assert told.labels.tolist() == labels
    assert len(guessed.notes) == len(told.notes) + 1


def test_the_end_of_file_mark_of_dos_is_no_row(encode, faces, assert_holds):
    content = labelled(encode, faces, "ab" * 6).encode() + b"\x1a"
    assert_holds(load_uploads([("a.csv", content)]), faces)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_libsvm_and_octave_are_decoded_as_tables_are(encode, faces, encoding):
    labels = ["Zoë", "José"] * 6
    strings = "".join(f"# length: {len(label)}\n{label}\n" for label in labels)
    variable = f"# name: labels\n# type: string\n# elements: 12\n{strings}"
    for text in (encode.libsvm(labels, faces).decode(), encode.octave(X=faces).decode() + variable):
        assert load_uploads([("a", text.encode(encoding))]).labels.tolist() == labels


def test_a_binary_file_is_refused_alone_and_skipped_beside_a_table(encode, faces, assert_holds):
    binary = np.random.default_rng(0).bytes(2000)
    with pytest.raises(HintError, match=r"b\.csv"):
        load_uploads([("b.csv", binary)])
    with pytest.raises(DamagedError, match=r"b\.mat"):
        load_uploads([("b.mat", encode.octave(X=faces[:1]) + binary)])
    data = load_uploads([("a.csv", labelled(encode, faces, "ab" * 6).encode()), ("b.csv", binary)])
    assert_holds(data, faces)
    assert "b.csv" in " ".join(data.notes)
