"""Key rows, or key pixels, as translucent orange bands across a picture, with their indices."""

from collections.abc import Collection, Sequence
from typing import Any

from PIL import Image

from tcore.common.row_grid import Box, RowGrid
from tcore.factors.result import Factorization
from tcore.pictures.markup import image, length
from tcore.views.parts.display import ROW_COLOUR, Display

_MOST_BUTTONS = 3000
_FINE_SIDE = 48  # beyond which one pixel is too small to see unaided
_LABEL_HEIGHT, _LANE_WIDTH, _LANES = 11, 20, 3
_BAR_ROOM = 110


def _indices(rows: Sequence[int], m: int, height: int) -> tuple[str, int]:
    """Numbers beside the rows, staggered where they would touch and dropped where they still do.

    Also returns the room that they take.
    """
    lowest = [-m] * _LANES
    labels, used = "", 0
    for row in sorted(rows):
        free = (at for at, last in enumerate(lowest) if (row - last) * height / m >= _LABEL_HEIGHT)
        if (lane := next(free, None)) is not None:
            lowest[lane], used = row, max(used, lane + 1)
            place = f"top:{100 * (row + 0.5) / m:.2f}%;margin-left:{length(5 + _LANE_WIDTH * lane)}"
            labels += f'<span class="index" data-row="{row}" style="{place}">{row}</span>'
    return labels, 5 + _LANE_WIDTH * used


def _bars(lengths: Sequence[float], keys: Collection[int]) -> str:
    m, bars = len(lengths), ""
    for row, share in enumerate(lengths):
        place = (
            f"top:{100 * row / m:.3f}%;height:{85 / m:.3f}%;width:{length(round(100 * share, 1))}"
        )
        bars += f'<span class="{"bar key" if row in keys else "bar"}" style="{place}"></span>'
    return bars


def _style(box: Box) -> str:
    return "top:{:.3%};height:{:.3%};left:{:.3%};width:{:.3%}".format(*box)


def _reach(keys: list[int], row: int, m: int) -> str:
    """A thin row also takes the clicks up to halfway to its neighbours, counted in rows."""
    bounds = [-1 - keys[0], *keys, 2 * m - 1 - keys[-1]]
    place = bounds.index(row)
    above, below = row - bounds[place - 1] - 1, bounds[place + 1] - row - 1
    return f";--above:{above / 2};--below:{below / 2}"


def painted(picture: Image.Image, result: Factorization) -> Image.Image:
    """With a result's key rows painted in. Each covers at least one of the picture's pixels."""
    mask, (width, height) = Image.new("L", picture.size), picture.size
    for top, tall, left, wide in RowGrid.of(result.shape, result.pixels).boxes(result.rows):
        x, y = min(round(left * width), width - 1), min(round(top * height), height - 1)
        ends = max(round((left + wide) * width), x + 1), max(round((top + tall) * height), y + 1)
        mask.paste(255 if result.pixels else 128, (x, y, *ends))
    marked = picture.convert("RGB")
    marked.paste(ROW_COLOUR, mask=mask)
    return marked


def marked_image(
    display: Display, alt: str, picks: Sequence[int], *, backdrop: int | None = None, **how: Any
) -> str:
    """`with_marks` on the mean image, unless ``backdrop`` names one."""
    m, _, p = display.data.tensor.shape
    picture = display.mean_portrait if backdrop is None else display.portrait(backdrop)
    beneath = image(picture, alt, display.aspect, not display.shows_originals)
    return with_marks(beneath, (m, p), display.aspect, picks, **how)


def with_marks(
    beneath: str,
    shape: tuple[int, int],
    aspect: float,
    picks: Sequence[int],
    *,
    pixels: bool = False,
    height: int = 320,
    numbered: bool = True,
    clickable: bool = False,
    chosen: Collection[int] = (),
    bars: Sequence[float] | None = None,
    picks_clickable: bool = False,
    excluded: Sequence[int] = (),
) -> str:
    """Over the markup of a picture. ``bars`` has a length in 0..1 per row.

    With ``clickable`` every row is a button, and with ``picks_clickable`` every key row.
    """
    m, p = shape
    height = min(height, round(1.25 * height / aspect))
    keys, grid = sorted(picks), RowGrid.of(shape, pixels)
    clickable &= grid.size <= _MOST_BUTTONS
    layers = "".join(
        f'<span class="band excluded" title="ruled out" style="{_style(box)}"></span>'
        for box in grid.boxes(excluded)
    )
    for index in range(grid.size) if clickable else sorted({*picks, *chosen}):
        style, (row, column) = _style(*grid.boxes([index])), divmod(index, grid.across)
        title = f"pixel {index}: row {row}, column {column}" if pixels else f"row {row}"
        marks = ["band", "pixel"] if pixels and max(m, p) > _FINE_SIDE else ["band"]
        if index in keys:
            marks.append("key")
        is_button = clickable or (picks_clickable and index in keys)
        if is_button and not (clickable or pixels):
            style += _reach(keys, index, m)
        if index in chosen:
            marks.append("chosen")
        tag, pick = ("button", f' data-pick="{index}"') if is_button else ("span", "")
        layers += (
            f'<{tag} class="{" ".join(marks)}"{pick} data-row="{index}" style="{style}" '
            f'title="{title}"></{tag}>'
        )
    after = 0
    if bars is not None:
        layers, after = layers + _bars(bars, () if pixels else keys), _BAR_ROOM
    elif numbered and not pixels:
        labels, after = _indices(picks, m, height)
        layers += labels
    style = f"max-width:{length(round(height * aspect))};margin-right:{length(after)}"
    return f'<div class="marked" style="{style}">{beneath}{layers}</div>'
