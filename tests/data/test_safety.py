"""Limits, files that point elsewhere, and damaged files."""

import gzip
import io
import struct
import tarfile
import tracemalloc
import zipfile
import zlib

import h5py
import imagecodecs
import numpy as np
import pytest
import tifffile

from tcore.data import limits
from tcore.data.files.text import decode_text
from tcore.data.load import load, load_uploads
from tcore.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore:::PIL")


def test_the_limits_admit_all_of_yale_b():
    assert limits.MAX_ENTRIES >= 192 * 2414 * 168
    assert limits.MAX_UNPACKED_BYTES >= 2 * 8 * 192 * 2414 * 168


def _tiff_that_claims(content, side):
    stream = io.BytesIO(content)
    with tifffile.TiffFile(stream) as tiff:
        for name in ("ImageWidth", "ImageLength", "RowsPerStrip"):
            tiff.pages[0].tags[name].overwrite(side)
    return stream.getvalue()


def test_declared_sizes_are_refused_before_allocating(faces, encode):
    huge = (2000, 2000, 2000)
    npy = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        npy, {"descr": "<f8", "fortran_order": False, "shape": huge}
    )
    mat = encode.mat(False, X=faces)
    tag = zlib.compress(struct.pack("<II", 14, 4 * 10**9))
    contents = [
        npy.getvalue(),
        mat.replace(struct.pack("<3i", *faces.shape), struct.pack("<3i", *huge)),
        mat[:128] + struct.pack("<II", 15, len(tag)) + tag,
        encode.mat73(lambda root: root.create_dataset("X", huge, "f8", chunks=(8, 8, 8))),
        b"\0\0\x08\x03" + struct.pack(">3I", *huge),
        b"P5 90000 90000 255 ",
        b"P5 9000 9000 255 ",
        struct.pack("<5i", 0, 90000, 90000, 0, 2) + b"X\0" + bytes(800),
        encode.octave(X=faces).replace(b" 12 25 20", b" 2000 2000 2000"),
        b"1 1:0.5 2:0.5 3:1 4000000000:1\n2 1:0.5 2:0.5 3:1\n",
        _tiff_that_claims(encode.tiff(faces[0] / 255), 90000),
    ]
    decode_text("a", contents[-2], None, [])  # the first text of a process loads chardet's models
    for content in contents:
        tracemalloc.start()
        with pytest.raises(limits.LimitError):
            load_uploads([("a", content)])
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 20e6
    with pytest.raises(limits.LimitError):
        load("sample", (10**5, 10**5))


@pytest.mark.parametrize(
    "name", ["MAX_UPLOAD_BYTES", "MAX_UNPACKED_BYTES", "MAX_FILES", "MAX_IMAGES", "MAX_ENTRIES"]
)
@pytest.mark.parametrize("packing", ["zip", "tar"])
def test_each_limit_ends_the_load(faces, encode, monkeypatch, name, packing):
    files = [(f"{index}.png", encode.image(face)) for index, face in enumerate(faces)]
    content = encode.zip(files) if packing == "zip" else encode.tar(files, "w:gz")
    monkeypatch.setattr(limits, name, 10)
    with pytest.raises(limits.LimitError):
        load_uploads([("a", content)])


@pytest.mark.parametrize(
    "name", ["v4.mat", "octave.mat", "float.tif", "imagej.tif", "a.parquet", "a.xlsx", "a.libsvm"]
)
def test_the_limit_on_entries_holds_for_every_format(faces, encode, monkeypatch, name):
    content = MAKERS[name](encode, faces[:4])
    monkeypatch.setattr(limits, "MAX_ENTRIES", 1000)
    with pytest.raises(limits.LimitError):
        load_uploads([(name, content)])


def test_endless_nesting_is_refused(encode):
    content = b"x"
    for _ in range(10):
        content = gzip.compress(content)
    with pytest.raises(limits.LimitError):
        load_uploads([("a", content)])

    def loop(root):
        root["a/b"] = root.create_group("a")

    with pytest.raises(InputError, match="nests"):
        load_uploads([("a", encode.mat73(loop))])


def test_zip_methods_without_a_bound_are_refused(faces, encode):
    files = _pictures(encode, faces)
    with pytest.raises(InputError, match=r"a\.zip.*deflate"):
        load_uploads([("a.zip", encode.zip(files, zipfile.ZIP_BZIP2))])
    assert len(load_uploads([("a.zip", encode.zip(files, zipfile.ZIP_DEFLATED))]).names) == 12


