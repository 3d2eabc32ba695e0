"""The representatives and the key rows as PNG pictures, enlarged by a whole factor."""

import math

from PIL import Image, ImageDraw, ImageFont

from tcore.drawing.look import FACE_COLOUR, ROW_COLOUR, Look, png_bytes
from tcore.factors.result import Factorization

_GAP, _CAPTION = 10, 22


def _enlarged(picture: Image.Image, look: Look, height: int) -> Image.Image:
    down = max(1, round(height / picture.height))
    across = max(1, round(down * picture.height * look.aspect / picture.width))
    size = picture.width * across, picture.height * down
    return picture.convert("RGB").resize(size, Image.Resampling.NEAREST)


def representatives_png(result: Factorization, look: Look) -> bytes:
    """A contact sheet in pick order, with each index underneath."""
    tiles = [_enlarged(look.image(index), look, 128) for index in result.cols]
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


def key_rows_png(result: Factorization, look: Look) -> bytes:
    """The picks across the mean image, numbered in pick order where there is room."""
    m, _, p = result.shape
    face = _enlarged(look.grey(look.mean), look, 600)
    down, across = face.height // m, face.width // p
    sheet = Image.new("RGB", (face.width + (0 if result.pixels else 44), face.height), "white")
    sheet.paste(face)
    pen, font = ImageDraw.Draw(sheet, "RGBA"), ImageFont.load_default(max(10, min(down - 4, 18)))
    for order, index in enumerate(result.rows.tolist(), 1):
        row, column = divmod(index, p) if result.pixels else (index, 0)
        x, y = column * across, row * down
        width = across if result.pixels else face.width
        pen.rectangle((x, y, x + width - 1, y + down - 1), f"{ROW_COLOUR}70", ROW_COLOUR)
        if not result.pixels:
            pen.text((width + 6, y + down / 2), str(order), "black", font, "lm")
        elif down >= 14:
            pen.text((x + across / 2, y + down / 2), str(order), "black", font, "mm")
    return png_bytes(sheet)
