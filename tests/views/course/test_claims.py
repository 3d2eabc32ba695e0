"""What each lesson says of its figures, checked on the data that they are drawn from."""

import re
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.optimize import lsq_linear

import tcore
from tcore.algebra.cur import DISTRIBUTIONS
from tcore.algebra.spectral import truncation_errors
from tcore.analysis.baselines import Baselines, mean_image_score
from tcore.analysis.recipes import relative_gap
from tcore.data.catalogue import CATALOGUE
from tcore.data.generated import examples, lamps
from tcore.selection.snmf import SelfDictionary, project_rows
from tcore.views.course.experiments import (
    algebra,
    bases,
    blends,
    cone,
    exercise,
    sampling,
    two_algorithms,
)
from tcore.views.course.experiments import examples as sums
from tcore.views.course.figures import bases as bases_figure
from tcore.views.course.figures import both_algorithms as two_figure
from tcore.views.course.figures import in_a_result, pitfalls, replays, shifts
from tcore.views.course.figures.figure import FACE

KEY = [0, 1]


def total(terms):
    return sum(term.weight * term.picture for term in terms)


def test_1_the_nose_is_a_dark_stripe_between_the_cheeks(quoted):
    lines = algebra.busts_lit_from_above()[shifts.NOSE]
    cheeks = np.minimum(lines[:, 10:17].max(axis=1), lines[:, 23:30].max(axis=1))
    assert (lines[:, 19:21].max(axis=1) < cheeks / 2).all()
    assert quoted(1)["slice"] == str(lines.size)


@pytest.mark.parametrize("shift", [1, 6, 12])
def test_1_a_matrix_loses_a_moved_face_and_a_tensor_does_not(shift, quoted):
    face = algebra.portrait()
    moved, flat, whole = algebra.shifted_copy(face, shift)
    best = np.linalg.lstsq(face.reshape(-1, 1), moved.ravel(), rcond=None)[0]
    np.testing.assert_allclose(flat, best * face)
    assert relative_gap(moved, flat) > 0.1
    assert relative_gap(moved, whole) < 1e-10
    assert shift > 1 or quoted(1, "flat")["one_pixel"] == f"{relative_gap(moved, flat):.1%}"


def test_2_a_long_shift_to_the_right_is_one_to_the_left():
    face = algebra.portrait()
    product = tcore.tprod(face[:, None], np.eye(face.shape[1])[None, -1:])[:, 0]
    np.testing.assert_allclose(product[:, :-1], face[:, 1:], atol=1e-12)


def test_2_the_arrows_follow_the_bust():
    plain, moved = (tcore.load("lamps", (24, 20), jitter=jitter).tensor for jitter in (0, 3))
    offsets = [
        next(s for s in range(20) if np.array_equal(np.roll(plain[:, j], s, 1), moved[:, j]))
        for j in range(80)
    ]
    result = tcore.factorize(moved, 8, 9)
    for j in range(80):
        slot, shift = np.unravel_index(result.right[:, j].argmax(), (9, 20))
        assert shift == (offsets[j] - offsets[result.cols[slot]]) % 20


def test_3_more_tubes_lose_less_and_no_picks_do_better(faces, quoted):
    errors, copies = truncation_errors(faces), algebra.truncations(faces, FACE)
    assert all(later < earlier for earlier, later in pairwise(errors))
    assert errors[1] > errors[0] / 2
    assert quoted(3)["second"] == f"{errors[1]:.1%}"
    assert quoted(3)["reached"] == str(np.argmax(errors < 0.1) + 1)
    assert (np.diff(errors[:12], 2) > 0).all()
    assert errors[3] < tcore.factorize(faces, 4, 4).relative_error
    np.testing.assert_allclose(copies[-1], faces[:, FACE], atol=1e-10)
    w, s, v = tcore.tsvd(faces, 4)
    np.testing.assert_allclose(
        copies[3], tcore.tprod(w, s, tcore.ttranspose(v))[:, FACE], atol=1e-10
    )


