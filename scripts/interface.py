"""Print the promised interface of the `tcore` in the present folder, as JSON.

Each release's output is kept in tests/released/, where a test holds later versions to it.
"""

import inspect
import json
import sys
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path.cwd()))

# What the manual imports, and the classes that the public functions return.
NAMED = {
    "tcore.algebra.cur": "TCur TCurCheck",
    "tcore.constraints": "Constraints",
    "tcore.data.catalogue": "load_at_paper_size load_paper_tensor",
    "tcore.data.dataset": "Dataset Planted Reading",
    "tcore.data.files": "DamagedError File clean_name decoding from_paths from_uploads",
    "tcore.data.formats": "FORMATS Format",
    "tcore.data.limits": "Budget",
    "tcore.data.prepare": "prepare",
    "tcore.data.readers.contents": "Contents",
    "tcore.estimators": "CoseparableNTF NearestCone",
    "tcore.factors.result": "Factorization Storage",
    "tcore.rank_paths": "RankPath",
    "tcore.selection.methods": "METHODS Method",
    "tcore.selection.options": "Option",
    "tcore.selection.ranks": "Suggestion",
    "tcore.selection.request": "Request Selection",
    "tcore.use.transform": "Transformed",
    "tcore.viewer.view": "View",
}
_MADE_ONLY_BY_US = ("View",)  # so their constructors are not promised
_VARIADIC = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)


def _parameters(value: Any) -> list[inspect.Parameter]:
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return []
    is_ours = getattr(value, "__name__", "") in _MADE_ONLY_BY_US
    return [] if is_ours else list(inspect.signature(value).parameters.values())


def signature(value: Any) -> dict[str, Any]:
    """The names of the arguments, those that can be given by position, and the defaults."""
    found = _parameters(value)
    return {
        "parameters": [one.name for one in found if one.kind not in _VARIADIC],
        "variadic": [one.name for one in found if one.kind in _VARIADIC],
        "positional": [one.name for one in found if one.kind <= one.POSITIONAL_OR_KEYWORD],
        "defaults": {
            one.name: getattr(one.default, "__name__", repr(one.default))
            for one in found
            if one.default is not one.empty
        },
    }


def attributes(value: Any) -> list[str]:
    if not inspect.isclass(value):
        return []
    names = (
        [*vars(value), *(one.name for one in fields(value))] if is_dataclass(value) else vars(value)
    )
    return sorted({name for name in names if not name.startswith("_")})


def _own_names(module: str) -> list[str]:
    """The functions and classes that a module defines, and its constants."""
    return [
        name
        for name, value in vars(import_module(module)).items()
        if not name.startswith("_")
        and getattr(value, "__module__", module if name.isupper() else None) == module
    ]


def interface() -> dict[str, dict[str, Any]]:
    names = {"tcore": import_module("tcore").__all__}
    names |= {module: listed.split() for module, listed in NAMED.items()}
    for old, homes in import_module("tcore.released").HOMES.items():
        names[old] = [name for home in homes for name in _own_names(home)]
    values = {
        f"{module}.{name}": getattr(import_module(module), name)
        for module, listed in names.items()
        for name in listed
    }
    for path, value in list(values.items()):  # the methods of classes have arguments too
        methods = (one for one in attributes(value) if inspect.isroutine(getattr(value, one, None)))
        values |= {f"{path}:{name}": getattr(value, name) for name in methods}
    return {
        path: signature(value) | {"attributes": attributes(value)}
        for path, value in sorted(values.items())
    }


if __name__ == "__main__":
    lines = (f"{json.dumps(path)}: {json.dumps(entry)}" for path, entry in interface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
