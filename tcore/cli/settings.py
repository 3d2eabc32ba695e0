"""Let an operator's Streamlit settings overrule the dashboard's.

Streamlit ranks the file beside the script above the operator's own, so theirs go in as flags.
"""

import os
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tcore.errors import InputError

_FILE = Path(".streamlit", "config.toml")


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _read(path: Path) -> dict[str, Any]:
    try:
        return dict(_flattened(tomllib.loads(path.read_text("utf-8-sig"))))
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {path} ({error}). Correct or remove it.") from error


def _variable(option: str) -> str:
    return "STREAMLIT_" + re.sub(r"\.|(?<=[a-z])(?=[A-Z])", "_", option).upper()


def operators_flags(dashboard: Path) -> list[str]:
    """For each of our options that a file in the home folder or the present one sets too."""
    ours = dashboard / _FILE
    theirs: dict[str, Any] = {}
    for path in (Path.home() / _FILE, _FILE):
        if path.is_file() and not path.samefile(ours):
            theirs |= _read(path)
    flags = []
    for option in _read(ours):
        for_both_themes = re.sub(r"^theme\.(light|dark)\.", "theme.", option)
        value = theirs.get(option, theirs.get(for_both_themes))
        if value is not None and _variable(option) not in os.environ:
            items = value if isinstance(value, list) else [value]
            flags += [f"--{option}={item}" for item in items]
    return flags
