"""The views' style sheets and ES modules as plain texts, with no build step.

A view is a folder with a main.js, which draws into an element whose class is the folder's name,
and a style.css. Nothing lists the views.
"""

import re
from functools import cache
from pathlib import Path
from urllib.parse import quote

from tcore.pictures import markup

VIEWS = Path(__file__).parents[1]

# As in package.json. A wheel moves assets/, so a relative path from there would not hold.
_ALIAS = "#views/"
_IMPORT = re.compile(r'(?<= from ")[.#][^"]+(?=";$)', re.MULTILINE)
# A module is sent again inside each one that imports it, so these would add up.
_COMMENT_OR_INDENT = re.compile(r"^ *(//.*|/\*\*(?s:.*?)\*/)?", re.MULTILINE)
# Base64 would add a third at every level of imports.
_UNESCAPED = " !$&'()*+,/:;=>@[]^`{|}"


def root_class(view: str) -> str:
    """The class of the element that a view draws into."""
    return view.replace("_", "-")


def main_module(view: str) -> Path:
    return VIEWS / view / "main.js"


@cache
def stylesheet() -> str:
    """Of all views. Their host sets the colours ``--background`` and ``--primary``."""
    sheets = sorted(VIEWS.glob("*/style.css"))
    sheets.sort(key=lambda sheet: sheet.parent.name != "parts")  # so that a view can overrule it
    return markup.stylesheet() + "".join(sheet.read_text("utf-8") for sheet in sheets)


@cache
def module(path: Path) -> str:
    """A module as one text, in which each import is written out as a data address.

    A browser loads equal addresses once, so a module is still shared by all that import it.
    """

    def address_of(imported: re.Match[str]) -> str:
        name = imported[0]
        if name.startswith(_ALIAS):
            return address(VIEWS / name.removeprefix(_ALIAS))
        return address((path.parent / name).resolve())

    return _IMPORT.sub(address_of, _COMMENT_OR_INDENT.sub("", path.read_text("utf-8")))


def address(path: Path) -> str:
    """The ``data:`` address from which a browser can import a module."""
    return "data:text/javascript," + quote(module(path), _UNESCAPED)
