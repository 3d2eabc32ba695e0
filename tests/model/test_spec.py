"""Every part of a specification reaches every place that is made from it."""

from dataclasses import fields, replace

import numpy as np
import pytest

import tcore
from pages.kit.session.settings import Settings
from tcore.common.row_grid import RowGrid
from tcore.experiments.trials import result_key
from tcore.export.result_file import load_uploaded_result, result_bytes
from tcore.export.script import script_text
from tcore.inputs.constraints import Constraints
from tcore.inputs.fitting import Fitting
from tcore.model.spec import ByHand, ByMethod, spec_of, with_picks
from tcore.views.parts.captions import caption

GREEDY, SAMPLED = ByMethod("greedy", 3, 4), ByMethod("tcur-size", 3, 4)
HAND = ByHand((1, 4, 6), (2, 5))
LIMITS = {
    "exclude_rows": (0, 2),
    "exclude_cols": (7,),
    "keep_rows": (4,),
    "keep_cols": (5,),
}
CHANGES = [
    *(
        (SAMPLED, name, value)
        for name, value in (("method", "cur"), ("seed", 3), ("r1", 2), ("r2", 5))
    ),
    (GREEDY, "options", {"effort": 0}),
    *((HAND, name, value) for name, value in (("rows", (1, 4)), ("cols", (2,)), ("pixels", True))),
    *((spec, "fitting", Fitting(pin_core=False, max_shift=1)) for spec in (GREEDY, HAND)),
    *(
        (spec, "constraints", Constraints(**{name: value}))
        for spec in (GREEDY, HAND)
        for name, value in LIMITS.items()
    ),
]


@pytest.fixture(scope="module")
def data():
    return tcore.load("sample", (8, 7), limit=10)


def test_no_field_is_left_out_of_these_tests():
    assert {name for _, name, _ in CHANGES} == {
        field.name for field in fields(ByMethod) + fields(ByHand)
    }
    assert list(LIMITS) == [field.name for field in fields(Constraints)]


@pytest.mark.parametrize(("before", "name", "value"), CHANGES)
def test_a_field_reaches_the_key_the_result_the_file_the_script_and_the_link(
    data, before, name, value
):
    spec = replace(before, **{name: value})
    key, result = result_key(data, spec), spec.run(data.tensor)
    assert key != result_key(data, before)

    names = {"the_data": data}
    exec(script_text(result, None).replace("...", "the_data"), names)
    for again in (result, load_uploaded_result("a.npz", result_bytes(result)), names["result"]):
        assert result_key(data, spec_of(again)) == key

    linked, _ = Settings.from_link(Settings().showing(spec).to_link())
    reopened = linked.by_method(linked.r1, linked.r2)
    if linked.is_by_hand:
        reopened = with_picks(
            replace(reopened, constraints=linked.constraints), linked.rows, linked.cols
        )
    assert result_key(data, reopened) == key
    if name != "pixels":  # which the figure says in its heading
        assert caption(result, "face") != caption(before.run(data.tensor), "face")


def test_a_seed_or_a_limit_that_cannot_matter_shares_the_key(data):
    assert result_key(data, replace(GREEDY, seed=9).shifting_by(3)) == result_key(data, GREEDY)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"exclude_rows": [4]}, "4.*exclude_rows"),
        ({"keep_cols": [3]}, "3.*keep_cols"),
    ],
)
def test_given_picks_must_obey_their_constraints(data, keywords, message):
    with pytest.raises(tcore.InputError, match=message):
        tcore.fit(data, HAND.rows, HAND.cols, **keywords)


def test_a_path_starts_with_the_kept_picks_and_its_points_keep_the_constraints(data):
    result = tcore.fit(data, [1, 4, 6], [2, 5, 9], exclude_rows=[0, 2], keep_cols=[9, 5])
    path = tcore.rank_path(data, result)
    assert set(path.cols[:2]) == {5, 9} and not {0, 2} & set(path.rows)
    assert path.at(r2=5).constraints == result.constraints
    assert path.at(r2=1).constraints.keep_cols == (path.cols[0],)
    for rank in path.r2s:
        point = path.at(r2=rank)
        assert point.score == pytest.approx(tcore.fit(data, point.rows, point.cols).score, abs=1e-9)


def test_a_path_does_not_depend_on_a_seed_that_did_not_change_the_picks(rng):
    tensor = rng.random((4, 450, 3)) ** 4
    first, second = (
        tcore.rank_path(tensor, tcore.factorize(tensor, 3, 5, "peel", seed)) for seed in (0, 1)
    )
    assert np.array_equal(first.cols, second.cols)


def test_a_data_set_takes_its_labels_as_a_list(data):
    labelled = tcore.Dataset(data.tensor[:, :4].tolist(), labels=list("aabb"))
    (record,) = tcore.sweep(labelled, ["even"], [(2, 2)])
    assert record["cols"] == [1, 3] and labelled.has_several_labels


def test_rows_keep_their_place_in_the_picture_on_another_grid():
    rows, finer, pixels = RowGrid(4, 1), RowGrid(12, 1), RowGrid(4, 3)
    assert rows.points_on(finer, [3, 0]) == (10, 1)
    assert finer.points_on(rows, [10, 9, 1]) == (3, 0)
    assert rows.area_on(finer, [1]) == rows.area_on(pixels, [1]) == (3, 4, 5)
    assert finer.area_on(rows, [0, 1, 2, 3]) == pixels.area_on(rows, [0, 1, 2, 3]) == (0,)
    assert finer.area_on(rows, [0, 1, 7]) == pixels.area_on(rows, [0, 1, 7]) == (0, 2)
