"""Pictures as HTML, for the report and the dashboard alike. All text is escaped here.

An element with ``data-pick`` is a button; whoever shows the markup decides what a click does.
"""

import base64
import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files

from PIL import Image

from tcore.drawing.look import FACE_COLOUR, ROW_COLOUR, Look, png_bytes

_CAPTION_HEIGHT, _GAP = 22, 8


def stylesheet() -> str:
    colours = f":root {{ --row: {ROW_COLOUR}; --face: {FACE_COLOUR}; }}\n"
    return colours + files(__package__).joinpath("markup.css").read_text("utf-8")


def image(picture: Image.Image, alt: str, aspect: float | None = None) -> str:
    """The pixels as they are; the browser enlarges them without smoothing."""
    source = "data:image/png;base64," + base64.b64encode(png_bytes(picture)).decode()
    style = f"aspect-ratio:{aspect or picture.width / picture.height:.4f}"
    return f'<img class="crisp" src="{source}" alt="{escape(alt)}" style="{style}">'


@dataclass(frozen=True)
class Tile:
    """A picture with a caption. ``marks`` are classes: representative, chosen, faded."""

    picture: Image.Image
    alt: str
    caption: str = ""
    note: str = ""
    pick: int | None = None
    marks: str = ""

    def html(self, aspect: float | None, style: str = "") -> str:
        tag, pick = ("figure", "") if self.pick is None else ("button", f' data-pick="{self.pick}"')
        words = f"<b>{escape(self.caption)}</b> <span>{escape(self.note)}</span>"
        return (
            f'<{tag} class="tile {self.marks}"{pick} title="{escape(self.alt)}" style="{style}">'
            + image(self.picture, self.alt, aspect)
            + (f'<span class="words">{words}</span>' if self.caption or self.note else "")
            + f"</{tag}>"
        )


def tile_of(
    look: Look, index: int, marks: str = "", note: str | None = None, clickable: bool = False
) -> Tile:
    """One image of the data set, with its index and, unless ``note`` replaces it, its label."""
    if note is None:  # the dot keeps a label such as 5 from running into the index
        note = f"· {look.label(index)}" if look.label(index)[:1].isdigit() else look.label(index)
    pick = index if clickable else None
    return Tile(look.image(index), look.describe(index), str(index), note, pick, marks)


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


def _order_labels(rows: Sequence[int], m: int, height: int) -> str:
    """Numbers beside the rows, staggered where they would touch and dropped where they still do."""
    lanes: list[list[int]] = [[], [], []]
    labels = ""
    for order, row in enumerate(rows, 1):
        for lane, taken in enumerate(lanes):
            if all(abs(row - other) * height / m >= 12 for other in taken):
                taken.append(row)
                place = f"top:{100 * (row + 0.5) / m:.2f}%;margin-left:{5 + 17 * lane}px"
                labels += f'<span class="order" style="{place}">{order}</span>'
                break
    return labels


def marked_image(
    picture: Image.Image,
    alt: str,
    aspect: float,
    picks: Sequence[int],
    *,
    pixels: bool = False,
    height: int = 320,
    numbered: bool = True,
    clickable: bool = False,
    chosen: Collection[int] = (),
    bars: Sequence[float] | None = None,
) -> str:
    """Key rows, or key pixels, drawn across an image. ``bars`` has a length in 0..1 per row."""
    p, m = picture.size
    height = min(height, round(1.25 * height / aspect))
    order = {pick: position for position, pick in enumerate(picks, 1)}
    cells = m * p if pixels else m
    clickable &= cells <= 3000
    layers = ""
    for index in range(cells) if clickable else sorted({*picks, *chosen}):
        row, column = divmod(index, p) if pixels else (index, 0)
        place = f"top:{100 * row / m:.3f}%;height:{100 / m:.3f}%;"
        place += f"left:{100 * column / p:.3f}%;width:{100 / p if pixels else 100:.3f}%"
        title = f"pixel {index}: row {row}, column {column}" if pixels else f"row {row}"
        title += f", pick {order[index]}" if index in order else ""
        marks = "band" + " key" * (index in order) + " chosen" * (index in chosen)
        fits = pixels and numbered and height / m >= 11
        tag, pick = ("button", f' data-pick="{index}"') if clickable else ("span", "")
        layers += (
            f'<{tag} class="{marks}"{pick} style="{place}" title="{title}">'
            f"{order.get(index, '') if fits else ''}</{tag}>"
        )
    room = 0
    if bars is not None:
        room = 110
        for row, length in enumerate(bars):
            place = f"top:{100 * row / m:.3f}%;height:{85 / m:.3f}%;width:{100 * length:.1f}px"
            marks = "bar" + " key" * (row in order and not pixels)
            layers += f'<span class="{marks}" style="{place}"></span>'
    elif numbered and not pixels:
        room = 24 if height / m >= 12 else 56
        layers += _order_labels(picks, m, height)
    style = f"max-width:{height * aspect:.0f}px;margin-right:{room}px"
    return f'<div class="marked" style="{style}">{image(picture, alt, aspect)}{layers}</div>'


def panel(title: str, body: str, note: str = "", marks: str = "") -> str:
    """A heading, optionally coloured by ``marks`` (rows or faces), over markup."""
    under = f'<p class="note">{escape(note)}</p>' if note else ""
    return f'<section class="panel {marks}"><h3>{escape(title)}</h3>{under}{body}</section>'


def cards(*figures: tuple[str, str, str]) -> str:
    """Figures as (name, value, explanation)."""
    body = "".join(
        f'<div class="card"><span class="name">{escape(name)}</span><b>{escape(value)}</b>'
        f'<span class="note">{escape(note)}</span></div>'
        for name, value, note in figures
    )
    return f'<div class="cards">{body}</div>'
