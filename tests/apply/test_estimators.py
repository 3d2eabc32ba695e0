import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import Normalizer
from sklearn.utils.estimator_checks import check_estimator

import tcore
from tcore.estimators import CoseparableNTF, NearestCone


def samples_of(tensor):
    return tensor.transpose(1, 0, 2).reshape(tensor.shape[1], -1)


@pytest.mark.parametrize(
    "estimator", [CoseparableNTF(), NearestCone(), CoseparableNTF(2, 2), NearestCone(2)], ids=repr
)
@pytest.mark.filterwarnings("ignore:.*was lowered")
def test_scikit_learns_own_checks(estimator):
    check_estimator(estimator, on_skip=None)


@pytest.mark.parametrize("features", [2, 3, 5])
def test_a_sample_gets_the_same_answer_in_any_company(rng, features):
    """With more picks than features, many weights and several cones fit a sample exactly."""
    samples, labels = 3 * rng.random((120, features)), np.arange(120) % 3
    transform = CoseparableNTF(features, 12).fit(samples).transform
    for answer in (transform, NearestCone(8).fit(samples, labels).predict):
        alone = np.concatenate([answer(sample[None]) for sample in samples])
        assert_allclose(alone, answer(samples), atol=1e-7)


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_the_transformer_is_factorize_and_transform(faces, method):
    old, new = faces[:, :50, :20], faces[:, 50:60, :20]
    model = CoseparableNTF(5, 4, (25, 20), method=method).fit(samples_of(old))
    expected = tcore.transform(tcore.factorize(old, 5, 4, method), new)
    weights = model.transform(samples_of(new))
    assert_allclose(weights, samples_of(expected.right), atol=1e-12)
    assert_allclose(
        model.inverse_transform(weights), samples_of(expected.reconstruct()), atol=1e-12
    )
    assert len(model.get_feature_names_out()) == weights.shape[1]


def test_both_work_in_a_pipeline_and_a_grid_search(faces, rng):
    labels = np.array(list("abc") * 8)
    images = faces[::3, np.arange(24) % 3, ::3] + 0.05 * rng.random((9, 24, 9))
    pipelines = {
        "coseparablentf__r2": make_pipeline(
            CoseparableNTF(4, 1, (9, 9)), LogisticRegression(C=100)
        ),
        "nearestcone__per_class": make_pipeline(Normalizer(), NearestCone(1, (9, 9))),
    }
    for name, pipeline in pipelines.items():
        search = GridSearchCV(pipeline, {name: [1, 3]}, cv=2).fit(samples_of(images), labels)
        assert search.best_score_ == 1
    assert_array_equal(search.predict(samples_of(np.roll(images, 3, axis=2))), labels)


@pytest.mark.parametrize(
    ("method", "shape"), [("greedy", (25, 20)), ("spa+", (25, 20)), ("greedy", None)]
)
def test_the_components_and_the_score_agree_with_the_rebuilt_images(faces, method, shape):
    old, new = samples_of(faces[:, :30, :20]), samples_of(faces[:, 30:40, :20])
    model = CoseparableNTF(5, 4, shape, method=method).fit(old)
    weights = model.transform(new)
    rebuilt = weights @ model.components_
    assert_allclose(rebuilt, model.inverse_transform(weights), atol=1e-12)
    assert model.components_.min() >= 0
    assert_allclose(
        model.score(new), 100 - 100 * np.linalg.norm(new - rebuilt) / np.linalg.norm(new)
    )


def test_there_are_no_components_before_fitting():
    assert not hasattr(CoseparableNTF(), "components_")


def test_showing_a_model_does_not_build_its_components(faces, monkeypatch):
    model, built = CoseparableNTF(2, 2, (25, 25)).fit(samples_of(faces[:, :4])), []
    monkeypatch.setattr(CoseparableNTF, "components_", property(built.append))
    assert "CoseparableNTF" in model._repr_html_()
    assert not built


def test_a_grid_search_without_labels_finds_the_planted_ranks():
    tensor = tcore.synthesize((12, 10, 5), (4, 3)).tensor
    samples = np.vstack([samples_of(tensor)] * 2)  # each fold then holds the planted images
    grid = {"r1": [1, 4], "r2": [1, 3]}
    search = GridSearchCV(CoseparableNTF(image_shape=(12, 5)), grid, cv=2).fit(samples)
    assert search.best_params_ == {"r1": 4, "r2": 3}
    assert search.best_score_ > 99.99 > sorted(search.cv_results_["mean_test_score"])[-2]


def test_a_shape_that_does_not_fit_is_named(faces):
    with pytest.raises(tcore.InputError, match=r"image_shape.*500.*625"):
        CoseparableNTF(2, 2, (25, 20)).fit(samples_of(faces))