def test_3_each_rank_notices_something_else(faces, quoted):
    shifted, eight, blurred, dots = algebra.stacks_of_unlike_ranks(faces).values()
    for count in range(1, algebra.STACK + 1):
        assert tcore.tubal_rank(shifted[:, :count]) == 1
        assert tcore.tubal_rank(eight[:, :count]) == count
    flat_rank = np.linalg.matrix_rank(shifted.transpose(1, 0, 2).reshape(8, -1))
    assert quoted(3, "ranks")["flattened"] == str(flat_rank)
    assert tcore.tubal_rank(blurred) == tcore.tubal_rank(eight)
    assert tcore.multirank(blurred)[12] == 0 < tcore.multirank(eight)[12]
    np.testing.assert_array_equal(tcore.multirank(dots), tcore.multirank(eight))
    strengths = np.linalg.svd(np.fft.fft(eight).transpose(2, 0, 1), compute_uv=False)
    assert quoted(3, "ranks")["faces"] == f"{((strengths / strengths.max()) ** 2).sum():.1f}"
    assert 10 * tcore.stable_rank(eight) < tcore.stable_rank(dots)


@pytest.mark.parametrize("angle", [-36, -19, -18, 0, 6, 18, 19, 32, 36])
def test_4_and_5_the_cone_is_true_of_the_pictures_themselves(angle):
    axes = cone.axes().reshape(2, -1)
    picks = np.column_stack([cone.direction(side) @ axes for side in (-cone.EDGE, cone.EDGE)])
    wanted, recipe = cone.direction(angle) @ axes, cone.recipe(angle)
    assert wanted.min() >= -1e-6
    best = lsq_linear(picks, wanted, (0, np.inf), "bvls").x
    np.testing.assert_allclose(recipe.nonnegative, best, atol=1e-5)
    assert recipe.error == pytest.approx(relative_gap(wanted, picks @ best), abs=1e-5)
    np.testing.assert_allclose(picks @ recipe.signed, wanted, atol=1e-9)
    is_outside = abs(angle) > cone.EDGE
    assert (recipe.error > 1e-9) == (min(recipe.signed) < -1e-9) == is_outside
    assert not is_outside or min(recipe.nonnegative) == 0


def test_4_the_set_lies_strictly_between_its_edges():
    assert all(abs(angle) < cone.EDGE for angle, _ in cone.members())


@pytest.mark.parametrize(("a", "b", "d"), [(0, 1, 1), (0.25, 0.5, 2), (1, 0.3, 5)])
def test_4_the_weights_are_not_unique_but_the_picks_are(a, b, d):
    tensor, (left, right) = examples.first_example(), examples.first_example_factors(a, b)
    assert min(left.min(), right.min()) >= 0
    np.testing.assert_allclose(tcore.tprod(left, tensor[:2, :2], right), tensor)
    pairs = list(combinations(range(3), 2))
    scaled = sums.rescaled(tensor, d)
    exact = [(i, j) for i in pairs for j in pairs if tcore.fit(scaled, i, j).relative_error < 1e-9]
    assert exact == [((0, 1), (0, 1))]
    shown, of_image, of_row = sums.first_sums(a, b, d)
    np.testing.assert_array_equal(shown, scaled)
    for terms, wanted in ((of_image, scaled[:, 2]), (of_row, scaled[2])):
        assert min(term.weight for term in terms) >= 0
        np.testing.assert_allclose(total(terms), wanted)


def test_4_the_first_row_is_mostly_made_of_a_key_row_near_it():
    result = tcore.factorize(tcore.load("lamps"), in_a_result.R1, in_a_result.R2)
    weights = result.left[in_a_result.FIRST_ROW].sum(axis=1)
    assert 0 < abs(result.rows[weights.argmax()] - in_a_result.FIRST_ROW) < 3
    assert weights.max() > weights.sum() / 2


