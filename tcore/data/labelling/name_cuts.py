"""List the ways to cut labels out of the names of files and their folders."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import takewhile
from pathlib import PurePosixPath
from typing import TypeAlias

from tcore.data.labelling.labels import SPLIT_WORDS

_DATE = (
    r"(?<!\d)(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d(?:(?:[-_ T]|\ at\ )?\d\d[-_.]?\d\d[-_.]?\d\d+)?"
)
_PART = re.compile(rf"{_DATE}|\d+|[^\W\d_]+")  # a date, a number, or a run of letters
_CAMERA = (
    r"_?(img|imgp|dsc[a-z]?|mg|mvimg|mvi|vid|pxl|pict|cimg|sam|gopr|gh|gx|dji|pano|p|photo|image"
    r"|wp|fb_img|signal|snapchat|received|screen ?shot|whatsapp (image|video)|telegram)"
)
_CAMERA_NAME = re.compile(
    rf"({_CAMERA}[-_ ]?e?\d{{4}}|{_DATE})([\W\d_]|wa|at|[ap]m|hdr|mp|burst|edited|copy|portrait)*",
    re.IGNORECASE,
)
_CAMERA_FOLDER = re.compile(r"\d{3}(?!\d{5})[A-Z\d_]{5}")  # such as 100CANON
_SHARD = re.compile(
    r"(.*[-_ ])?(part|shard|batch|chunk|sheet|arr)[-_ ]?\d*([-_].*)?|.*\d-of-\d.*", re.IGNORECASE
)
_ONE_SUBJECT = re.compile(r"[^\W\d_]+\d+")  # such as yaleB07
_MEASUREMENT = re.compile(r"(?<=[_ ,=(])([-+]\d+(\.\d+)?|\d+\.\d+)(?![.\d])")
_MOST_PARTS = 6

Spans: TypeAlias = dict[str, tuple[int, int]]  # where a cut starts and stops in each stem


class Place(IntEnum):
    """Where in a path a cut finds the labels, the most usual place first."""

    FOLDER = 0
    START_OF_NAME = 1
    ELSEWHERE = 2


@dataclass(frozen=True, eq=False)
class Cut:
    hint: str
    description: str
    texts: list[str]  # one for each image
    place: Place
    is_plausible: bool  # if not, only its hint selects it
    is_measurement: bool = False  # it holds some of a number such as -0.5, which names no class

    @cached_property
    def groups(self) -> tuple[int, ...]:
        """The labels numbered in order of appearance, which is the same for equivalent cuts."""
        numbers: dict[str, int] = {}
        return tuple(numbers.setdefault(text, len(numbers)) for text in self.texts)


def list_cuts(names: Sequence[str]) -> list[Cut]:
    """All the cuts for images whose files have these names. Frames repeat their file's name."""
    paths = [PurePosixPath(name) for name in names]
    return [*_folder_cuts(paths), *_name_cuts(paths)]


def _folder_cuts(paths: list[PurePosixPath]) -> Iterator[Cut]:
    """Levels count from the first that differs, so a folder and its zip get the same hints."""
    parents = [path.parent.parts for path in paths]
    levels = zip(*set(parents), strict=False)
    shared = len(list(takewhile(lambda level: len(set(level)) == 1, levels)))
    folders = _without_splits([parts[shared:] for parts in parents])
    depth = max(map(len, folders))

    def cut(hint: str, description: str, texts: list[str], place: Place) -> Cut:
        is_camera = all(map(_CAMERA_FOLDER.fullmatch, set(texts)))
        is_shard = all(map(_SHARD.fullmatch, set(texts)))
        # Folders are made on purpose, so more of them may hold a single image.
        is_plausible = _has_groups(texts, 0.5) and not is_camera and not is_shard
        return Cut(hint, description, texts, place, is_plausible)

    innermost = "the innermost folders" if depth > 1 else "the folders"
    yield cut("folder", innermost, [parts[-1] for parts in folders], Place.FOLDER)
    for level in range(min(depth, _MOST_PARTS)):
        texts = [parts[min(level, len(parts) - 1)] for parts in folders]
        yield cut(f"folder-{level + 1}", f"level {level + 1} of the folders", texts, Place.FOLDER)
    whole = ["/".join(parts) for parts in folders]
    yield cut("all-folders", "all levels of the folders", whole, Place.START_OF_NAME)


def _without_splits(folders: list[tuple[str, ...]]) -> list[list[str]]:
    """Drop each folder level that holds only splits, such as train and test.

    Next to other names, "train" is a class like any other.
    """
    levels: dict[int, set[str]] = defaultdict(set)
    for parts in set(folders):
        for level, part in enumerate(parts):
            levels[level].add(part)
    splits = {level for level, names in levels.items() if all(map(SPLIT_WORDS.fullmatch, names))}
    return [
        [part for level, part in enumerate(parts) if level not in splits] or ["."]
        for parts in folders
    ]


