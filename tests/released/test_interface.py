"""What a release offered, as scripts/interface.py recorded it there, is still offered."""

import json
import pickle
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import tcore
from scripts.interface import signature

RECORDED = {
    (file.stem, path): entry
    for file in sorted(Path(__file__).parent.glob("interface-*.json"))
    for path, entry in json.loads(file.read_text("utf-8")).items()
}


def differences(recorded, now):
    """What would break a call that worked. The first record has neither positions nor defaults."""
    old = [one for one in recorded["parameters"] if one not in now["variadic"]]
    positional = recorded.get("positional", [])
    new = set(now["parameters"]) - set(old) - set(now["defaults"])
    checks = {
        "order": [one for one in now["parameters"] if one in old] == old,
        "positions": now["positional"][: len(positional)] == positional,
        "defaults": recorded.get("defaults", {}).items() <= now["defaults"].items(),
        "required": not (positional and new & set(now["positional"])),
    }
    return [name for name, holds in checks.items() if not holds]


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (lambda a, b=1, c=2, *, d=3, e=4: None, []),
        (lambda a, c=2, b=1, *, d=3: None, ["positions"]),
        (lambda a, b=2, *, d=3: None, ["defaults"]),
        (lambda a, b=1: None, ["order", "defaults"]),
    ],
)
def test_an_inserted_argument_or_another_default_is_noticed(later, expected):
    assert differences(signature(lambda a, b=1, *, d=3: None), signature(later)) == expected


@pytest.mark.parametrize(("release", "path"), RECORDED)
def test_a_released_name_keeps_its_arguments_in_order_and_its_attributes(release, path):
    place, _, method = path.partition(":")
    module, name = place.rsplit(".", 1)
    value, recorded = getattr(import_module(module), name), RECORDED[release, path]
    value = getattr(value, method) if method else value
    assert not differences(recorded, signature(value))
    fields = getattr(value, "__dataclass_fields__", {})
    assert not [one for one in recorded["attributes"] if not (hasattr(value, one) or one in fields)]


def test_a_renamed_argument_is_taken_under_its_old_name(faces):
    old = import_module("tcore.export.overview")
    display = import_module("tcore.export.look").Look(tcore.load("sample"))
    result = tcore.fit(faces, [3, 12], [5, 9])
    assert old.key_rows(result, look=display) == old.key_rows(result, display)


def test_pickles_find_their_classes_under_the_old_paths(faces):
    from tcore.estimators import NearestCone

    samples = faces[:, :4].transpose(1, 0, 2).reshape(4, -1)
    model = NearestCone(2, image_shape=(25, 25)).fit(samples, list("aabb"))
    mixed = tcore.transform(tcore.fit(faces, [3, 12], [5, 9]), faces[:, :2])
    written = pickle.dumps((model, mixed, tcore.load("sample", limit=3)), protocol=0)
    for new, old in ((b"tcore.apply.", b"tcore.use."), (b"tcore.dataset", b"tcore.data.dataset")):
        assert new in written
        written = written.replace(new, old)
    old_model, old_mixed, old_data = pickle.loads(written)
    assert list(old_model.predict(samples)) == list("aabb")
    assert np.array_equal(old_mixed.reconstruct(), mixed.reconstruct())
    assert old_data.tensor.shape == (25, 3, 25)
