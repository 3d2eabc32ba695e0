import gzip
import tracemalloc
import zipfile

import numpy as np
import pytest
from PIL import Image

from tcore.data.files import DamagedError
from tcore.data.load import load, load_uploads
from tests.data.messages import notes_naming, numbers_in


def notes(data):
    return " ".join(data.notes)


@pytest.fixture
def people(faces, encode):
    return [(f"s{(1, 2, 10)[i // 4]}/{i}.png", encode.image(face)) for i, face in enumerate(faces)]


@pytest.mark.parametrize("kind", ["PNG", "BMP", "GIF", "PPM", "TIFF", "TGA", "JPEG2000"])
def test_format_is_told_from_content(faces, encode, assert_holds, kind):
    assert_holds(load_uploads([("anna.glasses", encode.image(faces[0], kind))]), faces[:1])


@pytest.mark.parametrize("packing", ["loose", "folder", "paths", "zip", "tar", "tgz", "xz", "nest"])
def test_every_packing_gives_natural_order_and_labels(
    faces, people, encode, assert_holds, tmp_path, packing
):
    litter = [("README", b"Faces."), ("__MACOSX/s1/._0.png", b"x"), ("s1/1.png.bak", people[1][1])]
    files = people[::-1] + litter
    for name, content in files:
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).write_bytes(content)
    data = {
        "loose": lambda: load_uploads(files),
        "folder": lambda: load(tmp_path),
        "paths": lambda: load([tmp_path / name for name, _ in files]),
        "zip": lambda: load_uploads([("a.zip", encode.zip(files))]),
        "tar": lambda: load_uploads([("a.tar", encode.tar(files))]),
        "tgz": lambda: load_uploads([("a.tgz", encode.tar(files, "w:gz"))]),
        "xz": lambda: load_uploads([("a.tar.xz", encode.tar(files, "w:xz"))]),
        "nest": lambda: load_uploads([("a.zip", encode.zip([("b.zip", encode.zip(files))]))]),
    }[packing]()
    assert_holds(data, faces)
    assert list(data.labels) == ["s1"] * 4 + ["s2"] * 4 + ["s10"] * 4
    assert "README" in notes(data)


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (["a.happy", "a.sad", "b.happy"], ["a", "a", "b"]),
        (["Al_Li_01.png", "Al_Li_02.png", "Al_Wu_01.png"], ["Al_Li", "Al_Li", "Al_Wu"]),
        (["3/a.png", "3/b.png", "12/a.png"], [3, 3, 12]),
        (["img1.png", "img2.png", "img3.png"], None),
    ],
)
def test_labels_from_names(faces, encode, names, labels):
    data = load_uploads([(name, encode.image(faces[0])) for name in names])
    assert (data.labels if data.labels is None else data.labels.tolist()) == labels


@pytest.mark.parametrize("kind", ["TIFF", "GIF", "PNG"])
def test_pages_and_frames(faces, encode, assert_holds, kind):
    assert_holds(load_uploads([("stack", encode.pages(faces, kind))]), faces)


@pytest.mark.parametrize(
    ("white", "dtype", "kind"),
    [(65535, "u2", "PNG"), (65535, "u2", "PPM"), (4095, "u2", "TIFF"), (1, "f4", "TIFF")],
)
def test_depths_share_one_white(faces, encode, assert_holds, white, dtype, kind):
    images = np.stack([faces[0], faces[1] // 20])
    files = [(f"{i}", encode.image((images[i] / 255 * white).astype(dtype), kind)) for i in (0, 1)]
    assert_holds(load_uploads(files), images, levels=0.1)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "CMYK", "P", "LA"])
def test_colour_modes(faces, encode, assert_holds, mode):
    content = encode.image(Image.fromarray(faces[0]).convert(mode), "TIFF")
    assert_holds(load_uploads([("a.tif", content)]), faces[:1])


