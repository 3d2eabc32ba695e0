"""Pixels keep their values, whether they come in a file, an open file or a Pillow image."""

import io

import imagecodecs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageOps

import tcore
from tcore.data import limits
from tcore.data.load import load_uploads
from tcore.data.prepare import prepare

LUMA = [0.299, 0.587, 0.114]


def netpbm(values, white=65535):
    kind, (height, width) = b"P6" if values.ndim == 3 else b"P5", values.shape[:2]
    return b"%s\n%d %d\n%d\n" % (kind, width, height, white) + values.astype(">u2").tobytes()


DEEP = {
    "PNG": imagecodecs.png_encode,
    "PPM": netpbm,
    "PPM to 4095": lambda values: netpbm(values // 16, 4095),
    "JPEG 2000": lambda values: imagecodecs.jpeg2k_encode(values, level=0),
}


@pytest.mark.parametrize("peak", [255, 1023, 65535])
@pytest.mark.parametrize("kind", DEEP)
def test_colour_of_16_bits_gives_what_the_same_values_give_in_grey(faces, kind, peak):
    grey = np.uint16(faces / 255 * peak)
    as_grey, as_colour = (
        load_uploads(
            [(str(at), DEEP[kind](image)) for at, image in enumerate(values)], originals=True
        )
        for values in (grey, np.stack([grey] * 3, -1))
    )
    assert_array_equal(as_colour.tensor, as_grey.tensor)
    assert len(np.unique(as_colour.tensor)) > 12


@pytest.mark.parametrize("channels", [2, 3, 4])
@pytest.mark.parametrize("frames", [1, 3])
def test_a_deep_png_keeps_its_frames_colours_and_transparency(rng, channels, frames):
    values = rng.integers(65536, size=(frames, 9, 7, channels), dtype=np.uint16)
    write = (
        imagecodecs.apng_encode if frames > 1 else lambda stack: imagecodecs.png_encode(stack[0])
    )
    shares = values / 65535
    grey = shares[..., 0] if channels == 2 else shares[..., :3] @ LUMA
    opacity = 1 if channels == 3 else shares[..., -1]
    found = tcore.load(io.BytesIO(write(values))).tensor.transpose(1, 0, 2)
    assert_allclose(found, grey * opacity + 1 - opacity, atol=3e-5)


@pytest.mark.parametrize("scale", [1, 4, 256, 257])
def test_a_colour_map_is_read_whatever_its_scale(encode, faces, scale):
    colours = np.tile(np.arange(255, -1, -1, dtype=np.uint16) * scale, (3, 1))
    content = encode.tiff(255 - faces, photometric="palette", colormap=colours)
    found = load_uploads([("a.tif", content)]).tensor.transpose(1, 0, 2)
    assert_allclose(found / found.max(), faces / faces.max())
    assert found.max() > 0.9


MODES = {
    "PNG": ["1", "L", "LA", "P", "RGB", "RGBA", "I;16", "I;16B"],
    "TIFF": ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK", "LAB", "I;16", "I;16B", "I", "F"],
    "GIF": ["L", "P", "RGB"],
    "WEBP": ["RGB", "RGBA"],
    "JPEG": ["L", "RGB", "CMYK"],
    "PPM": ["1", "L", "RGB", "I;16"],
    "BMP": ["1", "L", "P", "RGB"],
}


def random_image(rng, mode, size, peak=255):
    if mode.startswith(("I", "F")):
        dtype = {"I;16": "<u2", "I;16B": ">u2", "I": "i4", "F": "f4"}[mode]
        return Image.frombytes(mode, size, rng.integers(peak, size=size).astype(dtype).tobytes())
    image = Image.frombytes(mode, size, rng.bytes(4 * size[0] * size[1]))
    if mode == "P":
        image.putpalette(rng.bytes(768))
    return image


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(
    form=st.sampled_from([(kind, mode) for kind, modes in MODES.items() for mode in modes]),
    size=st.sampled_from([(6, 32), (9, 4), (3, 3)]),
    peak=st.sampled_from([200, 1023, 65535]),
    orientation=st.integers(1, 8),
    frames=st.sampled_from([1, 3]),
    is_transparent=st.booleans(),
)
def test_a_pillow_image_gives_the_tensor_of_its_file(
    tmp_path_factory, form, size, peak, orientation, frames, is_transparent
):
    (kind, mode), rng = form, np.random.default_rng(orientation)
    frames = frames if kind in ("PNG", "TIFF", "GIF", "WEBP") and mode != "I;16B" else 1
    first, *rest = (random_image(rng, mode, size, peak) for _ in range(frames))
    exif, options = Image.Exif(), {"save_all": True, "append_images": rest} if rest else {}
    exif[274] = orientation
    if is_transparent and (kind == "GIF" or (kind == "PNG" and not rest)) and mode in ("L", "P"):
        options["transparency"] = first.getpixel((0, 0))
    path = tmp_path_factory.getbasetemp() / "picture"
    first.save(path, kind, exif=exif, **options)
    expected = tcore.load(path).tensor
    assert expected.shape[1] == frames
    with Image.open(io.BytesIO(path.read_bytes())) as image:
        assert_array_equal(tcore.load(image).tensor, expected)
    with Image.open(path) as image:
        image.load()
        assert_array_equal(tcore.load(image).tensor, expected)
    if frames == 1 and kind != "PPM":  # a copy has only the present frame, and no file
        copy = Image.open(io.BytesIO(path.read_bytes())).copy()
        assert_array_equal(tcore.load(copy).tensor, expected)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_deep_png_is_turned_as_pillow_turns_it(encode, faces, orientation):
    exif = Image.Exif()
    exif[274] = orientation
    shallow = encode.image(faces[0], exif=exif)
    chunk = shallow[shallow.index(b"eXIf") - 4 : shallow.index(b"IDAT") - 4]
    deep = imagecodecs.png_encode(np.stack([faces[0] * np.uint16(257)] * 3, -1))
    found = tcore.load(Image.open(io.BytesIO(deep[:33] + chunk + deep[33:]))).tensor[:, 0]
    assert_allclose(255 * found, ImageOps.exif_transpose(Image.open(io.BytesIO(shallow))))


@pytest.mark.parametrize("mode", ["PA", "La", "RGBa", "RGBX", "YCbCr", "HSV", "I;16L", "I;16B"])
def test_a_mode_that_no_file_has_keeps_its_picture(faces, assert_holds, mode):
    image = Image.fromarray(faces[0])
    if mode.startswith("I"):
        values = (faces[0] * np.uint16(257)).astype("<u2" if mode == "I;16L" else ">u2")
        image = Image.frombytes(mode, image.size, values.tobytes())
    else:
        image = image.convert({"La": "LA", "RGBa": "RGBA", "PA": "P"}.get(mode, "RGB")).convert(
            mode
        )
    assert_holds(tcore.load(image), faces[:1], levels=1.01)


def test_an_edited_image_or_a_chosen_frame_is_read_as_it_is_held(
    encode, faces, assert_holds, tmp_path
):
    (tmp_path / "a.gif").write_bytes(encode.pages(faces, "GIF"))
    with Image.open(tmp_path / "a.gif") as image:
        image.seek(2)
        assert_holds(tcore.load(image), faces[2:3])
        assert image.tell() == 2
    (tmp_path / "a.png").write_bytes(encode.image(faces[0]))
    with Image.open(tmp_path / "a.png") as image:
        image.paste(Image.fromarray(faces[1]))
        assert_holds(tcore.load(image), faces[1:2])


def test_a_list_of_pillow_images_keeps_its_order_and_its_count(rng, assert_holds):
    narrow = rng.integers(256, size=(12, 32, 6), dtype=np.uint8)
    images = list(map(Image.fromarray, narrow))
    assert_holds(tcore.load(images), narrow)
    assert_holds(tcore.load(images, image_axis=0), narrow)
    assert_holds(tcore.load([narrow[0], *images[1:]], channels="grey", order="C"), narrow)


def test_an_open_file_is_read_whole_and_left_where_it_was(encode, faces, assert_holds, tmp_path):
    stream = io.BytesIO()
    np.save(stream, faces)
    assert_holds(tcore.load(stream), faces)
    assert stream.tell() == len(stream.getvalue())
    paths = [tmp_path / f"{'ab'[at // 6]}/{at}.png" for at in range(12)]
    for path, face in zip(paths, faces, strict=True):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(encode.image(face))
    streams = [path.open("rb") for path in paths]
    held, saved = tcore.load(streams), tcore.load(tmp_path)
    for stream in streams:
        stream.close()
    assert (held.digest, held.names, held.labels_key) == (
        saved.digest,
        saved.names,
        saved.labels_key,
    )


def test_a_file_that_cannot_be_read_is_named(tmp_path, monkeypatch):
    with (tmp_path / "a.csv").open("wb") as closed, pytest.raises(tcore.InputError, match="csv"):
        tcore.load(closed)
    for stream in (closed, io.StringIO("1,2")):
        with pytest.raises(tcore.InputError, match='mode "rb"'):
            tcore.load(stream)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 99)
    with pytest.raises(limits.LimitError):
        tcore.load(io.BytesIO(bytes(100)))


@pytest.mark.parametrize(
    ("mode", "colour", "word"), [("L", 0, "black"), ("L", 255, "white"), ("RGBA", 0, "white")]
)
def test_a_set_that_is_all_black_or_all_white_says_so_once(mode, colour, word):
    data = tcore.load([Image.new(mode, (9, 9), colour)] * 3)
    for notes in (data.notes, prepare(data, size=(4, 4)).notes):
        assert sum(f"all {word}" in note for note in notes) == 1
