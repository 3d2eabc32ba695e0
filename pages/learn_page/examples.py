"""Figures for the paper's two examples, whose images are three pixels high and two wide."""

from collections.abc import Collection
from functools import partial

import numpy as np
import streamlit as st

from pages.kit.session import state
from pages.kit.widgets import controls
from pages.learn_page.helpers import Numbers, side_by_side, tiny
from tcore import check_tcur, fit
from tcore.analysis.recipes import relative_gap
from tcore.arrays import Floats
from tcore.data.generated.examples import second_example
from tcore.drawing import markup
from tcore.lessons import examples
from tcore.lessons.examples import KEY, Term

_PAIRS = {"01": "0 and 1", "02": "0 and 2", "12": "1 and 2"}


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:.3g}".replace("-", "−")


def _picture(
    values: Floats,
    white: float,
    above: str,
    below: str = "",
    marks: str = "",
    rows: Collection[int] = (),
) -> str:
    """Each pixel has its grey and its number. The ``rows`` are marked as key rows."""
    pixels = ""
    for (row, _), value in np.ndenumerate(values):
        level = min(abs(value) / white, 1)
        kinds = {"negative": value < 0, "light": level > 0.46, "key": row in rows}
        names = " ".join(name for name, applies in kinds.items() if applies)
        pixels += f'<i class="{names}" style="--level:{level:.0%}">{_number(value)}</i>'
    return f'<figure class="{marks}"><b>{above}</b><div>{pixels}</div><span>{below}</span></figure>'


def _tensor(tensor: Floats, cols: Collection[int]) -> str:
    pictures = ""
    for index, image in enumerate(tensor.transpose(1, 0, 2)):
        marks = "face" if index in cols else ""
        pictures += _picture(image, tensor.max(), f"image {index}", marks=marks, rows=KEY)
    note = "Representatives have a blue frame, and key rows an orange edge."
    return markup.panel("The tensor", f'<div class="pixel-sum whole">{pictures}</div>', note)


def _sum(title: str, terms: list[Term], wanted: Floats, white: float, noun: str) -> str:
    pictures, frame = [], "row" if noun == "row" else "face"
    for term in terms:
        marks = frame if term.weight else "unused"
        source = f"{noun} {term.index}{', shifted' if term.shift else ''}"
        pictures.append(_picture(term.picture, white, f"{_number(term.weight)} ×", source, marks))
    total = np.sum([term.picture for term in terms], axis=0)
    outcome = _picture(total, white, "the sum", f"error {tiny(relative_gap(wanted, total))}")
    body = f"{'<em>+</em>'.join(pictures)}<em>=</em>{outcome}"
    return markup.panel(title, f'<div class="pixel-sum">{body}</div>')


def many_factors() -> Numbers:
    settings = state.current()
    with st.container(horizontal=True, gap="medium"):
        for place, label in ((1, "b, in per cent"), (0, "a, in per cent")):
            store = partial(state.change_part, "mix", settings.mix, place)
            controls.slide("mix", label, 0, 100, settings.mix[place], store, label[0])
        controls.slide("scale", "Scale d", 1, 5, settings.scale)
    a, b = (share / 100 for share in settings.mix)
    tensor, of_image, of_row = examples.first_sums(a, b, settings.scale)
    white = tensor.max()
    sums = _sum("Image 2, from the representatives", of_image, tensor[:, 2], white, "image")
    sums += _sum(
        "Row 2 of the three images, one under the other, from the key rows",
        of_row,
        tensor[2],
        white,
        "row",
    )
    st.html(side_by_side(_tensor(tensor, KEY), f"<div>{sums}</div>"))
    return {"error": tiny(fit(tensor, KEY, KEY).relative_error)}


def negative_weight() -> Numbers:
    pair = state.current().pair
    controls.segments("pair", "The two picked images", _PAIRS, pair)
    tensor, cols = second_example(), [int(digit) for digit in pair]
    (image,) = {0, 1, 2} - set(cols)
    ways = {
        "t-CUR's weights": examples.signed_terms,
        "nonnegative weights": examples.nonnegative_terms,
    }
    wanted, white = tensor[:, image], tensor.max()
    sums = "".join(
        _sum(f"Image {image}, by {name}", terms_of(tensor, cols, image), wanted, white, "image")
        for name, terms_of in ways.items()
    )
    st.html(side_by_side(_tensor(tensor, cols), f"<div>{sums}</div>"))
    check, error = check_tcur(tensor, KEY, cols), fit(tensor, KEY, cols).relative_error
    lowest = f"The lowest is {_number(check.lowest_weight)}."
    answers = (
        ("Is the t-CUR exact?", check.exact, f"Its error is {tiny(check.relative_error)}."),
        ("Are its weights nonnegative?", check.nonnegative, lowest),
        ("Is the core coseparable?", error < 1e-10, f"Nonnegative weights err by {tiny(error)}."),
    )
    st.html(markup.cards(*((asked, "yes" if yes else "no", why) for asked, yes, why in answers)))
    return {}