def test_pickles_are_never_opened(faces, encode, tmp_path):
    class Marker:
        def __reduce__(self):
            return open, (str(tmp_path / "unpickled"), "w")

    objects = np.array([Marker()], dtype=object)
    with pytest.raises(InputError, match="pickled"):
        load_uploads([("a.npy", encode.npy(objects))])
    assert "extra" in " ".join(load_uploads([("a.npz", encode.npz(X=faces, extra=objects))]).notes)
    assert not (tmp_path / "unpickled").exists()


@pytest.mark.parametrize("how", ["link", "storage", "virtual"])
def test_hdf5_cannot_reach_other_files(faces, encode, tmp_path, how):
    other = str(tmp_path / "other.h5")
    with h5py.File(other, "w") as root:
        root["X"] = faces

    def fill(root):
        if how == "link":
            root["X"] = h5py.ExternalLink(other, "X")
        elif how == "storage":
            root.create_dataset("X", faces.shape, "u1", external=[(other, 0, faces.size)])
        else:
            layout = h5py.VirtualLayout(faces.shape, "u1")
            layout[:] = h5py.VirtualSource(other, "X", faces.shape)
            root.create_virtual_dataset("X", layout)

    with h5py.File(tmp_path / "upload.h5", "w") as root:
        fill(root)
    with pytest.raises(InputError, match="other files"):
        load_uploads([("a.mat", (tmp_path / "upload.h5").read_bytes())])


def test_playlists_links_and_postscript_are_not_followed(faces, encode, tmp_path):
    clip = tmp_path / "clip.avi"
    clip.write_bytes(encode.video(faces))
    linked = io.BytesIO()
    with tarfile.open(fileobj=linked, mode="w") as archive:
        link = tarfile.TarInfo("a.avi")
        link.type, link.linkname = tarfile.SYMTYPE, str(clip)
        archive.addfile(link)
    for name, content in [
        ("a.avi", f"ffconcat version 1.0\nfile {clip}\n".encode()),
        ("a.m3u8", f"#EXTM3U\n#EXTINF:1,\n{clip}\n#EXT-X-ENDLIST\n".encode()),
        ("a.tar", linked.getvalue()),
        ("a.eps", encode.image(faces[0], "EPS")),
        (str(clip), b""),
    ]:
        with pytest.raises(InputError) as refusal:
            load_uploads([(name, content)])
        assert type(refusal.value) is InputError  # no reader was tried, and found it damaged


def _pictures(encode, faces):
    return [(f"{index}.pgm", encode.image(face, "PPM")) for index, face in enumerate(faces)]


def _deep(images):
    return np.stack([images] * 3, -1) * np.uint16(3)


MAKERS = {
    "deep.png": lambda e, x: imagecodecs.apng_encode(_deep(x)),
    "deep.jp2": lambda e, x: imagecodecs.jpeg2k_encode(_deep(x)[0], level=0),
    "deep.ppm": lambda e, x: b"P6 20 25 1023\n" + _deep(x)[0].astype(">u2").tobytes(),
    "palette.tif": lambda e, x: e.tiff(
        x, photometric="palette", colormap=_deep(np.arange(256, dtype="u2")).T
    ),
    "a.png": lambda e, x: e.image(x[0]),
    "a.jpg": lambda e, x: e.image(x[0], "JPEG"),
    "a.pgm": lambda e, x: e.image(x[0], "PPM"),
    "a.bmp": lambda e, x: e.image(x[0], "BMP"),
    "a.webp": lambda e, x: e.pages(x, "WEBP"),
    "a.apng": lambda e, x: e.pages(x, "PNG"),
    "a.gif": lambda e, x: e.pages(x, "GIF"),
    "a.tif": lambda e, x: e.pages(x, "TIFF"),
    "a.zip": lambda e, x: e.zip(_pictures(e, x)),
    "a.tar": lambda e, x: e.tar(_pictures(e, x)),
    "a.tgz": lambda e, x: e.tar(_pictures(e, x), "w:gz"),
    "a.npy": lambda e, x: e.npy(x.reshape(len(x), -1) / 255),
    "a.npz": lambda e, x: e.npz(X=x, y=np.array(list("aabb"))),
    "packed.mat": lambda e, x: e.mat(X=x),
    "struct.mat": lambda e, x: e.mat(False, s={"X": x, "y": list("aabb"), "z": {"k": 1.5}}),
    "v73.mat": lambda e, x: e.mat73(lambda root: root.create_dataset("X", data=x.T)),
    "a.idx": lambda e, x: e.idx(x),
    "a.csv": lambda e, x: e.csv([[1, *image.ravel()] for image in x]),
    "v4.mat": lambda e, x: e.mat4(X=x.reshape(len(x), -1) / 255),
    "octave.mat": lambda e, x: e.octave(X=x),
    "float.tif": lambda e, x: e.tiff(x / 255),
    "packed.tif": lambda e, x: e.tiff(np.uint32(x), compression="lzw"),
    "imagej.tif": lambda e, x: e.tiff(x, imagej=True, truncate=True),
    "a.heic": lambda e, x: e.heic(x[0]),
    "a.parquet": lambda e, x: e.parquet(pixels=x.reshape(len(x), -1).tolist(), y=list("aabb")),
    "a.xlsx": lambda e, x: e.xlsx(x.reshape(len(x), -1).tolist()),
    "a.libsvm": lambda e, x: e.libsvm([1, 1, 2, 2], x),
    "a.avi": lambda e, x: e.video(x),
    "a.mkv": lambda e, x: e.video(x, "matroska"),
    "a.mov": lambda e, x: e.video(x, "mov"),
}


