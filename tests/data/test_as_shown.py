"""What is read is what Pillow or a player would show."""

import io
import ntpath
import os
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image, ImageDraw

import tcore
from tcore.data.load import load_uploads
from tcore.data.readers import open_files


@pytest.mark.parametrize("is_stream", [False, True])
@pytest.mark.parametrize("kind", ["one page", "two pages", "icon"])
def test_a_drawing_on_a_pillow_image_is_kept(faces, tmp_path, assert_holds, kind, is_stream):
    path, picture = tmp_path / "picture", Image.fromarray(faces[0, :16, :16])
    if kind == "icon":
        picture.save(path, "ICO")
    else:
        more = [picture] if kind == "two pages" else []
        picture.save(path, "TIFF", compression="tiff_lzw", save_all=True, append_images=more)
    with Image.open(io.BytesIO(path.read_bytes()) if is_stream else path) as image:
        image.load()
        assert tcore.load(image).tensor.shape[1] == (2 if kind == "two pages" else 1)
        ImageDraw.Draw(image).rectangle((2, 3, 8, 9), "white")
        assert_holds(tcore.load(image), [np.asarray(image.convert("L"))])


def test_open_files_are_named_by_their_windows_paths(faces, encode, monkeypatch):
    monkeypatch.setattr(open_files, "os", SimpleNamespace(**vars(os) | {"path": ntpath}))
    streams = [io.BytesIO(encode.image(face)) for face in faces[:2]]
    for stream, person in zip(streams, ("anna", "bob"), strict=True):
        stream.name = rf"C:\Users\me\faces\{person}\1.png"
    assert tcore.load(streams).names == ["anna/1.png", "bob/1.png"]
    assert tcore.load(streams[0]).names == ["1.png"]


@pytest.mark.parametrize("quarter_turns", [0, 1])
@pytest.mark.parametrize("pixel_width", [Fraction(2), Fraction(4, 3), Fraction(2, 3)])
def test_a_disc_in_a_video_of_oblong_pixels_is_round(encode, pixel_width, quarter_turns):
    down, across = np.ogrid[:48, : int(96 / pixel_width)]
    disc = np.uint8(255 * (np.hypot(down - 24, across * float(pixel_width) - 48) < 20))

    def adjust(_, track):
        track.codec_context.sample_aspect_ratio = pixel_width
        if quarter_turns:
            if not hasattr(track, "set_display_rotation"):
                pytest.skip("this PyAV cannot write a rotation")
            track.set_display_rotation(90)

    data = load_uploads([("a.mov", encode.video([disc] * 3, "mov", adjust=adjust))])
    shown = np.rot90(data.tensor[:, 0], quarter_turns) > 0.5
    assert shown.shape == (48, 96)
    np.testing.assert_allclose([shown.any(axis).sum() for axis in (0, 1)], 40, atol=2)