def test_5_one_pair_answers_yes_three_times_and_the_first_shows_a_negative_weight(quoted):
    tensor, answers = examples.second_example(), {}
    for cols in combinations(range(3), 2):
        check = tcore.check_tcur(tensor, KEY, cols)
        is_core = tcore.fit(tensor, KEY, cols).relative_error < 1e-10
        answers[cols] = check.exact, check.nonnegative, is_core
    [(first, second)] = [cols for cols, three in answers.items() if all(three)]
    assert quoted(5, "example")["core"] == f"{first} and {second}"
    assert answers[0, 2] == (True, False, False)
    assert [term.weight for term in sums.signed_terms(tensor, [0, 1], 2)] == [0, 0, 1.5, 0.5]
    signed, plain = sums.signed_terms(tensor, [0, 2], 1), sums.nonnegative_terms(tensor, [0, 2], 1)
    assert min(term.weight for term in signed) < 0 <= min(term.weight for term in plain)
    np.testing.assert_allclose(total(signed), tensor[:, 1], atol=1e-9)
    assert tensor[0, 1, 1] == 0 < signed[2].picture[0, 1]  # the top right pixel cancels
    assert relative_gap(tensor[:, 1], total(plain)) > 0.1


def test_6_leverage_needs_the_fewest_draws_and_size_the_most(faces, quoted):
    stack = sampling.lopsided_stack(faces)
    chances = {name: tcore.sampling_probabilities(stack, name)[1] for name in DISTRIBUTIONS}
    np.testing.assert_allclose(np.bincount(sampling.OWNERS, chances["leverage"]), 0.25)
    assert (chances["size"].argmax(), chances["size"].argmin()) == (0, stack.shape[1] - 1)
    for draws in range(4, 21):
        uniform, size, leverage = (
            sampling.chance_of_every_face(c, draws) for c in chances.values()
        )
        assert size < uniform < leverage
    needed = next(
        k for k in range(4, 21) if sampling.chance_of_every_face(chances["leverage"], k) > 0.9
    )
    assert quoted(6)["needed"] == str(needed)
    assert quoted(6)["missed"] == f"{(19 / 20) ** 10:.0%}"


def test_6_a_sample_is_exact_just_when_it_has_every_face(faces):
    stack = sampling.lopsided_stack(faces)
    chances, exact = tcore.sampling_probabilities(stack, "leverage")[1], []
    for seed in range(200):
        drawn = np.unique(sampling.one_try(chances, 7, seed))
        exact.append(len(set(sampling.OWNERS[drawn])) == 4)
        if seed < 30:
            assert tcore.check_tcur(stack, range(25), drawn).exact == exact[-1]
    assert np.mean(exact) == pytest.approx(sampling.chance_of_every_face(chances, 7), abs=0.1)


def test_6_an_image_can_be_drawn_more_than_once(faces):
    chances = tcore.sampling_probabilities(sampling.lopsided_stack(faces), "leverage")[1]
    assert len(set(sampling.one_try(chances, 10))) < 10


def test_6_the_longest_bar_wins_and_then_stays_at_zero(faces, quoted):
    steps = replays.DEIM.record(faces, "face").steps
    for axis in ("rows", "cols"):
        for step in (taken for taken in steps if taken.axis == axis and len(taken.picks)):
            assert np.nanargmax(step.values) == step.picks[-1]
            assert not step.values[step.picks[:-1]].any()
    assert quoted(6, "deim")["seen"] == str(np.isfinite(steps[-1].values).sum())


def _bars(faces, charge):
    steps = replays.on_blends(25, charge).record(blends.blends(faces), "face").steps
    bars = np.array([step.values for step in steps if step.axis == "cols"])
    return bars[:, blends.ORIGINALS], np.delete(bars, blends.ORIGINALS, axis=1)


def test_7_all_rise_and_then_the_blends_sink(faces):
    originals, mixed = _bars(faces, "fitting")
    assert mixed[0].min() > 0.02
    assert (mixed[-1] < mixed.max(axis=0) / 3).all()
    assert mixed[-1].max() < 0.03 < 0.9 < originals[-1].min()


