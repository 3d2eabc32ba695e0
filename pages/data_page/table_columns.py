"""Show both ends of an uploaded table, to point at its label and at columns that are no pixels."""

from collections.abc import Sequence
from functools import partial
from itertools import product

from markupsafe import Markup

from pages.data_page.uploaded_files import upload_from
from pages.kit.session.upload import UploadedFiles
from pages.kit.widgets.galleries import clickable
from pages.kit.widgets.texts import CONTROLS
from tcore.data.readers.tables.ends import Column, TableEnds, numbered_name
from tcore.pictures import markup
from tcore.pictures.templates import template

_PIXEL, _SKIP, _LABEL = _ROLES = "Pixel", "Skip", "Label"
_GUESS_AGAIN = 0  # each other pick is a role for a column
_FEWEST_SHOWN, _PIXELS_SHOWN = 3, 2
_NOTE = "Click under a column to say what it holds. All others are pixels."


def _pick_of(column: Column, role: str) -> int:
    return 1 + len(_ROLES) * column.index + _ROLES.index(role)


def _role_of(column: Column, uploaded: UploadedFiles) -> str:
    if column.is_pixel:
        return _PIXEL
    labels = uploaded.hints.get("labels")
    if labels is None and not uploaded.error and (upload := upload_from(uploaded)):
        labels = upload.data.labellings[0].hint if upload.data.labellings else None
    if isinstance(labels, str):  # among several tables, it starts with the file's name
        is_label = f"/{labels}".endswith(f"/{column.name}")
    else:
        is_label = labels is not False and labels in (column.index, column.index_from_the_end)
    return _LABEL if is_label else _SKIP


def _point(uploaded: UploadedFiles, ends: TableEnds, side: int, depth: int, role: str) -> None:
    """The pixels lie in one run, so a choice also holds for the columns beyond it."""
    end = (ends.first, ends.last)[side]
    # The hint comes first, since a quick click can come before the last one has been read.
    counts = list(uploaded.hints.get("side_columns") or ends.side_columns)
    counts[side] = min(counts[side], depth) if role == _PIXEL else max(counts[side], depth + 1)
    labels = uploaded.hints.get("labels")
    if role == _LABEL:
        labels = end[depth].index
    elif role == _SKIP and _role_of(end[depth], uploaded) == _LABEL:
        labels = False
    elif any(_role_of(column, uploaded) == _LABEL for column in end[counts[side] :]):
        labels = None
    uploaded.read_with_columns((counts[0], counts[1]), labels)


def _take(uploaded: UploadedFiles, ends: TableEnds, pick: int) -> None:
    if pick == _GUESS_AGAIN:
        uploaded.read_with_columns(None, labels=None)
    for side, end in enumerate((ends.first, ends.last)):
        for (depth, column), role in product(enumerate(end), _ROLES):
            if pick == _pick_of(column, role):
                _point(uploaded, ends, side, depth, role)


def _cells(column: Column, taken: str) -> list[markup.Cell]:
    """From top to bottom: its name, its first values, and a button for each role."""
    html = template(__file__)
    name = f"#{column.index}" if column.name == numbered_name(column.index) else column.name
    contents = [html.text(text) for text in (name, *column.cells)]
    for role in _ROLES:
        contents.append(html.role(_pick_of(column, role), column.name, role, role == taken))
    return [markup.Cell(content, marks=taken.lower()) for content in contents]


def _table(uploaded: UploadedFiles, caption: str, columns: Sequence[Column]) -> Markup:
    if not columns:
        return Markup()
    cells = [_cells(column, _role_of(column, uploaded)) for column in columns]
    lines = zip(*cells, strict=True)
    return markup.box("scrolling", markup.table(lines, "", names_lines=False, caption=caption))


def _tables(uploaded: UploadedFiles, ends: TableEnds) -> Markup:
    first, last = (
        end[: max(_FEWEST_SHOWN, count + _PIXELS_SHOWN)]
        for end, count in zip((ends.first, ends.last), ends.side_columns, strict=True)
    )
    return _table(uploaded, "First columns", first) + _table(uploaded, "Last columns", last[::-1])


def show(uploaded: UploadedFiles) -> None:
    if (ends := uploaded.choices.ends) is None:
        return
    body = markup.box("table-ends", _tables(uploaded, ends))
    if "side_columns" in uploaded.hints:
        body += template(__file__).guess_again(_GUESS_AGAIN)
    panel = markup.panel(CONTROLS["side_columns"][0], body, _NOTE)
    clickable(f"columns-{uploaded.identity}", panel, partial(_take, uploaded, ends))
