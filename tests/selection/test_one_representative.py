"""With r2 = 1 and a pinned core, more key rows can lower the score, but not by poor picks."""

from itertools import combinations

import numpy as np
import pytest
from scipy.linalg import circulant
from scipy.optimize import nnls

import tcore


def least_error_of_any_rebuild(tensor, rows, image):
    """A lower bound: a pinned key row is the representative's own, mixed over its shifts by P2."""
    shifted = np.vstack([circulant(tube) for tube in tensor[rows, image]])
    gaps = [nnls(shifted, other.ravel())[1] for other in tensor[rows].swapaxes(0, 1)]
    return np.linalg.norm(gaps) / np.linalg.norm(tensor)


@pytest.fixture(scope="module")
def small():
    return tcore.load("sample", (8, 8), limit=30).tensor


def test_no_weights_on_all_rows_match_those_on_a_few(small):
    m, n, _ = small.shape
    on_all_rows = min(least_error_of_any_rebuild(small, np.arange(m), image) for image in range(n))
    assert tcore.factorize(small, m, 1).relative_error == pytest.approx(on_all_rows, rel=1e-6)

    few = tcore.factorize(small, 2, 1)
    product = tcore.bcirc(few.left) @ tcore.bcirc(few.core) @ tcore.unfold(few.right)
    on_few_rows = np.linalg.norm(tcore.unfold(small) - product) / np.linalg.norm(small)
    assert min(few.left.min(), few.right.min()) >= 0
    assert on_few_rows < 0.99 * on_all_rows


def test_with_a_free_core_all_rows_lose_nothing(small):
    for rows in list(combinations(range(8), 2))[::7]:
        few, every = (tcore.fit(small, picks, [3], False) for picks in (rows, range(8)))
        assert every.score > few.score - 0.05


@pytest.mark.parametrize("r1", [6, 12, 18])
def test_no_other_image_does_much_better_on_the_same_rows(faces, r1):
    result = tcore.factorize(faces, r1, 1)
    best = max(tcore.fit(faces, result.rows, [image]).score for image in range(faces.shape[1]))
    assert result.score > best - 0.1


def test_the_lone_image_obeys_the_constraints(small):
    [free] = tcore.select(small, 3, 1).cols
    assert free not in tcore.select(small, 3, 1, exclude_cols=[free]).cols
    assert tcore.select(small, 3, 1, keep_cols=[free - 1]).cols == [free - 1]


def test_key_rows_that_are_black_are_no_obstacle(small):
    tensor = small * (np.arange(8) > 0)[:, None, None]
    assert tcore.select(tensor, 1, 1, keep_rows=[0]).rows == [0]
