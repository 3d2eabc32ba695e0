from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy.optimize import least_squares, minimize
from skimage.data import astronaut, text

import tcore
from tcore.align.dataset import before_alignment
from tcore.align.moves import kept_inside
from tcore.data import limits
from tcore.data.images.pixels import to_grey
from tcore.data.load import load_uploads
from tcore.data.prepare import prepare
from tcore.export.sharing import shared_notes
from tests.align.planted import as_files, moved, picture, spread
from tests.tiers import tiered


def gap_to_the_scene(image):
    """The largest difference from the computed picture that is most like this image."""

    def gaps(move):
        return (picture(image.shape, complex(*move[:2]), complex(*move[2:])) - image).ravel()

    return np.abs(least_squares(gaps, [0.9, 0, 0, 0]).fun).max()


def test_planted_moves_are_undone_without_blur_or_a_border():
    before, after = (tcore.load(moved(), align=align) for align in (False, True))
    assert spread(after.tensor) < spread(before.tensor) / 15
    # The slope goes on to the very edge, where repeated, mirrored or black pixels would not.
    assert max(map(gap_to_the_scene, after.tensor.transpose(1, 0, 2))) < 0.004
    assert 1 < after.reference.zoom <= 1.25
    assert_array_equal(tcore.load(moved(), align=True).tensor, after.tensor)
    assert_array_equal(prepare(before, align=True).tensor, after.tensor)
    assert_allclose(before_alignment(after, 12).tensor, before.tensor, atol=1e-12)


@pytest.mark.parametrize(
    "steps",
    [
        {"size": (30, 50)},
        {"size": (30, 30), "resize": "crop"},
        {"size": (25, 30), "rotate": 90},
        {"crop": (10, 110, 14, 90), "rotate": 270},
    ],
)
def test_other_steps_come_first_and_the_colour_follows(steps):
    tints = np.array([1.0, 0.8, 0.5])
    files = as_files(image[..., None] * tints for image in moved(shape=(120, 100)))
    before, after = (load_uploads(files, originals=True, align=on, **steps) for on in (False, True))
    assert after.tensor.shape == before.tensor.shape
    assert spread(after.tensor) < spread(before.tensor) / 6
    assert np.abs(after.tensor.mean(axis=1) - before.tensor.mean(axis=1)).mean() < 0.025
    for image, original in zip(after.tensor.transpose(1, 0, 2), after.originals, strict=True):
        small = Image.fromarray(to_grey(original)).resize(image.shape[::-1])
        assert np.abs(np.asarray(small) / 255 - image).max() < 0.015
        assert_allclose(original.mean(axis=(0, 1)) / original[..., 0].mean(), tints, atol=0.01)


@pytest.mark.parametrize(("height", "width"), tiered([(120, 100)], [(600, 500)]))
def test_an_image_is_resampled_once_from_its_file_without_aliasing(height, width):
    files = as_files(moved(shape=(height, width), stripes=0.1))
    once = load_uploads(files, (30, 25), align=True)
    twice = prepare(load_uploads(files, (30, 25)), align=True)
    assert spread(once.tensor[2:-2, :, 2:-2]) < 0.004  # the stripes have 0.1
    assert (
        np.square(np.diff(once.tensor, 2, 0)).sum() > np.square(np.diff(twice.tensor, 2, 0)).sum()
    )


def test_what_a_crop_left_outside_takes_the_place_of_a_zoom():
    images = moved()
    data = tcore.load(images, crop=(8, 52, 8, 42), align=True)
    cut = tcore.load([image[8:52, 8:42] for image in images], align=True)
    assert data.reference.zoom == 1 < cut.reference.zoom
    assert spread(data.tensor) < 0.002


def test_photographs_are_aligned_after_the_crop_to_faces():
    photograph = Image.fromarray(astronaut()[:300, 70:380])
    turned = [photograph.rotate(angle, Image.Resampling.BICUBIC) for angle in (-7, 0, 6)]
    cropped = tcore.load(turned, (40, 40), faces=True, originals=True)
    data = tcore.load(turned, (40, 40), faces=True, originals=True, align=True)
    assert spread(data.tensor) < spread(cropped.tensor) / 5
    assert data.reference.zoom == 1
    assert_array_equal(prepare(cropped, align=True).tensor, data.tensor)
    small = Image.fromarray(data.originals[0]).convert("L").resize((40, 40))
    assert np.abs(np.asarray(small) / 255 - data.tensor[:, 0]).mean() < 0.01


def test_it_undoes_jitter():
    def spread(data):
        return data.tensor.std(axis=1).mean()

    copies = [picture()] * 12
    assert spread(tcore.load(copies, jitter=4, align=True)) < 0.1 * spread(
        tcore.load(copies, jitter=4)
    )


@pytest.mark.parametrize("level", [0.0, 1.0])
def test_blank_images_have_nothing_to_be_aligned_by(level):
    data = tcore.load(np.full((3, 20, 20), level), image_axis=0, align=True)
    assert data.reference is None and (data.tensor == level).all()


