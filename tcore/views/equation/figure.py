"""A result's figures for a paper: its key rows, its representatives, and one image's sum."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from PIL import Image

from tcore.analysis.recipes import Recipe, image_recipe, relative_gap
from tcore.common.arrays import Indices
from tcore.common.row_grid import RowGrid
from tcore.common.wording import by, counted
from tcore.data.terms import catalogue_entry
from tcore.factors.result import Factorization
from tcore.pictures import markup
from tcore.pictures.colours import FACE_COLOUR, ROW_COLOUR
from tcore.views.equation.guest import Guest
from tcore.views.parts.captions import caption
from tcore.views.parts.colour import rebuilt_pictures, working_picture
from tcore.views.parts.display import Display
from tcore.views.parts.paper_figures import as_text, new_figure, our_style, wrapped

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Lengths are in points, from the top left. The whole figure is as wide as two columns.
_WIDTH, _MARGIN, _HEADING, _GAP, _NUMBERS = 504, 8, 16, 18, 18
_TALL, _TILES = 140, 5
_TICK, _BARS, _LEAST_REACH = 3, 9, 4
_LINE_HEIGHT = 10


class Plate(NamedTuple):
    """One picture of a sum, with the sign before it and the words above and below it.

    A representative's ``tube`` has its weight at each shift that it uses.
    """

    sign: str
    above: str
    below: str
    picture: Image.Image
    tube: dict[int, float] | None = None


def _tiles(recipe: Recipe) -> list[Indices]:
    """The terms of each representative. If those are too many, the last tile has the rest."""
    parts = recipe.parts()
    if len(parts) <= _TILES:
        return parts
    return [*parts[: _TILES - 1], np.concatenate(parts[_TILES - 1 :])]


def _tile(recipe: Recipe, terms: Indices, names: list[str], picture: Image.Image) -> Plate:
    """``names`` are the representatives'."""
    slots, shifts, weights = recipe.slots[terms], recipe.shifts[terms], recipe.weights[terms]
    above = f"{weights.sum():.2g} ×"
    if len(set(slots)) > 1:
        return Plate("+", above, f"{len(terms)} more terms", picture)
    name = names[slots[0]]
    if len(terms) > 1:
        name += f", {len(terms)} terms"
    elif shifts[0]:
        name += f", {abs(shifts[0])} px {'right' if shifts[0] > 0 else 'left'}"
    tube = dict(zip(shifts.tolist(), weights.tolist(), strict=True))
    return Plate("+", above, name, picture, tube)


def pictures_of_sum(result: Factorization, display: Display, image: int | Guest) -> list[Plate]:
    """The image, its terms and its rebuild."""
    if isinstance(image, Guest):
        result = replace(result, right=image.weights.right)
        own, face = Display(image.data), 0
        original = Plate("", image.name, image.data.names[0], working_picture(own, face))
    else:
        own, face = display, image
        original = Plate("", f"{display.noun} {face}", "", working_picture(own, face))
    recipe = image_recipe(result, face)
    tiles = _tiles(recipe)

    # One lateral slice of weights for each tile, and the image's own for the rebuild.
    right = np.zeros((len(result.cols), len(tiles) + 1, result.right.shape[2]))
    for place, terms in enumerate(tiles):
        weights = recipe.weights[terms]
        right[recipe.slots[terms], place, recipe.shifts[terms]] = weights / weights.sum()
    right[:, -1] = result.right[:, face]
    *pictures, rebuilt = rebuilt_pictures(display, result, right)

    names = [f"{display.noun} {index}" for index in result.cols]
    plates = [
        _tile(recipe, terms, names, picture) for terms, picture in zip(tiles, pictures, strict=True)
    ]
    error = relative_gap(own.data.tensor[:, face], recipe.total())
    first, *others = *plates, Plate("=", "rebuilt", f"error {error:.1%}", rebuilt)
    return [original, first._replace(sign="≈"), *others]


