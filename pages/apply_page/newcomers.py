"""A visitor's own images, prepared as the set was."""

from dataclasses import asdict

import streamlit as st

from pages.kit import cache, state
from pages.kit.dropzone import Files, dropzone
from pages.kit.sidebar import Study
from pages.kit.texts import help_for, plain
from pages.kit.working import working
from tcore import InputError
from tcore.data.load import load_uploads
from tcore.drawing.look import Look
from tcore.export.applied import applied_files
from tcore.export.formats import zipped
from tcore.use.newcomers import prepared_like, seeks_faces, steps_of
from tcore.use.transform import Transformed


def _take(files: Files) -> None:
    st.session_state["newcomer_files"] = files


def uploader() -> None:
    dropzone("newcomers", "Or drop in your own", _take)


def _read(faces: bool) -> None:
    try:
        with working() as progress:
            files = st.session_state["newcomer_files"]
            data = load_uploads(files, progress=progress, originals=True, faces=faces)
    except InputError as error:
        st.error(f"{plain(error)} What you had is still in place.")
    else:
        st.session_state.update(newcomers=Look(data), newcomer=None)
    del st.session_state["newcomer_files"]


def present(study: Study) -> Look | None:
    """Any that were dropped in, and can be brought to the set's form."""
    if "newcomer_files" in st.session_state:
        _read(seeks_faces(asdict(study.source)))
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
        "Weights, errors and rebuilds",
        lambda: zipped(applied_files(new, look.data)),
        "applied.zip",
        "application/zip",
        help=help_for("applied"),
        on_click="ignore",
        icon=":material/download:",
    )


def forget_button() -> None:
    forget = st.session_state.pop
    st.button(
        "Back to the held-out images",
        help=help_for("forget"),
        on_click=forget,
        args=("newcomers", None),
    )
