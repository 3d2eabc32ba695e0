"""The table of exports, which the dashboard's downloads and the command's --out both read."""

import io
import zipfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import chain
from pathlib import PurePosixPath

from tcore.analysis.repeats import Stability
from tcore.analysis.result import Analysis
from tcore.data.files.damage import decoding
from tcore.data.files.file import is_system_file
from tcore.data.readers.numpy_file import RESULT_MARK
from tcore.data.source import Source
from tcore.errors import InputError
from tcore.export.applied import error_records, rebuilt_pictures
from tcore.export.matlab import matlab_bytes
from tcore.export.report.document import report
from tcore.export.report.first_screen import FirstScreen
from tcore.export.result_file import result_bytes
from tcore.export.script import script_text
from tcore.export.sharing import shared_source
from tcore.export.tables import convergence_records, csv_bytes, pick_records
from tcore.factors.result import Factorization
from tcore.inputs.checks import given
from tcore.runtime.progress import Progress
from tcore.views.equation.figure import figure, key_rows_figure, representatives_figure
from tcore.views.equation.guest import Guest
from tcore.views.inspector.page import Inspector
from tcore.views.inspector.place import Place
from tcore.views.parts.display import Display
from tcore.views.parts.paper_figures import figure_bytes


@dataclass(frozen=True, eq=False)
class Export:
    """A result as it is shown, and where its data came from. ``face`` has its sum shown first.

    A ``guest`` takes its place. ``link`` opens the result in a dashboard. ``progress`` follows the
    report, which needs curves. The workbench opens at ``place``. The report shows the picks'
    ``stability``, if that is given.
    """

    analysis: Analysis
    display: Display
    source: Source
    face: int | None = None
    link: str | None = None
    progress: Progress | None = None
    guest: Guest | None = None
    place: Place | None = None
    stability: Stability | None = None

    @property
    def result(self) -> Factorization:
        """With the names, the source, the scales and the reference of its data."""
        data = self.display.data
        return replace(
            self.analysis.result,
            names=list(data.names),
            source=asdict(self.shared_source) | given(uncropped=data.uncropped),
            scales=data.distinct_scales,
            reference=data.reference,
        )

    @cached_property
    def shared_source(self) -> Source:
        return shared_source(self.source, self.display.data)

    @cached_property
    def report(self) -> bytes:
        screen = FirstScreen.of(self.analysis, self.display, self.face, self.progress)
        screen = replace(screen, guest=self.guest, stability=self.stability)
        return report(screen, self.script, self.link).encode()

    @property
    def shown_face(self) -> int:
        return self.analysis.typical_face if self.face is None else self.face

    def figure(self, kind: str) -> bytes:
        return figure_bytes(figure(self.result, self.display, self.guest or self.shown_face), kind)

    @property
    def script(self) -> str:
        return script_text(self.result, self.shared_source)


@dataclass(frozen=True)
class Writer:
    """How one file is made. One that ``has_pictures`` shows the data, whose terms then apply."""

    render: Callable[[Export], bytes]
    has_pictures: bool = False


def _picks_csv(export: Export) -> bytes:
    return csv_bytes(pick_records(export.result, export.display.data))


def _representatives_png(export: Export) -> bytes:
    return figure_bytes(representatives_figure(export.result, export.display), "png")


def _inspector_html(export: Export) -> bytes:
    place = export.place or Place.opening(export.analysis.result, export.shown_face)
    return Inspector(export.analysis, export.display, place).html.encode()


def _key_rows_png(export: Export) -> bytes:
    return figure_bytes(key_rows_figure(export.result, export.display), "png")


# tcore/data/files/own_output.py must recognise each, or the command would read its output as data.
WRITERS = {
    "result.npz": Writer(lambda export: result_bytes(export.result)),
    "report.html": Writer(lambda export: export.report, has_pictures=True),
    "result.mat": Writer(lambda export: matlab_bytes(export.result)),
    "picks.csv": Writer(_picks_csv),
    "convergence.csv": Writer(lambda export: csv_bytes(convergence_records(export.result))),
    "representatives.png": Writer(_representatives_png, has_pictures=True),
    "key-rows.png": Writer(_key_rows_png, has_pictures=True),
    "reproduce.py": Writer(lambda export: export.script.encode()),
    "figure.svg": Writer(lambda export: export.figure("svg"), has_pictures=True),
    "figure.png": Writer(lambda export: export.figure("png"), has_pictures=True),
    "figure.pdf": Writer(lambda export: export.figure("pdf"), has_pictures=True),
}


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return stream.getvalue()


def _everything(export: Export) -> bytes:
    files = [(name, writer.render(export)) for name, writer in WRITERS.items()]
    files.append(("inspector.html", _inspector_html(export)))
    errors = export.analysis.errors
    files.append(("errors.csv", csv_bytes(error_records(errors.by_image, export.display.data))))
    return zipped(chain(files, rebuilt_pictures(errors.rebuilt, export.display)))


# The first and the last hold every image, so a folder of results gets neither.
DOWNLOADS = {
    "everything.zip": Writer(_everything, has_pictures=True),
    **WRITERS,
    "inspector.html": Writer(_inspector_html, has_pictures=True),
}


def is_export_name(name: str) -> bool:
    """Whether a folder of results, or the zip of everything, may hold a file of this name."""
    path = PurePosixPath(name)
    is_ours = path.name in (*DOWNLOADS, "errors.csv") or path.parent.name == "rebuilt"
    return is_ours or is_system_file(name)


def is_saved_result(content: bytes) -> bool:
    """A result, or an archive of one with other exports alone. It may yet prove damaged."""
    with suppress(InputError), decoding(""), zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = [member.filename for member in archive.infolist() if not member.is_dir()]
        if f"{RESULT_MARK}.npy" in names:
            return True
        has_result = any(PurePosixPath(name).name == "result.npz" for name in names)
        return has_result and all(map(is_export_name, names))
    return False
