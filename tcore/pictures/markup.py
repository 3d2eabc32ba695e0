"""The blocks that still pictures are built from: tiles, strips, panels, cards and tables.

Each takes plain text, which it escapes, or the `Markup` of other blocks. ``marks`` are CSS classes.
An element with ``data-pick`` is a button; whoever shows the markup decides what a click does.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup
from PIL import Image

from tcore.common.wording import Phrase
from tcore.pictures.colours import FACE_COLOUR, ROW_COLOUR, SIDE_COLOURS
from tcore.pictures.pixels import data_address
from tcore.pictures.templates import template

GAP = 8  # between tiles, in pixels

_CAPTION_HEIGHT = 22
_WIDEST_TILE, _NARROWEST_TILE = 150, 34
_FINE_SIDE = 64  # a picture with more pixels than this each way is enlarged smoothly


def stylesheet() -> str:
    a, b = SIDE_COLOURS
    colours = f":root {{ --row: {ROW_COLOUR}; --face: {FACE_COLOUR}; --a: {a}; --b: {b}; }}\n"
    return colours + Path(__file__).with_suffix(".css").read_text("utf-8")


def joined(parts: Iterable[str]) -> Markup:
    """One after another. A plain ``"".join`` would forget that they are markup."""
    return Markup().join(parts)


def box(marks: str, *parts: str, **attributes: object) -> Markup:
    """A ``<div>`` around the parts. In an attribute's name, ``_`` stands for ``-``."""
    named = {name.replace("_", "-"): value for name, value in attributes.items()}
    return template(__file__).box(marks, parts, named)


def paragraph(text: str, marks: str = "") -> Markup:
    """Nothing, if there is no text."""
    return template(__file__).paragraph(text, marks) if text else Markup()


def verdict(phrases: Sequence[Phrase]) -> Markup:
    """A finding in words, with what it is about and what it doubts set off."""
    return template(__file__).verdict(phrases)


def bullets(items: Sequence[str], marks: str = "") -> Markup:
    """Nothing, if there are no items."""
    return template(__file__).bullets(items, marks) if items else Markup()


def is_coarse(picture: Image.Image) -> bool:
    return min(picture.size) <= _FINE_SIDE


def image(
    picture: Image.Image, alt: str, aspect: float | None = None, exact: bool = True
) -> Markup:
    """Coarse pictures are enlarged without smoothing, so that their pixels show as they are."""
    source = data_address(picture, exact)
    aspect = aspect or picture.width / picture.height
    return template(__file__).image(source, alt, aspect, is_coarse(picture))


class Meter(NamedTuple):
    """A ``share`` from 0 to 1, or NaN while it is unknown, and the share that ``chance`` gives."""

    share: float
    chance: float | None


@dataclass(frozen=True)
class Tile:
    """A picture, or the markup of one, with a caption. Its marks: representative, chosen, faded.

    ``index`` names the image, so that a script can light it. An ``original`` may go as a JPEG.
    """

    picture: Image.Image | Markup
    alt: str
    caption: str = ""
    note: str = ""
    pick: int | None = None
    marks: str = ""
    index: int | None = None
    original: bool = False
    meter: Meter | None = None

    def html(self, aspect: float | None, style: str = "") -> Markup:
        if isinstance(self.picture, Markup):
            picture = self.picture
        else:
            picture = image(self.picture, self.alt, aspect, exact=not self.original)
        return template(__file__).tile(self, picture, style)


def after_index(label: str) -> str:
    """A label as a tile's note. A dot keeps a label such as 5 from running into the index."""
    return f"· {label}" if label[:1].isdigit() else label


def gallery(tiles: Iterable[Tile], width: int, aspect: float | None, marks: str = "") -> Markup:
    """Tiles of about ``width`` pixels that wrap."""
    drawn = [tile.html(aspect) for tile in tiles]
    return box(f"gallery {marks}", *drawn, style=f"--tile:{width}px")


def strip(tiles: Sequence[Tile], width: int, aspect: float | None, room: int = 0) -> Markup:
    """Tiles on one line, at most ``width`` pixels each, that shrink together.

    The line has ``room`` for so many, or else for just these.
    """
    drawn = [tile.html(aspect) for tile in tiles]
    return box("strip", *drawn, style=f"--tile:{width}px;--count:{room or len(tiles)}")


def fitting_width(count: int, aspect: float, size: tuple[int, int]) -> int:
    """The widest tiles of which ``count`` fit into a space of (width, height)."""
    for width in range(_WIDEST_TILE, _NARROWEST_TILE, -1):
        per_line = max(1, (size[0] + GAP) // (width + GAP))
        line_height = width / aspect + _CAPTION_HEIGHT + GAP
        if math.ceil(count / per_line) * line_height <= size[1] + GAP:
            return width
    return _NARROWEST_TILE


def even_width(count: int, width: int, room: int) -> int:
    """The width within ``room`` at which so many tiles wrap into lines of even length."""
    lines = math.ceil(count / (room // (width + GAP)))
    return math.ceil(count / lines) * (width + GAP)


def panel(title: str, body: str, note: str = "", marks: str = "") -> Markup:
    """A heading over a body. The marks "rows" and "faces" give the heading their colour."""
    return template(__file__).panel(title, body, note, marks)


def cards(*figures: tuple[str, str, str]) -> Markup:
    """Figures as (name, value, explanation)."""
    return template(__file__).cards(figures)


def facts(named: Mapping[str, str]) -> Markup:
    """A line for each, after its name."""
    return template(__file__).facts(named)


@dataclass(frozen=True)
class Cell:
    """Of a table: a bold ``figure`` and the ``text`` after it, over lines of ``notes``."""

    text: str
    figure: str = ""
    notes: Sequence[str] = ()
    marks: str = ""
    title: str = ""


def table(
    lines: Iterable[Iterable[str | Cell]],
    marks: str = "scores",
    *,
    names_lines: bool = True,
    caption: str = "",
) -> Markup:
    """The first line names the columns. With ``names_lines``, the first column names the lines."""
    cells = [[Cell(cell) if isinstance(cell, str) else cell for cell in line] for line in lines]
    return template(__file__).table(cells, marks, names_lines, caption)
