"""Open a saved result, once the data that it was fitted to is found."""

import streamlit as st

from pages.data_page import uploads
from pages.data_page.finding_data import Found, find_by_names, find_data
from pages.kit.compute import first_run, results
from pages.kit.session import state
from pages.kit.session.changes import UNDO, losses
from pages.kit.session.remembered import session, upload
from pages.kit.session.settings import UPLOAD, Settings
from pages.kit.session.upload import File, Files
from pages.kit.widgets.dropzone import dropzone
from pages.kit.widgets.texts import plain
from tcore import InputError
from tcore.common.wording import by, listed
from tcore.export.result_file import load_uploaded_result
from tcore.factors.result import Factorization
from tcore.model.spec import spec_of, with_picks
from tcore.pictures import markup
from tcore.selection.methods import picked_by
from tcore.views.parts import overview
from tcore.views.parts.display import Display


def _open(found: Found) -> None:
    """Show the saved factors on the Explore page, with the settings that would give them."""
    results.hold_opened(found.display.data, found.result)
    _explore(found.settings.showing(spec_of(found.result)))


def _explore(settings: Settings) -> None:
    settings, before, notices = settings.changed(row=None, view=""), state.current(), []
    if settings.data == UPLOAD != before.data and (mine := upload()):
        # The upload's own settings are not those of the last step, so Back cannot restore them.
        lost = losses(mine.settings, settings, state.noun())
        notices = [notice.removesuffix(UNDO).strip() for notice in lost]
    state.switch_to(settings, notices)
    # Explore then writes the new link, so that one step Back leads to the old one.
    first_run.restart_next_run()
    st.switch_page("app.py", query_params=before.changed(view="").to_link())


def _show_without_data(result: Factorization, with_picks: bool) -> None:
    origin = result.source.get("origin")
    files = [origin] if isinstance(origin, str) else origin if isinstance(origin, list) else []
    hint = f" It was made from {plain(listed(list(map(str, files))))}." if files else ""
    st.info(
        f"The saved result is read, but its data, a {by(result.shape)} tensor, is not here.{hint} "
        "Upload or download that data, and the result opens by itself."
    )
    if not with_picks:
        return
    names = [f"{index} {result.names[index] if result.names else ''}" for index in result.cols]
    st.html(
        overview.figures(result)
        + markup.panel(
            "Key pixels" if result.pixels else "Key rows",
            markup.paragraph(", ".join(map(str, result.rows))),
            marks="rows",
        )
        + markup.panel("Representatives", markup.paragraph(", ".join(names)), marks="faces")
        + markup.paragraph(f"The picks are {picked_by(result.method)}.")
    )


def _offer_refit(result: Factorization) -> None:
    """The same files may have been edited since, or have been misread by an earlier release."""
    if (settings := find_by_names(result)) is None:
        return
    st.warning(
        "Your data has this result's size and names, but other pixels, so the saved weights do not "
        "fit it."
    )
    if st.button("Fit its picks to this data", help="The picks stay, and get new weights."):
        _explore(settings.showing(with_picks(spec_of(result), result.rows, result.cols)))


def _is_waiting() -> bool:
    return session().uploads.result_without_data is not None or session().saved_file is not None


def _stop_waiting() -> None:
    session().uploads.result_without_data = None


def _take(files: Files) -> None:
    """Whatever is no result is data, if a result waits for some. Else it may be a damaged one."""
    if _is_waiting():
        uploads.store_files(files)
    else:
        session().saved_file = files[0]


def _read(file: File) -> None:
    """The file stays in the session until then, since reading may wait and start again."""
    try:
        session().uploads.result_without_data = load_uploaded_result(*file)
    except InputError as error:
        session().saved_file = None
        st.error(f"{plain(error)} What you had is still in place.")
    else:
        session().saved_file = None
        st.rerun()  # so that the tab gets the key that finds it again after a reload


def show(display: Display, with_uploader: bool) -> None:
    """Offer the upload if asked to. A result that still lacks its data is shown in every view."""
    if with_uploader:
        uploads.show_failure()
        label = "A saved result, or its data" if _is_waiting() else "A saved result"
        dropzone("saved", label, _take)
        if _is_waiting():
            dropzone("folder", "Or its data as a folder", _take, "directory")
    if file := session().saved_file:
        _read(file)
    result = session().uploads.result_without_data
    if result is None:
        return
    if found := find_data(result, display):
        _stop_waiting()
        _open(found)
    _offer_refit(result)
    _show_without_data(result, with_picks=with_uploader)
    st.button("Forget it", help="Stop waiting for this result's data.", on_click=_stop_waiting)
