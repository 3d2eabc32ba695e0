from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import nnls

import tcore
from tcore.apply import cones
from tcore.apply.cones import Cones
from tcore.data.prepare import prepare
from tcore.experiments import held_out, recognition
from tcore.experiments.held_out import ScannedRows, UnseenImages
from tcore.experiments.recognition import Recognition, nearest_neighbour
from tcore.experiments.split import Split
from tcore.inputs.dataset import Dataset
from tcore.model import spec
from tcore.model.spec import ByMethod
from tests.tiers import tiered


@pytest.fixture(scope="module")
def people(faces):
    """Five people, each eight times with some noise."""
    labels = np.tile(np.arange(5), 8)
    noise = 0.1 * np.random.default_rng(0).random((13, 40, 13))
    return Dataset(faces[::2, labels, ::2] + noise, labels)


def test_a_split_is_seeded_and_divides_each_person_or_the_people(people):
    split = Split(people, 0.25)
    assert sorted([*split.seen, *split.unseen]) == list(range(40))
    assert np.bincount(people.labels[split.unseen]).tolist() == [2] * 5
    assert_array_equal(split.unseen, Split(people, 0.25).unseen)
    assert not np.array_equal(split.unseen, Split(people, 0.25, seed=1).unseen)
    whole = Split(people, 0.4, by_label=True)
    assert len(whole.unseen) == 16
    assert not set(people.labels[whole.seen]) & set(people.labels[whole.unseen])


@pytest.mark.parametrize("job", [UnseenImages, ScannedRows, Recognition])
def test_no_held_out_image_reaches_a_fit(people, monkeypatch, job):
    split, marked, fitted = Split(people, 0.5), people.tensor.copy(), []
    marked[:, split.unseen] += 100
    split = replace(split, data=replace(people, tensor=marked))

    def spy(module, name):
        original = getattr(module, name)

        def watched(tensor, *more, **keywords):
            fitted.append(tensor.max())
            return original(tensor, *more, **keywords)

        monkeypatch.setattr(module, name, watched)

    spy(spec, "factorize")
    spy(cones, "checked_request")
    spy(held_out, "leading_directions")
    spy(recognition, "leading_directions")
    spy(recognition, "nearest_neighbour")
    (job(split, 2) if job is Recognition else job(ByMethod("greedy", 4, 3), split)).run()
    assert len(fitted) >= 3
    assert max(fitted) < 2


def test_distances_to_the_cones_match_scipy(people):
    found, new = Cones.of(people.tensor[:, :30], people.labels[:30], 2), people.tensor[:, 30:34]
    columns = tcore.unfold(new).T
    missed = [
        [nnls(tcore.bcirc(images), column)[1] for images in found.images] for column in columns
    ]
    assert_allclose(found.distances(new), missed / np.linalg.norm(columns, axis=1)[:, None], 1e-6)
    assert np.linalg.norm(new[:, 1] - found.rebuilt(new[:, 1], 3)) == pytest.approx(missed[1][3])


def test_only_the_cones_with_shifts_survive_misalignment(people):
    aligned = Recognition(Split(people, 0.5), 2).run()
    assert all(aligned[way] == 1 for way in ("cone", "flat", "neighbour", "subspace"))
    moved = Recognition(Split(prepare(people, jitter=6), 0.5), 2).run()
    assert moved["cone"] == moved["random"] == 1
    assert max(moved["flat"], moved["neighbour"], moved["subspace"]) < 0.9


@pytest.mark.parametrize("jitter", tiered([2], [0]))
def test_yale_b_with_nine_a_person(public_data, jitter):
    data = tcore.load(public_data / "files" / "YaleB_32x32.mat", jitter=jitter)
    split = Split(data, 0.5)
    seen, labels, truth = (
        split.seen_data().tensor,
        data.labels[split.seen],
        data.labels[split.unseen],
    )
    ours = np.mean(Cones.of(seen, labels, 9).predict(split.held_out()) == truth)
    assert ours >= 0.78
    if jitter:
        assert ours >= np.mean(nearest_neighbour(seen, labels, split.held_out()) == truth) + 0.1


def test_other_ranks_take_the_nested_picks_of_the_seen_images():
    data = tcore.load("sample", (12, 10), limit=30)
    split, greedy = Split(data, 0.5), ByMethod("greedy", 4, 3)
    seen = split.seen_data().tensor
    path = tcore.rank_path(seen, tcore.factorize(seen, 4, 3))
    for r2 in (1, 3, 6):
        record, point = UnseenImages(greedy, split, r2).run(), path.at(r2=r2)
        expected = tcore.transform(tcore.fit(seen, point.rows, point.cols), split.held_out())
        assert (record["r2"], record["unseen"]) == (r2, pytest.approx(expected.relative_error))
