"""Figures for the paper's two worked examples."""

import streamlit as st

from pages.kit import controls
from pages.learn_page.props import frontal_slices, side_by_side, tiny
from tcore import check_tcur, fit, tpinv, tprod
from tcore.data.made.examples import first_example, first_example_factors, second_example
from tcore.drawing import markup
from tcore.experiments.demonstrations import rescaled
from tcore.insight.recipes import relative_gap

_KEY = [0, 1]


def coseparable() -> dict[str, object]:
    with st.container(horizontal=True, gap="medium"):
        a = st.slider(
            "a", 0.0, 1.0, 0.25, 0.05, help="How the last row is mixed from the first two."
        )
        b = st.slider(
            "b", 0.0, 1.0, 0.5, 0.05, help="How the last column is mixed from the first two."
        )
    tensor, (left, right) = first_example(), first_example_factors(a, b)
    product = tprod(left, tensor[:2, :2], right)
    st.html(side_by_side(frontal_slices("P1", left, _KEY), frontal_slices("P2", right, (), _KEY)))
    st.html(side_by_side(frontal_slices("P1 * core * P2, which is always A", product, _KEY, _KEY)))
    factor = st.slider(
        "Scale d",
        1.0,
        5.0,
        2.0,
        0.5,
        help="The first row is multiplied by d, and the last column divided by d.",
    )
    scaled = rescaled(tensor, factor)
    st.html(side_by_side(frontal_slices("A, scaled", scaled, _KEY, _KEY)))
    return {
        "separable": tiny(fit(tensor, range(3), _KEY).relative_error),
        "error": tiny(relative_gap(tensor, product)),
        "scaled": tiny(fit(scaled, _KEY, _KEY).relative_error),
    }


def t_cur() -> dict[str, object]:
    pairs = {"0 and 1": [0, 1], "0 and 2": [0, 2], "1 and 2": [1, 2]}
    name = controls.segments(
        "Columns J", {one: one for one in pairs}, "0 and 2", help="The rows I are always 0 and 1."
    )
    tensor, cols = second_example(), pairs[name]
    inverse, check = tpinv(tensor[_KEY][:, cols]), check_tcur(tensor, _KEY, cols)
    error = fit(tensor, _KEY, cols).relative_error
    st.html(side_by_side(frontal_slices("A", tensor, _KEY, cols)))
    st.html(
        side_by_side(
            frontal_slices("C * U⁺", tprod(tensor[:, cols], inverse), _KEY),
            frontal_slices("U⁺ * R", tprod(inverse, tensor[_KEY]), (), cols),
        )
    )
    answers = {
        "Exact t-CUR": check.exact,
        "Nonnegative": check.nonnegative,
        "A coseparable core": error < 1e-10,
    }
    st.html(
        markup.cards(
            *((question, "yes" if answer else "no", "") for question, answer in answers.items())
        )
    )
    return {
        "cols": name,
        "tcur": tiny(check.relative_error),
        "lowest": f"{round(check.lowest_weight, 9) + 0:.3g}",
        "fit": tiny(error),
    }
