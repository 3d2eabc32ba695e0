import subprocess
import sys

import numpy as np
import pytest

import tcore
from tcore.apply.transform import transform
from tcore.data.generated import lamps


@pytest.fixture(scope="module")
def data():
    return tcore.load("lamps")


@pytest.fixture(scope="module")
def result(data):
    return tcore.factorize(data.tensor, 24, 9)


def test_the_same_on_every_call_and_labelled_as_rendered(data):
    assert data.tensor.shape == (96, 80, 80)
    assert 0 <= data.tensor.min() < 0.9 < data.tensor.max() <= 1
    assert "rendered" in data.title
    assert len(set(data.names)) == 80
    tcore.load("lamps").tensor[:] = 0
    assert tcore.load("lamps").digest == data.digest
    code = "import tcore; print(tcore.load('lamps').digest)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == data.digest


def test_the_side_towards_the_lamp_is_the_brighter():
    from_right, from_above, from_below = (lamps.render(*at) for at in ((45, 0), (0, 45), (0, -45)))
    assert from_right[:, 40:].sum() > 1.5 * from_right[:, :40].sum()
    under_the_nose = np.s_[55:58, 37:43]
    assert from_above[under_the_nose].sum() < 0.5 * from_below[under_the_nose].sum()


def test_greedy_beats_random_and_picks_the_rim(data, result):
    draws = [tcore.factorize(data.tensor, 24, 9, "random", seed).score for seed in range(10)]
    assert result.score >= np.mean(draws) + 5
    assert lamps.count_on_outer_ring(lamps.places()[result.cols]) >= 6


def test_a_lamp_outside_the_set_is_mixed_from_its_neighbours(result):
    place = np.array([-31.0, 17.0])
    mixed = transform(result, lamps.lit_from(place).tensor)
    assert mixed.relative_error < 1.2 * result.relative_error
    weights = mixed.right.sum(axis=(1, 2))
    assert np.linalg.norm(weights @ lamps.places()[result.cols] / weights.sum() - place) < 6


def test_misalignment_costs_only_the_method_without_shifts(data, result):
    moved = tcore.load("lamps", jitter=12).tensor
    assert tcore.factorize(moved, 24, 9).score > result.score - 0.5
    plain = [tcore.factorize(subject, 24, 9, max_shift=0).score for subject in (moved, data)]
    assert plain[0] < plain[1] - 10


@pytest.mark.parametrize(
    "sent", [None, "1,2", [1], [1, "2"], [40, 40], [float("nan"), 0], [1e999, 0]]
)
def test_what_is_no_place_is_refused(sent):
    assert not lamps.is_place(sent)
