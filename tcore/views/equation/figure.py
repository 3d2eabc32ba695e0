"""A result's figures for a paper: its key rows, its representatives, and one image's sum."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from PIL import Image

from tcore.analysis.recipes import image_recipe, relative_gap
from tcore.common.row_grid import RowGrid
from tcore.common.wording import by, counted
from tcore.data.terms import catalogue_entry
from tcore.factors.result import Factorization
from tcore.pictures import markup
from tcore.views.equation.guest import Guest
from tcore.views.parts.colour import rebuilt_pictures, working_picture
from tcore.views.parts.display import ROW_COLOUR, Display
from tcore.views.parts.overview import caption
from tcore.views.parts.paper_figures import as_text, new_figure, our_style, wrapped

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Lengths are in points, from the top left. The whole figure is as wide as two columns.
_WIDTH, _MARGIN, _HEADING, _GAP, _NUMBERS = 504, 8, 16, 18, 18
_TALL, _TERMS = 140, 4
_LINE_HEIGHT = 10


def pictures_of_sum(
    result: Factorization, display: Display, image: int | Guest
) -> list[tuple[str, str, Image.Image]]:
    """The image, its terms and its rebuild, each with the words above and below it."""
    if isinstance(image, Guest):
        result = replace(result, right=image.weights.right)
        own, face, title = Display(image.data), 0, (image.name, image.data.names[0])
    else:
        own, face, title = display, image, (f"{display.noun} {image}", "")
    recipe, words = image_recipe(result, face), []
    shown = len(recipe) if len(recipe) <= _TERMS else _TERMS - 1
    groups = [slice(term, term + 1) for term in range(shown)]
    groups += [slice(shown, None)] * (shown < len(recipe))
    right = np.zeros((len(result.cols), len(groups) + 1, result.right.shape[2]))
    for place, terms in enumerate(groups):
        slots, shifts, weights = recipe.slots[terms], recipe.shifts[terms], recipe.weights[terms]
        right[slots, place, shifts] = weights / weights.sum()
        moved = f", {abs(shifts[0])} px {'right' if shifts[0] > 0 else 'left'}" * bool(shifts[0])
        name = f"{display.noun} {result.cols[slots[0]]}{moved}"
        words.append(
            (f"{weights.sum():.2g} ×", name if place < shown else f"mix of {len(slots)} more")
        )
    right[:, -1] = result.right[:, face]
    error = relative_gap(own.data.tensor[:, face], recipe.total())
    words = [title, *words, ("rebuilt", f"error {error:.1%}")]
    pictures = [working_picture(own, face), *rebuilt_pictures(display, result, right)]
    return [(*said, picture) for said, picture in zip(words, pictures, strict=True)]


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

        height, grid = (
            width / self.display.aspect,
            RowGrid.of(self.result.shape, self.result.pixels),
        )
        for down, tall, across, wide in grid.boxes(indices):
            corner = left + across * width, top + down * height
            size = max(wide * width, 1.5), max(tall * height, 1.5 if self.result.pixels else 0.4)
            self.axes.add_patch(Rectangle(corner, *size, linewidth=0, **style))

    def key_rows(self, left: float, top: float, width: float, title: str) -> float:
        result = self.result
        things = "pixels" if result.pixels else "rows"
        self.write(left, top - 5, f"{title}Key {things}: {len(result.rows)}", 9, ha="left")
        bottom = self.picture(self.display.mean_portrait, left, top, width)
        hatching = {"facecolor": "#00000080", "edgecolor": "#ffffffb0", "hatch": "/////"}
        self.bands(result.constraints.exclude_rows, left, top, width, **hatching)
        opacity = 1 if result.pixels else 0.55
        self.bands(result.rows, left, top, width, facecolor=ROW_COLOUR, alpha=opacity)
        last = -math.inf
        for row in [] if result.pixels else sorted(result.rows):
            if (y := top + (row + 0.5) / result.shape[0] * (bottom - top)) - last >= 6:
                self.write(left + width + 2, last := y, str(row), 6, ha="left", va="center")
        return bottom

    def representatives(self, left: float, top: float, title: str) -> float:
        cols, aspect, room = self.result.cols.tolist(), self.display.aspect, self.width - left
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
        plates, aspect, top = (
            pictures_of_sum(self.result, self.display, face),
            self.display.aspect,
            top + 18,
        )
        width = min((self.width - 2 * _MARGIN + _GAP) / (_TERMS + 2) - _GAP, 90 * aspect)
        for place, (above, below, picture) in enumerate(plates):
            left, is_last = _MARGIN + place * (width + _GAP), place == len(plates) - 1
            bottom = self.picture(picture, left, top, width)
            self.write(left + width / 2, top - 4, above)
            for line, words in enumerate(wrapped(below, 6.5, width + 2 * _MARGIN)):
                self.write(left + width / 2, bottom + 9 + 7 * line, words, 6.5)
            if place and not is_last:
                self.bands(self.result.rows, left, top, width, facecolor=ROW_COLOUR, alpha=0.35)
            if place:
                sign = "≈" if place == 1 else "=" if is_last else "+"
                self.write(left - _GAP / 2, (top + bottom) / 2, sign, 11, va="center")
        return bottom + 9

    def captioned(self, bottom: float) -> Figure:
        """With the data, the method and the key rows, so that the figure can stand alone."""
        result, data, noun = self.result, self.display.data, self.display.noun
        credit = entry.credit if (entry := catalogue_entry(data)) else data.credit
        size = f"{counted(result.shape[1], noun)} of {by(result.shape[::2])}"
        rows = ", ".join(map(str, sorted(result.rows)))
        sentences = (
            f"{data.title or 'Data'}: {size}{f' ({credit})' * bool(credit)}.",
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
    drawing, top = _Drawing(result, display, _WIDTH), _MARGIN + _HEADING
    width = min(_TALL * display.aspect, _TALL)
    bottom = max(
        drawing.key_rows(_MARGIN, top, width, "(a) "),
        drawing.representatives(_MARGIN + max(width, 84) + _NUMBERS + _GAP / 2, top, "(b) "),
    )
    return drawing.captioned(drawing.sum(bottom + _GAP, face))


@our_style()
def key_rows_figure(result: Factorization, display: Display) -> Figure:
    drawing, width = _Drawing(result, display, _WIDTH / 2), min(260 * display.aspect, 216)
    return drawing.captioned(drawing.key_rows(_MARGIN, _MARGIN + _HEADING, width, ""))


@our_style()
def representatives_figure(result: Factorization, display: Display) -> Figure:
    drawing = _Drawing(result, display, _WIDTH)
    return drawing.captioned(drawing.representatives(_MARGIN, _MARGIN + _HEADING, ""))
