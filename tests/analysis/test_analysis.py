import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from skimage.metrics import structural_similarity

import tcore
from tcore.analysis.clusters import clusters, shares
from tcore.analysis.quality import (
    Errors,
    Recovery,
    agreement,
    cluster_figures,
    label_figures,
    similarity,
)
from tcore.analysis.recipes import image_recipe, key_row_brightness
from tcore.inputs.dataset import Dataset


@pytest.fixture(scope="module", params=["greedy", "spa+"])
def result(request, faces):
    return tcore.factorize(faces[:, :, :22], 6, 7, request.param, pin_core=False)


def test_the_terms_of_a_recipe_sum_to_the_reconstruction(result):
    rebuilt = result.reconstruct()
    for image in range(0, 100, 9):
        recipe = image_recipe(result, image)
        assert_allclose(recipe.total(), rebuilt[:, image], atol=1e-12)
        assert not recipe.total(0).any()
        assert np.all(np.diff(recipe.shares) <= 0)
        by_slot = np.bincount(recipe.slots, recipe.shares, 7)
        assert_allclose(by_slot, shares(result)[:, image], atol=1e-12)


def test_a_key_rows_brightness_is_that_of_its_slice_as_rebuilt(result):
    totals = tcore.tprod(result.core, result.right).sum(axis=(1, 2))
    brightness = key_row_brightness(result)
    assert_allclose(brightness / brightness.sum(), totals / totals.sum())


def test_a_planted_shift_is_read_back(faces):
    pair = np.stack([faces[:, 0], 0.5 * np.roll(faces[:, 0], -3, axis=1)], axis=1)
    recipe = image_recipe(tcore.fit(pair, range(25), [0]), 1)
    assert (recipe.shifts[0], recipe.weights[0]) == (-3, pytest.approx(0.5))


def test_errors_and_ssim_follow_their_definitions(faces, result):
    tensor, rebuilt = faces[:, :, :22], result.reconstruct()
    errors = Errors.of(tensor, result)
    for axes, found in (((0, 2), errors.by_image), ((1, 2), errors.by_row)):
        assert_allclose(found**2, ((tensor - rebuilt) ** 2).sum(axes) / (tensor**2).sum(axes))
    each = [structural_similarity(tensor[:, j], rebuilt[:, j], data_range=1) for j in range(100)]
    assert similarity(Dataset(tensor), result) == pytest.approx(np.mean(each))


def test_agreement_on_a_worked_case():
    accuracy, nmi = agreement(np.array(["a", "a", "b", "b"]), np.array([5, 5, 5, 0]))
    mutual = 0.5 * np.log(4 / 3) + 0.25 * np.log(2 / 3) + 0.25 * np.log(2)
    entropies = np.log(2) - 0.75 * np.log(0.75) - 0.25 * np.log(0.25)
    assert (accuracy, nmi) == (0.75, pytest.approx(2 * mutual / entropies))


def test_planted_clusters_are_found(faces, rng):
    labels = np.repeat(np.arange(4), 10)
    tensor = faces[:, labels] + 0.02 * rng.random((25, 40, 25))
    result = tcore.factorize(tensor, 25, 4)
    figures = label_figures(Dataset(tensor, labels), result)
    assert figures == pytest.approx({"covered": 4, "accuracy": 1, "nmi": 1})
    together = clusters(result)[:, None] == clusters(result)
    assert np.array_equal(together, labels[:, None] == labels)


def test_recovery_sorts_hits_misses_and_false_picks():
    assert Recovery.of(np.array([1, 2, 3]), np.array([3, 9, 1])) == Recovery([1, 3], [2], [9])


def test_a_second_copy_of_a_planted_slice_is_no_false_pick():
    originals = np.array([1, 1, 2, 2, 4, 5])
    found = Recovery.of(np.array([1, 2, 5]), np.array([0, 1, 3, 4]), originals)
    assert found == Recovery(hits=[1, 3], misses=[5], false=[4], repeats=[0])


def test_the_ceiling_of_the_accuracy_is_what_the_best_clusters_reach():
    labels = np.repeat(list("abcd"), [1, 4, 2, 3])
    every = itertools.product((0, 1), repeat=len(labels))
    best = max(agreement(labels, np.array(groups))[0] for groups in every)
    assert cluster_figures(labels, np.arange(10) % 2, 2)["ceiling"] == pytest.approx(best)
    assert "ceiling" not in cluster_figures(labels, np.arange(10) % 4, 4)
