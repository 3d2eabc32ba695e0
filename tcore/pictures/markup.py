"""Pictures as HTML, for the report and the dashboard alike. All text is escaped here.

An element with ``data-pick`` is a button; whoever shows the markup decides what a click does.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files

from PIL import Image

from tcore.views.parts.display import FACE_COLOUR, ROW_COLOUR, Display, data_address

_CAPTION_HEIGHT, _GAP = 22, 8
_FINE_SIDE = 64  # a picture with more pixels than this each way is enlarged smoothly


def stylesheet() -> str:
    colours = f":root {{ --row: {ROW_COLOUR}; --face: {FACE_COLOUR}; }}\n"
    return colours + files(__package__).joinpath("markup.css").read_text("utf-8")


def length(pixels: float) -> str:
    """For a style. It grows with the page, on a projector."""
    return f"calc({pixels:.4g}px * var(--scale, 1))"


def is_coarse(picture: Image.Image) -> bool:
    return min(picture.size) <= _FINE_SIDE


def image(picture: Image.Image, alt: str, aspect: float | None = None, exact: bool = True) -> str:
    """Coarse pictures are enlarged without smoothing, so that their pixels show as they are."""
    style = f"aspect-ratio:{aspect or picture.width / picture.height:.4f}"
    marks = "picture crisp" if is_coarse(picture) else "picture"
    source = data_address(picture, exact)
    return f'<img class="{marks}" src="{source}" alt="{escape(alt)}" style="{style}">'


@dataclass(frozen=True)
class Tile:
    """A picture with a caption. ``marks`` are classes: representative, chosen, faded.

    ``index`` names the image, so that a script can light it. An ``original`` may go as a JPEG.
    """

    picture: Image.Image
    alt: str
    caption: str = ""
    note: str = ""
    pick: int | None = None
    marks: str = ""
    index: int | None = None
    original: bool = False

    def html(self, aspect: float | None, style: str = "") -> str:
        tag, pick = ("figure", "") if self.pick is None else ("button", f' data-pick="{self.pick}"')
        if self.index is not None:
            pick += f' data-image="{self.index}"'
        words = f"<b>{escape(self.caption)}</b> <span>{escape(self.note)}</span>"
        return (
            f'<{tag} class="tile {self.marks}"{pick} title="{escape(self.alt)}" style="{style}">'
            + image(self.picture, self.alt, aspect, not self.original)
            + (f'<span class="words">{words}</span>' if self.caption or self.note else "")
            + f"</{tag}>"
        )


def tile_of(
    display: Display,
    index: int,
    marks: str = "",
    note: str | None = None,
    clickable: bool = False,
    side: int = 160,
) -> Tile:
    """One image of the data set, with its index and, unless ``note`` replaces it, its label.

    An original is shrunk to at most ``side`` pixels.
    """
    if note is None:  # the dot keeps a label such as 5 from running into the index
        note = (
            f"· {display.label(index)}"
            if display.label(index)[:1].isdigit()
            else display.label(index)
        )
    pick = index if clickable else None
    picture, alt = display.portrait(index, side), display.describe(index)
    return Tile(picture, alt, str(index), note, pick, marks, index, display.shows_originals)


def gallery(tiles: Iterable[Tile], width: int, aspect: float | None, name: str = "") -> str:
    """Tiles of about ``width`` pixels that wrap."""
    body = "".join(tile.html(aspect) for tile in tiles)
    return f'<div class="gallery {name}" style="--tile:{width}px">{body}</div>'


def strip(tiles: Sequence[Tile], width: int, aspect: float | None) -> str:
    """Tiles on one line, at most ``width`` pixels each, that shrink together."""
    body = "".join(tile.html(aspect) for tile in tiles)
    return f'<div class="strip" style="--tile:{width}px;--count:{len(tiles)}">{body}</div>'


def fitting_width(count: int, aspect: float, box: tuple[int, int]) -> int:
    """The widest tiles of which ``count`` fit into a box of (width, height)."""
    for width in range(150, 34, -1):
        lines = math.ceil(count / max(1, (box[0] + _GAP) // (width + _GAP)))
        if lines * (width / aspect + _CAPTION_HEIGHT + _GAP) <= box[1] + _GAP:
            return width
    return 34


def panel(title: str, body: str, note: str = "", marks: str = "") -> str:
    """A heading, optionally coloured by ``marks`` (rows or faces), over markup."""
    under = f'<p class="note">{escape(note)}</p>' if note else ""
    return f'<section class="panel {marks}"><h2>{escape(title)}</h2>{under}{body}</section>'


def cards(*figures: tuple[str, str, str]) -> str:
    """Figures as (name, value, explanation)."""
    body = "".join(
        f'<div class="card"><span class="name">{escape(name)}</span><b>{escape(value)}</b>'
        f'<span class="note">{escape(note)}</span></div>'
        for name, value, note in figures
    )
    return f'<div class="cards">{body}</div>'


@dataclass(frozen=True)
class Cell:
    """Of a table: a bold ``figure`` and the ``text`` after it, over lines of ``notes``."""

    text: str
    figure: str = ""
    notes: Sequence[str] = ()

    def html(self, tag: str) -> str:
        figure = self.figure and f"<b>{escape(self.figure)}</b>"
        notes = "".join(f"<small>{escape(note)}</small>" for note in self.notes)
        return f"<{tag}>{figure}{escape(self.text)}{notes}</{tag}>"


def table(
    lines: Sequence[Sequence[str | Cell]], marks: str = "scores", has_head: bool = True
) -> str:
    """With ``has_head``, the first line and the first column name the others."""
    body = ""
    for down, line in enumerate(lines):
        cells = (Cell(one) if isinstance(one, str) else one for one in line)
        tags = ("th" if has_head and 0 in (down, across) else "td" for across in range(len(line)))
        body += f"<tr>{''.join(map(Cell.html, cells, tags))}</tr>"
    return f'<table class="{marks}">{body}</table>'
