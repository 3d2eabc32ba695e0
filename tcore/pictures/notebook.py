"""A data set and a result as a notebook shows them: small HTML that carries its own styles.

Both take arrays and names, so that the classes which call them can stand above this module.
"""

import math
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray
from PIL import Image

from tcore.common.arrays import Floats
from tcore.common.wording import by, counted
from tcore.pictures import markup
from tcore.pictures.marked import with_marks, with_painted_dots, with_painted_ticks
from tcore.pictures.markup import GAP, Tile
from tcore.pictures.pixels import aspect_of, grey_picture, grey_range
from tcore.pictures.templates import template

MOST_TILES = 24

_COUNTS = (MOST_TILES, 16, 12, 8, 4)  # of tiles; the first that keeps within the bytes is taken
_GALLERY_BYTES = 50_000
_TILE_SIDE, _MARKED_SIDE = 76, 184  # of a square picture; others get the same area
_LONGEST_SIDE = 240
_SHEET_WIDTH, _PANEL_WIDTH = 740, 520  # for the tiles of a data set, and of a result
_COARSE_PIXELS = 40 * 40  # a picture with no more than this is sent pixel for pixel
_MOST_BANDS, _MOST_NOTES = 64, 8
_SHORT_TEXT, _LONG_TEXT = 60, 300


def dataset_html(
    tensor: Floats,
    *,
    is_images: bool,
    originals: Sequence[NDArray[np.uint8]] | None,
    labels: NDArray[Any] | None,
    names: Sequence[str],
    title: str,
    credit: str,
    notes: Sequence[str],
) -> str:
    """A contact sheet of evenly spaced images, with the title, shape, credit and notes."""
    m, n, p = tensor.shape
    aspect = aspect_of(tensor.shape, is_images)
    black, white = grey_range(tensor, is_images)

    def tile(index: int) -> Tile:
        if originals is None:
            picture = grey_picture(tensor[:, index], black, white)
        else:
            picture = Image.fromarray(np.ascontiguousarray(originals[index]))
        note = "" if labels is None else markup.after_index(str(labels[index]))
        return _small_tile(picture, aspect, index, names, note)

    def tiles(count: int) -> list[Tile]:
        indices = np.linspace(0, n - 1, min(count, n)).round().astype(int)
        return [tile(index) for index in indices.tolist()]

    body, shown = _gallery(tiles, aspect, _SHEET_WIDTH)
    noun = "image" if is_images else "lateral slice"
    facts = [f"{counted(n, noun)} of {by((m, p))}", f"shape {tensor.shape}"]
    if shown < n:
        facts.append(f"{shown} shown, evenly spaced")
    if credit:
        body += markup.paragraph(f"Credit: {_cut(credit, _LONG_TEXT)}", "note")
    listed = [_cut(note, _LONG_TEXT) for note in notes[:_MOST_NOTES]]
    if len(notes) > _MOST_NOTES:
        listed.append(f"See .notes for {len(notes) - _MOST_NOTES:,} more.")
    return _framed(title or "Data set", facts, body + markup.bullets(listed, "note"))


def result_html(
    representatives: Floats,
    *,
    rows: list[int],
    cols: list[int],
    pixels: bool,
    shape: tuple[int, int, int],
    names: Sequence[str],
    score: float,
    method: str | None,
) -> str:
    """The key rows and the representatives, of which the tensor holds the first `MOST_TILES`."""
    aspect = aspect_of(shape, is_images=True)
    white = float(representatives.max()) or 1.0
    pictures = [grey_picture(image, 0, white) for image in representatives.transpose(1, 0, 2)]

    def tiles(count: int) -> list[Tile]:
        return [
            _small_tile(picture, aspect, index, names, marks="representative")
            for picture, index in zip(pictures[:count], cols, strict=False)
        ]

    gallery, shown = _gallery(tiles, aspect, _PANEL_WIDTH)
    which = "In pick order" if shown == len(cols) else f"The first {shown}"
    title = f"Representatives: {len(cols):,} of {shape[1]:,}"
    images = markup.panel(title, gallery, f"{which}, rebuilt from the core.", "faces")
    key_rows = _key_rows(pictures[0], cols[0], shape, rows, pixels)
    facts = [
        f"score {score:.2f}",
        f"ranks {len(rows), len(cols)}",
        f"shape {shape}",
        f"method {_cut(method, _SHORT_TEXT)}" if method else "given picks",
    ]
    return _framed("Factorization", facts, markup.box("parts", key_rows, images))


