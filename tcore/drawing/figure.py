"""The key rows, the representatives and one image's sum, as one figure for a paper."""

import math
import textwrap

from PIL import Image

from tcore.analysis.recipes import image_recipe, relative_gap
from tcore.data.terms import catalogue_entry
from tcore.drawing import markup
from tcore.drawing.display import Display
from tcore.drawing.marked import painted
from tcore.drawing.overview import caption
from tcore.drawing.sheet import Point, Sheet
from tcore.factors.result import Factorization

_WIDTH, _MARGIN, _HEADING, _GAP = 900, 16, 26, 30
_TALL, _TERMS = 250, 4
_LINE_HEIGHT, _LINE_LETTERS = 18, 112


def _sign(sheet: Sheet, sign: str, centre: Point) -> None:
    x, y = centre
    steps = [step / 2 for step in range(-12, 13)]
    if sign == "+":
        sheet.strokes += [[(x - 6, y), (x + 6, y)], [(x, y - 6), (x, y + 6)]]
        return
    wave = 1.4 if sign == "≈" else 0
    for offset in (-2.8, 2.8):
        sheet.strokes.append(
            [(x + dx, y + offset + wave * math.sin(dx * math.pi / 6)) for dx in steps]
        )


def _picks(sheet: Sheet, result: Factorization, display: Display) -> float:
    """Returns how far down they reach."""
    top, width = _MARGIN + _HEADING, min(_TALL * display.aspect, _TALL)
    box = _MARGIN, top, width, width / display.aspect
    things = "pixels" if result.pixels else "rows"
    sheet.write((_MARGIN, top - 10), f"(a) Key {things}: {len(result.rows)}", 15, False)
    sheet.pictures.append((box, painted(display.mean_portrait, result)))

    left = _MARGIN + max(width, 150) + _GAP
    room = round(_WIDTH - _MARGIN - left)
    sheet.write((left, top - 10), f"(b) Representatives: {len(result.cols)}", 15, False)
    width = markup.fitting_width(len(result.cols), display.aspect, (room, _TALL + 22))
    per_line, height, bottom = (room + 8) // (width + 8), width / display.aspect, top + box[3]
    for place, index in enumerate(result.cols.tolist()):
        x, y = left + place % per_line * (width + 8), top + place // per_line * (height + 26)
        sheet.pictures.append(((x, y, width, height), display.portrait(index)))
        sheet.write((x + width / 2, y + height + 14), str(index), 12)
        bottom = max(bottom, y + height + 14)
    return bottom


def pictures_of_sum(
    result: Factorization, display: Display, face: int
) -> list[tuple[str, str, Image.Image]]:
    """The image, its terms and its rebuild, each with the words above and below it."""
    recipe = image_recipe(result, face)
    plates = [(f"{display.noun} {face}", "", display.image(face))]
    shown = len(recipe) if len(recipe) <= _TERMS else _TERMS - 1
    for term in range(shown):
        shift = recipe.shifts[term]
        moved = f", {abs(shift)} px {'right' if shift > 0 else 'left'}" if shift else ""
        name = f"{display.noun} {result.cols[recipe.slots[term]]}{moved}"
        plates.append((f"{recipe.weights[term]:.2g} x", name, display.grey(recipe.shifted(term))))
    if shown < len(recipe):
        weight = recipe.weights[shown:].sum()
        blend = (recipe.total() - recipe.total(shown)) / weight
        plates.append(
            (f"{weight:.2g} x", f"mix of {len(recipe) - shown} more", display.grey(blend))
        )
    error = relative_gap(display.data.tensor[:, face], recipe.total())
    return [*plates, ("rebuilt", f"error {error:.1%}", display.grey(recipe.total()))]


def _caption(result: Factorization, display: Display) -> list[str]:
    """The data, the method and the key rows, so that the figure can stand alone."""
    data, (m, n, p) = display.data, result.shape
    credit = entry.credit if (entry := catalogue_entry(data)) else data.credit
    sentences = (
        f"{data.title or 'Data'}: {n} {display.noun}s of {m} x {p}{f' ({credit})' * bool(credit)}.",
        caption(result, display.noun),
        f"Score {result.score:.2f}, which is 100 minus the relative error in per cent. Indices "
        "count from 0.",
        f"Key {'pixels' if result.pixels else 'rows'}: {', '.join(map(str, sorted(result.rows)))}.",
    )
    return [line for one in sentences for line in textwrap.wrap(one, _LINE_LETTERS)]


def figure(result: Factorization, display: Display, face: int) -> Sheet:
    sheet = Sheet(_WIDTH)
    top = _picks(sheet, result, display) + 2 * _HEADING + 22
    sheet.write((_MARGIN, top - 32), f"(c) One {display.noun} as a sum", 15, False)
    plates = pictures_of_sum(result, display, face)
    width = min((_WIDTH - 2 * _MARGIN + _GAP) / (_TERMS + 2) - _GAP, 160 * display.aspect)
    height, last = width / display.aspect, len(plates) - 1
    for place, (above, below, picture) in enumerate(plates):
        left = _MARGIN + place * (width + _GAP)
        marked = painted(picture, result, 0.35) if 0 < place < last else picture
        sheet.pictures.append(((left, top, width, height), marked))
        sheet.write((left + width / 2, top - 7), above)
        sheet.write((left + width / 2, top + height + 16), below, 12)
        if place:
            sign = "≈" if place == 1 else "=" if place == last else "+"
            _sign(sheet, sign, (left - _GAP / 2 - 2, top + height / 2))
    sheet.height = top + height + 30 + _MARGIN
    for line in _caption(result, display):
        sheet.write((_MARGIN, sheet.height), line, 13, False)
        sheet.height += _LINE_HEIGHT
    return sheet
