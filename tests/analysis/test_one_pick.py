import numpy as np
import pytest
from numpy.testing import assert_allclose

import tcore
from tcore.analysis.one_pick import report_on_pick, row_shares


def changed(tensor, result, axis, index, others):
    picks = [result.rows.tolist(), result.cols.tolist()]
    place = picks[axis].index(index)
    picks[axis][place : place + 1] = others
    return tcore.fit(tensor, *picks, result.pin_core, pixels=result.pixels)


@pytest.mark.parametrize(
    ("method", "pin_core"), [("greedy", True), ("random", False), ("spa+", True)]
)
@pytest.mark.parametrize("axis", [0, 1])
def test_the_scores_are_those_of_the_swaps_and_near_the_best_of_all(faces, method, pin_core, axis):
    tensor = faces[::2, :24, ::4]
    result = tcore.factorize(tensor, 4, 5, method, pin_core=pin_core)
    picks = (result.rows, result.cols)[axis]
    report = report_on_pick(tensor, result, axis, int(picks[1]))
    without = changed(tensor, result, axis, picks[1], [])
    assert report.score_without == without.score
    losses = [np.sum((tensor - fitted.reconstruct()) ** 2, (0, 2)) for fitted in (without, result)]
    others = np.setdiff1d(range(24), result.cols)
    assert report.image == others[np.subtract(*losses)[others].argmax()]

    outside = np.setdiff1d(range(len(report.shares)), picks).tolist()
    scores = {index: changed(tensor, result, axis, picks[1], [index]).score for index in outside}
    assert report.stand_ins == {index: scores[index] for index in report.stand_ins}
    best = list(report.stand_ins.values())
    assert (len(best), best) == (4, sorted(best, reverse=True))
    assert best[0] > max(scores.values()) - 0.2


def test_a_shifted_copy_is_a_perfect_stand_in_and_leans_on_the_pick_alone(faces):
    tensor = faces[:, :12].copy()
    tensor[:, 10:] = tensor[:, [2]] + 0.1 * tensor[:, 10:]
    tensor[:, 9] = 0.5 * np.roll(tensor[:, 2], 3, axis=1)
    result = tcore.fit(tensor, range(25), [5, 2, 7])
    report = report_on_pick(tensor, result, 1, 2)
    assert report.stand_ins[9] == pytest.approx(result.score)
    assert report.shares[9] == pytest.approx(1)


def test_a_key_rows_share_is_the_brightness_that_it_supplies(faces):
    result = tcore.fit(faces[:, :20], [3, 12, 20], [5, 9])
    key_rows = tcore.tprod(result.core, result.right)
    parts = [tcore.tprod(result.left[:, [a]], key_rows[[a]]).sum((1, 2)) for a in range(3)]
    assert_allclose(row_shares(result), parts / result.reconstruct().sum((1, 2)), atol=1e-12)


def test_the_only_pick_of_a_whole_axis_has_no_stand_in(faces):
    report = report_on_pick(faces[:, :1], tcore.fit(faces[:, :1], [3], [0]), 1, 0)
    assert (report.without, report.score_without, report.stand_ins) == (None, 0, {})
