"""`Source`: where a data set came from and how it was prepared, as values that can be saved."""

from dataclasses import dataclass, field
from typing import Any

from tcore.data.catalogue import load_at_paper_size
from tcore.data.load import load
from tcore.data.prepare import prepare
from tcore.data.synthetic import synthesize
from tcore.inputs.dataset import Dataset
from tcore.runtime.progress import Progress


@dataclass(frozen=True)
class Source:
    """Calls ``load(origin, **arguments)``, or `synthesize` without an origin, and then `prepare`.

    With ``paper_size``, the origin is a catalogue set that is loaded from the paper's small tensor.
    """

    origin: str | list[str] | None
    arguments: dict[str, Any] = field(default_factory=dict)
    preparation: dict[str, Any] = field(default_factory=dict)
    paper_size: bool = False

    def read(self, progress: Progress | None = None) -> Dataset:
        if self.origin is None:
            data = synthesize(**self.arguments)
        elif self.paper_size:
            data = load_at_paper_size(str(self.origin), progress)
        else:
            data = load(self.origin, progress=progress, originals=True, **self.arguments)
        return prepare(data, originals=True, **self.preparation)
