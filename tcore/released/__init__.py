"""Module paths and names of earlier releases, so that programs written against them still run.

New code uses none of them.
"""

import inspect
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each old module gets the names of these modules, the later ones overruling the earlier.
HOMES: dict[str, list[str]] = {
    "tcore.data.columns": ["tcore.data.readers.tables.columns"],
    "tcore.data.examples": ["tcore.data.generated.examples"],
    "tcore.data.labels": ["tcore.data.labelling.labels", "tcore.data.labelling.file_labels"],
    "tcore.data.pictures": ["tcore.data.readers.stack_images"],
    "tcore.data.pixels": ["tcore.data.images.pixels"],
    "tcore.data.readers.archive": ["tcore.data.files.archive"],
    "tcore.data.readers.frame": ["tcore.data.images.frame"],
    "tcore.data.readers.table": ["tcore.data.readers.tables.text"],
    "tcore.data.reading": ["tcore.data.readers.dispatch"],
    "tcore.data.stack": ["tcore.data.images.stack"],
    "tcore.experiments.demonstrations": ["tcore.released.demonstrations"],
    "tcore.export.look": ["tcore.drawing.display"],
    "tcore.export.markup": ["tcore.drawing.markup", "tcore.released.markup"],
    "tcore.export.overview": ["tcore.drawing.overview"],
    "tcore.insight": [],
    "tcore.insight.clusters": ["tcore.analysis.clusters"],
    "tcore.insight.quality": ["tcore.analysis.quality"],
    "tcore.insight.recipes": ["tcore.analysis.recipes"],
    # A pickled data set, estimator or `Transformed` names its class by one of these paths.
    "tcore.data.dataset": ["tcore.dataset"],
    "tcore.use": [],
    "tcore.use.cones": ["tcore.apply.cones"],
    "tcore.use.transform": ["tcore.apply.transform"],
}

# Under an old path, a name or an argument that was renamed also has its old name.
OLD_NAMES = {
    "Display": "Look",
    "HintChoices": "Choices",
    "is_side_column": "is_named_aside",
    "stack_images": "stack_pictures",
}
OLD_ARGUMENTS = {"display": "look"}


def _with_old_arguments(function: Callable[..., Any]) -> Callable[..., Any]:
    signature = inspect.signature(function)
    if not OLD_ARGUMENTS.keys() & signature.parameters.keys():
        return function
    new_names = {old: new for new, old in OLD_ARGUMENTS.items()}

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return function(*arguments, **{new_names.get(key, key): keywords[key] for key in keywords})

    parameters = [
        parameter.replace(name=OLD_ARGUMENTS.get(name, name))
        for name, parameter in signature.parameters.items()
    ]
    call.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return call


class _OldPaths:
    """Finds and loads the old modules, so that they need no files among the present ones."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name not in HOMES:
            return None
        return ModuleSpec(name, self, is_package=not HOMES[name])  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in HOMES[module.__name__]:
            for name, value in vars(import_module(home)).items():
                if name.startswith("_"):
                    continue
                if inspect.isfunction(value):
                    value = _with_old_arguments(value)
                setattr(module, name, value)
                setattr(module, OLD_NAMES.get(name, name), value)


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())
