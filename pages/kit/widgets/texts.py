"""Tooltips and other texts from assets/, and Markdown escaping for texts from users."""

import re
import tomllib
from functools import cache
from pathlib import Path

from pages.kit.session.remembered import session
from tcore.common.wording import respell_keywords

ASSETS = Path(__file__).resolve().parents[3] / "assets"

# For each keyword of `tcore.load`: its control on the Data page, and the words for its values.
CONTROLS: dict[str, tuple[str, dict[str, str]]] = {
    "variable": ("Variable", {}),
    "labels": ("Labels", {}),
    "side_columns": ("Columns", {}),
    "image_axis": ("Image axis", {}),
    "image_shape": ("Image shape", {}),
    "order": ("Order", {"C": "row by row", "F": "column by column"}),
    "channels": (
        "Channels",
        {"grey": "grey", "interleaved": "colour, interleaved", "planes": "colour, in planes"},
    ),
    "plain": ("Plain tensor, not images", {}),
    "encoding": ("Encoding", {}),
    "decimal": ("Decimal mark", {".": "point", ",": "comma"}),
    "size": ("Size", {}),
    "limit": ("Images to read", {}),
    "resize": ("Other proportions", {"stretch": "Stretch", "crop": "Crop", "pad": "Pad"}),
    "per_label": ("Keep per label", {}),
}


@cache
def asset(name: str) -> str:
    return (ASSETS / name).read_text("utf-8")


@cache
def _help_texts() -> dict[str, str]:
    return tomllib.loads(asset("help.toml"))


def help_for(name: str) -> str:
    return _help_texts()[name].replace("{face}", session().noun)


def with_controls(text: object) -> str:
    """A message of the library, with the page's controls in place of Python's keywords."""

    def control(keyword: str, value: str | None) -> str:
        label, words = CONTROLS[keyword]
        return (
            f"“{label}”"
            if value in (None, "True")
            else f"“{label}: {words.get(value or '', value)}”"
        )

    return respell_keywords(re.sub(r" \(order [CF]\)", "", str(text)), control)


def plain(text: object) -> str:
    """Text that Markdown shows as it is: no pictures, links, colours or formulas."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(str(text).split()))
    # Addresses and :directives: are found after escapes are resolved; a word joiner hides them.
    return re.sub(r"(?<=\\:)(?=\w)|(?<=\\@)|(?<=www)(?=\\\.)|(?=\\:\\/)", "\u2060", escaped)
