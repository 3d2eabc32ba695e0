"""The estimate of a run's memory, and the ways in which a large tensor is spared its copies."""

import tracemalloc

import numpy as np
import pytest

import tcore
from tcore.algebra import fourier, spectral
from tcore.analysis.rank_paths import request_for
from tcore.errors import RunLimitError
from tcore.factors.alternate import Factors
from tcore.model.api import warm_up
from tcore.runtime import memory
from tcore.selection import axes
from tcore.selection.axis_search import AxisSearch
from tcore.selection.methods import METHODS


@pytest.mark.parametrize("method", METHODS)
def test_a_run_past_the_limit_is_refused_before_it_copies_the_tensor(faces, method):
    warm_up()
    tracemalloc.start()
    with memory.limited(1e6), pytest.raises(RunLimitError, match=memory.VARIABLE):
        tcore.factorize(faces, 3, 4, method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < faces.nbytes / 2


def test_given_picks_and_suggestions_are_refused_too_and_only_within_the_block(faces):
    with memory.limited(1e6):
        with pytest.raises(RunLimitError):
            tcore.fit(faces, [3], [4], pixels=True)
        with pytest.raises(RunLimitError):
            tcore.suggest_ranks(faces)
    assert tcore.fit(faces, [3], [4]).score > 0


def test_a_step_that_outgrows_the_estimate_is_refused():
    tensor = tcore.load("sample", (100, 100), limit=4).tensor
    with memory.limited(1.1 * memory.run_bytes((10_000, 4, 1), (40, 2), 2)):
        assert len(tcore.select(tensor, 40, 2, "cur").rows) == 40
        assert len(tcore.select(tensor, 40, 2, "cur", oversampling=20).rows) == 40
        with pytest.raises(RunLimitError, match="penalty"):
            tcore.select(tensor, 40, 2, "cos-nmf", penalty=0, steps=10_000)
    tall = tensor.transpose(0, 2, 1).reshape(5_000, 2, 4).swapaxes(1, 2)
    with memory.limited(1.1 * memory.run_bytes(tall.shape, (40, 2), 2)):
        assert len(tcore.select(tall, 40, 2, "tcur-uniform").rows) == 40
        with pytest.raises(RunLimitError, match="oversampling"):
            tcore.select(tall, 40, 2, "tcur-uniform", oversampling=20)


@pytest.fixture
def all_is_large(monkeypatch):
    def shrink():
        for module in (fourier, spectral, axes):
            monkeypatch.setattr(module, "LARGE", 50)

    return shrink


@pytest.mark.parametrize("shape", [(9, 6, 5), (6, 9, 4), (40, 7, 1), (7, 40, 1)])
def test_products_and_truncations_in_blocks(all_is_large, rng, shape):
    all_is_large()
    tensor, other = rng.random(shape), rng.random((shape[1], 8, shape[2]))
    by_definition = tcore.bcirc(tensor) @ tcore.unfold(other)
    np.testing.assert_allclose(tcore.unfold(tcore.tprod(tensor, other)), by_definition)
    squares = np.linalg.svd(np.fft.fft(tensor).transpose(2, 0, 1), compute_uv=False) ** 2
    left = [squares[:, rank:].sum() / squares.sum() for rank in range(1, min(shape[:2]) + 1)]
    np.testing.assert_allclose(spectral.truncation_errors(tensor), np.sqrt(left), atol=1e-7)


def test_the_rows_of_a_large_tensor_pose_the_same_problem(all_is_large, faces):
    tensor = faces[:, :30, ::2]
    result = tcore.fit(tensor, [3, 9, 20], [1, 4, 7, 8])

    def errors():
        axis = axes.given_other_factor(request_for(tensor, result), Factors.of(result), 0)
        search = AxisSearch(axis, 3, lambda: None)
        return len(axis.targets[0]), search.slice_errors(search.start(np.array([2, 12, 17])))

    height, whole = errors()
    all_is_large()
    reduced_height, reduced = errors()
    assert (height, reduced_height) == (30, 4)
    np.testing.assert_allclose(reduced, whole, atol=1e-6)
