"""The "Your files" view: what was made of an upload, and the boxes for the next one."""

from functools import partial

import streamlit as st

from pages.data_page import guesses, hints_form, table_columns, uploaded_files
from pages.data_page.uploaded_files import dismiss_error, read_again, upload_from
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import UPLOAD
from pages.kit.session.upload import Files, UploadedFiles
from pages.kit.widgets import controls
from pages.kit.widgets.dropzone import dropzone, size_limit
from pages.kit.widgets.texts import CONTROLS, help_for, plain
from tcore.data import limits
from tcore.data.formats import describe_formats


def store_files(files: Files) -> None:
    session().uploads.dropped_files = UploadedFiles(files)


def _framing_controls(uploaded: UploadedFiles, has_mixed_shapes: bool) -> None:
    def set_face_crop(is_wanted: bool) -> None:
        settings = state.current()
        turn = settings.rotate if is_wanted and settings.data == UPLOAD else 0
        read_again(uploaded, faces=is_wanted or None, rotate=turn or None)

    def set_resize(how: str) -> None:
        read_again(uploaded, resize=None if how == "stretch" else how)

    faces = bool(uploaded.hints.get("faces"))
    controls.switch("faces", "Crop each photograph to its face", faces, set_face_crop)
    if not faces and (has_mixed_shapes or "size" in uploaded.hints):
        how, (label, ways) = uploaded.hints.get("resize", "stretch"), CONTROLS["resize"]
        controls.segments("resize", label, ways, how, set_resize)


def _dismiss_button(uploaded: UploadedFiles) -> None:
    label = "Go back to the last reading" if upload_from(uploaded) else "Forget these files"
    key = f"dismiss-{uploaded.token}"
    st.button(
        label, key, help_for("dismiss"), partial(dismiss_error, uploaded), icon=":material/close:"
    )


def _about_the_upload(uploaded: UploadedFiles) -> None:
    # Each part has a container, so that the form keeps its place and stays open.
    with st.container():
        if uploaded.error and not uploaded.is_from_form:
            hints_form.show_error(uploaded)
            _dismiss_button(uploaded)
        elif uploaded.replaced and not uploaded_files.dropped():
            st.info(f"This upload has replaced your last one, {plain(uploaded.replaced)}.")
    with st.container():
        if uploaded.choices.has_columns:
            table_columns.show(uploaded)
    with st.container():
        if mine := upload_from(uploaded):
            guesses.show(uploaded, mine)
            if mine.data.is_images:
                _framing_controls(uploaded, mine.data.has_mixed_shapes)
    with st.expander("Misread? Overrule the guesses", expanded=uploaded.needs_hint):
        hints_form.show(uploaded)
        if uploaded.error and uploaded.is_from_form:
            _dismiss_button(uploaded)


def show_failure() -> None:
    """Why new files were not read, and the hints that may help."""
    with st.container():  # first, so that errors and questions are seen without scrolling
        if failed := uploaded_files.dropped():
            with st.container(border=True):
                _about_the_upload(failed)


def show() -> None:
    show_failure()
    with st.container():
        if uploaded := uploaded_files.accepted():
            _about_the_upload(uploaded)
    dropzone("files", "Files or archives", store_files)
    dropzone("folder", "Or a folder", store_files, "directory")
    st.caption(
        f"{describe_formats()}. Up to "
        f"{size_limit()}, or {limits.MAX_UNPACKED_BYTES / 1e9:.0f} GB unpacked; "
        f"{limits.MAX_FILES:,} files; {limits.MAX_PIXELS / 1e6:.0f} million pixels an image, and "
        f"{limits.MAX_ENTRIES / 1e6:.0f} million in all. Uploads are yours alone. They survive a "
        "reload, and end soon after you close the tab."
    )
