"""`Line`: a chart's line, which Plotly draws on a page and Matplotlib in print."""

import colorsys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from tcore.pictures.colours import ACCENT, GREY
from tcore.selection.methods import METHODS

# No method has the colour of rows, of faces, or of a pair's A or B. The last few are for a user's.
_COLOURS = (
    ACCENT, "#d1477a", "#9a6fe0", "#c2b016", "#a3522b", "#e8826a", "#3f9b3f", "#5560d8", "#b08a5a",
    "#5d8a8a", "#e38ad0", "#77801f", "#e5242d", "#7fae00", "#ff3fa8",
)  # fmt: skip
_LAST_HUE = 0.7  # of the circle; beyond it lies the magenta of a pair's A


class Symbol(NamedTuple):
    letter: str  # for a legend in HTML
    marker: str  # Matplotlib's


# By Plotly's names. The last is kept for random picks.
SYMBOLS = {
    "circle": Symbol("●", "o"),
    "square": Symbol("■", "s"),
    "diamond": Symbol("◆", "D"),
    "triangle-up": Symbol("▲", "^"),
    "triangle-down": Symbol("▼", "v"),
    "square-open": Symbol("□", "s"),
    "diamond-open": Symbol("◇", "D"),
    "triangle-left": Symbol("◀", "<"),
    "triangle-right": Symbol("▶", ">"),
    "x": Symbol("✕", "X"),
    "cross": Symbol("✚", "P"),
    "star": Symbol("★", "*"),
    "circle-open": Symbol("○", "o"),
}


@dataclass(frozen=True)
class LineStyle:
    name: str
    colour: str
    symbol: str | None = "circle"
    dash: str = "solid"


@dataclass(frozen=True)
class Line:
    """Its points from left to right. Where they are means, ``lows`` and ``highs`` bound a band."""

    style: LineStyle
    xs: list[float]
    ys: list[float]
    lows: list[float]
    highs: list[float]
    has_band: bool

    @classmethod
    def through(
        cls, records: Iterable[Mapping[str, Any]], x: str, y: str, style: LineStyle
    ) -> Self:
        """The band goes from ``{y}_low`` to ``{y}_high``, as `summarize` names them."""
        points = sorted(records, key=lambda point: point[x])
        return cls(
            style,
            xs=[point[x] for point in points],
            ys=[point[y] for point in points],
            lows=[point.get(f"{y}_low", point[y]) for point in points],
            highs=[point.get(f"{y}_high", point[y]) for point in points],
            has_band=any(point.get("runs", 1) > 1 and f"{y}_low" in point for point in points),
        )


def _colour(place: int) -> str:
    """Methods beyond the palette get hues that are spread by the golden ratio."""
    if place < len(_COLOURS):
        return _COLOURS[place]
    hue = _LAST_HUE * (place * 0.618034 % 1)
    channels = colorsys.hls_to_rgb(hue, 0.5, 0.4)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()


def style_of(method: str, others: tuple[str, ...] = ()) -> LineStyle:
    """A method's look. One that is not in the table goes by its place among the ``others``."""
    *symbols, symbol_of_random = SYMBOLS
    if method == "random":
        return LineStyle(METHODS[method].label, GREY, symbol_of_random, "dash")
    names = [name for name in dict.fromkeys([*METHODS, *others, method]) if name != "random"]
    place = names.index(method)
    entry = METHODS.get(method)
    return LineStyle(
        entry.label if entry else method,
        _colour(place),
        symbols[place % len(symbols)],
        "dot" if entry and entry.pixels else "solid",
    )