def test_7_a_tiny_charge_keeps_the_blends_and_a_huge_one_nothing(faces):
    assert _bars(faces, "tiny")[1][-1].min() > 0.9
    assert not np.hstack(_bars(faces, "huge")).any()
    for charge in replays.PENALTIES:
        chosen = replays.on_blends(25, charge).record(blends.blends(faces), "face").selection
        assert sorted(chosen.cols) == list(blends.ORIGINALS)


def test_7_omega_and_the_shrinking_are_as_described(faces, rng):
    matrix = blends.blends(faces).transpose(0, 2, 1).reshape(625, -1)
    problem = SelfDictionary(matrix, flatten_spectrum=True)
    before, after = (np.linalg.svd(square, compute_uv=False) for square in (matrix, problem.matrix))
    np.testing.assert_allclose(after, [before[1], *before[1:]], rtol=1e-3)
    y, omega = np.float32(2 * rng.standard_normal((14, 14))), matrix.sum(axis=0)
    project_rows(y, np.arange(14), problem.omega, np.zeros(14, np.float32))
    assert y.min() >= 0
    assert y.diagonal().max() <= 1
    assert (omega[:, None] * y <= np.outer(y.diagonal(), omega) + 1e-3).all()


def test_7_cos_ntf_beats_every_draw_and_t_cur_deim_picks_from_the_sample_that_is_shown():
    tensor = tcore.load("lamps", two_figure.SIZE).tensor
    convex = two_algorithms.run(tensor, "cos-ntf")
    draws = [two_algorithms.run(tensor, "tcur-uniform", draw) for draw in two_figure.DRAWS]
    assert len({frozenset(draw.result.cols) for draw in draws}) == len(draws) == 8
    for draw in draws:
        assert set(draw.result.cols) < set(draw.seen) < set(convex.seen)
        assert draw.result.score < convex.result.score
    assert not any(two_figure.FACE in run.result.cols for run in [convex, *draws])


def test_7_on_different_people_the_two_are_close(faces):
    convex, sampled = (
        tcore.factorize(faces, 8, 12, method) for method in ("cos-ntf", "tcur-uniform")
    )
    assert abs(convex.score - sampled.score) < 2


@pytest.fixture(scope="module")
def by_r2(faces):
    return {
        r2: {name: tcore.factorize(faces, pitfalls.R1, r2, name) for name in ("greedy", "random")}
        for r2 in pitfalls.R2_GRID
    }


def test_8_every_row_scores_best(quoted):
    tensor = tcore.load("lamps", pitfalls.BUST_SIZE).tensor
    results = {r1: tcore.factorize(tensor, r1, pitfalls.BUST_R2) for r1 in pitfalls.R1_GRID}
    assert max(results, key=lambda r1: results[r1].score) == len(tensor) == 6 * 8
    best, low = (round(results[r1].score, 1) for r1 in (48, 8))
    said = [float(quoted(8)[name]) for name in ("best", "low", "drop")]
    assert said == pytest.approx([best, low, best - low])
    assert not any(pitfalls.BUST_FACE in result.cols for result in results.values())


def test_8_the_paper_keeps_every_row_of_four_sets_in_five():
    presets = [entry.preset for entry in CATALOGUE.values() if entry.preset]
    assert len(presets) == 5
    assert sum(preset.ranks[0] == preset.size[0] for preset in presets) == 4


def test_8_positions_count_and_the_svd_usually_wins(faces, by_r2, quoted):
    baselines, wins = Baselines(tcore.Dataset(faces)), 0
    for results in by_r2.values():
        stored, svd_point = (
            results["greedy"].storage,
            baselines.svd_around(results["greedy"].storage.bytes)[0],
        )
        assert stored.total < stored.dense / 4
        assert stored.bytes / stored.data_bytes > stored.total / stored.data
        wins += svd_point["error"] < results["greedy"].relative_error
    assert wins > len(by_r2) / 2
    numbers, placed, dense = np.array([stored.total, stored.bytes / 4, stored.dense]) / stored.data
    said = [quoted(8, "zeros")[name] for name in ("alone", "placed", "dense")]
    assert said == [f"{share:.0%}" for share in (numbers, placed, dense)]