@pytest.mark.parametrize(
    "source", ["lamps", [picture()], [picture()] * 5], ids=["lamps", "one", "identical"]
)
def test_a_set_that_needs_no_alignment_stays_as_it_is(source):
    data = tcore.load(source, align=True)
    assert_array_equal(data.tensor, tcore.load(source).tensor)
    assert data.reference.zoom == 1


@pytest.mark.further
@pytest.mark.parametrize(("name", "most"), [("yaleb", 0.01), ("cbcl", 0.15)])
def test_real_aligned_sets_hardly_move(public_data, name, most):
    before = tcore.load(public_data / f"paper/{name}.npz", variable="tensor", image_axis=1)
    after = prepare(before, align=True)
    assert (after.tensor != before.tensor).any(axis=(0, 2)).mean() < most
    assert after.reference.zoom == 1


def test_two_images_meet():
    before, after = (tcore.load(moved(2), align=align).tensor for align in (False, True))
    assert spread(after) < spread(before) / 5


def test_what_cannot_be_aligned_is_left_and_named_but_not_to_others(rng):
    strangers = [rng.random((60, 50)), np.zeros((60, 50)), text()[:60, :50] / 255]
    files = as_files([*moved(), *strangers])
    before, after = (load_uploads(files, align=align) for align in (False, True))
    assert_array_equal(after.tensor[:, 12:], before.tensor[:, 12:])
    assert spread(after.tensor[:, :12]) < 0.003
    assert after.notes[-1].endswith(": 12.png, 13.png, 14.png.")
    assert ".png" not in "".join(shared_notes(prepare(after, limit=2)))


def test_a_dropped_image_plays_no_part():
    images = moved()
    without = tcore.load(images[1:], align=True)
    for data in (
        tcore.load(images, align=True, drop=[0]),
        prepare(tcore.load(images, align=True), drop=[0]),
    ):
        assert data.reference == without.reference
        assert_array_equal(data.tensor, without.tensor)


@pytest.mark.parametrize("negatives", [None, "shift", "clip"])
def test_negative_values_are_aligned_and_then_treated_as_asked(negatives):
    images = [3 * image - 1 for image in moved()]
    before, after = (
        tcore.load(images, negatives=negatives, align=on).tensor for on in (False, True)
    )
    assert spread(after) < spread(before) / 10
    assert (after.min(), after.max()) == pytest.approx((before.min(), before.max()), abs=0.03)
    assert (after.min() < 0) == (negatives is None)


def test_tiny_images_and_plain_tensors_are_left_with_a_note(rng):
    for data in (
        tcore.load(rng.random((9, 5, 6)), image_axis=0),
        tcore.synthesize((9, 9, 9), (2, 2)),
    ):
        after = prepare(data, align=True)
        assert_array_equal(after.tensor, data.tensor)
        assert (after.reference, len(after.notes)) == (None, len(data.notes) + 1)


@pytest.mark.parametrize("value", [1, 0, None, "yes", np.ones(2)])
def test_a_bad_value_is_refused(value):
    with pytest.raises(tcore.InputError, match="align"):
        tcore.load("sample", align=value)
    with pytest.raises(tcore.InputError, match="align"):
        prepare(tcore.load("sample"), align=value)


def test_later_steps_keep_the_reference_unless_they_change_the_frame():
    data = tcore.load(moved(), align=True)
    assert prepare(data, size=(30, 25), limit=5).reference == data.reference
    assert prepare(data, jitter=2).reference is None
    assert prepare(data, align=data.reference) is data
    assert prepare(data, rotate=90).reference is None
    assert_array_equal(prepare(data, align=True).tensor, data.tensor)


def test_a_replaced_tensor_is_what_gets_aligned():
    data = tcore.load(moved(), align=True)
    halved = prepare(replace(data, tensor=data.tensor / 2), align=True)
    assert halved.tensor.mean() == pytest.approx(data.tensor.mean() / 2, rel=0.02)


def test_the_pixels_that_are_kept_stay_within_their_limit(monkeypatch):
    monkeypatch.setattr(limits, "WINDOWS_BYTES", 40_000)
    data = load_uploads(as_files(moved(shape=(120, 100))), (30, 25), align=True)
    assert sum(window.pixels.nbytes for window in data.windows) <= 40_000
    assert spread(data.tensor) < 0.003


def test_progress_rises_to_the_end():
    reports = []
    tcore.load(moved(), align=True, progress=lambda fraction, _: reports.append(fraction))
    assert reports == sorted(reports)
    assert reports[-1] == pytest.approx(1)


def test_a_move_that_leaves_its_image_becomes_the_nearest_that_does_not(rng):
    corners = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])

    def room(move):
        places = complex(1 + move[0], move[1]) * corners + complex(*move[2:])
        return np.concatenate([1.1 - places.view(float), 1 + places.view(float)])

    wanted = rng.uniform(-0.2, 0.2, (10, 4))
    kept = kept_inside(wanted, np.tile([[-1, -1], [1.1, 1.1]], (10, 1, 1)), (20, 20))
    for move, found in zip(wanted, kept, strict=True):
        best = minimize(
            lambda other, move=move: np.square((other - move) * [1, 0.5, 1, 1]).sum(),
            np.zeros(4),
            constraints={"type": "ineq", "fun": room},
            tol=1e-12,
        )
        assert_allclose(found, best.x, atol=1e-5)
