"""What our Matplotlib figures share. It is slow to import, so nothing loads it before it draws.

No figure goes through pyplot, which would keep it alive and ask for a screen.
"""

from __future__ import annotations

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any

from tcore.data.files.own_output import MARK
from tcore.pictures.colours import INK

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("pdf", "svg", "png")

_FONT, _DPI = "DejaVu Sans", 300
_HINTING = 1.06  # letters come out wider when they are fitted to coarse pixels
_WIDE = 1.0  # of the size: as a Chinese letter, which is wider than nearly any other
_METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"Creator": MARK, "CreationDate": None},
    "svg": {"Creator": MARK, "Date": None},
    "png": {"Software": MARK},
}


@contextmanager
def our_style() -> Iterator[None]:
    """Decorates what draws a figure, so that the caller's ``rcParams`` do not change it."""
    from tcore.views.parts.styled_figure import default_style

    with default_style():
        yield


def new_figure(width: float, height: float, **keywords: Any) -> Figure:
    """The size is in inches."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from tcore.views.parts.styled_figure import StyledFigure

    figure = StyledFigure((width, height), facecolor="white", **keywords)
    FigureCanvasAgg(figure)
    return figure


@cache
def _family_with(letter: str) -> str:
    """Ours, or else the first of this machine's fonts that has the letter, TrueType ones first."""
    from matplotlib import font_manager
    from matplotlib.ft2font import FT2Font

    def preference(font: font_manager.FontEntry) -> tuple[object, ...]:
        is_truetype = font.fname.lower().endswith(".ttf")
        return font.name != _FONT, not is_truetype, "Sans" not in font.name, font.name

    for font in sorted(font_manager.fontManager.ttflist, key=preference):
        if font.weight == 400 and font.style == "normal" and "Last Resort" not in font.name:
            try:
                if FT2Font(font.fname).get_char_index(ord(letter)):
                    return str(font.name)
            except (OSError, RuntimeError):
                continue
    return _FONT


@cache
def _letter_width(letter: str) -> float:
    """As a share of the font's size."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    if not letter.isascii():
        return _WIDE
    font = FontProperties(family=[_FONT], size=1)
    around, alone = (
        text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        for text in (f"|{letter}|", "||")  # a space has a width only between letters
    )
    return around - alone


def wrapped(words: str, size: float, width: float) -> list[str]:
    """Lines of at most ``width`` points, in letters of ``size`` points."""

    def is_too_wide(line: str) -> bool:
        letters = (letter if letter.isprintable() else "?" for letter in line)
        return _HINTING * size * sum(map(_letter_width, letters)) > width

    most_letters = int(2 * width / size)
    while most_letters > 1 and any(map(is_too_wide, textwrap.wrap(words, most_letters))):
        most_letters -= 1
    return textwrap.wrap(words, most_letters)


def as_text(words: str, size: float) -> dict[str, Any]:
    """Keywords for a `Text` that shows these words as they are: "$" starts no formula."""
    words = "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in words)
    further = [_family_with(letter) for letter in words if not letter.isascii()]
    families = dict.fromkeys([_FONT, *further])
    style = {"fontfamily": [*families, "sans-serif"], "fontsize": size, "color": INK}
    return {"text": words, "parse_math": False, "usetex": False, **style}


def figure_bytes(figure: Figure, kind: str) -> bytes:
    """In one of `FORMATS`. Words stay text, and the same figure gives the same bytes."""
    from matplotlib import rc_context

    settings = {"svg.fonttype": "none", "svg.hashsalt": MARK}
    stream = io.BytesIO()
    with our_style(), rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure.savefig(stream, format=kind, dpi=_DPI, metadata=_METADATA[kind])
    return stream.getvalue()
