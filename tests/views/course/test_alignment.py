"""What lesson 2 says of alignment, checked on the pictures and against the unmoved bust."""

import re

import numpy as np
import pytest

import tcore
from tcore.views.course.experiments import alignment
from tcore.views.course.experiments.alignment import Reach
from tcore.views.course.figures.alignment import DEGREES, GROWTH, MOVES, PIXELS, R1, R2
from tests.tiers import tiered
from tests.views.saved import pictures

MEAN, FACE, REBUILT = -3, -2, -1  # the places of a frame's large pictures
IN_LINE, NEAR, FAR, RESTORED = range(4)


@pytest.fixture(scope="module")
def unmoved():
    return tcore.load("lamps", alignment.SIZE).tensor


@pytest.fixture
def shown(course_figure):
    """For one of the buttons, the score and the pictures at each place of the slider."""

    def shown(view):
        options = course_figure(2, view).scene["options"]
        [scene] = [option["scene"] for option in options if option["value"] == view]
        scores, frames = [], []
        for frame in scene["frames"]:
            scores.append(float(re.search(r'"marked-bar"[^>]*><b>([\d.]+)', frame)[1]))
            places = map(int, re.findall(r'src="#(\d+)"', frame))
            html = "".join(f'src="{scene["pictures"][place]}"' for place in places)
            frames.append([picture / 255 for picture in pictures(html)])
        return scores, frames

    return shown


def score(data, align=False, **fitting):
    return tcore.factorize(alignment.framed(data, align), R1, R2, **fitting).score


def detail(image):
    return np.linalg.norm(np.gradient(image))


def gap(image, other):
    return np.linalg.norm(image - other) / np.linalg.norm(other)


def test_the_slider_starts_on_the_bust_as_it_is_rendered(shown, unmoved, quoted):
    scores, frames = shown("tilted")
    np.testing.assert_allclose(frames[IN_LINE][MEAN], unmoved.mean(axis=1), atol=0.01)
    expected = tcore.factorize(unmoved, R1, R2).score
    assert quoted(2, "tilted")["in_line"] == str(scores[IN_LINE]) == f"{expected:.1f}"


def test_a_shift_goes_as_far_as_is_said_and_only_its_own_way():
    before = alignment.in_line().tensor
    reach = 2 * PIXELS  # in rendered pixels
    after = alignment.moved(Reach(sideways=PIXELS)).tensor
    shifts = []
    for index in range(before.shape[1]):
        gaps = {
            right: gap(after[:, index], np.roll(before[:, index], right, axis=1))
            for right in range(-9, 10)
        }
        shifts.append(min(gaps, key=gaps.get))
        assert min(gaps.values()) < 0.15
    assert (min(shifts), max(shifts)) == (-reach, reach)


@pytest.mark.parametrize("view", MOVES)
def test_moves_blur_the_mean_face_and_aligning_restores_it_and_the_faces(shown, quoted, view):
    scores, frames = shown(view)
    sharp, near, far, restored = (detail(frame[MEAN]) for frame in frames)
    assert sharp > near > far and far < 0.8 * sharp
    assert restored == pytest.approx(sharp, rel=0.1)
    truth = np.array(frames[IN_LINE][:MEAN])
    assert gap(frames[RESTORED][:MEAN], truth) < gap(frames[FAR][:MEAN], truth) / 2
    assert scores[RESTORED] == pytest.approx(scores[IN_LINE], abs=1.5)
    assert quoted(2, view)[view] == str(scores[FAR])
    assert view != "raised" or quoted(2, view)["restored"] == str(scores[RESTORED])


@pytest.mark.parametrize("view", ["tilted", "raised"])
def test_the_rebuild_and_the_score_suffer_and_recover(shown, view):
    scores, frames = shown(view)
    assert scores[IN_LINE] > scores[NEAR] > scores[FAR]
    errors = [gap(frame[REBUILT], frame[FACE]) for frame in frames]
    assert errors[FAR] > 1.3 * max(errors[IN_LINE], errors[RESTORED])


@pytest.mark.parametrize("seed", tiered([0], [1, 2]))
def test_the_t_product_forgives_sideways_shifts_and_nothing_else(unmoved, seed):
    best = tcore.factorize(unmoved, R1, R2).score
    sideways = alignment.moved(Reach(sideways=PIXELS), seed=seed)
    assert score(sideways) == pytest.approx(best, abs=1)
    assert score(sideways, max_shift=0) < best - 4
    for reach in (Reach(down=PIXELS), Reach(degrees=DEGREES), Reach(growth=GROWTH)):
        assert score(alignment.moved(reach, seed=seed)) < best - 4


def test_blur_raises_the_score_as_it_takes_the_detail(shown, quoted):
    scores, frames = shown("blurred")
    assert (np.diff(scores) > 0).all()
    assert (np.diff([detail(frame[FACE]) for frame in frames]) < 0).all()
    assert quoted(2, "blurred")["blurred"] == str(scores[-1])


def test_moving_a_picture_can_blur_it_and_so_raise_the_score(unmoved):
    by_half_a_pixel = (unmoved[1:] + unmoved[:-1]) / 2
    before, after = (tcore.factorize(one, R1, R2).score for one in (unmoved[1:], by_half_a_pixel))
    assert after > before + 0.5
