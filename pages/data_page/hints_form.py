"""The form for hints, which overrule the guesses about how to read an upload."""

from typing import Any

import streamlit as st

from pages.data_page.uploaded_files import UploadedFiles
from pages.kit.widgets.texts import CONTROLS, help_for, plain, with_controls
from tcore.data import limits
from tcore.errors import HintError
from tcore.wording import by, parse_size

_GUESS = "work it out"
_SIZES = ("image_shape", "size")


def show_error(uploaded: UploadedFiles) -> None:
    st.error(f"{plain(with_controls(uploaded.error))} The data you had is still in place.")


def _as_text(size: tuple[int, int]) -> str:
    return f"{size[0]}x{size[1]}"


def _fields(uploaded: UploadedFiles) -> dict[str, Any]:
    """Draw the fields that suit these files, two to a row, and return what they hold."""
    choices, hints = uploaded.choices, dict[str, Any]()
    columns = st.columns(2)

    def field(name: str, topic: str = "") -> tuple[Any, dict[str, Any]]:
        return columns[len(hints) % 2], {
            "label": CONTROLS[name][0],
            "help": help_for(topic or name),
        }

    def choose(name: str, options: dict[Any, str]) -> None:
        (column, keywords), values, before = field(name), list(options), uploaded.hints.get(name)
        place = values.index(before) if before in values else None
        chosen = column.selectbox(
            options=options.values(), index=place, placeholder=_GUESS, **keywords
        )
        hints[name] = {text: value for value, text in options.items()}.get(chosen or "")

    def write(name: str, placeholder: str = _GUESS, topic: str = "") -> None:
        (column, keywords), before = field(name, topic), uploaded.hints.get(name, "")
        value = _as_text(before) if before and name in _SIZES else before
        hints[name] = (
            column.text_input(value=value, placeholder=placeholder, **keywords).strip() or None
        )

    if choices.variables:
        variables = choices.variables.items()
        choose(
            "variable", {key: f"{key} ({by(shape)})" if shape else key for key, shape in variables}
        )
        choose("image_axis", {axis: f"axis {axis}" for axis in range(5)})
        shapes = ", ".join(map(_as_text, choices.image_shapes[:2]))
        write("image_shape", f"such as {shapes}" if shapes else _GUESS)
        choose("order", CONTROLS["order"][1])
    choose("channels", CONTROLS["channels"][1])
    cuts = {one.hint: one.description for one in uploaded.labellings}
    choose("labels", {**{name: name for name in choices.labels}, **cuts, False: "no labels"})
    if choices.is_table or not choices.variables or "encoding" in uploaded.hints:
        write("encoding")
    if (
        choices.is_table
        or "decimal" in uploaded.hints
        or (uploaded.error and not choices.variables)
    ):
        choose("decimal", CONTROLS["decimal"][1])
    write("size", "their own", "reading_size")
    column, keywords = field("limit", "reading_limit")
    before = uploaded.hints.get("limit")
    most = max(limits.MAX_IMAGES, before or 0)
    hints["limit"] = column.number_input(
        min_value=1, max_value=most, value=before, placeholder="all", **keywords
    )
    return hints


def _submit(uploaded: UploadedFiles, hints: dict[str, Any]) -> None:
    try:
        sizes = {name: parse_size(hints[name]) for name in _SIZES if hints.get(name)}
        uploaded.read_again(**hints | sizes)
    except HintError as error:
        uploaded.error = str(error)
    uploaded.is_from_form = True
    st.rerun()


def show(uploaded: UploadedFiles) -> None:
    with st.form(f"hints-{uploaded.token}", border=False):
        hints = _fields(uploaded)
        with st.empty():
            if uploaded.error and uploaded.is_from_form:  # where the button was just pressed
                show_error(uploaded)
        row = st.container(horizontal=True, vertical_alignment="center")
        is_sent = row.form_submit_button(
            "Read again", help="Read the same files with these answers."
        )
        if uploaded.choices.variables:
            label, was_plain = CONTROLS["plain"][0], "plain" in uploaded.hints
            hints["plain"] = row.checkbox(label, was_plain, help=help_for("plain")) or None
    if is_sent:
        _submit(uploaded, hints)
