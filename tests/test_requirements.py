"""What we say and assume of libraries is what we ask pip for."""

import re
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def required():
    lines = [
        line.partition("#")[0] for line in (ROOT / "requirements.txt").read_text().splitlines()
    ]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines += project["optional-dependencies"]["video"]
    return {wanted.name: wanted.specifier for wanted in map(Requirement, filter(None, lines))}


@pytest.mark.parametrize("library", ["numba", "streamlit"])
def test_a_library_whose_unpublished_names_we_use_has_a_cap(required, library):
    assert version(library) in required[library] and "999" not in required[library]


def test_the_manual_names_the_oldest_pyav_that_pip_accepts(required):
    [oldest] = re.findall(r"PyAV (\d+)", (ROOT / "docs/data.md").read_text("utf-8"))
    assert oldest in required["av"] and str(int(oldest) - 1) not in required["av"]
