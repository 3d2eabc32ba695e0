from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import nnls

import tcore
from tcore import bcirc, tprod, unfold
from tcore.algebra.fourier import to_spectrum
from tcore.analysis.one_pick import report_on_pick
from tcore.estimators import CoseparableNTF
from tcore.factors.nnls import Regression
from tcore.inputs.fitting import Fitting
from tcore.selection.methods import METHODS
from tests.factors.test_max_shift import largest_shift

PICKS = [3, 9, 15, 21], [0, 5, 10, 15, 20]


def terms(right):
    return np.count_nonzero(right, axis=(0, 2))


def solved(basis, targets, most, **more):
    """The weights, and each slice's squared error by the block-circulant definition."""
    _, r, p = basis.shape
    regression = Regression(to_spectrum(targets), p, Fitting(max_terms=most, **more))
    error = regression.solve(to_spectrum(basis))
    weights = regression.weights.dense(r, p)
    missed = ((unfold(targets) - bcirc(basis) @ unfold(weights)) ** 2).sum(axis=0)
    assert weights.min() >= 0 and terms(weights).max() <= most
    assert error == pytest.approx(np.sqrt(missed.sum()) / np.linalg.norm(targets), abs=1e-6)
    return weights, missed


def by_every_subset(basis, targets, most):
    matrix = bcirc(basis)
    subsets = [matrix[:, subset] for subset in combinations(range(matrix.shape[1]), most)]
    return np.array(
        [min(nnls(subset, column)[1] for subset in subsets) ** 2 for column in unfold(targets).T]
    )


@pytest.mark.parametrize("most", [1, 2, 3])
def test_the_search_comes_near_the_best_of_all_subsets(most):
    ratios = []
    for seed in range(6):
        rng = np.random.default_rng(seed)
        basis, targets = rng.random((5, 3, 4)) ** 3, rng.random((5, 8, 4))
        ratios += [*solved(basis, targets, most)[1] / by_every_subset(basis, targets, most)]
    is_best = np.isclose(ratios, 1)
    assert min(ratios) > 1 - 1e-9 and np.mean(ratios) < 1.005
    assert is_best.all() if most == 1 else is_best.mean() > 0.9


@pytest.mark.parametrize("most", [2, 5, 20])
def test_the_weights_are_the_best_for_their_terms(rng, most):
    basis, targets = rng.random((30, 8, 9)) ** 6, rng.random((30, 6, 9))
    weights, missed = solved(basis, targets, most)
    assert (terms(weights) == most).all()
    for column, found, squared in zip(unfold(targets).T, unfold(weights).T, missed, strict=True):
        assert nnls(bcirc(basis)[:, found > 0], column)[1] ** 2 == pytest.approx(squared)


@pytest.mark.parametrize("most", [1, 3, 6, 20])
def test_planted_terms_are_found(faces, rng, most):
    basis, planted = faces[:, :6], np.zeros((6, 12, 25))
    for image in range(12):
        slots, shifts = np.divmod(rng.choice(6 * 25, most, replace=False), 25)
        planted[slots, image, shifts] = 0.2 + rng.random(most)
    weights, _ = solved(basis, tprod(basis, planted), most)
    assert np.allclose(weights, planted, atol=1e-6)


@pytest.mark.parametrize("most", [4, 60, 300])
def test_dense_weights_are_brought_down_to_the_limit(rng, most):
    basis = rng.random((40, 20, 24)) ** 4
    weights, _ = solved(basis, tprod(basis, rng.random((20, 2, 24))), most)
    assert (terms(weights) == most).all()


@pytest.mark.parametrize("seed", range(20))
def test_copies_and_blanks_do_no_harm(seed):
    rng = np.random.default_rng(seed)
    m, r, p = rng.integers(1, 6), rng.integers(1, 5), rng.integers(1, 7)
    basis, targets = rng.random((m, r, p)).round(), rng.random((m, 7, p))
    basis = np.hstack([basis, basis[:, :1], np.ones((m, 1, p)), np.zeros((m, 1, p))])
    targets[:, 0] = 0
    weights, missed = solved(basis, targets, 1 + seed % 3, max_shift=seed % 2)
    assert largest_shift(weights) <= seed % 2 and not weights[:, 0].any()
    assert (missed <= solved(basis, targets, 1, max_shift=seed % 2)[1] + 1e-9).all()


@pytest.mark.parametrize("pin_core", [True, False])
def test_more_terms_score_more_and_enough_are_no_limit(faces, pin_core):
    unlimited = tcore.fit(faces, *PICKS, pin_core)
    limits = 1, 2, 4, 8, 17, 125
    results = [tcore.fit(faces, *PICKS, pin_core, max_terms=most) for most in limits]
    for most, result in zip(limits[:-1], results[:-1], strict=True):
        assert terms(result.right).max() == most
        assert (np.diff(result.history) <= 1e-12).all()
        missed = np.linalg.norm(faces - result.reconstruct()) / np.linalg.norm(faces)
        assert result.relative_error == pytest.approx(missed)
    assert np.count_nonzero(results[0].left, axis=(1, 2)).max() > 1, "P1 has no limit"
    assert (np.diff([result.score for result in results]) > 0).all()
    assert np.array_equal(results[-1].right, unlimited.right)


def test_all_that_follows_keeps_to_both_limits(faces):
    tensor, new = faces[:, :30], faces[:, 90:]
    result = tcore.fit(tensor, *PICKS, max_terms=2, max_shift=1)
    path, report = tcore.rank_path(tensor, result), report_on_pick(tensor, result, 1, 5)
    followers = [
        result,
        tcore.transform(result, new),
        report.without,
        *(path.at(r1=rank) for rank in path.r1s),
        *(path.at(r2=rank) for rank in path.r2s),
    ]
    for follower in followers:
        assert terms(follower.right).max() == 2 and largest_shift(follower.right) <= 1
    for other, score in report.stand_ins.items():
        swapped = tcore.fit(tensor, PICKS[0], [0, other, 10, 15, 20], max_terms=2, max_shift=1)
        assert score == swapped.score


def test_a_new_image_gets_the_same_terms_alone_as_among_others(faces):
    model = CoseparableNTF(4, 5, (25, 25), max_terms=3)
    samples = faces.transpose(1, 0, 2).reshape(100, -1)
    together = model.fit(samples[:40]).transform(samples[40:60])
    alone = np.vstack([model.transform(sample[None]) for sample in samples[40:60]])
    assert np.allclose(together, alone) and np.count_nonzero(together, axis=1).max() == 3


@pytest.mark.parametrize("method", METHODS)
def test_every_method_keeps_to_it_with_the_same_picks(method):
    data = tcore.load("sample", (8, 7), limit=12)
    usual = tcore.factorize(data, 3, 4, method)
    limited = tcore.factorize(data, 3, 4, method, max_terms=2)
    assert terms(limited.right).max() == 2
    assert np.array_equal(usual.rows, limited.rows) and np.array_equal(usual.cols, limited.cols)


@pytest.mark.parametrize("value", [0, -1, 2.5, "4", True, np.nan])
def test_what_is_no_positive_integer_is_refused(faces, value):
    with pytest.raises(tcore.InputError, match="max_terms"):
        tcore.factorize(faces, 3, 4, max_terms=value)
