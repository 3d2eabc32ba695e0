"""The form for hints, which overrule the guesses about how to read an upload."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import streamlit as st

from pages.data_page import table_columns
from pages.data_page.uploaded_files import read_again, upload_from
from pages.kit.session.upload import UploadedFiles
from pages.kit.widgets.texts import CONTROLS, help_for, plain, with_controls
from tcore.common.wording import by, parse_size
from tcore.data import limits
from tcore.data.options import parse_labels
from tcore.errors import HintError

Options: TypeAlias = Iterable[tuple[Any, str]]  # values, each with its text

_END_COLUMNS = {0: "the first column", 1: "the second column", -1: "the last column"}
_GUESS = "work it out"
_SIZES = ("image_shape", "size")


def show_error(uploaded: UploadedFiles) -> None:
    st.error(f"{plain(with_controls(uploaded.error))} The data you had is still in place.")


def _as_text(size: tuple[int, int]) -> str:
    return f"{size[0]}x{size[1]}"


def _label_options(uploaded: UploadedFiles) -> Options:
    upload = upload_from(uploaded)
    found = upload.data.label_hints if upload else {}
    named = {name: name for name in uploaded.choices.labels} | found
    columns = _END_COLUMNS if uploaded.choices.has_columns else {}
    return [*named.items(), *columns.items(), (False, "no labels")]


def _fields(uploaded: UploadedFiles) -> dict[str, Any]:
    """Draw the fields that suit these files, two to a row, and return what they hold."""
    choices, hints = uploaded.choices, dict[str, Any]()
    columns = st.columns(2)

    def field(name: str, topic: str = "") -> tuple[Any, dict[str, Any]]:
        return columns[len(hints) % 2], {
            "label": CONTROLS[name][0],
            "help": help_for(topic or name),
        }

    def choose(name: str, options: Options, parse: Callable[[str], Any] | None = None) -> None:
        """With ``parse``, a value that is not among the options can be typed."""
        (column, keywords), before = field(name), uploaded.hints.get(name)
        values = {text: value for value, text in options}
        # By `repr`, since False, for no labels, equals 0, for the first column.
        if repr(before) not in ["None", *map(repr, values.values())]:
            values[str(before)] = before
        place = None if before is None else list(map(repr, values.values())).index(repr(before))
        chosen = column.selectbox(
            options=list(values),
            index=place,
            placeholder=_GUESS,
            accept_new_options=parse is not None,
            **keywords,
        )
        hints[name] = (
            parse(chosen) if parse and chosen and chosen not in values else values.get(chosen)
        )

    def write(name: str, placeholder: str = _GUESS, topic: str = "") -> None:
        (column, keywords), before = field(name, topic), uploaded.hints.get(name, "")
        value = _as_text(before) if before and name in _SIZES else before
        hints[name] = (
            column.text_input(value=value, placeholder=placeholder, **keywords).strip() or None
        )

    # Files that could not be read may be of any kind.
    has_arrays = bool(choices.variables) or not upload_from(uploaded)
    if has_arrays:
        shapes = choices.variables.items()
        choose(
            "variable",
            ((key, f"{key} ({by(shape)})" if shape else key) for key, shape in shapes),
            str,
        )
        choose("image_axis", ((axis, f"axis {axis}") for axis in range(5)))
        sizes = ", ".join(map(_as_text, choices.image_shapes[:2]))
        write("image_shape", f"such as {sizes}" if sizes else _GUESS)
        choose("order", CONTROLS["order"][1].items())
    choose("channels", CONTROLS["channels"][1].items())
    choose("labels", _label_options(uploaded), parse_labels)
    write("encoding")
    if has_arrays:
        choose("decimal", CONTROLS["decimal"][1].items())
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
        read_again(uploaded, **hints | sizes)
    except HintError as error:
        uploaded.error = str(error)
    uploaded.is_from_form = True
    st.rerun()


def show(uploaded: UploadedFiles) -> None:
    with st.container():
        if not uploaded.choices.has_columns:  # a table's are in sight, and a matrix's here
            table_columns.show(uploaded)
    with st.form(f"hints-{uploaded.token}", border=False):
        hints = _fields(uploaded)
        with st.empty():
            if uploaded.error and uploaded.is_from_form:  # where the button was just pressed
                show_error(uploaded)
        row = st.container(horizontal=True, vertical_alignment="center")
        is_sent = row.form_submit_button(
            "Read again", help="Read the same files with these answers."
        )
        if "variable" in hints:
            label, was_plain = CONTROLS["plain"][0], "plain" in uploaded.hints
            hints["plain"] = row.checkbox(label, was_plain, help=help_for("plain")) or None
    if is_sent:
        _submit(uploaded, hints)