def _rounds(name):
    return 4 if name in ("v73.mat", "a.parquet") else 60  # each of these starts a process


def _outcome(name, content):
    try:
        return load_uploads([(name, bytes(content))])
    except InputError as error:
        return error


@pytest.mark.parametrize("name", MAKERS)
def test_damage_gives_a_data_set_or_an_input_error(faces, encode, name):
    whole = MAKERS[name](encode, faces[:4])
    rng = np.random.default_rng(0)
    for _ in range(_rounds(name)):
        content = bytearray(whole)
        for _ in range(rng.integers(1, 5)):
            at = int(rng.integers(min(len(content), rng.choice([64, 400, 10**6]))))
            content[at : at + rng.choice([0, 1, 1, 1, 4])] = rng.bytes(rng.choice([0, 1, 1, 1, 4]))
        data = _outcome(name, content)
        if not isinstance(data, InputError):
            assert np.isfinite(data.tensor).all()
            assert len(data.names) == data.tensor.shape[1] > 0


@pytest.mark.parametrize("name", [name for name in MAKERS if name not in ("a.csv", "a.libsvm")])
def test_a_cut_file_is_named_or_read_in_full(faces, encode, name):
    whole = MAKERS[name](encode, faces[:4])
    expected = load_uploads([(name, whole)]).tensor
    for length in np.random.default_rng(0).integers(len(whole), size=_rounds(name)):
        data = _outcome(name, whole[:length])
        if isinstance(data, InputError):
            assert name in str(data)
        else:
            np.testing.assert_array_equal(data.tensor, expected)


def test_odd_arrays_and_hints_give_a_data_set_or_an_input_error(encode):
    rng = np.random.default_rng(0)

    def pick(*options):
        return options[rng.integers(len(options))]

    def odd_array():
        shape = rng.choice([0, 1, 1, 2, 3, 3, 4, 4, 9, 9, 16], size=pick(0, 1, 2, 2, 3, 3, 4))
        values = np.asarray(rng.random(shape) * pick(0, 1, 100))
        return values.astype(pick("?", "u1", "i1", ">u2", "i8", "f2", "f8", "U3"))

    loaded = 0
    for _ in range(400):
        parts = np.empty(3, dtype=object)
        for index in range(3):
            parts[index] = odd_array()
        files = pick(
            lambda: [("a", encode.npz(tensor=odd_array(), y=odd_array()))],
            lambda parts=parts: [("a", encode.mat(c=parts))],
            lambda parts=parts: [(f"{i}.npy", encode.npy(parts[i // 2])) for i in range(3)],
            lambda: [("a.csv", encode.csv(rng.integers(3, size=rng.integers(1, 11, size=2))))],
        )()
        hints = {
            "image_axis": pick(0, 1, 2, -1),
            "image_shape": pick((1, 1), (2, 2), (3, 3), (1, 4)),
            "order": pick("C", "F"),
            "labels": pick(0, -1, "y", False),
            "plain": True,
            "size": (2, 3),
            "per_label": 1,
        }
        try:
            data = load_uploads(files, **{k: v for k, v in hints.items() if rng.random() < 0.15})
        except InputError:
            continue
        loaded += 1
        assert np.isfinite(data.tensor).all()
        assert data.labels is None or len(data.labels) == len(data.names) == data.tensor.shape[1]
    assert loaded > 40
