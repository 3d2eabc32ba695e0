"""Print, as JSON, the names that the manual shows, as the `tcore` in the present folder has them.

tests/interface.json holds this output for the last release, and a test holds the code to it.
"""

import inspect
import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

# Beside `tcore.__all__`: what the manual imports, and what a saved reproduce.py does.
IMPORTED = {
    "tcore.data.catalogue": ["load_at_paper_size", "load_paper_tensor"],
    "tcore.data.files": ["DamagedError", "File", "decoding"],
    "tcore.data.formats": ["FORMATS", "Format"],
    "tcore.data.limits": ["Budget", "LimitError"],
    "tcore.data.prepare": ["prepare"],
    "tcore.data.readers.contents": ["Contents"],
    "tcore.errors": ["HintError"],
    "tcore.estimators": ["CoseparableNTF", "NearestCone"],
    "tcore.selection.methods": ["METHODS", "Method"],
    "tcore.selection.request": ["Request", "Selection"],
}
_MADE_ONLY_BY_US = ("Request",)


def _parameters(value: Any) -> list[inspect.Parameter]:
    is_error = inspect.isclass(value) and issubclass(value, Exception)
    if is_error or not callable(value) or value.__name__ in _MADE_ONLY_BY_US:
        return []
    return list(inspect.signature(value).parameters.values())


def _attributes(value: Any) -> list[str]:
    if not inspect.isclass(value):
        return []
    # Dataclasses and estimators keep each argument as an attribute.
    arguments = [parameter.name for parameter in _parameters(value)]
    names = {*vars(value), *getattr(value, "__dataclass_fields__", ()), *arguments}
    return sorted(name for name in names if not name.startswith("_"))


def described(value: Any) -> dict[str, Any]:
    """What a caller can rely on: the arguments, by position and by name, and the attributes."""
    positional, defaults, required = [], {}, []
    for parameter in _parameters(value):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            positional.append(parameter.name)
        if parameter.default is parameter.empty:
            required.append(parameter.name)
        else:
            is_literal = isinstance(parameter.default, str | int | float | None)
            defaults[parameter.name] = parameter.default if is_literal else "an object"
    return {
        "positional": positional,
        "required": required,
        "defaults": defaults,
        "attributes": _attributes(value),
    }


def main() -> None:
    sys.path.insert(0, str(Path.cwd()))
    lines = []
    for module, names in ({"tcore": import_module("tcore").__all__} | IMPORTED).items():
        for name in sorted(names):
            entry = described(getattr(import_module(module), name))
            lines.append(f'"{module}.{name}": {json.dumps(entry)}')
    print("{", ",\n".join(lines), "}", sep="\n")


if __name__ == "__main__":
    main()
