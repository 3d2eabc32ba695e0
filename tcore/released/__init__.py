"""The module paths of 0.1, so that programs written against it still run. New code uses none."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old module gets the names of these, the later ones overruling the earlier.
HOMES = {
    "tcore.data.columns": ["tcore.data.readers.tables.columns"],
    "tcore.data.examples": ["tcore.data.made.examples"],
    "tcore.data.labels": ["tcore.data.layout.labels", "tcore.data.layout.file_labels"],
    "tcore.data.pictures": ["tcore.data.readers.gather_pictures"],
    "tcore.data.pixels": ["tcore.data.images.pixels"],
    "tcore.data.readers.archive": ["tcore.data.files.archive"],
    "tcore.data.readers.frame": ["tcore.data.images.frame"],
    "tcore.data.readers.table": ["tcore.data.readers.tables.text"],
    "tcore.data.reading": ["tcore.data.readers.dispatch"],
    "tcore.data.stack": ["tcore.data.images.stack"],
    "tcore.experiments.demonstrations": ["tcore.released.demonstrations"],
    "tcore.export.look": ["tcore.drawing.look"],
    "tcore.export.markup": ["tcore.drawing.markup", "tcore.released.markup"],
    "tcore.export.overview": ["tcore.drawing.overview"],
}


class _OldPaths:
    """Finds and loads the old modules, so that they need no files among the present ones."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in HOMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in HOMES[module.__name__]:
            for name, value in vars(import_module(home)).items():
                if not name.startswith("_"):
                    setattr(module, name, value)


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())