def test_colour_becomes_luma_and_transparency_white(encode):
    pixels = np.array([[[255, 0, 0, 255], [0, 0, 0, 0]]], dtype=np.uint8)
    data = load_uploads([("a.png", encode.image(pixels))])
    np.testing.assert_allclose(data.tensor.ravel(), [0.299, 1], atol=0.003)
    assert "grey" in notes(data)
    assert "transparent" in notes(data)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF"])
def test_exif_rotation(faces, encode, assert_holds, kind):
    exif = Image.Exif()
    exif[274] = 6
    options = {"quality": 100} if kind == "JPEG" else {}
    content = encode.image(np.rot90(faces[0]), kind, exif=exif, **options)
    assert_holds(load_uploads([("a", content)]), faces[:1], levels=2)


def test_mixed_sizes_take_the_commonest(faces, people, encode):
    data = load_uploads([*people, ("s1/small.png", encode.image(faces[0, :10, :10]))])
    assert data.tensor.shape == (25, 13, 20)
    [resizing] = notes_naming(data, "25 × 20")
    assert numbers_in(resizing) == [2, 1, 25, 20]  # sizes, images resized, and their new size
    [stretching] = notes_naming(data, "resize=")
    assert numbers_in(stretching) == [1, 25]  # one square became 25% taller than wide
    halved = load_uploads([*people, ("s1/small.png", encode.image(faces[0, :10, :8]))])
    assert not notes_naming(halved, "resize=")


@pytest.mark.parametrize(("size", "shape"), [(None, (128, 1, 96)), ((300, 225), (300, 1, 225))])
def test_photographs_are_shrunk_unless_a_size_is_given(encode, size, shape):
    exif = Image.Exif()
    exif[274] = 6
    photo = encode.image(np.zeros((1200, 1600, 3), np.uint8), "JPEG", exif=exif)
    data = load_uploads([("a.jpg", photo)], size)
    assert data.tensor.shape == shape
    assert "1600 × 1200" in notes(data)


def test_a_damaged_file_among_others_is_named(faces, people, assert_holds):
    people[0] = (people[0][0], people[0][1][:200])
    data = load_uploads(people)
    assert_holds(data, faces[1:])
    assert notes_naming(data, "s1/0.png")


def test_a_wrong_checksum_in_a_zip_is_noticed(faces, encode):
    picture = encode.image(faces[0], "PPM")
    content = bytearray(encode.zip([("a.pgm", picture)], zipfile.ZIP_STORED))
    content[300] ^= 0xFF
    with pytest.raises(DamagedError, match=r"a\.pgm"):
        load_uploads([("a.zip", content)])


def test_a_single_compressed_image(faces, encode, assert_holds):
    content = gzip.compress(encode.image(faces[0], "PPM"))
    assert_holds(load_uploads([("a.pgm.gz", content)]), faces[:1])


@pytest.mark.parametrize("container", ["avi", "matroska", "mov"])
def test_video(faces, encode, assert_holds, container):
    assert_holds(load_uploads([("clip", encode.video(faces, container))]), faces)


def test_lossy_video(faces, encode):
    images = faces[:, :24]
    data = load_uploads([("a.mp4", encode.video(images, "mp4", "mpeg4", "yuv420p"))])
    assert np.corrcoef(data.tensor.transpose(1, 0, 2).ravel(), images.ravel())[0, 1] > 0.9


def test_only_one_float_copy_is_made(encode, tmp_path):
    picture = encode.image(np.zeros((192, 168), np.uint8), "PPM")
    (tmp_path / "a.zip").write_bytes(encode.zip([(f"{i}.pgm", picture) for i in range(100)]))
    Image.init()
    tracemalloc.start()
    data = load(tmp_path / "a.zip")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.3 * data.tensor.nbytes


def test_progress_rises_to_one_and_can_cancel(people):
    fractions = []
    load_uploads(people * 10, progress=lambda fraction, _: fractions.append(fraction))
    assert fractions == sorted(fractions)
    assert fractions[-1] == pytest.approx(1)

    def cancel(fraction, message):
        if message.startswith("Reading"):
            raise OSError("cancelled")

    with pytest.raises(OSError, match="cancelled"):
        load_uploads(people, progress=cancel)
