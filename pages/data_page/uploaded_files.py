"""Keep a visitor's uploaded files and hints, and load them as the current data set."""

from typing import Any
from uuid import uuid4

import streamlit as st

from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.remembered import session, upload
from pages.kit.session.settings import (
    OF_IMAGES,
    OF_ROWS,
    RESET_WITH_DATA,
    UPLOAD,
    defaults,
    values_of,
)
from pages.kit.session.upload import Upload, UploadedFiles
from pages.kit.sources import datasets
from tcore.data.images.crop import Crop, scaled_crop, turned_crop, turned_shape
from tcore.data.load import load_uploads
from tcore.data.readers.dispatch import HintChoices
from tcore.errors import HintError, InputError
from tcore.inputs.checks import without

# These choose what part of each picture is read, so a crop by hand would then cut another part.
_FRAMING = ("faces", "resize")


def upload_from(uploaded: UploadedFiles) -> Upload | None:
    """The session's upload, if it came from these files."""
    mine = upload()
    return mine if mine and mine.token == uploaded.loaded else None


def read_again(uploaded: UploadedFiles, **changes: Any) -> None:
    """Change some hints: after an error, those that last worked. ``None`` has one guessed again."""
    mine = upload_from(uploaded)
    hints = mine.hints if uploaded.error and mine else uploaded.hints
    uploaded.read_with(hints | changes)


def dismiss_error(uploaded: UploadedFiles) -> None:
    """Go back to the last hints that worked. If there were none, the files go."""
    if mine := upload_from(uploaded):
        uploaded.hints, uploaded.token = dict(mine.hints), uuid4().hex
        uploaded.error, uploaded.needs_hint = "", False
        uploaded.choices = uploaded.loaded_choices
    elif uploaded is dropped():
        session().uploads.dropped_files = None
    else:
        session().uploads.accepted_files = None


def load(uploaded: UploadedFiles, hints: dict[str, Any]) -> Upload:
    """Read the files with these hints, and note which others they offer."""

    def take_choices(choices: HintChoices) -> None:
        uploaded.choices = choices

    with working() as progress:
        data = load_uploads(
            uploaded.files, progress=progress, on_choices=take_choices, originals=True, **hints
        )
    names = list(dict.fromkeys(name.split("/")[0] for name, _ in uploaded.files))
    return Upload(data, names, dict(hints))


def adopt(uploaded: UploadedFiles, new: Upload) -> None:
    """Make what `load` gave the session's upload."""
    old = upload()
    uploaded.replaced = old.data.title if old and not upload_from(uploaded) else ""
    uploaded.hints, uploaded.loaded = dict(new.hints), new.token
    uploaded.error, uploaded.needs_hint, uploaded.pending = "", False, False
    uploaded.loaded_choices = uploaded.choices
    datasets.replace_upload(new)
    uploads = session().uploads
    if uploaded is uploads.dropped_files:
        uploads.accepted_files, uploads.dropped_files = uploaded, None


def dropped() -> UploadedFiles | None:
    """New files, which replace the `accepted` ones only once they have been read."""
    return session().uploads.dropped_files


def accepted() -> UploadedFiles | None:
    return session().uploads.accepted_files


def current() -> UploadedFiles | None:
    """The files that a saved result's hints are tried on."""
    new = dropped()
    return new if new and (new.needs_hint or not accepted()) else accepted()


def read_if_pending() -> None:
    """Load the files as the current data set, or leave the reason in their ``error``."""
    pending = [files for files in (dropped(), accepted()) if files and files.pending]
    if not pending:
        return
    uploaded = pending[0]
    try:
        new = load(uploaded, uploaded.hints)
    except InputError as error:
        uploaded.error, uploaded.pending = str(error), False
        uploaded.needs_hint = isinstance(error, HintError)
        return
    old = upload_from(uploaded)
    values = _carried_over(uploaded, old, new) if old else defaults(RESET_WITH_DATA)
    adopt(uploaded, new)
    values |= {"upload": new.settings.upload, "rotate": new.hints.get("rotate", values["rotate"])}
    settings = state.current().changed(data=UPLOAD, **values)
    state.switch_to(settings, meant=("crop",) if values["crop"] else ())  # it was only rescaled
    st.rerun()


def _carried_over(uploaded: UploadedFiles, old: Upload, new: Upload) -> dict[str, Any]:
    """The settings for the same files read another way. What still has a meaning is kept."""
    settings = state.current() if state.current().data == UPLOAD else old.settings
    stale: set[str] = set()
    if old.data.labels_key != new.data.labels_key:
        stale |= {"only", "per_label", "label"}
    if stale and (settings.only or settings.per_label):
        stale |= {*OF_IMAGES, "r2"}
    differs_in_alignment_alone = without(old.hints, {"align"}) == without(new.hints, {"align"})
    if old.data.digest != new.data.digest and not differs_in_alignment_alone:
        stale |= {*OF_ROWS, *OF_IMAGES, "r1", "r2", "size"}
    if old.data.names != new.data.names:
        stale |= {"drop", *OF_IMAGES}
    is_reframed = any(old.hints.get(name) != new.hints.get(name) for name in _FRAMING)
    crop = None
    if settings.crop and not is_reframed:
        crop = _carried_crop(uploaded, settings.crop, old, new)
    return (
        values_of(settings, (*RESET_WITH_DATA, "method"))
        | defaults([*stale, "versus"])
        | {"crop": crop}
    )


def _carried_crop(uploaded: UploadedFiles, crop: Crop, old: Upload, new: Upload) -> Crop:
    """Keep the same share of the picture. Going back gives the first crop, without rounding."""
    shape, turn = old.data.tensor.shape[::2], old.hints.get("rotate", 0)
    new_shape, new_turn = new.data.tensor.shape[::2], new.hints.get("rotate", 0)
    before, after = (shape, turn), (new_shape, new_turn)
    if uploaded.crops.get(before) != crop:
        uploaded.crops = {before: crop}
    turned = turned_crop(crop, shape, new_turn - turn)
    scaled = scaled_crop(turned, turned_shape(shape, new_turn - turn), new_shape)
    return uploaded.crops.setdefault(after, scaled)


def follow_rotation() -> None:
    """Faces are sought after the rotation, so a new one needs a new search."""
    uploaded = accepted()
    if (
        state.current().data == UPLOAD
        and uploaded
        and upload_from(uploaded)
        and uploaded.hints.get("faces")
    ):
        read_again(uploaded, rotate=state.current().rotate or None)
