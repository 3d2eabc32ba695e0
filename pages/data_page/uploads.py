"""Read a visitor's files, and let them overrule what was guessed."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from pages.kit import controls, state
from pages.kit.settings import OF_THE_DATA, UPLOAD, defaults
from pages.kit.sources import Upload
from pages.kit.texts import help_for, plain
from pages.kit.working import working
from tcore import InputError
from tcore.data import limits
from tcore.data.load import load_uploads, upload_choices
from tcore.data.readers.dispatch import Choices
from tcore.data.source import given
from tcore.data.wording import by, parse_size

_GUESS = "work it out"


@dataclass(eq=False)
class _Attempt:
    """The latest files. They are kept, since a hint may yet make them readable."""

    files: list[tuple[str, bytes]]
    hints: dict[str, Any] = field(default_factory=dict)
    choices: Choices | None = None
    error: str = ""
    pending: bool = True


def _take(files: list[UploadedFile]) -> None:
    if files:
        st.session_state["attempt"] = _Attempt([(file.name, file.getvalue()) for file in files])
        # A new key empties the uploader, so that the next upload replaces this one.
        st.session_state["uploads_taken"] = st.session_state.get("uploads_taken", 0) + 1


def _read(attempt: _Attempt) -> None:
    try:
        hints = dict(attempt.hints)
        hints |= {
            name: parse_size(hints[name]) for name in ("image_shape", "size") if name in hints
        }
        with working() as progress:
            data = load_uploads(attempt.files, progress=progress, originals=True, **hints)
    except InputError as error:
        attempt.error, attempt.pending = str(error), False
        return
    names = list(dict.fromkeys(name.split("/")[0] for name, _ in attempt.files))
    st.session_state["upload"] = Upload(data, names, hints)
    state.change(**defaults([*OF_THE_DATA, "r1", "r2"]) | {"data": UPLOAD})
    attempt.error, attempt.pending = "", False
    st.rerun()


def _hints_form(attempt: _Attempt) -> None:
    if attempt.choices is None:
        attempt.choices = Choices()
        with suppress(InputError):
            attempt.choices = upload_choices(attempt.files)
    choices, hints = attempt.choices, {}

    # The labels are the names by which notes and errors call the hints.
    def choose(name: str, label: str, options: dict[Any, str]) -> None:
        values = list(options)
        before = attempt.hints.get(name)
        chosen = st.selectbox(
            label, options.values(), values.index(before) if before in values else None,
            help=help_for(name), placeholder=_GUESS,
        )  # fmt: skip
        hints[name] = {text: value for value, text in options.items()}.get(chosen or "")

    def write(name: str, label: str, placeholder: str = _GUESS, topic: str = "") -> None:
        text = st.text_input(
            label,
            attempt.hints.get(name, ""),
            help=help_for(topic or name),
            placeholder=placeholder,
        )
        hints[name] = text.strip() or None

    with st.form(f"hints-{st.session_state['uploads_taken']}", border=False):
        if choices.variables:
            choose(
                "variable",
                "Variable",
                {name: f"{name} ({by(shape)})" for name, shape in choices.variables.items()},
            )
            choose("image_axis", "Image axis", {axis: f"axis {axis}" for axis in range(4)})
            shapes = ", ".join(f"{height}x{width}" for height, width in choices.image_shapes[:4])
            write("image_shape", "Image shape", f"such as {shapes}" if shapes else _GUESS)
            choose("order", "Order", {"C": "row by row", "F": "column by column"})
            hints["plain"] = (
                st.checkbox(
                    "Plain tensor, not images", "plain" in attempt.hints, help=help_for("plain")
                )
                or None
            )
        choose("labels", "Labels", {**{name: name for name in choices.labels}, False: "no labels"})
        if choices.is_table or (attempt.error and not choices.variables):
            write("encoding", "Encoding")
            choose("decimal", "Decimal mark", {".": "point", ",": "comma"})
        write("size", "Size", "their own", "reading_size")
        if st.form_submit_button("Read again", help="Read the same files with these answers."):
            attempt.hints, attempt.pending = given(**hints), True
            st.rerun()


def show() -> None:
    taken = st.session_state.get("uploads_taken", 0)
    for name, label in {"files": "Files or archives", "folder": "Or a folder"}.items():
        st.file_uploader(
            label, accept_multiple_files="directory" if name == "folder" else True,
            help=help_for(name), **controls.watched(f"{name}-{taken}", [], _take),
        )  # fmt: skip
    attempt: _Attempt | None = st.session_state.get("attempt")
    if attempt is not None:
        if attempt.pending:
            _read(attempt)
        if attempt.error:
            st.error(f"{plain(attempt.error)} The data you had is still in place.")
        with st.expander("Misread? Overrule the guesses", expanded="Give " in attempt.error):
            _hints_form(attempt)
    st.caption(
        "Images of any common format, zip and tar, MATLAB, NumPy, CSV, IDX and video. Up to "
        f"{limits.MAX_UPLOAD_BYTES / 1e6:.0f} MB, or {limits.MAX_UNPACKED_BYTES / 1e9:.0f} GB "
        f"unpacked; {limits.MAX_FILES:,} files; {limits.MAX_PIXELS / 1e6:.0f} million pixels an "
        f"image, and {limits.MAX_ENTRIES / 1e6:.0f} million in all. Uploads are yours alone, and "
        "end with your visit."
    )
