"""Key rows as orange ticks outside a picture's edges, with their indices; key pixels as dots."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup
from PIL import Image, ImageOps

from tcore.common.row_grid import Box, RowGrid
from tcore.pictures.colours import ROW_COLOUR
from tcore.pictures.templates import css_length, template

_TICK_LENGTH, _TICK_GAP = 6, 1  # as in markup.css
_TICK_ROOM = _TICK_LENGTH + _TICK_GAP
_NUMBER_HEIGHT, _LANE_WIDTH, _LANES, _INDENT = 11, 20, 3, _TICK_ROOM + 4
_BAR_LENGTH = 72
_BAR_ROOM = _BAR_LENGTH + 8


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


class _Shade(NamedTuple):
    across: int
    height: int
    path: str


def _shade(grid: RowGrid, picks: Sequence[int]) -> _Shade:
    """An SVG path over the whole picture, with a hole at each pick."""
    holes = []
    for index in picks:
        row, column = divmod(index, grid.across)
        holes.append(f"M{column} {row}v1h1v-1z")
    whole = f"M0 0h{grid.across}v{grid.height}H0z"
    return _Shade(grid.across, grid.height, whole + "".join(holes))


def _numbers(rows: Sequence[int], m: int, height: int, indent: int) -> list[_Number]:
    """Beside the rows, staggered where they would touch and dropped where they still do."""
    last_in_lane = [-m] * _LANES
    numbers = []
    for row in sorted(rows):
        for lane, last in enumerate(last_in_lane):
            if (row - last) * height / m >= _NUMBER_HEIGHT:
                last_in_lane[lane] = row
                numbers.append(_Number(row, 100 * (row + 0.5) / m, indent + _LANE_WIDTH * lane))
                break
    return numbers


def _bar_style(row: int, m: int, share: float) -> str:
    width = css_length(round(_BAR_LENGTH * share, 1))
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


def _painted_boxes(size: tuple[int, int], boxes: Iterable[Box]) -> Image.Image:
    """A mask of this size, in which each box covers at least one pixel."""
    width, height = size
    mask = Image.new("1", size)
    for top, tall, left, wide in boxes:
        x = min(round(left * width), width - 1)
        y = min(round(top * height), height - 1)
        right = max(round((left + wide) * width), x + 1)
        bottom = max(round((top + tall) * height), y + 1)
        mask.paste(1, (x, y, right, bottom))
    return mask


def with_painted_ticks(picture: Image.Image, m: int, rows: Sequence[int]) -> Image.Image:
    """The picture between two white margins, which hold the ticks."""
    marked = ImageOps.expand(picture.convert("RGB"), (_TICK_ROOM, 0), "white")
    ticks = _painted_boxes((_TICK_LENGTH, picture.height), RowGrid(m, 1).boxes(rows))
    for left in (0, marked.width - _TICK_LENGTH):
        marked.paste(ROW_COLOUR, (left, 0), ticks)
    return marked


def with_painted_dots(
    picture: Image.Image, shape: tuple[int, int], pixels: Sequence[int]
) -> Image.Image:
    """A copy in which these pixels of an image of this shape are orange."""
    marked = picture.convert("RGB")
    dots = _painted_boxes(picture.size, RowGrid(*shape).boxes(pixels))
    marked.paste(ROW_COLOUR, mask=dots)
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
    bars_are_shares: bool = False,
    chance: float | None = None,
    picks_clickable: bool = False,
    excluded: Sequence[int] = (),
    offers_alone: bool = False,
) -> Markup:
    """The markup of a picture, with its picks marked. ``bars`` has a length in 0..1 per row.
    With ``bars_are_shares`` they lie on a scale. A line crosses them at the length of ``chance``.

    Each pick has a clear band across the picture, which carries its ticks and takes the pointer.
    With ``picks_clickable`` that is a button. With ``offers_alone``, a checkbox under the picture
    darkens all but the picks, and needs no script.
    """
    m, _ = shape
    height = min(height, round(1.25 * height / aspect))
    keys = sorted(picks)
    grid = RowGrid.of(shape, pixels)

    def band(index: int) -> _Band:
        row, column = divmod(index, grid.across)
        title = f"pixel {index}: row {row}, column {column}" if pixels else f"row {row}"
        marks = "band"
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
    room_before = room_after = _TICK_ROOM if keys and not pixels else 0
    drawn_bars, numbers, indent = [], [], _INDENT
    if bars is not None:
        for row, share in enumerate(bars):
            title = f"row {row}: {share:.0%}"
            drawn_bars.append(
                (_bar_style(row, len(bars), share), title, not pixels and row in keys)
            )
        room_after = indent = _INDENT + _BAR_ROOM
    if numbered and not pixels:
        numbers = _numbers(picks, m, height, indent)
        room_after = max((number.indent + _LANE_WIDTH for number in numbers), default=indent)
    return template(__file__).marked(
        beneath,
        pixels=pixels,
        shade=_shade(grid, keys) if offers_alone else None,
        excluded=[_band_style(box) for box in grid.boxes(excluded)],
        bands=[band(index) for index in banded],
        bars=drawn_bars,
        scale=_BAR_LENGTH if bars_are_shares else 0,
        chance=None if chance is None else round(_BAR_LENGTH * chance, 1),
        numbers=numbers,
        width=round(height * aspect),
        room_before=room_before,
        room_after=room_after,
    )
