"""A drawing of pictures, strokes and words, which can be saved as SVG and as PNG."""

import unicodedata
from dataclasses import dataclass, field
from html import escape

from PIL import Image, ImageDraw, ImageFont

from tcore.drawing.display import data_address, png_bytes

Box = tuple[float, float, float, float]  # left, top, width, height
Point = tuple[float, float]

INK = "#1f2528"
_PNG_SCALE = 3


@dataclass
class Sheet:
    """Pictures lie under the rest."""

    width: float
    height: float = 0
    pictures: list[tuple[Box, Image.Image]] = field(default_factory=list)
    strokes: list[list[Point]] = field(default_factory=list)
    words: list[tuple[Point, str, int, bool]] = field(default_factory=list)  # size, and if centred

    def write(self, place: Point, text: str, size: int = 13, centred: bool = True) -> None:
        """``place`` is on the baseline."""
        printable = "".join(letter if letter.isprintable() else "?" for letter in text)
        self.words.append((place, printable, size, centred))

    def svg(self) -> bytes:
        def at(box: Box) -> str:
            return 'x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}"'.format(*box)

        parts = [f'<rect {at((0, 0, self.width, self.height))} fill="white"/>']
        for box, picture in self.pictures:
            # Enlarged here, since few editors honour a request for sharp pixels.
            address = data_address(_enlarged(picture, box, 2))
            parts.append(f'<image {at(box)} preserveAspectRatio="none" xlink:href="{address}"/>')
        for stroke in self.strokes:
            points = " ".join(f"{x:.2f},{y:.2f}" for x, y in stroke)
            parts.append(
                f'<polyline points="{points}" fill="none" stroke="{INK}" stroke-width="1.5"/>'
            )
        for (x, y), text, size, centred in self.words:
            style = f'font-size="{size}" text-anchor="{"middle" if centred else "start"}"'
            parts.append(f'<text x="{x:.2f}" y="{y:.2f}" {style}>{escape(text)}</text>')
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'width="{self.width:.0f}" height="{self.height:.0f}" fill="{INK}" '
            f'viewBox="0 0 {self.width:.0f} {self.height:.0f}" font-family="sans-serif">'
            f"{''.join(parts)}</svg>"
        ).encode()

    def png(self) -> bytes:
        scale = _PNG_SCALE
        page = Image.new("RGB", (round(scale * self.width), round(scale * self.height)), "white")
        pen = ImageDraw.Draw(page, "RGBA")
        for box, picture in self.pictures:
            page.paste(
                _enlarged(picture, box, scale), (round(scale * box[0]), round(scale * box[1]))
            )
        for stroke in self.strokes:
            pen.line([(scale * x, scale * y) for x, y in stroke], INK, round(1.5 * scale), "curve")
        for (x, y), text, size, centred in self.words:
            font = ImageFont.load_default(scale * size)
            pen.text((scale * x, scale * y), _ascii(text), INK, font, "ms" if centred else "ls")
        return png_bytes(page)


def _ascii(text: str) -> str:
    """Pillow's font has no other letters."""
    letters = (one for one in unicodedata.normalize("NFKD", text) if not unicodedata.combining(one))
    return "".join(letters).encode("ascii", "replace").decode()


def _enlarged(picture: Image.Image, box: Box, scale: int) -> Image.Image:
    size = max(1, round(scale * box[2])), max(1, round(scale * box[3]))
    is_coarse = picture.width <= size[0] / 3
    return picture.resize(size, Image.Resampling.NEAREST if is_coarse else Image.Resampling.BICUBIC)