def test_8_random_picks_come_close(faces, by_r2, quoted):
    said = quoted(8, "baseline")
    assert said["greedy"] == f"{by_r2[pitfalls.R2]['greedy'].score:.1f}"
    for r2, method, name in (
        (4, "random", "few_random"),
        (4, "greedy", "few_greedy"),
        (40, "random", "most_random"),
    ):
        assert said[name] == f"{by_r2[r2][method].score:.1f}"
    assert float(said["most_random"]) > float(said["few_greedy"])
    for results in by_r2.values():
        assert mean_image_score(faces) < results["random"].score
        assert results["random"].score < results["greedy"].score


def test_8_dots_are_not_rebuilt(faces, quoted):
    dots = algebra.scattered_dots(faces.shape)
    result = tcore.factorize(dots, pitfalls.R1, 20)
    assert result.score < 25
    assert quoted(8, "dots")["dots"] == f"{result.score:.1f}"
    assert np.delete(result.reconstruct(), result.cols, axis=1).std() < dots.std() / 2


def test_8_on_the_dots_careful_picks_win_by_as_little_as_is_said(course_figure, quoted):
    dots = course_figure(8, "dots").scene["options"][1]["scene"]
    gaps = []
    for frame in dots["frames"]:
        _, random, greedy = map(float, re.findall(r"<b>([\d.]+)</b></i>", frame))
        gaps.append(greedy - random)
    assert min(gaps) > 0
    assert quoted(8, "dots")["dots_gap"] == f"{max(gaps):.1f}"


def test_9_the_errors_are_alike_and_the_signs_are_not(faces):
    found = [
        make(faces, bases_figure.RANK)
        for make in (bases.eigenfaces, bases.nmf_parts, bases.representatives)
    ]
    eigen, parts, ours = found
    errors = [relative_gap(faces, basis.rebuilt) for basis in found]
    assert np.ptp(errors) < 0.005
    assert errors[0] < errors[1]
    assert errors[0] == pytest.approx(Baselines(tcore.Dataset(faces)).truncations(True)[5]["error"])
    assert max(eigen.pictures.min(), eigen.weights[:, FACE].min()) < -0.01
    assert min(array.min() for array in (parts.pictures, parts.weights, ours.weights)) >= 0
    np.testing.assert_array_equal(ours.pictures, faces[:, ours.members])
    unit_faces, unit_parts = (
        images / np.linalg.norm(images, axis=(0, 2), keepdims=True)
        for images in (faces, parts.pictures)
    )
    assert np.einsum("iak,ijk->aj", unit_parts, unit_faces).max() < 0.99
    for basis in (eigen, parts):
        np.testing.assert_allclose(
            np.einsum("iak,aj->ijk", basis.pictures, basis.weights), basis.rebuilt, atol=1e-9
        )


def test_10_peel_keeps_to_the_rim_and_greedy_scores_more(quoted):
    tensor, ranks = tcore.load("lamps", replays.LAMPS_SIZE).tensor, (24, replays.LAMPS_R2)
    radius = np.hypot(*lamps.places().T).round()
    assert (np.diff(radius) >= 0).all()
    assert list(replays.OUTER_RING) == np.flatnonzero(radius == radius.max()).tolist()
    assert float(quoted(10)["reach"]) == radius.max()
    peel, greedy = (tcore.factorize(tensor, *ranks, name) for name in ("peel", "greedy"))
    assert set(peel.cols) <= set(replays.OUTER_RING)
    assert greedy.score > peel.score
    picks = [step.picks for step in tcore.replay(tensor, *ranks).steps if step.axis == "cols"]
    [first], heir = picks[0], next(later[0] for later in picks if later[0] != picks[0][0])
    assert radius[first] == radius.min() and first not in greedy.cols
    alone = [tcore.fit(tensor, range(24), [j]).score for j in (first, *replays.OUTER_RING)]
    assert np.argmax(alone) == 0
    assert (quoted(10)["first"], quoted(10)["heir"]) == (str(first), str(heir))


