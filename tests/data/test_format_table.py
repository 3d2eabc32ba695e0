"""A format is one reader and one line in the table."""

import gzip

import numpy as np
import pytest

import tcore
from tcore.data.files import DamagedError
from tcore.data.files.damage import decoding
from tcore.data.formats import FORMATS, Format, describe_formats
from tcore.data.images.frame import make_frame
from tcore.data.load import load_uploads
from tcore.data.readers.contents import Contents
from tests.data.messages import notes_naming


def read_rows(file, budget):
    contents = Contents()
    with decoding(file.name):
        contents.add("rows", np.frombuffer(file.hold(budget)[4:], np.uint8).reshape(-1, 500))
    return contents


def read_frames(file, steps):
    yield make_frame(np.frombuffer(file.read()[4:], np.uint8).reshape(25, 20), steps, [])


def test_one_line_adds_a_format_of_arrays(faces, assert_holds, monkeypatch, tmp_path):
    path = tmp_path / "faces.toy"
    path.write_bytes(b"TOY1" + faces.tobytes())
    with pytest.raises(tcore.InputError, match=r"faces\.toy") as failure:
        tcore.load(path)
    assert "Toy" not in str(failure.value) + describe_formats()

    monkeypatch.setitem(FORMATS, "toy", Format("Toy", "array", rb"TOY1", read_rows))
    assert_holds(tcore.load(path), faces)
    assert_holds(load_uploads([("a.gz", gzip.compress(path.read_bytes()))]), faces)
    assert "Toy" in describe_formats()
    with pytest.raises(tcore.InputError, match=r"README.*Toy"):
        load_uploads([("README", b"Faces.")])
    with pytest.raises(DamagedError):
        load_uploads([("a", path.read_bytes()[:-1])])


@pytest.mark.parametrize("order", "CF")
def test_the_line_says_how_images_are_usually_flattened(monkeypatch, order):
    monkeypatch.setitem(FORMATS, "toy", Format("Toy", "array", rb"TOY1", read_rows, order=order))
    data = load_uploads([("a", b"TOY1" + b"\xff" * 2000)], image_shape=(25, 20))
    assert data.readings[0].hints["order"] == order
    assert notes_naming(data, f"order {order}")


def test_a_new_format_of_images_mixes_with_the_others(faces, encode, assert_holds, monkeypatch):
    monkeypatch.setitem(FORMATS, "toy", Format("Toy", "image", rb"TOY2", read_frames))
    files = [("0.png", encode.image(faces[0])), ("1.toy", b"TOY2" + faces[1].tobytes())]
    assert_holds(load_uploads(files), faces[:2])
