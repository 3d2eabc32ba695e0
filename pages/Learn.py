"""Short lessons, each with one idea and one live figure."""

import streamlit as st

from pages.kit import controls, frame, state
from pages.kit.texts import help_for
from pages.learn_page import course

with frame.page("Learn"):
    lessons = course.lessons()
    number = state.current().lesson
    st.sidebar.radio(
        "Lessons", lessons, number - 1, lambda one: f"{one}\\. {lessons[one].title}",
        help=help_for("lesson"), **controls.bound("lesson", number),
    )  # fmt: skip
    st.title(f"{number}\\. {lessons[number].title}", anchor=False)
    lessons[number].show()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        for other, arrow in ((number - 1, "arrow_back"), (number + 1, "arrow_forward")):
            if other in lessons:
                label, icon = lessons[other].title, f":material/{arrow}:"
                controls.button("lesson", label, {"lesson": other}, icon=icon)
