"""The table of exports, which the dashboard's downloads and the command's --out both read."""

import io
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import chain
from pathlib import Path

from tcore.analysis.quality import Errors
from tcore.checks import given
from tcore.data.source import Source
from tcore.drawing.display import Display
from tcore.drawing.figure import figure
from tcore.drawing.sheet import Sheet
from tcore.errors import InputError
from tcore.export.applied import error_records, rebuilt_pictures
from tcore.export.matlab import matlab_bytes
from tcore.export.png import key_rows_png, representatives_png
from tcore.export.result_file import result_bytes
from tcore.export.script import script_text
from tcore.export.tables import convergence_records, csv_bytes, pick_records
from tcore.factors.result import Factorization
from tcore.progress import Progress
from tcore.viewer.contents import Contents
from tcore.viewer.document import report


@dataclass(frozen=True, eq=False)
class Export:
    """A result together with its data. ``face`` is the image whose sum is shown first.

    ``link`` opens the result in a dashboard. ``progress`` follows the report, which fits curves.
    """

    result: Factorization
    display: Display
    source: Source
    face: int | None = None
    link: str | None = None
    progress: Progress | None = None

    @cached_property
    def errors(self) -> Errors:
        return Errors.of(self.display.data.tensor, self.result)

    @cached_property
    def report(self) -> bytes:
        contents = Contents.of(self.named, self.display, self.face, self.progress)
        return report(contents, self.script, self.link).encode()

    @property
    def figure(self) -> Sheet:
        face = self.errors.typical(self.result.cols) if self.face is None else self.face
        return figure(self.result, self.display, face)

    @property
    def named(self) -> Factorization:
        data = self.display.data
        source = asdict(self.source) | given(uncropped=data.uncropped)
        return replace(self.result, names=list(data.names), source=source)

    @property
    def script(self) -> str:
        return script_text(self.result, self.source)


@dataclass(frozen=True)
class Format:
    render: Callable[[Export], bytes]
    has_pictures: bool = False


FORMATS = {
    "result.npz": Format(lambda e: result_bytes(e.named)),
    "report.html": Format(lambda e: e.report, True),
    "result.mat": Format(lambda e: matlab_bytes(e.named)),
    "picks.csv": Format(lambda e: csv_bytes(pick_records(e.named, e.display.data))),
    "convergence.csv": Format(lambda e: csv_bytes(convergence_records(e.result))),
    "representatives.png": Format(lambda e: representatives_png(e.result, e.display), True),
    "key-rows.png": Format(lambda e: key_rows_png(e.result, e.display), True),
    "reproduce.py": Format(lambda e: e.script.encode()),
    "figure.svg": Format(lambda e: e.figure.svg(), True),
    "figure.png": Format(lambda e: e.figure.png(), True),
}


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return stream.getvalue()


def _everything(export: Export) -> bytes:
    files = [(name, one.render(export)) for name, one in FORMATS.items()]
    files.append(
        ("errors.csv", csv_bytes(error_records(export.errors.by_image, export.display.data)))
    )
    return zipped(chain(files, rebuilt_pictures(export.errors.rebuilt, export.display)))


DOWNLOADS = {"everything.zip": Format(_everything, True), **FORMATS}


def targets(path: Path, is_folder: bool = False) -> dict[Path, Format]:
    """A folder gets every format. A file gets the one of its name, or the first of its suffix."""
    if is_folder or path.is_dir() or not path.suffix:
        return {path / name: one for name, one in FORMATS.items()}
    fitting = [name for name in DOWNLOADS if Path(name).suffix == path.suffix.lower()]
    if not fitting:
        suffixes = ", ".join(dict.fromkeys(Path(name).suffix for name in DOWNLOADS))
        raise InputError(
            f"{path} has an unknown suffix. Use one of {suffixes}, or end a folder's name with /."
        )
    return {path: DOWNLOADS[path.name if path.name in fitting else fitting[0]]}
