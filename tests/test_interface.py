"""A program that follows the manual of the last release keeps working."""

import json
import re
from importlib import import_module
from pathlib import Path

import pytest

from scripts.interface import IMPORTED, described

ROOT = Path(__file__).parents[1]
RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text("utf-8"))


def broken(released, now):
    """The kinds of change by which a call that worked would now fail, or mean something else."""
    holds = {
        "positions": now["positional"][: len(released["positional"])] == released["positional"],
        "required": set(now["required"]) <= set(released["required"]),
        "defaults": released["defaults"].items() <= now["defaults"].items(),
        "attributes": set(released["attributes"]) <= set(now["attributes"]),
    }
    return [kind for kind in holds if not holds[kind]]


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (lambda a, b=1, c=2, *, d=3, e=4: None, []),
        (lambda a, c=2, b=1, *, d=3: None, ["positions"]),
        (lambda a, b=2, *, d=3: None, ["defaults"]),
        (lambda a, b=1: None, ["defaults"]),
        (lambda a, b=1, *, c, d=3: None, ["required"]),
    ],
)
def test_a_change_that_breaks_a_call_is_noticed(later, expected):
    assert broken(described(lambda a, b=1, *, d=3: None), described(later)) == expected


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_name_keeps_its_place_its_arguments_and_its_attributes(path):
    module, name = path.rsplit(".", 1)
    assert not broken(RELEASED[path], described(getattr(import_module(module), name)))


def test_every_import_that_the_manual_shows_is_among_those_names():
    """The architecture is for those who change the code, and its modules may move."""
    pages = {ROOT / "README.md", *ROOT.glob("docs/*.md")} - {ROOT / "docs/architecture.md"}
    manual = "".join(path.read_text("utf-8") for path in pages)
    in_code = re.findall(r"^from (tcore\.[\w.]+) import (.*)$", manual, re.MULTILINE)
    shown = {(module, name) for module, names in in_code for name in names.split(", ")}
    in_prose = re.findall(r"`(\w+)[^`]*`, from `(tcore\.[\w.]+)`", manual)
    shown |= {(module, name) for name, module in in_prose}
    assert len(shown) >= 10
    assert shown <= {(module, name) for module, names in IMPORTED.items() for name in names}