def test_2_the_small_product_is_shift_and_add(text_of, quoted):
    row = shifts.SMALL_ROW
    other_product = [float(value) for value in quoted(2)["other_product"].split(",")]
    assert other_product == (row / 2 + np.roll(row, -1)).tolist()
    shown = np.column_stack([np.roll(row, s) for s in range(4)]), row + np.roll(row, 1) / 2
    for values in shown:
        assert " ".join(f"{value:g}" for value in values.ravel()) in text_of(2)


def test_2_waves_add_up_and_a_shift_does_not_mix_them():
    face = algebra.portrait()
    waves, moved = algebra.waves(face), algebra.waves(np.roll(face, 7, axis=1))
    np.testing.assert_allclose(waves.sum(axis=0), face, atol=1e-12)
    np.testing.assert_allclose(waves[0], face.mean(axis=1, keepdims=True) * np.ones(40))
    np.testing.assert_allclose(moved, np.roll(waves, 7, axis=2), atol=1e-12)
    np.testing.assert_allclose(waves[4], np.roll(waves[4], 10, axis=1), atol=1e-12)


def test_4_a_key_row_is_made_of_itself_and_still_errs(course_figure):
    data, numbers = tcore.load("lamps"), course_figure(4, "result").numbers
    result, key, face = tcore.factorize(data, 24, 9), numbers["key"], numbers["face"]
    assert result.left[key].sum() == result.left[key, list(result.rows).index(key), 0] == 1
    assert face not in result.cols
    gap = relative_gap(data.tensor[key, face], result.reconstruct()[key, face])
    assert numbers["key_error"] == f"{gap:.1%}" != "0.0%"


@pytest.mark.parametrize("axis", [0, 1])
def test_11_every_choice_has_the_score_that_fit_gives(axis, rng):
    tensor = exercise.busts(axis)
    choices = exercise.every_choice(tensor, axis)
    triples = [picks for picks in choices if len(picks) == 3]
    assert len(triples) == 560
    for picks in [(4,), (2, 9), *(triples[at] for at in rng.choice(560, 12))]:
        both = (picks, range(16)) if axis == 0 else (range(len(tensor)), picks)
        result = tcore.fit(tensor, *both, max_shift=0)
        assert choices[picks].score == pytest.approx(result.score, abs=1e-3)
    greedy = exercise.picks_of("greedy", tensor, axis, choices)
    ranks = (3, 16) if axis == 0 else (len(tensor), 3)
    score = tcore.factorize(tensor, *ranks, max_shift=0).score
    assert choices[greedy].score == pytest.approx(score, abs=1e-3)


def test_11_the_best_faces_are_lit_from_different_sides(quoted):
    choices = exercise.every_choice(exercise.busts(1), 1)
    best = max(choices, key=lambda picks: choices[picks].score)
    places = lamps.places()[::5][list(best)]
    assert all(one @ other < 0 for one, other in combinations(places, 2))
    assert quoted(11)["best_faces"].startswith("{}, {} and {},".format(*best))


def test_12_picking_gains_most_on_the_bust_and_an_svd_is_no_worse(course_figure):
    figure = course_figure(12)
    gains = [float(figure.numbers[name]) for name in ("lamps", "faces", "dots")]
    scores = np.reshape(re.findall(r"<b>([\d.]+)</b>", figure.scene["html"]), (3, 3)).astype(float)
    np.testing.assert_allclose(scores[:, 0] - scores[:, 1], gains)
    assert gains[0] > 2 * max(gains[1:])
    assert (scores[:, 2] >= scores[:, 0]).all()