class _Drawing:
    """One pair of axes that fills a figure, whose height is known only at the end."""

    def __init__(self, result: Factorization, display: Display, width: float) -> None:
        self.result, self.display, self.width = result, display, width
        self.figure = new_figure(1, 1)
        self.axes = self.figure.add_axes((0, 0, 1, 1), frame_on=False, xticks=[], yticks=[])

    def write(self, x: float, y: float, words: str, size: float = 7.5, **place: Any) -> None:
        self.axes.text(x, y, "").set(**as_text(words, size), **{"ha": "center", **place})

    def picture(self, picture: Image.Image, left: float, top: float, width: float) -> float:
        """Returns its bottom."""
        bottom = top + width / self.display.aspect
        how = "nearest" if picture.height < bottom - top else "antialiased"
        box = left, left + width, bottom, top
        self.axes.imshow(np.asarray(picture.convert("RGB")), extent=box, interpolation=how)
        return bottom

    def bands(self, indices: Any, left: float, top: float, width: float, **style: Any) -> None:
        from matplotlib.patches import Rectangle

        height = width / self.display.aspect
        grid = RowGrid.of(self.result.shape, self.result.pixels)
        for down, tall, across, wide in grid.boxes(indices):
            corner = left + across * width, top + down * height
            size = max(wide * width, 1.5), max(tall * height, 1.5 if self.result.pixels else 0.4)
            self.axes.add_patch(Rectangle(corner, *size, linewidth=0, **style))

    def ticks(self, left: float, top: float, width: float, is_on_both_sides: bool = False) -> None:
        """The key rows, beside the picture."""
        tall = width / self.display.aspect / self.result.shape[0]
        rows = top + tall * (self.result.rows + 0.5)
        starts = [left - _TICK - 1]
        if is_on_both_sides:
            starts.append(left + width + 1)
        for start in starts:
            self.axes.barh(rows, _TICK, max(tall, 0.4), start, color=ROW_COLOUR, linewidth=0)

    def shift_bars(
        self, tube: dict[int, float], reach: int, left: float, base: float, width: float
    ) -> None:
        """From ``reach`` pixels to the left to as many to the right."""
        start, span = left + 0.2 * width, 0.6 * width
        pitch = span / (2 * reach + 1)
        places = [start + (shift + reach + 0.5) * pitch for shift in tube]
        heights = [-_BARS * max(weight / max(tube.values()), 0.12) for weight in tube.values()]
        self.axes.bar(places, heights, max(0.7 * pitch, 0.6), base, color=FACE_COLOUR, linewidth=0)
        self.axes.hlines(base, start, start + span, "grey", linewidth=0.4)
        self.write(start - 1, base, f"←{reach}", 5, ha="right")
        self.write(start + span + 1, base, f"{reach}→", 5, ha="left")

    def key_rows(self, left: float, top: float, width: float, title: str) -> float:
        result = self.result
        things = "pixels" if result.pixels else "rows"
        self.write(left, top - 5, f"{title}Key {things}: {len(result.rows)}", 9, ha="left")
        bottom = self.picture(self.display.mean_portrait, left, top, width)
        hatching = {"facecolor": "#00000080", "edgecolor": "#ffffffb0", "hatch": "/////"}
        self.bands(result.constraints.exclude_rows, left, top, width, **hatching)
        if result.pixels:
            self.bands(result.rows, left, top, width, facecolor=ROW_COLOUR)
            return bottom
        self.ticks(left, top, width, is_on_both_sides=True)
        last_y = -math.inf
        for row in sorted(result.rows):
            y = top + (row + 0.5) / result.shape[0] * (bottom - top)
            if y - last_y >= 6:  # or the numbers would touch
                self.write(left + width + _TICK + 3, y, str(row), 6, ha="left", va="center")
                last_y = y
        return bottom

    def representatives(self, left: float, top: float, title: str) -> float:
        cols = self.result.cols.tolist()
        aspect = self.display.aspect
        room = self.width - left
        self.write(left, top - 5, f"{title}Representatives: {len(cols)}", 9, ha="left")
        # Galleries are fitted in pixels, with gaps of 8. Here a point is two of those.
        width = markup.fitting_width(len(cols), aspect, (round(2 * room) - 16, 2 * _TALL + 40)) / 2
        per_line = int((room - _MARGIN + 4) // (width + 4))
        for place, index in enumerate(cols):
            line, across = divmod(place, per_line)
            x, y = left + across * (width + 4), top + line * (width / aspect + 13)
            bottom = self.picture(self.display.portrait(index, 256), x, y, width) + 8
            self.write(x + width / 2, bottom, str(index), 6.5)
        return bottom

    def sum(self, top: float, face: int | Guest) -> float:
        self.write(_MARGIN, top, f"(c) One {self.display.noun} as a sum", 9, ha="left")
        plates = pictures_of_sum(self.result, self.display, face)
        top += 18
        width = min(
            (self.width - 2 * _MARGIN + _GAP) / (_TILES + 2) - _GAP, 90 * self.display.aspect
        )
        result, p = self.result, self.result.core.shape[2]
        shifts = [abs(shift) for plate in plates for shift in plate.tube or ()]
        reach = min(2 ** math.ceil(math.log2(max([_LEAST_REACH, *shifts]))), p // 2)
        has_ticks = not result.pixels and len(result.rows) < result.shape[0]
        for place, plate in enumerate(plates):
            left = _MARGIN + place * (width + _GAP)
            bottom = self.picture(plate.picture, left, top, width)
            self.write(left + width / 2, top - 4, plate.above)
            self.write(left - _GAP / 2 - 1, (top + bottom) / 2, plate.sign, 11, va="center")
            if has_ticks and 0 < place < len(plates) - 1:
                self.ticks(left, top, width)
            words_top = bottom
            if reach and plate.tube:
                words_top += _BARS + 3
                self.shift_bars(plate.tube, reach, left, words_top, width)
            for line, words in enumerate(wrapped(plate.below, 6.5, width + 2 * _MARGIN)):
                self.write(left + width / 2, words_top + 9 + 7 * line, words, 6.5)
        return bottom + 9 + (_BARS + 3 if reach else 0)

    def captioned(self, bottom: float) -> Figure:
        """With the data, the method and the key rows, so that the figure can stand alone."""
        result, data, noun = self.result, self.display.data, self.display.noun
        entry = catalogue_entry(data)
        credit = entry.credit if entry else data.credit
        size = f"{counted(result.shape[1], noun)} of {by(result.shape[::2])}"
        if data.reference:
            size += ", aligned"
        if credit:
            size += f" ({credit})"
        rows = ", ".join(map(str, sorted(result.rows)))
        sentences = (
            f"{data.title or 'Data'}: {size}.",
            caption(result, noun),
            f"Score {result.score:.2f}, which is 100 minus the relative error in per cent. Indices "
            "count from 0.",
            f"Key {'pixels' if result.pixels else 'rows'}: {rows}.",
        )
        bottom += _MARGIN
        for sentence in sentences:
            for line in wrapped(sentence, 7, self.width - 2 * _MARGIN):
                bottom += _LINE_HEIGHT
                self.write(_MARGIN, bottom, line, 7, ha="left")
        self.axes.set(xlim=(0, self.width), ylim=(bottom + _MARGIN, 0), aspect="auto")
        self.figure.set_size_inches(self.width / 72, (bottom + _MARGIN) / 72)
        return self.figure


@our_style()
def figure(result: Factorization, display: Display, face: int | Guest) -> Figure:
    drawing = _Drawing(result, display, _WIDTH)
    top = _MARGIN + _HEADING
    width = min(_TALL * display.aspect, _TALL)
    bottom = max(
        drawing.key_rows(_MARGIN, top, width, "(a) "),
        drawing.representatives(_MARGIN + max(width, 84) + _NUMBERS + _GAP / 2, top, "(b) "),
    )
    return drawing.captioned(drawing.sum(bottom + _GAP, face))


@our_style()
def key_rows_figure(result: Factorization, display: Display) -> Figure:
    drawing = _Drawing(result, display, _WIDTH / 2)
    width = min(260 * display.aspect, 216)
    return drawing.captioned(drawing.key_rows(_MARGIN, _MARGIN + _HEADING, width, ""))


@our_style()
def representatives_figure(result: Factorization, display: Display) -> Figure:
    drawing = _Drawing(result, display, _WIDTH)
    return drawing.captioned(drawing.representatives(_MARGIN, _MARGIN + _HEADING, ""))
