"""What a page is about: its data, ranks and seeds, for all that is saved or copied from it."""

import re

from pages.kit.session.remembered import session
from tcore.common.wording import by, joined
from tcore.inputs.dataset import Dataset
from tcore.model.spec import Spec

_LONGEST_STEM = 120  # bytes, which leaves room for the rest within any system's limit


def set_subject(*parts: str) -> None:
    session().run.subject = joined(*parts)


def subject() -> str:
    return session().run.subject


def of_data(data: Dataset) -> str:
    return f"{data.title[:40]}, {by(data.tensor.shape)}{', aligned' if data.reference else ''}"


def of_model(spec: Spec) -> str:
    """The ranks, and how the picks are fitted if that is not as usual."""
    return ", ".join([f"ranks {spec.ranks}", *spec.fitting.phrases()])


def file_name(name: str) -> str:
    """The subject, and then ``name``."""
    words = re.findall(r"\w+", subject().lower().replace(" × ", "x"))
    stem = "-".join(words).encode(errors="ignore")
    if len(stem) > _LONGEST_STEM:  # its end says what ran
        stem = stem[: _LONGEST_STEM // 3] + stem[-2 * _LONGEST_STEM // 3 :]
    return f"{stem.decode(errors='ignore')}-{name}" if stem else name
