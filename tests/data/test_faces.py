"""Photographs of mixed shapes, with the face anywhere."""

import numpy as np
import pytest
from PIL import Image
from skimage import data as samples

import tcore
from tcore.cli import main
from tcore.data.images.crop import turned_crop
from tcore.data.images.faces import find_face
from tests.data.messages import notes_naming, numbers_in
from tests.tiers import tiered


def photograph(size, side, corner):
    """The astronaut's head and shoulders, ``side`` pixels wide, pasted on a picture of a rocket."""
    scene = Image.fromarray(samples.rocket()).resize(size)
    scene.paste(Image.fromarray(samples.astronaut()[:256, 100:356]).resize((side, side)), corner)
    return scene


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "photos"
    folder.mkdir()
    photograph((1600, 1200), 700, (850, 60)).save(folder / "wide.jpg")
    photograph((900, 1600), 500, (40, 1000)).save(folder / "tall.jpg")
    photograph((400, 400), 300, (50, 50)).save(folder / "square.png")
    two = photograph((1500, 1000), 750, (700, 200))
    two.paste(two.crop((700, 200, 1450, 950)).resize((400, 400)).convert("L"), (50, 50))
    two.save(folder / "two.jpg")
    Image.fromarray(samples.coffee()).save(folder / "coffee.jpg")
    return folder


@pytest.mark.parametrize("size", tiered([(40, 30)], [None]))
def test_each_picture_is_cropped_to_its_largest_face(folder, size):
    data = tcore.load(folder, size, faces=True, originals=True)
    height, count, width = data.tensor.shape
    assert (count, (height, width)) == (5, size or (height, height))
    [note] = notes_naming(data, "coffee.jpg")
    assert numbers_in(note) == [1]
    assert [name for name in data.names if name in note] == ["coffee.jpg"]
    likeness = np.corrcoef(data.tensor.transpose(1, 0, 2).reshape(5, -1))
    assert likeness[1:, 1:].min() > 0.5 > likeness[0, 1:].max()
    for original in data.originals:
        assert original.ndim == 3  # the smaller of the two faces is grey
        assert original.shape[0] / original.shape[1] == pytest.approx(height / width, abs=0.03)


def test_mixed_shapes_are_cropped_and_not_stretched(tmp_path):
    for name, (height, width) in {"a": (60, 60), "b": (60, 120), "c": (150, 60)}.items():
        down, across = np.ogrid[:height, :width]
        disc = np.hypot(down - height / 2, across - width / 2) < 20
        Image.fromarray(np.uint8(disc * 255)).save(tmp_path / f"{name}.png")
    discs = tcore.load(tmp_path, (30, 30), faces=True).tensor > 0.5
    np.testing.assert_allclose(discs.any(axis=0).sum(axis=1), 20, atol=1)
    np.testing.assert_allclose(discs.any(axis=2).sum(axis=0), 20, atol=1)


def test_new_pictures_are_cropped_if_the_old_ones_were(folder, tmp_path, capsys):
    result, out = str(tmp_path / "result.npz"), str(tmp_path / "applied")
    ranks = ["--size", "12x12", "--r1", "12", "--r2", "5"]
    assert main(["factorize", str(folder), "--faces", *ranks, "--out", result]) == 0
    assert main(["apply", result, str(folder / "wide.jpg"), "--out", out]) == 0
    assert float(capsys.readouterr().out.split("relative error")[-1]) < 0.05


@pytest.mark.parametrize(("side", "degrees"), tiered([(1200, -15)], [(1200, -20), (1200, 45)]))
def test_a_tilted_photograph_gives_no_tiny_false_face(side, degrees):
    grey = Image.fromarray(samples.astronaut()).convert("L").resize((side, side))
    tilted = np.asarray(grey.rotate(degrees, Image.Resampling.BICUBIC, fillcolor=128))
    face = find_face(tilted, 0)
    if face is not None:
        turn = np.exp(-1j * np.radians(degrees))  # with the vertical axis pointing down
        centre = 256 + 256j + (225 + 120j - 256 - 256j) * turn
        np.testing.assert_allclose(face * 512 / side, [centre.imag, centre.real, 110], atol=25)


@pytest.mark.parametrize("lies_on_its_side", [True, False])
def test_a_face_is_found_whether_it_is_upright_after_the_rotation_or_before(lies_on_its_side):
    upright = samples.astronaut()[:260, 110:340]
    face = tcore.load([upright], (20, 20), faces=True).tensor[:, 0]
    given = np.rot90(upright, -1) if lies_on_its_side else upright
    found = tcore.load([given], (20, 20), faces=True, rotate=90).tensor[:, 0]
    np.testing.assert_allclose(found, face if lies_on_its_side else np.rot90(face), atol=0.02)


@pytest.mark.parametrize("size", [None, (30, 30)])
@pytest.mark.parametrize(("how", "widths"), [("crop", [40, 40, 40]), ("pad", [40, 20, 16])])
def test_mixed_shapes_can_be_cropped_or_padded(tmp_path, how, widths, size):
    for name, (height, width) in {"a": (60, 60), "b": (60, 120), "c": (150, 60)}.items():
        down, across = np.ogrid[:height, :width]
        disc = np.hypot(down - height / 2, across - width / 2) < 20
        Image.fromarray(np.uint8(disc * 255)).save(tmp_path / f"{name}.png")
    data = tcore.load(tmp_path, size, resize=how, originals=True)
    assert data.has_mixed_shapes
    for axis in (0, 2):
        extent = (data.tensor > 0.5).any(axis=axis).sum(axis=1 if axis == 0 else 0)
        np.testing.assert_allclose(extent, np.multiply(widths, len(data.tensor) / 60), atol=1.1)
    if size:  # without it, the cropped originals show no more than the tensor, and are not kept
        assert all(original.shape[0] == original.shape[1] for original in data.originals)


@pytest.mark.parametrize("degrees", [0, 90, 180, 270, -90])
def test_a_turned_crop_keeps_the_same_pixels(degrees):
    image = np.arange(63).reshape(7, 9)
    top, bottom, left, right = turned_crop((1, 4, 2, 8), (7, 9), degrees)
    kept = np.rot90(image, degrees // 90)[top:bottom, left:right]
    np.testing.assert_array_equal(kept, np.rot90(image[1:4, 2:8], degrees // 90))


@pytest.mark.parametrize(("name", "quarter_turns"), tiered([("coins", 3)], [("moon", 0)]))
def test_a_piece_of_background_is_not_taken_for_a_face(name, quarter_turns):
    scene = np.rot90(getattr(samples, name)(), quarter_turns)
    found = tcore.load([scene], (30, 30), faces=True)
    middle = tcore.load([scene], (30, 30), resize="crop")
    assert np.corrcoef(found.tensor.ravel(), middle.tensor.ravel())[0, 1] > 0.8
    assert any(found.names[0] in note for note in found.notes)
