"""A visitor's own images, prepared as the set was."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

import streamlit as st

from pages.kit.compute import cache
from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.study import Study
from pages.kit.session.upload import Files, NewImageFiles, NewImages
from pages.kit.widgets import controls
from pages.kit.widgets.dropzone import dropzone
from pages.kit.widgets.file_button import file_button
from pages.kit.widgets.texts import help_for, plain, with_controls
from tcore import InputError
from tcore.align.dataset import ALIGNMENT_FAILED
from tcore.apply.transform import Transformed
from tcore.data.load import load_uploads
from tcore.data.prepare_like import prepared_like, reading_steps
from tcore.errors import HintError
from tcore.export.applied import applied_files
from tcore.export.writers import zipped
from tcore.views.parts.display import Display


def _take(files: Files, faces: bool | None = None) -> None:
    session().uploads.new_image_files = NewImageFiles(files, faces)


def _forget() -> None:
    session().forget_new_images()
    state.adopt(replace(state.current(), own_images=False))


def are_shown() -> bool:
    """Whether the visitor's own images take the place of the held-out ones."""
    if state.current().own_images and session().uploads.new_images is None:
        state.correct(
            "Pictures that were dropped in do not travel with a link, so these are held-out images "
            "of the set. Drop the pictures in again to see their rebuilds.",
            own_images=False,
        )
    return state.current().own_images


def shown() -> NewImages:
    """The visitor's own images, for a page on which they `are_shown`."""
    images = session().uploads.new_images
    assert images is not None
    return images


def uploader() -> None:
    dropzone("new_images", "Or drop in your own", _take)


def _read(dropped: NewImageFiles, steps: dict[str, Any]) -> None:
    files, faces = dropped.files, dropped.faces
    if faces is None:  # if the set was cropped so, or the last ones were
        last = session().uploads.new_images
        faces = "faces" in steps or bool(last and last.faces)
    steps = steps | {"faces": faces}
    try:
        with working() as progress:
            data = load_uploads(files, progress=progress, originals=True, **steps)
    except InputError as error:
        needs_hint = isinstance(error, HintError)
        where = " Such hints can be given only on the Data page." if needs_hint else ""
        st.error(f"{plain(with_controls(error))}{where} What you had is still in place.")
        session().uploads.new_image_files = None
        return
    _forget()
    session().uploads.new_images = NewImages(files, faces, data)
    session().uploads.new_image_files = None
    state.adopt(replace(state.current(), own_images=True))
    st.rerun()  # the sidebar now has to show the result on the whole set


def present(study: Study) -> Display | None:
    """Any that were dropped in, and can be brought to the set's form."""
    source = asdict(study.source) | {"uncropped": study.data.uncropped}
    if dropped := session().uploads.new_image_files:
        _read(dropped, reading_steps(source))
    if not are_shown():
        return None
    read = shown()
    settings, size = state.current(), study.data.tensor.shape[::2]

    def prepared() -> Display:
        scales, reference = study.data.distinct_scales, study.data.reference
        data = prepared_like(read.data, size, source, scales, reference)
        return Display(data, not settings.working)

    try:
        key = read, study.data.digest, study.data.reference, repr(source), settings.working
        return cache.remember("new_images", key, prepared, None)
    except InputError as error:
        st.error(plain(error))
        return None


def show_reading(display: Display) -> None:
    """What was skipped, guessed or could not be aligned, and the switch for the face crop."""
    read = shown()
    failures = [note for note in display.data.notes if note.startswith(ALIGNMENT_FAILED)]
    notes = [plain(with_controls(note)) for note in (*read.data.notes, *failures)]
    skipped = [note for note in notes if note.startswith("Skipped")]
    with st.empty():
        if skipped:
            st.warning("  \n".join(skipped))
    with st.container(horizontal=True, vertical_alignment="center"):
        store = partial(_take, read.files)
        controls.switch("faces", "Crop each photograph to its face", read.faces, store)
        controls.remark(" ".join(note for note in notes if note not in skipped))


def download_button(new: Transformed, display: Display) -> None:
    file_button(
        "Weights, errors and rebuilds",
        "applied.zip",
        lambda: zipped(applied_files(new, display.data)),
        help=help_for("applied"),
        icon=":material/download:",
    )


def forget_button() -> None:
    st.button("Back to the held-out images", help=help_for("forget"), on_click=_forget)
