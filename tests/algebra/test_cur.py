import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose

import tcore
from tcore import tprod
from tcore.algebra.cur import DISTRIBUTIONS
from tcore.data.generated.examples import first_example, first_example_factors, second_example


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_tcur_of_a_low_rank_tensor_is_exact(rng, distribution):
    a = tprod(rng.standard_normal((20, 3, 4)), rng.standard_normal((3, 30, 4)))
    assert_allclose(tcore.tcur(a, 12, 12, distribution).reconstruct(), a, atol=1e-8)
    assert not np.allclose(tcore.tcur(a, 2, 12, distribution).reconstruct(), a, atol=1e-3)


def test_distributions_follow_their_definitions(rng):
    a = rng.random((5, 7, 4))
    assert_allclose(tcore.sampling_probabilities(a)[1], 1 / 7)
    by_row, by_col = tcore.sampling_probabilities(a, "size")
    assert_allclose(by_row, (a**2).sum(axis=(1, 2)) / (a**2).sum())
    assert_allclose(by_col, (a**2).sum(axis=(0, 2)) / (a**2).sum())
    w, _, v = tcore.tsvd(a, 2)
    by_row, by_col = tcore.sampling_probabilities(a, "leverage", 2)
    assert_allclose(by_row, (w**2).sum(axis=(1, 2)) / 2)
    assert_allclose(by_col, (v**2).sum(axis=(1, 2)) / 2)


@pytest.mark.parametrize("p", [1, 4, 5])
def test_tdeim_matches_the_algorithm_written_with_inverses(rng, p):
    basis = tcore.tsvd(rng.standard_normal((12, 9, p)), 5)[0]
    picks = [np.linalg.norm(basis[:, 0], axis=1).argmax()]
    for j in range(1, 5):
        fitted = tprod(basis[:, :j], tcore.tinv(basis[picks, :j]), basis[picks, j : j + 1])
        picks.append(np.linalg.norm(basis[:, j] - fitted[:, 0], axis=1).argmax())
    assert tcore.tdeim(basis).tolist() == picks


def test_tdeim_survives_singular_pivots():
    assert sorted(tcore.tdeim(np.ones((4, 4, 3)))) == [0, 1, 2, 3]


@pytest.mark.parametrize(("a", "b"), [(0, 0), (0.3, 0.9), (1, 0.5)])
def test_first_example_has_many_factors(a, b):
    tensor = first_example()
    left, right = first_example_factors(a, b)
    assert min(left.min(), right.min()) >= 0
    assert_allclose(tprod(left, tensor[:2, :2], right), tensor, atol=1e-12)
    assert tcore.fit(tensor, [0, 1], [0, 1]).relative_error < 1e-12


def test_second_example_has_an_exact_tcur_that_is_not_coseparable():
    tensor = second_example()
    assert tcore.check_tcur(tensor, [0, 1], [0, 1]).coseparable
    assert tcore.fit(tensor, [0, 1], [0, 1]).relative_error < 1e-12
    check = tcore.check_tcur(tensor, [0, 1], [0, 2])
    assert check.exact
    assert not check.nonnegative
    assert tcore.fit(tensor, [0, 1], [0, 2]).relative_error > 0.01
    assert not tcore.check_tcur(tensor, [0], [0]).exact


def test_a_tensor_with_negative_entries_is_not_coseparable(rng):
    tensor = tcore.tprod(rng.random((5, 1, 1)), rng.random((1, 6, 1)))
    assert tcore.check_tcur(tensor, [0], [0]).coseparable
    check = tcore.check_tcur(-tensor, [0], [0])
    assert check.exact
    assert not check.coseparable


def test_a_sparse_array_is_refused_with_the_remedy():
    with pytest.raises(tcore.InputError, match=r"toarray\(\)\[:, :, None\]"):
        tcore.check_tcur(scipy.sparse.eye_array(3), [0], [0])


def test_own_probabilities_are_followed(rng):
    tensor = rng.random((3, 4, 2))
    drawn = tcore.tcur(tensor, 2000, 2000, ([0.5, 0, 0.5], [1, 3, 0, 0]))
    assert_allclose(np.bincount(drawn.rows, minlength=3) / 2000, [0.5, 0, 0.5], atol=0.03)
    assert_allclose(np.bincount(drawn.cols, minlength=4) / 2000, [0.25, 0.75, 0, 0], atol=0.03)
    same = tcore.tcur(tensor, 9, 9, tcore.sampling_probabilities(tensor, "size"), seed=3)
    assert same.cols.tolist() == tcore.tcur(tensor, 9, 9, "size", seed=3).cols.tolist()


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        (([1] * 4, [1] * 3), "rows come first"),
        (([1] * 3, [1, 1, -1, 1]), "images are negative"),
        (([0] * 3, [1] * 4), "all zero"),
        (([np.nan, 1, 1], [1] * 4), "not finite"),
        ([0.2, 0.3, 0.5], "nor a pair"),
        (None, "nor a pair"),
    ],
)
def test_bad_probabilities_name_their_cause(rng, pair, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.tcur(rng.random((3, 4, 2)), 2, 2, pair)
