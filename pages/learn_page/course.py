"""The lessons in order: each a text, filled in with the numbers that its figure computes."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from pages.kit.texts import asset
from pages.kit.working import start_solver
from pages.learn_page import algebra, examples, picking, pitfalls

_FIGURES = {
    "tensor": algebra.tensor,
    "t-product": algebra.t_product,
    "t-svd": algebra.t_svd,
    "coseparable": examples.coseparable,
    "t-cur": examples.t_cur,
    "sampling": picking.sampling,
    "cos-ntf": picking.cos_ntf,
    "misreading": pitfalls.misreading,
}


@dataclass(frozen=True)
class Lesson:
    title: str
    idea: str
    task: str
    symbols: str
    figure: Callable[[], dict[str, object]]

    def show(self) -> None:
        left, right = st.columns([0.44, 0.56], gap="large")
        with right, st.container(key="lesson-figure"):
            start_solver()
            numbers = self.figure()

        def filled(text: str) -> str:
            return re.sub(r"\{\{(\w+)\}\}", lambda name: str(numbers[name[1]]), text)

        with left, st.container(key="lesson-text"):
            st.markdown(filled(self.idea))
            st.container(border=True).markdown(
                f":material/touch_app: **Try it.** {filled(self.task)}"
            )
        st.subheader("The symbols", anchor=False)
        st.markdown(filled(self.symbols))


def lessons() -> dict[int, Lesson]:
    """A text is a heading and the idea, then the sections Try and Symbols."""
    found = {}
    for number, (name, figure) in enumerate(_FIGURES.items(), 1):
        title, rest = asset(f"lessons/{number}-{name}.md").removeprefix("# ").split("\n", 1)
        idea, task, symbols = map(str.strip, re.split(r"^## .*$", rest, flags=re.MULTILINE))
        found[number] = Lesson(title, idea, task, symbols, figure)
    return found