def _name_cuts(paths: list[PurePosixPath]) -> Iterator[Cut]:
    stems = _Stems(paths)
    start, elsewhere = Place.START_OF_NAME, Place.ELSEWHERE
    description = "the file names, up to the first number"
    yield stems.cut("name-before-number", description, _leading(stems.before_number), start)
    description = "the first word of the file names"
    yield stems.cut("name-first-word", description, _leading(stems.first_word), start)
    most_parts = max(len(parts) for parts in stems.parts.values())
    counts = range(1, min(most_parts, _MOST_PARTS))
    for count in counts:
        some = "part" if count == 1 else f"{count} parts"
        description = f"the file names, without their last {some}"
        yield stems.cut(f"name-without-last-{count}", description, stems.spans(0, -count), start)
        description = f"the first {some} of the file names"
        yield stems.cut(f"name-first-{count}", description, stems.spans(0, count), start)
    whole = {stem: (0, len(stem)) for stem in stems.distinct}
    yield stems.cut("name", "the whole file names", whole, start)
    for index in counts:
        description = f"part {index + 1} of the file names"
        spans = stems.spans(index, index + 1)
        yield stems.cut(f"name-part-{index + 1}", description, spans, elsewhere)
    description = "the last part of the file names"
    yield stems.cut("name-last-part", description, stems.spans(-1, None), elsewhere)


class _Stems:
    """The files' names without their suffixes, split into parts, and what they have in common."""

    def __init__(self, paths: list[PurePosixPath]) -> None:
        self.paths = paths
        self.of_images = [path.stem for path in paths]
        self.distinct = set(self.of_images)
        self.parts = {stem: _find_spans(_PART, stem) for stem in self.distinct}
        self.measurements = {stem: _find_spans(_MEASUREMENT, stem) for stem in self.distinct}
        self.first_word = {stem: re.split(r"[-_. ]", stem)[0] for stem in self.distinct}
        self.before_number = {stem: re.split(r"[\W_]*\d", stem)[0] for stem in self.distinct}
        self.has_frames = len(set(paths)) < len(paths)
        self.has_titles = _has_groups([self.before_number[stem] for stem in self.of_images], 0.25)
        self.may_hold_classes = not self._are_from_a_camera() and not self._are_of_one_subject()

    def _are_from_a_camera(self) -> bool:
        count = sum(_CAMERA_NAME.fullmatch(stem) is not None for stem in self.distinct)
        return 2 * count >= len(self.distinct)

    def _are_of_one_subject(self) -> bool:
        words = set(self.first_word.values())
        return len(words) == 1 and _ONE_SUBJECT.fullmatch(words.pop()) is not None

    def spans(self, start: int, stop: int | None) -> Spans:
        """Where the slice ``[start:stop]`` of each stem's parts lies in it."""
        spans = {}
        for stem, parts in self.parts.items():
            chosen = parts[start:stop]
            spans[stem] = (chosen[0][0], chosen[-1][1]) if chosen else (0, 0)
        return spans

    def cut(self, hint: str, description: str, spans: Spans, place: Place) -> Cut:
        """Cut these spans out as labels, and judge them. Their ``place`` may be corrected."""
        labels = {stem: stem[start:stop] for stem, (start, stop) in spans.items()}
        texts = [labels[stem] for stem in self.of_images]
        kinds = set(labels.values())
        if not self.may_hold_classes or not _has_groups(texts, 0.25) or _are_no_classes(kinds):
            return Cut(hint, description, texts, place, False)
        # Two splits may each hold a 1.png, which does not make 1 a class. A video's frames count.
        if not self.has_frames and len(kinds) == len(self.distinct):
            place = Place.START_OF_NAME if _share_stems(self.paths) else Place.ELSEWHERE
        if self._splits_titles(labels) or (labels != self.before_number and _has_strays(texts)):
            place = Place.ELSEWHERE
        return Cut(hint, description, texts, place, True, self._overlap_a_measurement(spans))

    def _splits_titles(self, labels: dict[str, str]) -> bool:
        """The words before a counter usually name a class together, as in "Maple North 3"."""
        return self.has_titles and any(
            len(labels[stem]) < len(title) for stem, title in self.before_number.items()
        )

    def _overlap_a_measurement(self, spans: Spans) -> bool:
        return any(
            number_start < stop and start < number_stop
            for stem, (start, stop) in spans.items()
            for number_start, number_stop in self.measurements[stem]
        )


def _find_spans(pattern: re.Pattern[str], stem: str) -> list[tuple[int, int]]:
    return [match.span() for match in pattern.finditer(stem)]


def _leading(beginnings: dict[str, str]) -> Spans:
    return {stem: (0, len(beginning)) for stem, beginning in beginnings.items()}


def _share_stems(paths: list[PurePosixPath]) -> bool:
    """Whether names differ only after the dot, as subject01.happy and subject01.sad do."""
    return len({path.name for path in paths}) > len({path.stem for path in paths})


def _has_groups(texts: list[str], share_alone: float) -> bool:
    """Whether few images are alone with their label, and no one group holds nearly all."""
    sizes = Counter(texts).values()
    alone = sum(size == 1 for size in sizes)
    if len(sizes) < 2 or alone == len(sizes) or (alone > 1 and alone >= share_alone * len(texts)):
        return False
    return len(sizes) - alone > 1 or max(sizes) < 0.75 * len(texts)


def _has_strays(texts: list[str]) -> bool:
    """Whether some images are alone because their labels have more parts than a group's has."""
    sizes = Counter(texts)
    parts = {text: len(_PART.findall(text)) for text in sizes}
    usual = min((parts[text] for text, size in sizes.items() if size > 1), default=_MOST_PARTS)
    return sum(size == 1 and parts[text] > usual for text, size in sizes.items()) > 1


def _are_no_classes(kinds: set[str]) -> bool:
    """Whether these are splits, shards or dates, or some image has no such part."""
    are_dates = all(re.search(_DATE, kind) for kind in kinds)
    are_splits = all(SPLIT_WORDS.fullmatch(kind) for kind in kinds)
    are_shards = all(_SHARD.fullmatch(kind) for kind in kinds)
    return "" in kinds or are_dates or are_splits or are_shards
