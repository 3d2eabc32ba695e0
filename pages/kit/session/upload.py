"""`Upload`: a visitor's own data set, and the settings that they last used it with."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import streamlit as st

from pages.kit.session.settings import UPLOAD, Settings
from tcore.inputs.dataset import Dataset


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


def upload() -> Upload | None:
    return st.session_state.get("upload")
