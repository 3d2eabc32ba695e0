"""A data set and a result as a notebook shows them: small HTML that carries its own styles."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from html import escape

import numpy as np
from PIL import Image

from tcore.algebra.products import tidentity
from tcore.common.wording import by, counted
from tcore.factors.result import Factorization
from tcore.inputs.checks import as_tensor, names_of
from tcore.inputs.dataset import Dataset
from tcore.pictures import markup
from tcore.pictures.marked import painted, with_marks
from tcore.pictures.markup import Tile
from tcore.views.parts.display import Display

_COUNTS = (24, 16, 12, 8, 4)  # of tiles; the first that keeps within the bytes is taken
_GALLERY_BYTES = 50_000
_TILE_SIDE, _MARKED_SIDE = 76, 184  # of a square picture; others get the same area
_LONGEST_SIDE, _GAP = 240, 8
_SHEET_WIDTH, _PANEL_WIDTH = 740, 520  # for the tiles of a data set, and of a result
_COARSE_PIXELS = 40 * 40  # a picture with no more than this is sent pixel for pixel
_MOST_BANDS, _MOST_NOTES = 64, 8
_SHORT_TEXT, _LONG_TEXT = 60, 300

# `all` cancels the page's rules, and `:not(#_)` gives the weight of an id to outrank them.
# Nesting keeps our own rules inside. The colours are fixed, as those of a plotted figure are.
_STYLE = """
.tcore-repr:not(#_) {
  all: initial; display: block; box-sizing: border-box; width: fit-content;
  max-width: min(100%%, 800px); padding: 12px 16px 14px; overflow-wrap: break-word;
  border: 1px solid #d5d9dc; border-radius: 8px; background: #fff; color: #1f2528;
  font: 14px/1.4 system-ui, sans-serif;
  *, *::before, *::after { all: revert; }
  %s
  header { margin-bottom: 10px; }
  header b { margin-right: 8px; font-size: 16px; font-weight: 600; }
  .parts { display: flex; flex-wrap: wrap; gap: 12px 24px; }
  .parts > .faces { flex: 1 1 260px; }
  & > p.note, & > ul.note { margin: 6px 0 0; }
  ul.note { padding-left: 18px; }
  header span { display: inline-block; }
  .index { white-space: nowrap; }
  .tile .words { display: block; }
  .single .band.key { background: var(--row); }
  img.picture { outline: 1px solid #0002; outline-offset: -1px; }
}
"""


def dataset_html(data: Dataset) -> str:
    """A contact sheet of evenly spaced images, with the title, shape, credit and notes."""
    tensor = as_tensor(data)
    m, n, p = tensor.shape
    display = Display(replace(data, tensor=tensor, names=names_of(data, n)))
    noun = "image" if data.is_images else "lateral slice"

    def tiles(count: int) -> list[Tile]:
        indices = np.linspace(0, n - 1, min(count, n)).round().astype(int).tolist()
        return [_small(markup.tile_of(display, one), display.aspect) for one in indices]

    body, shown = _gallery(tiles, display.aspect, _SHEET_WIDTH)
    facts = [f"{counted(n, noun)} of {by((m, p))}", f"shape {tensor.shape}"]
    if shown < n:
        facts.append(f"{shown} shown, evenly spaced")
    notes = [_cut(note, _LONG_TEXT) for note in data.notes[:_MOST_NOTES]]
    if len(data.notes) > _MOST_NOTES:
        notes.append(f"See .notes for {len(data.notes) - _MOST_NOTES:,} more.")
    if data.credit:
        body += f'<p class="note">Credit: {escape(_cut(data.credit, _LONG_TEXT))}</p>'
    if notes:
        body += f'<ul class="note">{"".join(f"<li>{escape(one)}</li>" for one in notes)}</ul>'
    return _framed(data.title or "Data set", facts, body)


def result_html(result: Factorization) -> str:
    """The key rows, and the representatives as P1 * core, since a result lacks its data."""
    r1, r2, p = result.core.shape
    rebuilt = result.rebuild(tidentity(r2, p)[:, : _COUNTS[0]])
    display = Display(Dataset(rebuilt / (rebuilt.max() or 1)))

    def tile(place: int, index: int) -> Tile:
        alt = ", ".join([f"image {index}", *result.names[index : index + 1]])
        whole = Tile(display.image(place), alt, str(index), marks="representative")
        return _small(whole, display.aspect)

    def tiles(count: int) -> list[Tile]:
        return [tile(place, index) for place, index in enumerate(result.cols[:count].tolist())]

    gallery, shown = _gallery(tiles, display.aspect, _PANEL_WIDTH)
    which = "In pick order" if shown == r2 else f"The first {shown}"
    title = f"Representatives: {r2:,} of {result.shape[1]:,}"
    images = markup.panel(title, gallery, f"{which}, rebuilt from the core.", "faces")
    facts = [f"score {result.score:.2f}", f"ranks {r1, r2}", f"shape {result.shape}"]
    facts.append(f"method {_cut(result.method, _SHORT_TEXT)}" if result.method else "given picks")
    body = f'<div class="parts">{_key_rows(result, display)}{images}</div>'
    return _framed("Factorization", facts, body)


def _key_rows(result: Factorization, display: Display) -> str:
    (m, _, p), aspect, picks = result.shape, display.aspect, result.rows.tolist()
    things = "pixels" if result.pixels else "rows"
    width, height = _size(_MARKED_SIDE, aspect)
    picture, exact = _reduced(display.image(0), (width, height))
    if len(picks) > _MOST_BANDS:  # an element for each would make the output large
        picture, picks = painted(picture, result), []
    beneath = markup.image(picture, f"The key {things}, in orange", aspect, exact)
    beneath = f'<div style="width:{width}px">{beneath}</div>'
    # `with_marks` lowers the height of wide pictures, so ask for enough to keep this width.
    room = max(height, math.ceil(width / 1.25))
    marked = with_marks(beneath, (m, p), aspect, picks, pixels=result.pixels, height=room)
    if result.pixels:
        marked = f'<div class="single">{marked}</div>'
    title = f"Key {things}: {len(result.rows):,} of {m * p if result.pixels else m:,}"
    return markup.panel(title, marked, f"On representative {result.cols[0]}.", "rows")


def _gallery(tiles: Callable[[int], list[Tile]], aspect: float, room: int) -> tuple[str, int]:
    """The markup of as many tiles as keep it small, in lines of even length, and their number."""
    width, _ = _size(_TILE_SIDE, aspect)
    # An untrusted notebook drops our style sheet, and keeps only each element's own style.
    style = f"display:inline-block;vertical-align:top;width:{width}px;margin:0 {_GAP}px {_GAP}px 0"
    for count in _COUNTS:
        shown = tiles(count)
        html = "".join(tile.html(aspect, style) for tile in shown)
        if len(html) <= _GALLERY_BYTES:
            break
    lines = math.ceil(len(shown) / (room // (width + _GAP)))
    even = math.ceil(len(shown) / lines) * (width + _GAP)
    return f'<div style="max-width:{even}px">{html}</div>', len(shown)


def _size(side: int, aspect: float) -> tuple[int, int]:
    height = min(side / math.sqrt(aspect), _LONGEST_SIDE / max(aspect, 1))
    return round(height * aspect), round(height)


def _reduced(picture: Image.Image, size: tuple[int, int]) -> tuple[Image.Image, bool]:
    """The picture at its size on screen unless it is coarse, and whether it was left exact."""
    if picture.width * picture.height <= _COARSE_PIXELS:
        return picture, True
    return picture.resize(size, Image.Resampling.LANCZOS), False


def _small(tile: Tile, aspect: float) -> Tile:
    picture, exact = _reduced(tile.picture, _size(_TILE_SIDE, aspect))
    alt, note = _cut(tile.alt, _SHORT_TEXT), _cut(tile.note, _SHORT_TEXT)
    return replace(tile, picture=picture, alt=alt, note=note, original=not exact)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


@cache
def _style() -> str:
    shared = markup.stylesheet().replace(":root", "&")
    # A rem is the page's to set, and some notebooks set it to 10 pixels.
    shared = re.sub(r"([\d.]+)rem\b", lambda size: f"{14 * float(size[1]):.3g}px", shared)
    return " ".join((_STYLE % shared).split())


def _framed(title: str, facts: Sequence[str], body: str) -> str:
    header = f"<b>{escape(_cut(title, _SHORT_TEXT))}</b> "
    header += " · ".join(f"<span>{escape(fact)}</span>" for fact in facts)
    return f'<style>{_style()}</style><div class="tcore-repr"><header>{header}</header>{body}</div>'
