"""Key rows, or key pixels, as translucent orange bands across a picture, with their indices."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from markupsafe import Markup
from PIL import Image

from tcore.common.row_grid import Box, RowGrid
from tcore.pictures.colours import ROW_COLOUR
from tcore.pictures.templates import css_length, template

_FINE_SIDE = 48  # beyond which one pixel is too small to see unaided
_NUMBER_HEIGHT, _LANE_WIDTH, _LANES, _INDENT = 11, 20, 3, 5
_BAR_ROOM = 110


class _Band(NamedTuple):
    row: int
    marks: str
    style: str
    title: str
    is_button: bool


class _Number(NamedTuple):
    row: int
    top: float  # in per cent
    indent: int


def _numbers(rows: Sequence[int], m: int, height: int) -> list[_Number]:
    """Beside the rows, staggered where they would touch and dropped where they still do."""
    last_in_lane = [-m] * _LANES
    numbers = []
    for row in sorted(rows):
        for lane, last in enumerate(last_in_lane):
            if (row - last) * height / m >= _NUMBER_HEIGHT:
                last_in_lane[lane] = row
                numbers.append(_Number(row, 100 * (row + 0.5) / m, _INDENT + _LANE_WIDTH * lane))
                break
    return numbers


def _bar_style(row: int, m: int, share: float) -> str:
    width = css_length(round(100 * share, 1))
    return f"top:{100 * row / m:.3f}%;height:{85 / m:.3f}%;width:{width}"


def _band_style(box: Box) -> str:
    return "top:{:.3%};height:{:.3%};left:{:.3%};width:{:.3%}".format(*box)


def _reach(keys: list[int], row: int, m: int) -> str:
    """A thin row also takes the clicks up to halfway to its neighbours, counted in rows."""
    bounds = [-1 - keys[0], *keys, 2 * m - 1 - keys[-1]]
    place = bounds.index(row)
    above = row - bounds[place - 1] - 1
    below = bounds[place + 1] - row - 1
    return f";--above:{above / 2};--below:{below / 2}"


def painted(
    picture: Image.Image, shape: tuple[int, int], picks: Sequence[int], pixels: bool
) -> Image.Image:
    """A copy with the picks painted in. Each covers at least one of the picture's pixels."""
    width, height = picture.size
    mask = Image.new("L", picture.size)
    for top, tall, left, wide in RowGrid.of(shape, pixels).boxes(picks):
        x = min(round(left * width), width - 1)
        y = min(round(top * height), height - 1)
        right = max(round((left + wide) * width), x + 1)
        bottom = max(round((top + tall) * height), y + 1)
        mask.paste(255 if pixels else 128, (x, y, right, bottom))
    marked = picture.convert("RGB")
    marked.paste(ROW_COLOUR, mask=mask)
    return marked


def with_marks(
    beneath: Markup,
    shape: tuple[int, int],
    aspect: float,
    picks: Sequence[int],
    *,
    pixels: bool = False,
    height: int = 320,
    numbered: bool = True,
    chosen: Collection[int] = (),
    bars: Sequence[float] | None = None,
    picks_clickable: bool = False,
    excluded: Sequence[int] = (),
) -> Markup:
    """Bands over the markup of a picture. ``bars`` has a length in 0..1 per row.

    With ``picks_clickable`` every key row is a button.
    """
    m, p = shape
    height = min(height, round(1.25 * height / aspect))
    keys = sorted(picks)
    grid = RowGrid.of(shape, pixels)

    def band(index: int) -> _Band:
        row, column = divmod(index, grid.across)
        title = f"pixel {index}: row {row}, column {column}" if pixels else f"row {row}"
        marks = "band"
        if pixels and max(m, p) > _FINE_SIDE:
            marks += " pixel"
        if index in keys:
            marks += " key"
        if index in chosen:
            marks += " chosen"
        style = _band_style(*grid.boxes([index]))
        is_button = picks_clickable and index in keys
        if is_button and not pixels:
            style += _reach(keys, index, m)
        return _Band(index, marks, style, title, is_button)

    banded = sorted({*picks, *chosen})
    drawn_bars, numbers, room_after = [], [], 0
    if bars is not None:
        for row, share in enumerate(bars):
            drawn_bars.append((_bar_style(row, len(bars), share), not pixels and row in keys))
        room_after = _BAR_ROOM
    elif numbered and not pixels:
        numbers = _numbers(picks, m, height)
        room_after = max((number.indent + _LANE_WIDTH for number in numbers), default=_INDENT)
    return template(__file__).marked(
        beneath,
        excluded=[_band_style(box) for box in grid.boxes(excluded)],
        bands=[band(index) for index in banded],
        bars=drawn_bars,
        numbers=numbers,
        width=round(height * aspect),
        room_after=room_after,
    )
