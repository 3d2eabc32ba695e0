"""Work that fits into a limit is not refused by it."""

import tracemalloc

import numpy as np
import pytest

import tcore
from tcore.algebra import fourier, spectral
from tcore.apply.cones import Cones
from tcore.errors import RunLimitError
from tcore.experiments.held_out import ScannedRows
from tcore.experiments.recognition import Recognition
from tcore.experiments.split import Split
from tcore.model.spec import ByMethod
from tcore.runtime import memory


def test_recognition_on_large_images_runs_within_a_limit_that_it_fits():
    data = tcore.Dataset(tcore.load("sample", (80, 80), limit=16).tensor, np.arange(16) % 2)
    tracemalloc.start()
    with memory.limited(200e6):
        record = Recognition(Split(data, 0.5), 2).run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 0 <= record["flat"] <= 1 and peak < 200e6


def test_key_rows_are_refused_only_if_enough_is_held_out_to_pass_the_limit(faces):
    data, spec = tcore.Dataset(faces), ByMethod("even", 2, 2)
    with memory.limited(memory.run_bytes(faces.shape, (1, 1), more_copies=1)):
        assert ScannedRows(spec, Split(data, 0.25)).run()["key"] < 1
        with pytest.raises(RunLimitError):
            ScannedRows(spec, Split(data, 0.9)).run()


def test_a_method_that_solves_for_all_the_rows_is_still_refused():
    with memory.limited(200e6), pytest.raises(RunLimitError):
        Cones.of(np.ones((6400, 4, 1)), np.zeros(4), 2, "peel")


def test_a_suggestion_is_not_refused_for_a_fit_at_ranks_that_it_does_not_suggest():
    data = tcore.synthesize((70, 300, 16), (3, 2), kind="pairs")
    with memory.limited(0.999 * memory.run_bytes(data.tensor.shape, (64, 64))):
        found = tcore.suggest_ranks(data)
    assert (found.r1, found.r2) == (3, 2)


def test_a_step_that_is_refused_or_only_asked_about_reserves_nothing(faces):
    reserved = []
    with memory.limited(150e6, reserved.append):
        assert not memory.why_refused(faces.shape, (2, 2))
        with pytest.raises(RunLimitError):
            tcore.factorize(faces, 600, 100, "cur")
        assert not reserved
        tcore.factorize(faces, 2, 2, "even")
    assert max(reserved) == memory.run_bytes(faces.shape, (2, 2))


def test_loading_reserves_memory_and_is_never_refused():
    reserved = []
    with memory.limited(1e6, reserved.append):
        assert tcore.load("sample").tensor.shape == (25, 100, 25)
    assert set(reserved) == {1e6}


@pytest.mark.parametrize("shape", [(9, 6, 5), (2, 30, 3)])
def test_the_plain_svd_of_a_large_tensor_needs_no_flat_copy(monkeypatch, rng, shape):
    for module in (fourier, spectral):
        monkeypatch.setattr(module, "LARGE", 50)
    tensor = rng.random(shape)
    squares = np.linalg.svd(tensor.swapaxes(0, 1).reshape(shape[1], -1), compute_uv=False) ** 2
    left = [squares[rank:].sum() / squares.sum() for rank in range(1, len(squares) + 1)]
    np.testing.assert_allclose(spectral.flat_truncation_errors(tensor), np.sqrt(left), atol=1e-7)
