"""Where a data set comes from, as plain values that can be saved, run again and printed as code."""

from dataclasses import dataclass, field
from typing import Any

from tcore.data.dataset import Dataset
from tcore.data.load import load
from tcore.data.prepare import prepare
from tcore.data.synthetic import synthesize
from tcore.progress import Progress


@dataclass(frozen=True)
class Source:
    """``load(origin, **arguments)``, or `synthesize` if there is no origin; then `prepare`."""

    origin: str | list[str] | None
    arguments: dict[str, Any] = field(default_factory=dict)
    preparation: dict[str, Any] = field(default_factory=dict)

    def read(self, progress: Progress | None = None) -> Dataset:
        if self.origin is None:
            data = synthesize(**self.arguments)
        else:
            data = load(self.origin, progress=progress, **self.arguments)
        return prepare(data, **self.preparation)


def given(**values: Any) -> dict[str, Any]:
    """The values that are set."""
    return {name: value for name, value in values.items() if value is not None}
