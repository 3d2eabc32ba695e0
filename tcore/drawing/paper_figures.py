"""What our Matplotlib figures share. It is slow to import, so nothing loads it before it draws.

No figure goes through pyplot, which would keep it alive and ask for a screen.
"""

from __future__ import annotations

import io
import threading
import warnings
from functools import cache
from typing import TYPE_CHECKING, Any

from tcore.data.files.own_output import MARK

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("pdf", "svg", "png")
INK = "#1f2528"

_FONT, _DPI = "DejaVu Sans", 300
_METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"Creator": MARK, "CreationDate": None},
    "svg": {"Creator": MARK, "Date": None},
    "png": {"Software": MARK},
}
_saving = threading.Lock()  # Matplotlib's settings are global


def new_figure(width: float, height: float, **keywords: Any) -> Figure:
    """The size is in inches."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure((width, height), facecolor="white", **keywords)
    FigureCanvasAgg(figure)
    return figure


@cache
def _family_with(letter: str) -> str:
    """Ours, or else the first of this machine's fonts that has the letter."""
    from matplotlib import font_manager
    from matplotlib.ft2font import FT2Font

    fonts = font_manager.fontManager.ttflist
    for font in sorted(
        fonts, key=lambda one: (one.name != _FONT, "Sans" not in one.name, one.name)
    ):
        if font.weight == 400 and font.style == "normal" and "Last Resort" not in font.name:
            try:
                if FT2Font(font.fname).get_char_index(ord(letter)):
                    return str(font.name)
            except (OSError, RuntimeError):
                continue
    return _FONT


def as_text(words: str, size: float) -> dict[str, Any]:
    """Keywords for a `Text` that shows these words as they are: "$" starts no formula."""
    words = "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in words)
    families = dict.fromkeys([_FONT, *(_family_with(one) for one in words if not one.isascii())])
    style = {"fontfamily": [*families, "sans-serif"], "fontsize": size, "color": INK}
    return {"text": words, "parse_math": False, "usetex": False, **style}


def figure_bytes(figure: Figure, kind: str) -> bytes:
    """In one of `FORMATS`. Words stay text, and the same figure gives the same bytes."""
    from matplotlib import rc_context
    from matplotlib.text import Text

    # Journals ask for TrueType, but other fonts than ours may have outlines of another kind.
    is_ours = all(len(text.get_fontfamily()) <= 2 for text in figure.findobj(Text))
    settings = {"svg.fonttype": "none", "svg.hashsalt": MARK, "pdf.fonttype": 42 if is_ours else 3}
    stream = io.BytesIO()
    with _saving, rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure.savefig(stream, format=kind, dpi=_DPI, metadata=_METADATA[kind])
    return stream.getvalue()
