"""What a visitor has uploaded: their files, and what was read from them."""

import copy
import secrets
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, TypeAlias
from uuid import uuid4

from pages.kit.session.settings import UPLOAD, Settings
from pages.kit.session.streamlit_internals import session_id
from tcore.data.images.crop import Crop
from tcore.data.options import Labels
from tcore.data.readers.dispatch import HintChoices
from tcore.factors.result import Factorization
from tcore.inputs.checks import given
from tcore.inputs.dataset import Dataset, Labelling, Reading

File: TypeAlias = tuple[str, bytes]  # its name and its content
Files: TypeAlias = list[File]


@dataclass(eq=False)
class Upload:
    """Files as they were read. It lives in one visitor's session, and in no shared cache.

    A catalogue set that only a saved result's keywords can give is one too, under its name.
    ``settings`` come back with it, after a visit to another set.
    """

    data: Dataset
    names: list[str] | str
    hints: dict[str, Any]
    token: str = field(default_factory=lambda: uuid4().hex)
    settings: Settings = field(default_factory=lambda: Settings(data=UPLOAD))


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

    def read_with(self, hints: dict[str, Any]) -> None:
        """Ask for another reading. A hint that is ``None`` is left to be guessed again."""
        self.hints = given(**hints)
        self.is_from_form, self.pending, self.token = False, True, uuid4().hex

    def read_with_columns(self, side_columns: tuple[int, int] | None, labels: Labels) -> None:
        """Typed hints stay, even if they have failed so far. The readings were of other columns."""
        clicked = [
            reading.hints
            for reading in self.readings
            if reading.hints.items() <= self.hints.items()
        ]
        stale = {name: None for hints in clicked for name in hints if name != "variable"}
        self.readings, self.labellings = [], []
        self.read_with(self.hints | stale | {"side_columns": side_columns, "labels": labels})


@dataclass(frozen=True, eq=False)
class OpenedResult:
    """A saved result. Its own key keeps all that is derived from it apart from other visitors'."""

    result: Factorization
    result_key: Hashable  # of the data and the specification that it stands for
    own_key: str = field(default_factory=lambda: uuid4().hex)


@dataclass(frozen=True, eq=False)
class NewImageFiles:
    """Files for Apply that have yet to be read. ``faces``: whether to crop each to its face."""

    files: Files
    faces: bool | None = None


@dataclass(eq=False)
class NewImages:
    """Images for Apply. The files are kept so that they can be read again with other ``faces``."""

    files: Files
    faces: bool
    data: Dataset
    chosen: int | None = None


@dataclass(eq=False)
class Uploads:
    """All that a visitor has brought. No link can restore it, and it must never reach the disk."""

    data_set: Upload | None = None
    accepted_files: UploadedFiles | None = None
    dropped_files: UploadedFiles | None = None  # they replace those only once they have been read
    opened_result: OpenedResult | None = None
    result_without_data: Factorization | None = None
    new_image_files: NewImageFiles | None = None
    new_images: NewImages | None = None

    @property
    def is_empty(self) -> bool:
        return not self._parts()

    def has_lost_any_of(self, earlier: "Uploads") -> bool:
        return any(getattr(self, name) is not part for name, part in earlier._parts().items())

    def fill_from(self, other: "Uploads") -> None:
        """Take copies of what is missing here, so that two tabs do not share their hints."""
        for name, part in other._parts().items():
            if getattr(self, name) is None:
                setattr(self, name, copy.copy(part))

    def _parts(self) -> dict[str, Any]:
        return given(**vars(self))


@dataclass(eq=False)
class ReloadRecord:
    """The uploads that a session had when they were last noted, under the tab's secret key."""

    uploads: Uploads = field(default_factory=Uploads)
    key: str = field(default_factory=secrets.token_urlsafe)
    session_id: str = field(default_factory=session_id)
