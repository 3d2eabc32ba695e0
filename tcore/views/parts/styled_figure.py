"""A Matplotlib figure that keeps our look and embeds TrueType fonts, whoever saves it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.text import Text

_SETTINGS_OF_FILES = r"^(savefig|pdf|ps|svg)\."
_TRUETYPE, _DRAWN_LETTERS = 42, 3  # the types of font in a PDF
_lock = threading.RLock()  # Matplotlib's settings are global


@contextmanager
def default_style(keep_saving: bool = False) -> Iterator[None]:
    """Set the caller's ``rcParams`` aside; with ``keep_saving``, all but those about files."""
    with _lock:
        settings = matplotlib.rcParams
        kept = settings.find_all(_SETTINGS_OF_FILES) if keep_saving else {}
        with matplotlib.style.context("default"):
            settings.update(kept)
            yield


def _is_truetype(path: str) -> bool:
    """An OpenType font may have outlines of another kind, which cannot be embedded as TrueType."""
    return get_font(path).get_sfnt_table("maxp")["version"] == (1, 0)  # type: ignore[index]


class StyledFigure(Figure):
    def draw(self, renderer: RendererBase) -> None:
        with default_style(keep_saving=True):  # since ticks are made only now
            super().draw(renderer)

    def savefig(self, fname: Any, **keywords: Any) -> None:
        from matplotlib.backends.backend_pdf import PdfPages

        with default_style(keep_saving=True):
            # A file of many pages embeds its fonts when it is closed, by the caller's settings.
            if not isinstance(fname, PdfPages):
                kind = _TRUETYPE if self._has_only_truetype() else _DRAWN_LETTERS
                matplotlib.rcParams.update({"pdf.fonttype": kind, "ps.fonttype": kind})
            super().savefig(fname, **keywords)

    def _has_only_truetype(self) -> bool:
        families = {family for text in self.findobj(Text) for family in text.get_fontfamily()}
        return all(_is_truetype(findfont(FontProperties(family=[family]))) for family in families)
