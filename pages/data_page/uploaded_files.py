"""Keep a visitor's uploaded files and hints, and load them as the current data set."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import streamlit as st

from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.settings import (
    OF_IMAGES,
    OF_ROWS,
    RESET_WITH_DATA,
    UPLOAD,
    defaults,
    values_of,
)
from pages.kit.session.upload import Upload
from pages.kit.session.upload import upload as present_upload
from pages.kit.sources import datasets
from pages.kit.widgets.dropzone import Files
from tcore.data.images.crop import Crop, scaled_crop, turned_crop, turned_shape
from tcore.data.load import load_uploads
from tcore.data.options import Labels
from tcore.data.readers.dispatch import HintChoices
from tcore.errors import HintError, InputError
from tcore.inputs.checks import given
from tcore.inputs.dataset import Labelling, Reading

# These choose what part of each picture is read, so a crop by hand would then cut another part.
_FRAMING = ("faces", "resize")


@dataclass(eq=False)
class UploadedFiles:
    """The files are kept so that they can be read again with other keywords of `load`."""

    files: Files
    hints: dict[str, Any] = field(default_factory=dict)
    choices: HintChoices = field(default_factory=HintChoices)
    loaded_choices: HintChoices = field(default_factory=HintChoices)  # of the last that worked
    # After a click on one of these, the others must stay on offer, and in their order.
    readings: list[Reading] = field(default_factory=list)
    labellings: list[Labelling] = field(default_factory=list)
    loaded: str | None = None  # the token of the last `Upload` that these files gave
    replaced: str = ""  # the title of the upload that they took the place of
    crops: dict[object, Crop] = field(default_factory=dict)  # one crop, for each size and rotation
    error: str = ""
    needs_hint: bool = False
    is_from_form: bool = False
    pending: bool = True
    token: str = field(default_factory=lambda: uuid4().hex)
    identity: str = field(default_factory=lambda: uuid4().hex)  # the token changes with the hints

    def read_again(self, **changes: Any) -> None:
        """Change some hints. ``None`` leaves one to be guessed again."""
        hints = self.upload.hints if self.error and self.upload else self.hints
        self.hints, self.is_from_form = given(**hints | changes), False
        self.pending, self.token = True, uuid4().hex

    def read_with_columns(self, side_columns: tuple[int, int] | None, labels: Labels) -> None:
        """Typed hints stay, even if they have failed so far. The readings were of other columns."""
        clicked = [one.hints for one in self.readings if one.hints.items() <= self.hints.items()]
        stale = {name: None for hints in clicked for name in hints if name != "variable"}
        self.hints = given(**self.hints | stale | {"side_columns": side_columns, "labels": labels})
        self.readings, self.labellings = [], []
        self.is_from_form, self.pending, self.token = False, True, uuid4().hex

    def dismiss_error(self) -> None:
        """Go back to the last hints that worked. If there were none, the files go."""
        if self.upload:
            self.hints, self.token = dict(self.upload.hints), uuid4().hex
            self.error, self.needs_hint, self.choices = "", False, self.loaded_choices
        else:
            st.session_state.pop("dropped_files" if self is dropped() else "uploaded_files", None)

    @property
    def upload(self) -> Upload | None:
        """The session's upload, if it came from these files."""
        mine = present_upload()
        return mine if mine and mine.token == self.loaded else None

    def load(self, hints: dict[str, Any]) -> Upload:
        def take_choices(choices: HintChoices) -> None:
            self.choices = choices

        with working() as progress:
            data = load_uploads(
                self.files, progress=progress, on_choices=take_choices, originals=True, **hints
            )
        names = list(dict.fromkeys(name.split("/")[0] for name, _ in self.files))
        return Upload(data, names, dict(hints))

    def adopt(self, upload: Upload) -> None:
        """Make what `load` gave the session's upload."""
        self.replaced = old.data.title if (old := present_upload()) and not self.upload else ""
        self.hints, self.loaded = dict(upload.hints), upload.token
        self.error, self.needs_hint, self.pending = "", False, False
        self.loaded_choices = self.choices
        datasets.replace_upload(upload)
        if self is dropped():
            st.session_state["uploaded_files"] = st.session_state.pop("dropped_files")


def dropped() -> UploadedFiles | None:
    """New files, which replace the `accepted` ones only once they have been read."""
    return st.session_state.get("dropped_files")


def accepted() -> UploadedFiles | None:
    return st.session_state.get("uploaded_files")


def current() -> UploadedFiles | None:
    """The files that a saved result's hints are tried on."""
    new = dropped()
    return new if new and (new.needs_hint or not accepted()) else accepted()


def read_if_pending() -> None:
    """Load the files as the current data set, or leave the reason in their ``error``."""
    uploaded = next((one for one in (dropped(), accepted()) if one and one.pending), None)
    if uploaded is None:
        return
    try:
        new = uploaded.load(uploaded.hints)
    except InputError as error:
        uploaded.error, uploaded.pending = str(error), False
        uploaded.needs_hint = isinstance(error, HintError)
        return
    old = uploaded.upload
    values = _carried_over(uploaded, old, new) if old else defaults(RESET_WITH_DATA)
    uploaded.adopt(new)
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
    if old.data.digest != new.data.digest:
        stale |= {*OF_ROWS, *OF_IMAGES, "r1", "r2", "size"}
    if old.data.names != new.data.names:
        stale |= {"drop", *OF_IMAGES}
    is_reframed = any(old.hints.get(name) != new.hints.get(name) for name in _FRAMING)
    crop = (
        None if is_reframed else settings.crop and _carried_crop(uploaded, settings.crop, old, new)
    )
    return (
        values_of(settings, (*RESET_WITH_DATA, "method"))
        | defaults([*stale, "versus"])
        | {"crop": crop}
    )


def _carried_crop(uploaded: UploadedFiles, crop: Crop, old: Upload, new: Upload) -> Crop:
    """Keep the same share of the picture. Going back gives the first crop, without rounding."""
    (shape, turn), (new_shape, new_turn) = before, after = [
        (one.data.tensor.shape[::2], one.hints.get("rotate", 0)) for one in (old, new)
    ]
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
        and uploaded.upload
        and uploaded.hints.get("faces")
    ):
        uploaded.read_again(rotate=state.current().rotate or None)
