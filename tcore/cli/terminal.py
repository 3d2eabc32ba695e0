"""What the commands share: progress bars, and the parsing of sizes and indices."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from tqdm import tqdm

from tcore.common.wording import parse_ranges, parse_size
from tcore.errors import InputError
from tcore.runtime.progress import Progress

T = TypeVar("T")


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    """On standard error, so that results can be piped."""
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(desc=title, total=1000, bar_format=layout, miniters=0, mininterval=0.2) as bar:

        def report(fraction: float, message: str) -> None:
            bar.set_postfix_str(message, refresh=False)
            bar.update(round(1000 * fraction) - bar.n)

        yield report


def _parsed(parse: Callable[[str], T], text: str) -> T:
    try:
        return parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(error) from None


def size(text: str) -> tuple[int, int]:
    return _parsed(parse_size, text)


def indices(text: str) -> tuple[int, ...]:
    return _parsed(parse_ranges, text)


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)
