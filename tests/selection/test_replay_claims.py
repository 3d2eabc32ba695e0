"""What a replay says of a step or a slice is held against the data, and against the steps."""

import re

import numpy as np
import pytest

import tcore
from tcore.selection.methods import METHODS
from tcore.selection.options import STEPS
from tests.tiers import thinned

AXES = ("rows", "cols")


def on(run, axis):
    return [step for step in run.steps if step.axis == axis]


def picking_steps(run, axis):
    """Those that add one pick to the last step's."""
    steps = on(run, axis)
    before = [[], *(step.picks.tolist() for step in steps)]
    return [
        step
        for step, earlier in zip(steps, before, strict=False)
        if len(step.picks) and step.picks[:-1].tolist() == earlier
    ]


def has_values(step):
    return bool(np.isfinite(step.values).any())


@pytest.mark.parametrize("method", ["tcur-uniform", "tcur-size", "tcur-leverage", "cur", "spa+"])
def test_no_value_is_given_as_the_reason_for_a_pick_past_the_rank(method):
    width = 1 if METHODS[method].pixels else 4
    tensor = tcore.synthesize((14, 16, width), (3, 3)).tensor
    rank = max(map(np.linalg.matrix_rank, np.fft.fft(tensor).transpose(2, 0, 1)))
    run = tcore.replay(tensor, 6, 5, method)
    for axis in AXES:
        for step in picking_steps(run, axis):
            is_reasoned, why = len(step.picks) <= rank, run.why(**{axis[:3]: step.picks[-1]})
            assert has_values(step) == is_reasoned
            assert ("largest" in step.text) == ("largest" in why) == is_reasoned
        for index in set(range(14)) - set(getattr(run.selection, axis)):
            if closest := re.search(r"closest at step (\d+)", run.why(**{axis[:3]: index})):
                assert len(run.steps[int(closest[1]) - 1].picks) <= rank


def test_no_distance_is_the_largest_once_the_cone_holds_everything():
    run = tcore.replay(tcore.synthesize((14, 16, 4), (3, 2), kind="pairs"), 5, 4, "peel")
    for axis, rank in zip(AXES, (3, 2), strict=True):
        for step in picking_steps(run, axis):
            assert has_values(step) == ("largest" in step.text) == (len(step.picks) <= rank)


@pytest.mark.further
def test_peeling_calls_a_value_a_distance_only_if_it_is_one():
    tensor = tcore.synthesize((30, 30, 16), (30, 12), 1e-3).tensor
    sums = tensor.sum(axis=(0, 2))
    longest = (np.linalg.norm(tensor, axis=(0, 2)) / sums).max()
    steps = picking_steps(tcore.replay(tensor, 30, 19, "peel"), "cols")
    assert any("bound" in step.measure for step in steps)
    for step in steps[1:]:
        rebuilt, pick = tcore.fit(tensor, range(30), step.picks[:-1]).reconstruct(), step.picks[-1]
        distance = np.linalg.norm((tensor - rebuilt)[:, pick]) / sums[pick] / longest
        assert step.values[pick] > 0.99 * distance
        assert "bound" in step.measure or step.values[pick] < 1.05 * distance


def test_what_is_said_of_every_slice_excepts_those_that_are_ruled_out(faces):
    chances, sample, *_ = on(tcore.replay(faces, 4, 3, "tcur-uniform", exclude_rows=[0]), "rows")
    assert np.isnan(chances.values[0]) and "ruled out" in chances.text
    assert "24 rows" in sample.text and "ruled out" in sample.text


def test_a_replay_claims_no_more_than_replacing_a_duplicate_achieves(rng):
    tensor = rng.random((3, 3, 2))[:, [0, 0, 0, 0, 0, 1, 0, 0]]
    run = tcore.replay(tensor, 2, 3, "even")
    assert sorted(index == 5 for index in run.selection.cols) == [False, False, True]
    assert "duplicate" in run.steps[-1].text and "no two" not in run.steps[-1].text


def named(text):
    """The indices in a phrase such as "faces 3 and 7", or how many there are in "12 faces"."""
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    return numbers[0] if text[0].isdigit() else set(numbers)


def assert_names(text, indices):
    assert named(text) in (indices, len(indices)), text


def assert_step_is_as_said(step, before):
    picks = set(step.picks.tolist())
    if swap := re.match(r"(.*) takes? the place of (\d+ \w+|\w+ [\d, and]*\d)", step.text):
        assert_names(swap[1], picks - before)
        assert_names(swap[2], before - picks)
    if largest := re.match(r"\w+ (\d+) has the largest [^,]*, ([\d.e-]+),", step.text):
        assert picks - before == {int(largest[1])}
        assert float(largest[2]) == pytest.approx(np.nanmax(step.values), rel=0.01)
        assert step.values[int(largest[1])] == pytest.approx(np.nanmax(step.values), rel=1e-5)
        assert np.nanmax(step.values) > 1e-7
    if added := re.match(r"Adding (.*), the most promising", step.text):
        assert_names(added[1], picks - before)
    if sunk := re.search(r"steps?, \w+ ([\d, and]+) ha(?:s|ve) sunk to 0", step.text):
        assert not step.values[list(named(f"slices {sunk[1]}"))].any()
    if "highest bars" in step.text:
        assert step.values[step.picks].min() >= np.nanmax(np.delete(step.values, step.picks))


def assert_why_is_as_said(run, axis, index):
    why, is_picked = run.why(**{axis[:3]: index}), index in getattr(run.selection, axis)
    if re.match(r"\w+ \d+ (was picked|was added|came in|rose into|ended at 0|was drawn)", why):
        assert is_picked, why
    else:
        assert not is_picked, why
    if (number := re.search(r"at step (\d+)", why)) is None:
        return
    step = run.steps[int(number[1]) - 1]
    assert step.axis == axis and (index in step.picks) == is_picked, why
    if closest := re.search(r"was (?:at most )?([\d.e-]+), against ([\d.e-]+) for \w+ (\d+)", why):
        rival = int(closest[3])
        assert rival == step.picks[-1] and step.values[index] <= 1.0001 * step.values[rival]
        said = [float(closest[1]), float(closest[2])]
        assert said == pytest.approx(step.values[[index, rival]], rel=0.01)


@pytest.mark.parametrize(
    ("method", "kind"),
    thinned([(method, kind) for method in METHODS for kind in ("faces", "copies", "repeated")], 4),
)
def test_each_sentence_agrees_with_its_step(method, kind):
    tensor = tcore.synthesize((12, 18, 4), (3, 3), 1e-2 * (kind == "faces"), kind=kind).tensor
    options = {"steps": 60} if STEPS in METHODS[method].options else {}
    for ranks in ((2, 1), (3, 3), (6, 5)):
        run = tcore.replay(tensor, *ranks, method, **options)
        for axis in AXES:
            steps = on(run, axis)
            before = [set(), *(set(step.picks.tolist()) for step in steps)]
            for step, picks in zip(steps, before, strict=False):
                assert_step_is_as_said(step, picks)
            for index in range(len(steps[0].values)):
                assert_why_is_as_said(run, axis, index)
