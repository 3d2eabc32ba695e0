"""Key rows, or key pixels, as translucent orange bands across a picture, with their indices."""

from collections.abc import Collection, Sequence
from typing import Any

from tcore.drawing.display import Display
from tcore.drawing.markup import image
from tcore.wording import runs_of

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
            place = f"top:{100 * (row + 0.5) / m:.2f}%;margin-left:{5 + _LANE_WIDTH * lane}px"
            labels += f'<span class="index" data-row="{row}" style="{place}">{row}</span>'
    return labels, 5 + _LANE_WIDTH * used


def _bars(lengths: Sequence[float], keys: Collection[int]) -> str:
    m, bars = len(lengths), ""
    for row, length in enumerate(lengths):
        place = f"top:{100 * row / m:.3f}%;height:{85 / m:.3f}%;width:{100 * length:.1f}px"
        bars += f'<span class="{"bar key" if row in keys else "bar"}" style="{place}"></span>'
    return bars


def _band(index: int, m: int, p: int, pixels: bool) -> tuple[str, str]:
    """Where a row or a pixel lies, as a style, and what it is called."""
    row, column = divmod(index, p) if pixels else (index, 0)
    place = f"top:{100 * row / m:.3f}%;height:{100 / m:.3f}%;"
    place += f"left:{100 * column / p:.3f}%;width:{100 / p if pixels else 100:.3f}%"
    return place, f"pixel {index}: row {row}, column {column}" if pixels else f"row {row}"


def _reach(keys: list[int], row: int, m: int) -> str:
    """A thin row also takes the clicks up to halfway to its neighbours, counted in rows."""
    bounds = [-1 - keys[0], *keys, 2 * m - 1 - keys[-1]]
    place = bounds.index(row)
    above, below = row - bounds[place - 1] - 1, bounds[place + 1] - row - 1
    return f";--above:{above / 2};--below:{below / 2}"


def _hatching(excluded: Sequence[int], m: int, across: int) -> str:
    """Each run is a block of whole rows, with the pixels of a part of a row above and below it."""
    boxes = []
    for first, last in runs_of(excluded):
        while first <= last:
            row, column = divmod(first, across)
            width = min(across - column, last - first + 1)
            height = (last - first + 1) // across if width == across else 1
            boxes.append((row / m, height / m, column / across, width / across))
            first += height * width
    style = "top:{:.3%};height:{:.3%};left:{:.3%};width:{:.3%}"
    return "".join(
        f'<span class="band excluded" title="ruled out" style="{style.format(*box)}"></span>'
        for box in boxes
    )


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
    keys = sorted(picks)
    cells = m * p if pixels else m
    clickable &= cells <= _MOST_BUTTONS
    layers = _hatching(excluded, m, p if pixels else 1)
    for index in range(cells) if clickable else sorted({*picks, *chosen}):
        style, title = _band(index, m, p, pixels)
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
    style = f"max-width:{height * aspect:.0f}px;margin-right:{after}px"
    return f'<div class="marked" style="{style}">{beneath}{layers}</div>'
