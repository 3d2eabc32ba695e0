"""Wherever a tensor is taken, a data set is taken too, and masked entries are not."""

import inspect
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from numpy.testing import assert_equal

import tcore
from tcore.inputs.dataset import Dataset

TENSOR = np.random.default_rng(0).random((4, 4, 3))
DATA = Dataset(TENSOR, names=list("abcd"))


def whole():
    return tcore.fit(TENSOR, range(4), [0, 1])


CALLS = {
    "check_tcur": lambda tensor: tcore.check_tcur(tensor, [0], [1]),
    "factorize": lambda tensor: tcore.factorize(tensor, 2, 2).right,
    "fit": lambda tensor: tcore.fit(tensor, [0], [1]).right,
    "load": lambda tensor: tcore.load(tensor).tensor,
    "rank_path": lambda tensor: tcore.rank_path(tensor, whole()).col_errors,
    "rebuild_from_rows": lambda tensor: tcore.rebuild_from_rows(whole(), tensor),
    "select": lambda tensor: tcore.select(tensor, 2, 2),
    "sweep": lambda tensor: [record["error"] for record in tcore.sweep(tensor, ["peel"], [(2, 2)])],
    "tcur": lambda tensor: tcore.tcur(tensor, 2, 2),
    "tprod": lambda tensor: tcore.tprod(tensor, tensor, tensor),
    "transform": lambda tensor: tcore.transform(whole(), tensor).right,
}
NAMES = sorted(
    set(CALLS)
    | {
        name
        for name in tcore.__all__
        if inspect.isfunction(value := getattr(tcore, name))
        and next(iter(inspect.signature(value).parameters)) in ("tensor", "basis")
    }
)


def outcome(name, tensor):
    value = CALLS.get(name, getattr(tcore, name))(tensor)
    return [getattr(value, field.name) for field in fields(value)] if is_dataclass(value) else value


@pytest.mark.parametrize("name", NAMES)
def test_a_data_set_gives_what_its_tensor_gives(name):
    assert_equal(outcome(name, DATA), outcome(name, TENSOR))


@pytest.mark.parametrize("name", NAMES)
def test_masked_entries_are_refused(name):
    with pytest.raises(tcore.InputError, match="mask"):
        outcome(name, np.ma.masked_greater(TENSOR, 0.9))


def test_a_mask_is_found_inside_lists_and_on_a_matrix():
    masked = np.ma.masked_equal(TENSOR, TENSOR.max())
    with pytest.raises(tcore.InputError, match=r"mask\D*\b1\b"):
        tcore.frobenius_norm([list(row) for row in masked])
    with pytest.raises(tcore.InputError, match="mask"):
        tcore.fold(masked.reshape(8, 6), 2)
    assert tcore.tubal_rank(np.ma.masked_less(TENSOR, 0)) == 4


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_a_result_keeps_the_names_of_its_data_set(method, tmp_path):
    result = tcore.factorize(replace(DATA, names=np.array(DATA.names)), 2, 2, method)
    tcore.save_result(result, tmp_path / "result.npz")
    assert tcore.load_result(tmp_path / "result.npz").names == list("abcd")
    assert tcore.rank_path(DATA, result).at(r2=1).names == list("abcd")
    assert tcore.factorize(TENSOR, 2, 2, method).names == []


def test_names_that_do_not_fit_are_refused():
    with pytest.raises(tcore.InputError, match=r"4 names.*3 images"):
        tcore.fit(replace(DATA, tensor=TENSOR[:, :3]), [0], [0])
