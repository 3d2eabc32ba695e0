import json
import os
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal

import tcore
from tcore.export.result_file import VERSION, load_uploaded_result

FIXTURE = Path(__file__).parent / "fixtures" / "version-1.npz"


def altered(tmp_path, **changes):
    arrays = dict(np.load(FIXTURE))
    settings = json.loads(arrays["settings"].item())
    arrays["settings"] = json.dumps(settings | changes.pop("settings", {}))
    np.savez(tmp_path / "altered.npz", **arrays | changes)
    return tmp_path / "altered.npz"


@pytest.mark.parametrize("method", ["greedy", "cos-nmf"])
def test_a_result_comes_back_whole(faces, tmp_path, method):
    result = tcore.factorize(faces[:9, :12], np.int64(3), 4, method, np.int64(7), False)
    result = replace(result, names=[f"名前 {j}\0" for j in range(12)])
    tcore.save_result(result, tmp_path / "no suffix")
    again = tcore.load_result(tmp_path / "no suffix")
    for field in fields(result):
        assert_equal(getattr(again, field.name), getattr(result, field.name))


def test_version_1_still_opens():
    result = tcore.load_result(FIXTURE)
    assert (result.shape, result.method, len(result.names)) == ((6, 8, 5), "greedy", 8)
    data = tcore.load(result.source["origin"], **result.source["arguments"]).tensor
    missed = np.linalg.norm(data - result.reconstruct()) / np.linalg.norm(data)
    assert missed == pytest.approx(result.relative_error, rel=1e-5)


def test_version_2_still_opens():
    result = tcore.load_result(FIXTURE.with_name("version-2.npz"))
    assert result.constraints.keywords == {
        "max_shift": 1,
        "exclude_rows": (0, 1),
        "exclude_cols": (7,),
        "keep_rows": (5,),
        "keep_cols": (3, 2),
    }
    again = tcore.fit(tcore.synthesize((6, 8, 5), (3, 2)), result.rows, result.cols, max_shift=1)
    assert again.score == pytest.approx(result.score)


def test_version_3_opens():
    result = tcore.load_result(FIXTURE.with_name("version-3.npz"))
    assert result.constraints.keywords == {"max_shift": 1, "max_terms": 2, "keep_rows": (5,)}
    data = tcore.synthesize((6, 8, 5), (3, 2)).tensor
    missed = np.linalg.norm(data - result.reconstruct()) / np.linalg.norm(data)
    assert missed == pytest.approx(result.relative_error)
    assert np.count_nonzero(result.right, axis=(0, 2)).max() == 2


@pytest.mark.parametrize(
    ("keywords", "version"), [({}, 1), ({"max_shift": 0}, 2), ({"max_terms": 2}, 3)]
)
def test_a_result_has_the_lowest_version_that_holds_it(faces, tmp_path, keywords, version):
    tcore.save_result(tcore.fit(faces, [3], [5], **keywords), tmp_path / "result.npz")
    assert np.load(tmp_path / "result.npz")["tcore_format"] == version
    assert tcore.load_result(tmp_path / "result.npz").constraints.keywords == keywords


@pytest.mark.parametrize(
    "constraints",
    [
        None,
        {"shape": 1},
        {"max_shift": 0},
        {"max_terms": 1},
        {"max_terms": 0},
        {"keep_rows": [99]},
        {"exclude_rows": [*range(6)]},
    ],
)
def test_constraints_that_do_not_fit_the_file_are_named(tmp_path, constraints):
    with pytest.raises(tcore.InputError, match=r"altered\.npz"):
        tcore.load_result(altered(tmp_path, tcore_format=2, settings={"constraints": constraints}))


def test_a_newer_version_is_refused_by_name(tmp_path):
    with pytest.raises(tcore.InputError, match=rf"version {VERSION + 1}.*Upgrade"):
        tcore.load_result(altered(tmp_path, tcore_format=VERSION + 1))


@pytest.mark.parametrize(
    "change",
    [
        {"rows": np.array([0, 1, 99])},
        {"rows": np.array([0, 0, 1])},
        {"cols": np.array([0.5, 1])},
        {"left": np.zeros((2, 2, 2))},
        {"history": np.array([np.nan])},
        {"history": np.zeros(0)},
        {"core": np.array([print], object)},
        {"settings": {"names": ["one"]}},
        {"settings": {"shape": [6, 8]}},
        {"settings": {"pixels": "yes"}},
    ],
)
def test_an_inconsistent_file_is_named(tmp_path, change):
    with pytest.raises(tcore.InputError, match=r"altered\.npz"):
        tcore.load_result(altered(tmp_path, **change))


def test_damage_gives_the_same_result_or_an_input_error(rng):
    content, whole = FIXTURE.read_bytes(), tcore.load_result(FIXTURE)
    for _ in range(300):
        damaged = bytearray(
            content[: rng.integers(len(content))] if rng.random() < 0.2 else content
        )
        if damaged:
            damaged[rng.integers(len(damaged))] = rng.integers(256)
        try:
            result = load_uploaded_result("result.npz", bytes(damaged))
        except tcore.InputError:
            continue
        assert_array_equal(result.right, whole.right)


def test_results_and_data_are_told_apart(tmp_path):
    np.savez(tmp_path / "data.npz", tensor=np.ones((3, 3, 3)))
    np.save(tmp_path / "data.npy", np.ones((3, 3, 3)))
    for name in ("data.npz", "data.npy"):
        with pytest.raises(tcore.InputError, match=name):
            tcore.load_result(tmp_path / name)
        assert tcore.load(tmp_path / name, plain=True).tensor.shape == (3, 3, 3)
    with pytest.raises(tcore.InputError, match="saved result"):
        tcore.load(FIXTURE)
    with pytest.raises(tcore.InputError, match=r"absent\.npz") as raised:
        tcore.load_result(tmp_path / "absent.npz")
    assert isinstance(raised.value.__cause__, FileNotFoundError)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    folder = tmp_path / "out"
    folder.mkdir()
    (folder / "result.npz").write_bytes(b"old")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(tcore.InputError, match="No space"):
        tcore.save_result(tcore.load_result(FIXTURE), folder / "result.npz")
    assert [path.read_bytes() for path in folder.iterdir()] == [b"old"]


def test_a_bug_of_ours_is_not_called_damage(faces, tmp_path, monkeypatch):
    tcore.save_result(tcore.fit(faces, [3, 12], [5, 9]), tmp_path / "result.npz")
    monkeypatch.setattr("tcore.export.result_file._check", None)
    with pytest.raises(TypeError):
        tcore.load_result(tmp_path / "result.npz")
