"""Scientific and phone formats, those that are only named, and the quirks of video."""

import gzip
import pickle
import subprocess
import sys

import numpy as np
import pytest

from tcore.data.files import DamagedError
from tcore.data.load import load_uploads
from tcore.errors import InputError
from tests.data.messages import notes_naming


def read(name, content):
    return load_uploads([(name, content)])


def _octave_hdf5(encode, faces):
    def fill(root):
        group = root.create_group("X")
        group.attrs["OCTAVE_NEW_FORMAT"] = np.uint8(1)
        group["type"] = np.bytes_("matrix")
        group["value"] = np.float64(faces.transpose(1, 2, 0).T)

    return encode.hdf5(fill)


STACKS = {
    "v4.mat": lambda e, x: e.mat4(X=np.float64(x.transpose(0, 2, 1).reshape(12, -1))),
    "octave.mat": lambda e, x: e.octave(X=x.transpose(1, 2, 0)),
    "octave-matrix.txt": lambda e, x: e.octave(X=x.transpose(0, 2, 1).reshape(12, -1)),
    "octave.h5": _octave_hdf5,
    "float64.tif": lambda e, x: e.tiff(x / 255),
    "uint32.tif": lambda e, x: e.tiff(np.uint32(x) * 70_000, compression="lzw"),
    "bands.tif": lambda e, x: e.tiff(x.transpose(1, 2, 0), planarconfig="contig"),
    "imagej.tif": lambda e, x: e.tiff(x, imagej=True, truncate=True),
    "colour12.tif": lambda e, x: e.tiff(
        np.uint16(x[..., None].repeat(3, 3)) * 16, photometric="rgb", bitspersample=12
    ),
    "deep.mkv": lambda e, x: e.video(np.uint16(x) * 257, "matroska", pixels="gray12le"),
    "deep-in-16.mkv": lambda e, x: e.video(np.uint16(x) * 16, "matroska", pixels="gray16le"),
}


@pytest.mark.parametrize("name", STACKS)
def test_stacks_are_upright_and_bright(faces, encode, name):
    try:
        content = STACKS[name](encode, faces)
    except NotImplementedError:
        pytest.skip("this imagecodecs cannot write 12 bits")
    pictures = read(name, content).tensor.transpose(1, 0, 2)
    assert pictures.max() > 0.9
    np.testing.assert_allclose(pictures / pictures.max(), faces / faces.max(), atol=3e-3)


def test_heic(faces, encode, assert_holds):
    files = [(f"IMG_{index}.HEIC", encode.heic(face)) for index, face in enumerate(faces[:3])]
    assert_holds(load_uploads(files), faces[:3], 2)


def test_converted_line_ends_are_repaired(faces, encode, assert_holds):
    face = faces[0].copy()
    face[3, 4:9] = 10
    data = read("a.pgm", encode.image(face, "PPM").replace(b"\n", b"\r\n"))
    assert_holds(data, [face])
    assert notes_naming(data, "a.pgm")
    assert not notes_naming(read("a.pgm", encode.image(face, "PPM")), "a.pgm")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (pickle.dumps({"data": [1, 2]}), "pickle.*numpy.save"),
        (pickle.dumps({"data": [1, 2]}, 2), "pickle"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 12\n", "git lfs pull"),
        (b"\n<!DOCTYPE html>\n<html><body>faces.mat</body></html>", "web page"),
        (gzip.compress(b"X\n\0\0\0\3\0\4\3\1", mtime=0), "write.csv"),
        (bytes(128) + b"DICM" + bytes(200), "DICOM.*pydicom"),
        (b"\x5c\1" + bytes(342) + b"n+1\0" + bytes(99), "NIfTI.*nibabel"),
    ],
)
@pytest.mark.parametrize("name", ["faces.mat", "faces.csv"])
def test_what_is_not_read_is_named_with_its_remedy(content, words, name):
    with pytest.raises(InputError, match=words):
        read(name, content)


def test_a_missing_hdf5_filter_is_not_called_damage(faces, encode):
    def fill(root):
        options = {"chunks": faces.shape, "compression": 32001, "allow_unknown_filter": True}
        stack = root.create_dataset("X", faces.shape, "u1", **options)
        stack.id.write_direct_chunk((0, 0, 0), faces.tobytes())

    with pytest.raises(InputError, match=r"Blosc.*h5repack") as refusal:
        read("a.h5", encode.hdf5(fill))
    assert not isinstance(refusal.value, DamagedError)


@pytest.mark.parametrize(
    ("matrix", "shown"),
    [
        ((-1, 0, 0, 1), lambda x: x[:, :, ::-1]),
        ((1, 0, 0, -1), lambda x: x[:, ::-1]),
        ((0, 1, -1, 0), lambda x: np.rot90(x, -1, (1, 2))),
        ((0, 1, 1, 0), lambda x: x.swapaxes(1, 2)),
    ],
)
def test_a_video_is_shown_as_its_track_asks(faces, encode, assert_holds, matrix, shown):
    content = bytearray(encode.video(faces, "mov"))
    start = content.index(b"tkhd") + 44
    a, b, c, d = matrix
    content[start : start + 20] = (np.array([a, b, 0, c, d]) << 16).astype(">i4").tobytes()
    assert_holds(read("a.mov", bytes(content)), shown(faces))


@pytest.mark.filterwarnings("error")
def test_a_latin_1_title_does_not_break_a_video(faces, encode, assert_holds):
    content = encode.video(faces, adjust=lambda output, _: output.metadata.update(title="cafe!"))
    assert b"cafe!" in content
    assert_holds(read("a.avi", content.replace(b"cafe!", b"caf\xe9!")), faces)


def test_the_readers_libraries_wait_until_they_are_needed():
    script = "import sys, tcore; tcore.load('lamps'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"tifffile", "pillow_heif", "pyarrow", "openpyxl", "av", "h5py"} & set(loaded)
