"""Each method's colour, marker and dashes, the same on a page and in a saved figure."""

import colorsys
from dataclasses import dataclass

from tcore.selection.methods import METHODS

GREY, ACCENT = "#8a8f98", "#12a08f"

# Orange and blue stand for rows and faces, so no method has them. The last few are for a user's.
_COLOURS = (
    ACCENT, "#d1477a", "#9a6fe0", "#c2b016", "#a3522b", "#e8826a", "#3f9b3f", "#5560d8", "#b08a5a",
    "#5d8a8a", "#e38ad0", "#77801f", "#e5242d", "#7fae00", "#ff3fa8",
)  # fmt: skip
# By Plotly's name: the letter for a legend, and Matplotlib's marker.
SYMBOLS = {
    "circle": "●o", "square": "■s", "diamond": "◆D", "triangle-up": "▲^", "triangle-down": "▼v",
    "square-open": "□s", "diamond-open": "◇D", "triangle-left": "◀<", "triangle-right": "▶>",
    "x": "✕X", "cross": "✚P", "star": "★*", "circle-open": "○o",
}  # fmt: skip


@dataclass(frozen=True)
class LineStyle:
    name: str
    colour: str
    symbol: str | None = "circle"
    dash: str = "solid"


def _colour(place: int) -> str:
    """Methods beyond the palette get hues that are spread by the golden ratio."""
    if place < len(_COLOURS):
        return _COLOURS[place]
    channels = colorsys.hls_to_rgb(place * 0.618034 % 1, 0.5, 0.4)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()


def style_of(method: str, others: tuple[str, ...] = ()) -> LineStyle:
    """A method that is not in the table goes by its place among the ``others``."""
    if method == "random":
        return LineStyle(METHODS[method].label, GREY, "circle-open", "dash")
    names = [name for name in dict.fromkeys([*METHODS, *others, method]) if name != "random"]
    place, entry, symbols = names.index(method), METHODS.get(method), list(SYMBOLS)[:-1]
    label, dash = entry.label if entry else method, "dot" if entry and entry.pixels else "solid"
    return LineStyle(label, _colour(place), symbols[place % len(symbols)], dash)
