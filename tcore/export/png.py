"""The representatives and the key rows as PNG pictures, with their indices."""

import math

from PIL import Image, ImageDraw, ImageFont

from tcore.drawing.display import FACE_COLOUR, Display, png_bytes
from tcore.drawing.marked import painted
from tcore.factors.result import Factorization

_GAP, _CAPTION, _MARGIN = 10, 22, 46


def _enlarged(picture: Image.Image, display: Display, height: int) -> Image.Image:
    down = max(1, round(height / picture.height))
    across = max(1, round(down * picture.height * display.aspect / picture.width))
    size = picture.width * across, picture.height * down
    return picture.convert("RGB").resize(size, Image.Resampling.NEAREST)


def _tile(display: Display, index: int) -> Image.Image:
    if not display.shows_originals:
        return _enlarged(display.image(index), display, 128)
    height = max(128, display.portrait(0, 320).height)
    return display.portrait(index).convert("RGB").resize((round(height * display.aspect), height))


def representatives_png(result: Factorization, display: Display) -> bytes:
    """A contact sheet in pick order, with each index underneath."""
    tiles = [_tile(display, index) for index in result.cols]
    columns = min(len(tiles), math.ceil(math.sqrt(1.6 * len(tiles))))
    width, height = tiles[0].width + _GAP, tiles[0].height + _CAPTION + _GAP
    size = columns * width + _GAP, math.ceil(len(tiles) / columns) * height + _GAP
    sheet = Image.new("RGB", size, "white")
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(15)
    for order, (tile, index) in enumerate(zip(tiles, result.cols, strict=True)):
        x, y = _GAP + order % columns * width, _GAP + order // columns * height
        sheet.paste(tile, (x, y))
        pen.text((x, y + tile.height + 3), str(index), FACE_COLOUR, font)
    return png_bytes(sheet)


def key_rows_png(result: Factorization, display: Display) -> bytes:
    """The picks on the mean image."""
    face = _enlarged(display.grey(display.mean), display, 600)
    if display.shows_originals:
        face = display.mean_portrait.resize(face.size)
    down = face.height // result.shape[0]
    sheet = Image.new("RGB", (face.width + (0 if result.pixels else _MARGIN), face.height), "white")
    sheet.paste(painted(face, result))
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(max(10, min(down - 4, 18)))
    for row in [] if result.pixels else result.rows.tolist():
        pen.text((face.width + 6, (row + 0.5) * down), str(row), "black", font, "lm")
    return png_bytes(sheet)
