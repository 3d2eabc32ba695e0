"""What a page is about: its data, ranks and seeds, for all that is saved or copied from it."""

import re

import streamlit as st

from tcore.dataset import Dataset
from tcore.spec import Spec
from tcore.wording import by, unusual_fit

_LONGEST_STEM = 120  # bytes, which leaves room for the rest within any system's limit


def set_subject(*parts: str) -> None:
    st.session_state["subject"] = ", ".join(filter(None, parts))


def subject() -> str:
    return str(st.session_state.get("subject", ""))


def of_data(data: Dataset) -> str:
    return f"{data.title[:40]}, {by(data.tensor.shape)}"


def of_model(spec: Spec) -> str:
    """The ranks, and how the picks are fitted if that is not as usual."""
    unusual = unusual_fit(spec.constraints.max_shift, spec.pin_core)
    return ", ".join([f"ranks {spec.ranks}", *unusual])


def file_name(name: str) -> str:
    """The subject, and then ``name``."""
    words = re.findall(r"\w+", subject().lower().replace(" × ", "x"))
    stem = "-".join(words).encode(errors="ignore")[:_LONGEST_STEM].decode(errors="ignore")
    return f"{stem}-{name}" if stem else name
