"""Every public name has a whole NumPy-style docstring, and a signature that `help` can print."""

import doctest
import inspect
import pydoc
import re

import pytest

import tcore
from tcore import estimators

PUBLIC = {name: getattr(module, name) for module in (tcore, estimators) for name in module.__all__}
LONGEST_PARAMETER = 70  # characters, with its annotation and its default

each_name = pytest.mark.parametrize("name", PUBLIC)


def sections(name):
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(PUBLIC[name]), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def parameters(name):
    return {} if name == "InputError" else inspect.signature(PUBLIC[name]).parameters


@each_name
def test_the_sections_are_there(name):
    value, found = PUBLIC[name], sections(name)
    assert found["Notes"].strip()
    examples = doctest.DocTestParser().get_examples(found["Examples"])
    assert any(name in example.source + example.want for example in examples)
    if inspect.isfunction(value) and value.__annotations__["return"] not in (None, "None"):
        assert found["Returns"].strip()


@each_name
def test_exactly_the_parameters_are_documented(name):
    found = sections(name)
    lines = found.get("Parameters", found.get("Attributes", "")).splitlines()
    entries = [line.split(" : ")[0] for line in lines if line[:1].strip()]
    documented = [word.lstrip("*") for entry in entries for word in entry.split(", ")]
    properties = [key for key, value in vars(PUBLIC[name]).items() if isinstance(value, property)]
    assert sorted(key for key in documented if key not in properties) == sorted(parameters(name))


@each_name
def test_the_signatures_are_short(name):
    for parameter in parameters(name).values():
        assert len(str(parameter)) <= LONGEST_PARAMETER
    assert not re.search(r"numpy\.(_typing|ndarray\[|dtype\[)", pydoc.render_doc(PUBLIC[name]))
