"""A visitor's own images, prepared as the set was."""

from dataclasses import asdict
from typing import Any

import streamlit as st

from pages.kit.compute import cache
from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets.dropzone import Files, dropzone
from pages.kit.widgets.texts import help_for, plain, with_controls
from tcore import InputError
from tcore.apply.transform import Transformed
from tcore.data.load import load_uploads
from tcore.data.prepare_like import prepared_like, reading_steps
from tcore.drawing.display import Display
from tcore.errors import HintError
from tcore.export.applied import applied_files
from tcore.writers import zipped


def _take(files: Files) -> None:
    st.session_state["new_image_files"] = files


def uploader() -> None:
    dropzone("new_images", "Or drop in your own", _take)


def _read(steps: dict[str, Any]) -> None:
    try:
        with working() as progress:
            files = st.session_state["new_image_files"]
            data = load_uploads(files, progress=progress, originals=True, **steps)
    except InputError as error:
        needs_hint = isinstance(error, HintError)
        where = " Such hints can be given only on the Data page." if needs_hint else ""
        st.error(f"{plain(with_controls(error))}{where} What you had is still in place.")
        del st.session_state["new_image_files"]
        return
    st.session_state.update(new_images=Display(data), chosen_new_image=None)
    del st.session_state["new_image_files"]
    st.rerun()  # the sidebar now has to show the result on the whole set


def present(study: Study) -> Display | None:
    """Any that were dropped in, and can be brought to the set's form."""
    source = asdict(study.source) | {"uncropped": study.data.uncropped}
    if "new_image_files" in st.session_state:
        _read(reading_steps(source))
    if (read := st.session_state.get("new_images")) is None:
        return None
    settings, size = state.current(), study.data.tensor.shape[::2]

    def prepared() -> Display:
        return Display(prepared_like(read.data, size, source), not settings.working)

    try:
        key = read, size, repr(source), settings.working
        return cache.remember("new_images", key, prepared, None)
    except InputError as error:
        st.error(plain(error))
        return None


def download_button(new: Transformed, display: Display) -> None:
    st.download_button(
        "Weights, errors and rebuilds",
        lambda: zipped(applied_files(new, display.data)),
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
        args=("new_images", None),
    )
