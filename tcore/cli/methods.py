"""The value of --method: the name of a method, or ``mine.py:name``."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from tcore.errors import MethodError
from tcore.selection.method_file import read_method_files
from tcore.selection.methods import METHODS, MethodLike


def method_argument(text: str) -> str:
    if text not in METHODS and ".py" not in text:
        choices = f"{', '.join(METHODS)}, or mine.py:name"
        raise argparse.ArgumentTypeError(f"invalid choice: {text!r} (choose from {choices})")
    return text


def methods_from(
    arguments: Iterable[str], failures: list[MethodError] | None = None
) -> list[MethodLike]:
    """The files are run here, so that a fault in one shows before any work is done.

    If there is a list of ``failures``, the fault goes there, and that method is left out.
    """
    texts = list(dict.fromkeys(arguments))
    methods: list[MethodLike] = [text for text in texts if text in METHODS]
    for file in read_method_files(",".join(text for text in texts if text not in METHODS)):
        try:
            file.function()
            methods.append(file)
        except MethodError as error:
            if failures is None:
                raise
            failures.append(error)
    return methods


def method_paths(arguments: Iterable[str]) -> list[Path]:
    """The files of these methods, and those beside them that have been imported."""
    files = read_method_files(",".join(text for text in arguments if text not in METHODS))
    imported = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    folders = {file.path.parent for file in files}
    neighbours = [Path(name) for name in imported if name and Path(name).parent in folders]
    return [file.path for file in files] + neighbours
