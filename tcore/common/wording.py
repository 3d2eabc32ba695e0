"""Format counts, sizes and lists for notes and error messages, and parse sizes and ranges."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from tcore.errors import HintError

_RANGE = re.compile(r"[0-9]{1,9}(-[0-9]{1,9})?")
_MOST_INDICES = 10**6
_KEYWORD_WITH_VALUE = re.compile(
    r"\b(variable|labels|image_axis|image_shape|order|channels|plain|encoding|decimal|size|limit"
    r'|resize)=(?:"([^"]*)"|\((\d+), (\d+)\)|\(height, width\)|(\w+))'
    r"|\b(image_axis|image_shape|side_columns|per_label)\b"
)


class Phrase(NamedTuple):
    """A part of a sentence. A page sets it off by its ``mark``: "rows", "faces" or "doubt"."""

    text: str
    mark: str = ""


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, such as "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def figure(value: float) -> str:
    """Three digits, as the replay's player prints them too."""
    return f"{value + 0.0:.3g}"


def percent_of(share: float) -> str:
    """Four digits, however small it is."""
    return f"{100 * share:.4g}%"


def score_gap(score: float, other: float) -> float:
    """The difference of two scores as they are printed, so that the printed numbers add up."""
    return round(round(score, 2) - round(other, 2), 2)


def signed(points: float) -> str:
    """A difference of scores. Two digits, unless those would hide its sign.

    >>> signed(1.234), signed(-0.5), signed(-0.0012), signed(0)
    ('+1.23', '−0.50', '−0.001', '+0.00')
    """
    digits = f"{points:+.1g}" if 0 < abs(points) < 0.005 else f"{points + 0.0:+.2f}"
    return digits.replace("-", "−")


def sentence(words: str) -> str:
    """Give the words a capital, and a full stop if they lack an ending.

    >>> sentence("row 4 is picked")
    'Row 4 is picked.'
    """
    text = words[:1].upper() + words[1:]
    return text if text.endswith((".", "!", "?")) else f"{text}."


def by(shape: Iterable[int]) -> str:
    """Write a shape as "25 × 20"."""
    return " × ".join(map(str, shape))


def in_bytes(count: float) -> str:
    """Write a size to three digits, in the largest unit that it fills.

    >>> in_bytes(27_808), in_bytes(999_800), in_bytes(64)
    ('27.8 kB', '1 MB', '64 bytes')
    """
    count = float(f"{count:.3g}")
    for unit, size in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if count >= size:
            return f"{count / size:g} {unit}"
    return f"{count:g} bytes"


def parse_size(text: str) -> tuple[int, int]:
    """Read "23x19" as a height and a width."""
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
        if height:
            return spell(keyword, f"{height}x{width}")
        return spell(keyword or alone, quoted or word)

    return _KEYWORD_WITH_VALUE.sub(respell, text)


def listed(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def joined(*phrases: str) -> str:
    """Join those phrases that are not empty, with commas."""
    return ", ".join(filter(None, phrases))


def all_of(names: Sequence[str]) -> str:
    """Join names with commas, and the last with "and".

    >>> all_of(["a"]), all_of(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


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
    """Write indices with each run of consecutive ones as a range.

    >>> as_ranges([0, 1, 2, 7, 9, 10])
    '0-2, 7, 9-10'
    """
    ranges = (f"{first}-{last}" if first < last else str(first) for first, last in runs_of(indices))
    return separator.join(ranges)


def named(indices: Sequence[int], noun: str, most_letters: float = math.inf) -> str:
    """Some rows or images, by their indices. If those take too many letters, by their number.

    >>> named([4], "row"), named([0, 1, 2, 7], "face"), named([0, 1, 2, 7], "face", 5)
    ('row 4', 'faces 0-2, 7', '4 faces')
    """
    text = as_ranges(indices)
    if len(text) > most_letters:
        return counted(len(indices), noun)
    return f"{noun}{'' if len(indices) == 1 else 's'} {text}"


def _range_of(text: str) -> range:
    """The indices that "7" or "0-20" stands for. Any other text gives none."""
    if not _RANGE.fullmatch(text):
        return range(0)
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def parse_ranges(text: str) -> tuple[int, ...]:
    """Undo `as_ranges`. Both ends of a range belong to it."""
    indices: list[int] = []
    for part in re.sub(r"\s*[-–]\s*", "-", text).replace(",", " ").split():
        run = _range_of(part)
        if not run or len(indices) + len(run) > _MOST_INDICES:
            raise HintError(f"{part!r:.40} is no index or range. Write them such as 0-20, 31.")
        indices += run
    return tuple(dict.fromkeys(indices))
