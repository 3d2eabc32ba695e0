"""Format counts, sizes and lists for notes and error messages, and parse sizes and ranges."""

import math
import re
from collections.abc import Callable, Iterable, Sequence

from tcore.errors import HintError

_RANGE, _MOST_INDICES = re.compile(r"[0-9]{1,9}(-[0-9]{1,9})?"), 10**6
_KEYWORD_WITH_VALUE = re.compile(
    r"\b(variable|labels|image_axis|image_shape|order|channels|plain|encoding|decimal|size|limit"
    r'|resize)=(?:"([^"]*)"|\((\d+), (\d+)\)|\(height, width\)|(\w+))'
    r"|\b(image_axis|image_shape|side_columns|per_label)\b"
)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def figure(value: float) -> str:
    """Three digits, as the replay's player prints them too."""
    return f"{value + 0.0:.3g}"


def percent_of(share: float) -> str:
    """Four digits, however small it is."""
    return f"{100 * share:.4g}%"


def sentence(words: str) -> str:
    """
    >>> sentence("row 4 is picked")
    'Row 4 is picked.'
    """
    return words[:1].upper() + words[1:] + "." * (not words.endswith((".", "!", "?")))


def by(shape: Iterable[int]) -> str:
    """Write a shape as "25 × 20"."""
    return " × ".join(map(str, shape))


def in_bytes(count: float) -> str:
    """
    >>> in_bytes(27_808), in_bytes(999_800), in_bytes(64)
    ('27.8 kB', '1 MB', '64 bytes')
    """
    count = float(f"{count:.3g}")
    for unit, size in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if count >= size:
            return f"{count / size:g} {unit}"
    return f"{count:g} bytes"


def parse_size(text: str) -> tuple[int, int]:
    try:
        height, width = map(int, text.lower().replace("×", "x").split("x"))
    except ValueError:
        raise HintError(f"{text!r} is not a size. Write height x width, such as 23x19.") from None
    return height, width


def respell_keywords(text: str, spell: Callable[[str, str | None], str]) -> str:
    """Replace each keyword of `load` in a message, and its value, by a flag or a control's name.

    >>> respell_keywords("Give image_shape=(4, 3).", lambda name, value: f"{value} as {name}")
    'Give 4x3 as image_shape.'
    """

    def respell(match: re.Match[str]) -> str:
        keyword, quoted, height, width, word, alone = match.groups()
        return spell(keyword or alone, f"{height}x{width}" if height else quoted or word)

    return _KEYWORD_WITH_VALUE.sub(respell, text)


def listed(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def all_of(names: Sequence[str]) -> str:
    """
    >>> all_of(["a"]), all_of(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def runs_of(indices: Iterable[int]) -> list[tuple[int, int]]:
    """The first and the last of each run of consecutive numbers, in the given order."""
    runs: list[tuple[int, int]] = []
    for index in indices:
        if runs and runs[-1][1] == index - 1:
            runs[-1] = runs[-1][0], index
        else:
            runs.append((index, index))
    return runs


def as_ranges(indices: Iterable[int], separator: str = ", ") -> str:
    """
    >>> as_ranges([0, 1, 2, 7, 9, 10])
    '0-2, 7, 9-10'
    """
    return separator.join(f"{a}-{b}" if a < b else str(a) for a, b in runs_of(indices))


def named(indices: Sequence[int], noun: str, most_letters: float = math.inf) -> str:
    """Some rows or images, by their indices. If those take too many letters, by their number.

    >>> named([4], "row"), named([0, 1, 2, 7], "face"), named([0, 1, 2, 7], "face", 5)
    ('row 4', 'faces 0-2, 7', '4 faces')
    """
    if len(text := as_ranges(indices)) > most_letters:
        return counted(len(indices), noun)
    return f"{noun}{'' if len(indices) == 1 else 's'} {text}"


def parse_ranges(text: str) -> tuple[int, ...]:
    """Undo `as_ranges`. Both ends of a range belong to it."""
    indices: list[int] = []
    for part in re.sub(r"\s*[-–]\s*", "-", text).replace(",", " ").split():
        ends = [int(end) for end in part.split("-")] if _RANGE.fullmatch(part) else [1, 0]
        if not 0 <= ends[-1] - ends[0] < _MOST_INDICES - len(indices):
            raise HintError(f"{part!r:.40} is no index or range. Write them such as 0-20, 31.")
        indices += range(ends[0], ends[-1] + 1)
    return tuple(dict.fromkeys(indices))
