"""Which error a failed load raises: damage, a limit, a hint that is needed, or our own bug."""

import gzip
import io
import struct
import subprocess
import sys
import zipfile
from functools import partial
from importlib import import_module

import numpy as np
import pytest
from PIL import Image

from tcore.data import limits
from tcore.data.files import DamagedError
from tcore.data.files.damage import WorkerError
from tcore.data.load import load_uploads
from tcore.data.readers import heic, image, matlab
from tcore.errors import HintError, InputError


@pytest.fixture
def images(faces, encode):
    return [(f"{index}.png", encode.image(face)) for index, face in enumerate(faces[:3])]


@pytest.mark.parametrize(
    ("error", "add_bug"),
    [
        (TypeError, lambda patch: patch.setattr(heic, "open_heic", None)),
        (AttributeError, lambda patch: patch.setattr(heic, "limits", None)),
        (NameError, lambda patch: patch.delattr(heic, "io")),
        (ImportError, lambda patch: patch.setitem(sys.modules, "pillow_heif", None)),
    ],
)
def test_a_bug_is_neither_called_damage_nor_skipped(
    faces, encode, images, monkeypatch, error, add_bug
):
    photograph = ("3.heic", encode.heic(faces[3]))
    add_bug(monkeypatch)
    for files in ([photograph], [*images, photograph]):
        with pytest.raises(error):
            load_uploads(files)


def test_a_bug_in_recognising_a_file_is_not_skipped(faces, encode, images, monkeypatch):
    monkeypatch.setattr(heic, "_BRANDS", None)
    with pytest.raises(TypeError):
        load_uploads([*images, ("3", encode.heic(faces[3]))])


def test_a_bug_in_a_parser_of_our_own_is_not_damage(faces, encode, monkeypatch):
    monkeypatch.setattr(matlab._Parser, "integer", None)
    with pytest.raises(TypeError):
        load_uploads([("a.mat", encode.mat(X=faces))])


def test_a_keyword_that_a_library_lacks_is_not_damage(faces, encode, images, monkeypatch):
    monkeypatch.setattr(Image, "open", Image.new)
    with pytest.raises(TypeError, match="formats"):
        load_uploads(images)


@pytest.mark.parametrize("wrong", [{"no_such_option": 1}, {"container_options": 3}])
def test_a_wrong_call_to_compiled_code_is_not_damage(faces, encode, monkeypatch, wrong):
    content = encode.video(faces)
    av = sys.modules["av"]
    monkeypatch.setattr(av, "open", partial(av.open, **wrong))
    with pytest.raises(TypeError):
        load_uploads([("a.avi", content)])


def test_what_a_library_cannot_import_is_named_and_not_skipped(images, monkeypatch):
    monkeypatch.setattr(Image, "open", lambda *_, **__: import_module("a_missing_codec"))
    with pytest.raises(InputError, match="a_missing_codec") as failure:
        load_uploads(images)
    assert not isinstance(failure.value, DamagedError)


def test_a_type_error_deep_in_a_library_is_damage(encode):
    with zipfile.ZipFile(io.BytesIO(encode.xlsx([[1, 2, 3]]))) as book:
        parts = [(name, book.read(name)) for name in book.namelist()]
    broken = [(name, part.replace(b" sheetId=", b" sheetIb=")) for name, part in parts]
    with pytest.raises(DamagedError) as failure:
        load_uploads([("a.xlsx", encode.zip(broken))])
    assert isinstance(failure.value.__cause__, TypeError)


def test_bad_bytes_that_reach_our_own_code_are_damage(faces, encode):
    width = struct.pack("<HHI", 256, 4, 1)
    shape = struct.pack("<IIII", 6, 8, 9, 0)
    contents = {
        "two widths.tif": encode.tiff(faces[0] / 255).replace(
            width, struct.pack("<HHI", 256, 3, 2)
        ),
        "no flags.mat": encode.mat(False, X=faces).replace(shape, struct.pack("<IIII", 6, 0, 9, 0)),
        "no length.mat": b"# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n",
        "bad header.npy": b"\x93NUMPY\x01\x00\x08\x00{[]: 1}\n",
    }
    for name, content in contents.items():
        with pytest.raises(DamagedError):
            load_uploads([(name, content)])


def test_running_out_of_memory_ends_the_load_and_says_so(images, monkeypatch):
    def grey(*_):
        if next(calls) == 1:
            raise MemoryError
        return np.zeros((25, 20), np.uint8)

    calls = iter(range(3))
    monkeypatch.setattr(image, "_grey", grey)
    with pytest.raises(limits.LimitError, match=r"memory.*1\.png"):
        load_uploads(images)


@pytest.mark.parametrize(
    ("fault", "error", "words"),
    [
        ("del worker.np", WorkerError, "NameError"),
        ("worker.children = None", WorkerError, "TypeError"),
        ("h5py.File = h5py.Group", WorkerError, "TypeError"),
        ("import a_missing_library", WorkerError, "ModuleNotFoundError"),
        ("worker.children = lambda _: bytes(2**62)", limits.LimitError, r"memory.*a\.h5"),
        ("worker.children = lambda _: os._exit(139)", DamagedError, r"a\.h5"),
    ],
)
def test_a_worker_tells_a_bug_from_damage(faces, encode, monkeypatch, fault, error, words):
    code = (
        "import os, h5py; from tcore.data.readers.workers import hdf5 as worker\n"
        f"{fault}\nworker.serve(worker.read)"
    )
    run = subprocess.run
    monkeypatch.setattr(
        subprocess, "run", lambda command, **how: run([command[0], "-c", code, command[-1]], **how)
    )
    content = encode.hdf5(lambda root: root.create_dataset("X", data=faces))
    with pytest.raises(error, match=words):
        load_uploads([("a.h5", content)])


def test_an_error_that_a_hint_can_mend_has_its_own_type(encode, rng):
    noise = encode.npy(rng.random((40, 600)))
    grouped = encode.csv([["1,234"] * 16] * 5, "\t")
    for name, content, wrong, right in [
        ("a.npy", noise, {}, {"image_shape": (30, 20)}),
        ("a.npy", noise, {"variable": "b"}, {"image_shape": (30, 20)}),
        ("a.csv", grouped, {}, {"decimal": ","}),
        ("a.csv", grouped + b"#\xe9\n", {"encoding": "utf-8"}, {"decimal": ","}),
    ]:
        with pytest.raises(HintError):
            load_uploads([(name, content)], **wrong)
        load_uploads([(name, content)], **right)
    for content in (b"Give me a hint.", noise[:-1], gzip.compress(b"%PDF-1.4")):
        with pytest.raises(InputError) as failure:
            load_uploads([("a", content)])
        assert not isinstance(failure.value, HintError)