def _key_rows(
    backdrop: Image.Image, index: int, shape: tuple[int, int, int], rows: list[int], pixels: bool
) -> Markup:
    """A panel with the key rows on the picture of the representative with this index."""
    m, _, p = shape
    things = "pixels" if pixels else "rows"
    aspect = aspect_of(shape, is_images=True)
    width, height = _size(_MARKED_SIDE, aspect)
    picture, exact = _reduced(backdrop, (width, height))
    alt = f"The key {things}, marked in orange"
    if len(rows) <= _MOST_BANDS:
        image = markup.image(picture, alt, aspect, exact)
        beneath = markup.box("", image, style=f"width:{width}px")
        # `with_marks` lowers the height of wide pictures, so ask for enough to keep this width.
        room = max(height, math.ceil(width / 1.25))
        marked = with_marks(beneath, (m, p), aspect, rows, pixels=pixels, height=room)
    else:  # an element for each would make the output large
        if pixels:
            picture = with_painted_dots(picture, (m, p), rows)
        else:
            picture = picture.resize((width, picture.height), Image.Resampling.NEAREST)
            picture = with_painted_ticks(picture, m, rows)
            width = picture.width
        image = markup.image(picture, alt, width / height, exact)
        marked = markup.box("", image, style=f"width:{width}px")
    title = f"Key {things}: {len(rows):,} of {m * p if pixels else m:,}"
    return markup.panel(title, marked, f"On representative {index}.", "rows")


def _gallery(tiles: Callable[[int], list[Tile]], aspect: float, room: int) -> tuple[Markup, int]:
    """The markup of as many tiles as keep it small, in lines of even length, and their number."""
    width, _ = _size(_TILE_SIDE, aspect)
    # An untrusted notebook drops our style sheet, and keeps only each element's own style.
    style = f"display:inline-block;vertical-align:top;width:{width}px;margin:0 {GAP}px {GAP}px 0"
    for count in _COUNTS:
        shown = tiles(count)
        html = markup.joined(tile.html(aspect, style) for tile in shown)
        if len(html) <= _GALLERY_BYTES:
            break
    even = markup.even_width(len(shown), width, room)
    return markup.box("", html, style=f"max-width:{even}px"), len(shown)


def _size(side: int, aspect: float) -> tuple[int, int]:
    height = min(side / math.sqrt(aspect), _LONGEST_SIDE / max(aspect, 1))
    return round(height * aspect), round(height)


def _reduced(picture: Image.Image, size: tuple[int, int]) -> tuple[Image.Image, bool]:
    """The picture at its size on screen unless it is coarse, and whether it was left exact."""
    if picture.width * picture.height <= _COARSE_PIXELS:
        return picture, True
    return picture.resize(size, Image.Resampling.LANCZOS), False


def _small_tile(
    picture: Image.Image,
    aspect: float,
    index: int,
    names: Sequence[str],
    note: str = "",
    marks: str = "",
) -> Tile:
    small, exact = _reduced(picture, _size(_TILE_SIDE, aspect))
    alt = f"image {index}, {names[index]}" if index < len(names) else f"image {index}"
    alt, note = _cut(alt, _SHORT_TEXT), _cut(note, _SHORT_TEXT)
    return Tile(small, alt, str(index), note, marks=marks, index=index, original=not exact)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


@cache
def _shared_style() -> str:
    style = markup.stylesheet().replace(":root", "&")
    # A rem is the page's to set, and some notebooks set it to 10 pixels.
    style = re.sub(r"([\d.]+)rem\b", lambda size: f"{14 * float(size[1]):.3g}px", style)
    return " ".join(style.split())


def _framed(title: str, facts: Sequence[str], body: Markup) -> str:
    """Plain text, since `Markup` would escape whatever HTML a caller adds to it."""
    return str(template(__file__).framed(_cut(title, _SHORT_TEXT), facts, body, _shared_style()))
