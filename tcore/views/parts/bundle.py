"""The viewer's style sheets and ES modules as plain texts, with no build step."""

import re
from functools import cache
from pathlib import Path
from urllib.parse import quote

from tcore.pictures import markup

STATIC = Path(__file__).parents[1]

_STYLES = (
    "equation/style.css",
    "rank_curves/style.css",
    "replay/style.css",
    "pair/style.css",
    "parts/buttons.css",
)
_ALIAS = "#views/"  # as in package.json
_IMPORT = re.compile(r'(?<= from ")[.#][^"]+(?=";$)', re.MULTILINE)
# A module is sent again inside each one that imports it, so these would add up.
_COMMENT_OR_INDENT = re.compile(r"^ *(//.*|/\*\*(?s:.*?)\*/)?", re.MULTILINE)
# Base64 would add a third at every level of imports.
_UNESCAPED = " !$&'()*+,/:;=>@[]^`{|}"


@cache
def stylesheet() -> str:
    """Whoever shows the viewer sets the colours ``--background`` and ``--primary``."""
    return markup.stylesheet() + "".join((STATIC / name).read_text("utf-8") for name in _STYLES)


@cache
def module(name: str, folder: Path = STATIC) -> str:
    """One text, in which each import is written out as a data address.

    A browser loads equal addresses once, so a module is still shared by all that import it.
    A name that starts with ``#views/`` is one of the viewer's, wherever ``folder`` is.
    """
    path = STATIC / name.removeprefix(_ALIAS) if name.startswith(_ALIAS) else folder / name

    def address(imported: re.Match[str]) -> str:
        return "data:text/javascript," + quote(module(imported[0], path.parent), _UNESCAPED)

    return _IMPORT.sub(address, _COMMENT_OR_INDENT.sub("", path.read_text("utf-8")))
