"""The value of --method: the name of a method, or ``mine.py:name``."""

import argparse
from collections.abc import Iterable

from tcore.method_file import read_method_files
from tcore.selection.methods import METHODS, MethodLike


def method_argument(text: str) -> str:
    if text not in METHODS and ".py" not in text:
        choices = f"{', '.join(METHODS)}, or mine.py:name"
        raise argparse.ArgumentTypeError(f"invalid choice: {text!r} (choose from {choices})")
    return text


def methods_from(arguments: Iterable[str]) -> list[MethodLike]:
    """The files are run here, so that a fault in one shows before any work is done."""
    texts = list(dict.fromkeys(arguments))
    files = read_method_files(",".join(text for text in texts if text not in METHODS))
    for file in files:
        file.function()
    return [*(text for text in texts if text in METHODS), *files]
