"""What becomes of a visitor's work when a setting changes, and how they are told of it."""

import math
from dataclasses import replace
from typing import Any

from pages.kit.session.settings import MAX_SIDE, OF_IMAGES, UPLOAD, Settings
from pages.kit.session.sizes import full_size, working_size
from tcore.common.row_grid import RowGrid
from tcore.common.wording import all_of
from tcore.data.images.crop import turned_shape
from tcore.inputs.constraints import ON_PICKS

UNDO = "Your browser's Back undoes this."

# What takes effort to make, by its setting.
_WORK = {
    "crop": "the crop",
    "drop": "the choice of {noun}s to leave out",
    "rows": "the hand-picked {row}s",
    "cols": "the hand-picked {noun}s",
    "exclude_rows": "the ruled-out {row}s",
    "exclude_cols": "the ruled-out {noun}s",
    "keep_rows": "the kept {row}s",
    "keep_cols": "the kept {noun}s",
    "selected": "the selection",
    "versus": "the result that was kept for comparison",
}


def nouns_of(settings: Settings, noun: str) -> tuple[str, str]:
    """What a slice is called on each axis."""
    return "pixel" if settings.pixels else "row", noun


def work_named(name: str, nouns: tuple[str, str]) -> str:
    return _WORK[name].format(row=nouns[0], noun=nouns[1])


def size_carried_over(old: Settings, new: Settings) -> Settings:
    """A chosen size follows the rotation and the crop's proportions, with as many pixels."""
    if old.size is None or (old.crop, old.rotate) == (new.crop, new.rotate):
        return new
    size = turned_shape(old.size, new.rotate - old.rotate)
    before, after = turned_shape(full_size(old), new.rotate - old.rotate), full_size(new)
    scale = math.sqrt(math.prod(before) / math.prod(after))
    if math.prod(after) < math.prod(size) <= math.prod(before):
        return replace(new, size=after)  # or the images would be enlarged unasked
    height, width = (
        min(max(round(scale * side * now / then), 1), max(MAX_SIDE, now))
        for side, now, then in zip(size, after, before, strict=True)
    )
    return replace(new, size=(height, width))


def rows_carried_over(old: Settings, new: Settings) -> tuple[Settings, list[str]]:
    """Rows keep their place in the picture at another size, and when they become pixels."""
    if (old.size, old.paper, old.pixels) == (new.size, new.paper, new.pixels):
        return new, []
    before = RowGrid.of(working_size(old), old.pixels)
    after = RowGrid.of(working_size(new), new.pixels)
    moved = _crosshair_carried_over(old, _on_grid(new, before, after))
    again = _on_grid(moved, after, before)
    changed = [name for name in _WORK if getattr(again, name) != getattr(new, name)]
    if names := [work_named(name, nouns_of(old, "")) for name in changed if getattr(moved, name)]:
        return moved, [f"This moved {all_of(names)} to the nearest that there are now. {UNDO}"]
    return moved, []


def _on_grid(settings: Settings, old: RowGrid, new: RowGrid) -> Settings:
    rows = settings.rows and old.points_on(new, settings.rows)
    return replace(settings, rows=rows, **vars(settings.constraints.moved(old, new)))


def _rescaled(index: int | None, before: int, after: int) -> int | None:
    """The index under the middle of this one, on an axis of another length."""
    return None if index is None else (2 * index + 1) * after // (2 * before)


def _crosshair_carried_over(old: Settings, new: Settings) -> Settings:
    """A matrix method's ``row`` counts pixels, and so holds the column too."""
    (old_height, old_width), (height, width) = working_size(old), working_size(new)
    row, column = new.row, new.column
    if old.pixels and row is not None:
        row, column = divmod(row, old_width)
    row, column = _rescaled(row, old_height, height), _rescaled(column, old_width, width)
    if new.pixels and row is not None:
        row, column = row * width + (width // 2 if column is None else column), None
    return replace(new, row=row, column=column, key_row=None, shift=None)


def images_carried_over(
    old: Settings, new: Settings, before: list[int], after: list[int], noun: str
) -> tuple[Settings, list[str]]:
    """Picks follow their images when some are dropped. The lists identify each set's images."""
    index_of = {image: index for index, image in enumerate(after)}
    moved = {index: index_of[image] for index, image in enumerate(before) if image in index_of}
    values: dict[str, Any] = {}
    shortened = []
    for name in OF_IMAGES:
        value = getattr(old, name)
        values[name] = moved.get(value) if isinstance(value, int) else value
        if isinstance(value, tuple):
            left = tuple(moved[index] for index in value if index in moved)
            values[name] = left if left or not value or name in ON_PICKS else None
            if len(left) < len(value):
                shortened.append(work_named(name, nouns_of(old, noun)))
    notices = [f"That also shortened {all_of(shortened)}. {UNDO}"] if shortened else []
    return replace(new, **values), notices


def losses(old: Settings, new: Settings, noun: str, meant: tuple[str, ...] = ()) -> list[str]:
    """A notice of the work that a change drops or replaces, unless the user ``meant`` that."""
    if old.data == UPLOAD != new.data:  # the upload keeps it
        return []
    lost = [
        work_named(name, nouns_of(old, noun))
        for name in _WORK
        if getattr(old, name) and getattr(old, name) != getattr(new, name) and name not in meant
    ]
    if not lost:
        return []
    notice = f"This dropped {all_of(lost)}."
    can_undo = old.data != UPLOAD or old.upload == new.upload
    return [f"{notice} {UNDO}" if can_undo else notice]
