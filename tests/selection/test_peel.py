import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import nnls

import tcore
from tcore.data.generated.families import FAMILIES
from tcore.data.synthetic import KINDS
from tests.selection.hard_cores import planted
from tests.tiers import tiered


@pytest.mark.parametrize("kind", FAMILIES)
@pytest.mark.parametrize("noise", [1e-6, 1e-2])
@pytest.mark.parametrize(("method", "bound"), [("greedy", 2), ("peel", 7)])
@pytest.mark.parametrize("seed", tiered([0], range(1, 5)))
def test_every_family_is_rebuilt_to_its_noise(kind, noise, method, bound, seed):
    tensor = tcore.synthesize(noise=noise, seed=seed, kind=kind).tensor
    rebuilt = tcore.factorize(tensor, *KINDS[kind].ranks, method).reconstruct()
    assert np.linalg.norm(tensor - rebuilt) <= bound * noise * np.linalg.norm(tensor)


@pytest.mark.parametrize("seed", range(25))
def test_any_exact_core_is_found(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, (14, 25, 7))
    ranks = rng.integers(1, np.minimum(shape[:2], 6) + 1)
    tensor = tcore.synthesize(shape, ranks, seed=seed, kind=rng.choice(list(FAMILIES))).tensor
    assert tcore.factorize(tensor, *ranks, "peel").relative_error < 1e-6


def test_cos_ntf_cannot_see_shifts():
    tensor = tcore.synthesize(noise=1e-6, kind="copies").tensor
    assert tcore.factorize(tensor, 6, 4, "cos-ntf").relative_error > 0.01


def test_a_blend_that_ties_with_its_parts_is_not_picked():
    # Once the first is picked, the next three are equally far: the blend comes before its parts.
    columns = np.array([[1, 0, 0], [0.25, 0.375, 0.375], [0, 0.5, 0.5], [0, 0, 1], [0, 1, 0]]).T
    assert set(tcore.select(columns[:, :, None], 3, 3, "peel").cols) == {0, 3, 4}
    twins = np.array(
        [
            [1, 0, 0, 0],
            [0.25, 0.25, 0.25, 0.25],
            [0.5, 0, 0.25, 0.25],
            [0, 0.5, 0.25, 0.25],
            [0, 1, 0, 0],
        ]
    ).T
    assert set(tcore.select(twins[:, :, None], 4, 4, "peel").cols) == {0, 2, 3, 4}


def test_the_trace_is_the_largest_distance_by_scipy(faces):
    tensor = faces[::3, :30, ::3]
    scaled = tensor / tensor.sum(axis=(0, 2))[:, None]
    distances, picks, trace = np.linalg.norm(scaled, axis=(0, 2)), [], []
    for _ in range(7):
        trace.append(distances.max())
        picks.append(distances.argmax())
        cone = tcore.bcirc(scaled[:, picks])
        distances = np.array([nnls(cone, column)[1] for column in tcore.unfold(scaled).T])
    assert_allclose(tcore.suggest_ranks(tensor, 6).col_trace, np.array(trace) / trace[0], 1e-5)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("noise", [0, 1e-6])
def test_planted_ranks_are_read_off(kind, noise):
    data = tcore.synthesize(KINDS[kind].shape, KINDS[kind].ranks, noise, kind=kind)
    found = tcore.suggest_ranks(data.tensor)
    assert (found.r1, found.r2, found.clear) == (*KINDS[kind].ranks, True)


@pytest.mark.parametrize(("kind", "p"), [("alike", 8), ("twins", 8), ("dense", 24)])
@pytest.mark.parametrize("seed", tiered([0], [1, 4]))
def test_a_first_cliff_does_not_hide_the_exact_ranks(kind, p, seed):
    found = tcore.suggest_ranks(planted(kind, (40, 50, p), (8, 9), seed))
    assert (found.r1, found.r2, found.clear) == (8, 9, True)
    assert found.relative_error < 1e-6


@pytest.mark.parametrize("kind", ["crowd", "repeated"])
def test_the_verdict_says_to_within_what_error(kind):
    found = tcore.suggest_ranks(tcore.synthesize(kind=kind, noise=1e-3))
    assert 5e-4 < found.relative_error < 2e-3
    assert f"relative error of {found.relative_error:.2g}." in found.verdict


def test_without_two_cliffs_nothing_is_clear(faces, rng):
    found = tcore.suggest_ranks(faces)
    assert not found.clear
    assert 1 < found.r1 < 25
    assert "matter of taste" in found.verdict
    assert not tcore.suggest_ranks(rng.random((12, 15, 3))).clear
    repeated = tcore.suggest_ranks(np.tile(faces[:, :9], (1, 3, 1)))
    assert (repeated.r2, repeated.col_cliff, repeated.clear) == (9, True, False)
    assert not tcore.suggest_ranks(tcore.synthesize(noise=1e-3, kind="repeated").tensor).clear


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 5, 3), (4, 1, 2), (2, 2, 1), (3, 4, 2)])
@pytest.mark.filterwarnings("error")
def test_tiny_tensors_get_ranks_that_fit(rng, shape):
    for tensor in (rng.random(shape), np.ones(shape)):
        found = tcore.suggest_ranks(tensor)
        assert 1 <= found.r1 <= shape[0]
        assert 1 <= found.r2 <= shape[1]


@pytest.mark.parametrize(("kind", "seed"), [("repeated", 0), ("short", 3)])
def test_greedy_does_not_end_behind_peeling_near_an_exact_core(kind, seed):
    data = tcore.synthesize(kind=kind, noise=1e-3, seed=seed)
    ranks = len(data.planted.rows), len(data.planted.cols)
    greedy, peeled = (tcore.factorize(data.tensor, *ranks, method) for method in ("greedy", "peel"))
    assert greedy.relative_error <= 1.001 * peeled.relative_error


@pytest.mark.parametrize("noise", [1e-3, 1e-2])
@pytest.mark.parametrize("seed", range(4))
def test_a_cliff_among_faint_slices_is_not_called_clear(noise, seed):
    found = tcore.suggest_ranks(tcore.synthesize(kind="repeated", noise=noise, seed=seed).tensor)
    assert not found.clear
    assert "faint" in found.verdict
