"""A visitor's own images, prepared as the set was."""

from dataclasses import asdict
from uuid import uuid4

import streamlit as st
from streamlit.typing import UploadedFile

from pages.kit import cache, controls, state
from pages.kit.sidebar import Study
from pages.kit.texts import help_for, plain
from pages.kit.working import working
from tcore import InputError
from tcore.data.load import load_uploads
from tcore.drawing.look import Look
from tcore.export.applied import applied_files
from tcore.export.formats import zipped
from tcore.use.newcomers import prepared_like, steps_of
from tcore.use.transform import Transformed


def _take(files: list[UploadedFile]) -> None:
    if files:
        st.session_state["newcomer_files"] = [(file.name, file.getvalue()) for file in files]
        # A new key empties the uploader, so that the next upload replaces this one.
        st.session_state["newcomers_taken"] = uuid4().hex


def uploader() -> None:
    key = f"newcomers-{st.session_state.get('newcomers_taken', '')}"
    keywords = controls.watched(key, [], _take)
    st.file_uploader(
        "Or drop in your own", accept_multiple_files=True, help=help_for("newcomers"), **keywords
    )


def _read() -> None:
    try:
        with working() as progress:
            data = load_uploads(
                st.session_state["newcomer_files"], progress=progress, originals=True
            )
    except InputError as error:
        st.error(f"{plain(error)} What you had is still in place.")
    else:
        st.session_state.update(newcomers=Look(data), newcomer=None)
    del st.session_state["newcomer_files"]


def present(study: Study) -> Look | None:
    """Any that were dropped in, and can be brought to the set's form."""
    if "newcomer_files" in st.session_state:
        _read()
    if (read := st.session_state.get("newcomers")) is None:
        return None
    settings, size = state.current(), study.look.data.tensor.shape[::2]
    steps = steps_of(asdict(study.source))
    before = study.look.data.uncropped

    def prepared() -> Look:
        return Look(prepared_like(read.data, size, steps, before), not settings.working)

    try:
        key = read, size, repr(steps), before, settings.working
        return cache.remember("newcomers", key, prepared, None)
    except InputError as error:
        st.error(plain(error))
        return None


def download_button(new: Transformed, look: Look) -> None:
    st.download_button(
        "Weights, errors and rebuilds", lambda: zipped(applied_files(new, look.data)),
        "applied.zip", "application/zip", help=help_for("applied"), on_click="ignore",
        icon=":material/download:",
    )  # fmt: skip


def forget_button() -> None:
    forget = st.session_state.pop
    st.button(
        "Back to the held-out images",
        help=help_for("forget"),
        on_click=forget,
        args=("newcomers", None),
    )
