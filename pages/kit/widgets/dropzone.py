"""A file uploader that passes its files to a callback, and then empties itself."""

from collections.abc import Callable
from typing import Literal

import streamlit as st
from streamlit.typing import UploadedFile

from pages.kit.session.remembered import session
from pages.kit.session.streamlit_internals import forget_upload
from pages.kit.session.upload import Files
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for
from tcore.data import limits
from tcore.export.writers import is_export_name, is_saved_result


def hand_over(files: Files, take: Callable[[Files], object]) -> None:
    """A saved result is left for the Data page to open. ``take`` gets any data beside it."""
    others = [file for file in files if not is_saved_result(file[1])]
    if len(others) < len(files):
        session().saved_file = next(file for file in files if is_saved_result(file[1]))
        if all(is_export_name(name) for name, _ in others):
            return
    take(others)


def dropzone(
    name: str, label: str, take: Callable[[Files], object], many: bool | Literal["directory"] = True
) -> None:
    def pass_on(dropped: list[UploadedFile] | UploadedFile | None) -> None:
        # A lagging browser announces files again that have been taken, and freed.
        announced = dropped if isinstance(dropped, list) else [dropped]
        files = [file for file in announced if isinstance(file, UploadedFile)]
        if not files:
            return
        session().tab.drops[name] += 1  # a new key is a new, empty box
        hand_over([(file.name, file.getvalue()) for file in files], take)
        for file in files:
            forget_upload(file.file_id)
            file.close()  # the old box's callback is kept, and with it this object

    keywords = controls.watched(f"{name}-{session().tab.drops[name]}", [], pass_on)
    st.file_uploader(label, accept_multiple_files=many, help=help_for(name), **keywords)


def size_limit() -> str:
    """In words: the operator's limit for one file, and ours for all of them."""
    each, in_all = st.get_option("server.maxUploadSize"), limits.MAX_UPLOAD_BYTES // 10**6
    return f"{in_all:,} MB" if each >= in_all else f"{each:,} MB a file"
