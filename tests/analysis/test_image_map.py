import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import svd
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from tcore.analysis.image_map import image_map


def as_lines(tensor):
    return tensor.transpose(1, 0, 2).reshape(tensor.shape[1], -1)


def neighbours_of(points, count):
    return KDTree(points).query(points, count + 1)[1][:, 1:]


def share_kept(points, places, count):
    pairs = zip(neighbours_of(points, count), neighbours_of(places, count), strict=True)
    return np.mean([len(set(true) & set(shown)) for true, shown in pairs]) / count


def check_places(found, n):
    assert found.places.shape == (n, 2)
    assert np.all(np.abs(found.places - 0.5) <= 0.5 + 1e-12)
    assert 0 <= found.kept_by_axes <= found.kept <= 1


@pytest.mark.parametrize(("n", "count"), [(100, 10), (20, 5)])
def test_the_stated_faithfulness_is_what_scipy_finds(faces, n, count):
    found, points = image_map(faces[:, :n]), as_lines(faces[:, :n])
    check_places(found, n)
    assert found.neighbours == count
    assert found.kept == pytest.approx(share_kept(points, found.places, count))
    left, values, _ = svd(points - points.mean(axis=0), full_matrices=False)
    on_axes = left[:, :2] * values[:2]
    assert found.kept_by_axes == pytest.approx(share_kept(points, on_axes, count), abs=0.01)


def test_large_images_are_compared_as_thumbnails(rng):
    tensor = rng.random((64, 60, 96))
    thumbnails = tensor.reshape(32, 2, 60, 32, 3).mean(axis=(1, 4))
    found = image_map(tensor)
    assert found.kept == pytest.approx(share_kept(as_lines(thumbnails), found.places, 10))


def test_images_that_lie_in_a_plane_keep_every_neighbour(rng):
    tensor = np.einsum("ja,aik->ijk", rng.random((80, 2)), rng.random((2, 6, 5)))
    found = image_map(tensor)
    assert found.kept == share_kept(as_lines(tensor), found.places, 10) == 1


def test_planted_clusters_stay_apart(faces, rng):
    labels = np.repeat(np.arange(8), 15)
    places = image_map(faces[:, labels] + 0.05 * rng.random((25, 120, 25))).places
    assert np.all(labels[neighbours_of(places, 5)] == labels[:, None])
    distances, together = cdist(places, places), labels[:, None] == labels
    assert distances[together].mean() < 0.25 * distances[~together].mean()


def test_a_set_too_large_to_lay_out_whole_keeps_its_clusters(rng):
    labels = rng.integers(12, size=4300)
    tensor = rng.random((4, 12, 4))[:, labels] + 0.05 * rng.random((4, 4300, 4))
    found = image_map(tensor)
    check_places(found, 4300)
    assert len(np.unique(found.places, axis=0)) == 4300
    assert np.mean(labels[neighbours_of(found.places, 1)[:, 0]] == labels) > 0.99
    # The stated share is that of a sample.
    assert found.kept == pytest.approx(share_kept(as_lines(tensor), found.places, 10), abs=0.03)


@pytest.mark.parametrize(
    "shape", [(5, 1, 4), (5, 2, 4), (5, 3, 4), (1, 2, 1), (1, 9, 1), (40, 3, 1)]
)
def test_the_smallest_sets_keep_their_nearest_images(rng, shape):
    found = image_map(rng.random(shape))
    check_places(found, shape[1])
    assert len(np.unique(found.places, axis=0)) == shape[1]
    assert found.kept == 1 and found.neighbours < shape[1]


@pytest.mark.parametrize("brightness", [0, 0.7])
@pytest.mark.parametrize("n", [2, 3, 30])
def test_equal_images_have_places(faces, n, brightness):
    check_places(image_map(brightness * faces[:, [0] * n]), n)


def test_copies_of_an_image_lie_together(faces):
    originals = np.arange(60) % 5
    places = image_map(faces[:, originals]).places
    distances, together = cdist(places, places), originals[:, None] == originals
    assert distances[together].max() < distances[~together].min()


@pytest.mark.parametrize("power", [-900, -100, 100, 900])
def test_the_scale_of_the_values_does_not_matter(faces, power):
    assert_allclose(image_map(faces * 2.0**power).places, image_map(faces).places)


def test_the_map_is_the_same_each_time_and_leaves_the_data_alone(faces):
    tensor = faces.copy()
    first = image_map(tensor)
    assert_array_equal(tensor, faces)
    assert_array_equal(image_map(tensor).places, first.places)
