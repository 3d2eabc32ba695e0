"""`Hints` and `Preparation`, the checked options for reading files and preparing images."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tcore.common.wording import parse_ranges
from tcore.data.images.crop import turned_shape
from tcore.errors import HintError, InputError
from tcore.inputs.alignment import Reference
from tcore.inputs.checks import as_integer, as_integers, as_size, is_integer

CHANNELS = ("grey", "interleaved", "planes")
RESIZINGS = ("stretch", "crop", "pad")
SUBSAMPLING = ("only", "per_label", "limit")

Labels: TypeAlias = str | int | Literal[False] | Sequence[Any] | NDArray[Any] | None

_INDICES = re.compile(r"[0-9]+([-,][0-9]+)*")


def _as_label_texts(value: Any) -> tuple[str, ...]:
    """Convert labels to text, so that a link's "3" and a program's 3 are the same label."""
    items = value.tolist() if isinstance(value, np.ndarray) else value
    if (
        not isinstance(items, tuple | list | set | frozenset | range)
        or not items
        or not all(isinstance(item, str) or is_integer(item) for item in items)
    ):
        raise InputError(
            f"only must list at least one label, such as ['s1'] or [3, 7], not {value!r:.80}."
        )
    return tuple(dict.fromkeys(map(str, items)))


def _as_label_list(value: Any) -> tuple[str, ...]:
    values = np.asarray(value, object)
    if (
        not values.ndim
        or values.size != max(values.shape)
        or not all(map(np.isscalar, values.flat))
    ):
        raise InputError(
            "labels must name a variable, a column or a part of the files' names; be a column's "
            f"number; list one label for each image; or be False for none, not {value!r:.80}."
        )
    return tuple(map(str, values.flat))


def _as_indices_and_names(value: Any) -> tuple[int | str, ...]:
    items = value.tolist() if isinstance(value, np.ndarray) else value
    items = items if isinstance(items, tuple | list | set | frozenset | range) else [items]
    if not all(isinstance(item, str) or (is_integer(item) and item >= 0) for item in items):
        raise InputError(
            "drop must list images by their names, or by their indices from 0, such as "
            f"[3, 'mask.png'], not {value!r:.80}."
        )
    return tuple(dict.fromkeys(str(item) if isinstance(item, str) else int(item) for item in items))


def parse_labels(text: str) -> str | int | Literal[False]:
    """Read ``labels`` from a command or a form."""
    if text == "none":
        return False
    if re.fullmatch("-?[0-9]{1,9}", text):
        return int(text)
    return text


def parse_drop(words: Iterable[str]) -> tuple[int | str, ...]:
    """Read ``drop`` from a command or a link. Numbers and ranges are indices, and all else names.

    >>> parse_drop(["0-2,7", "mask.png"])
    (0, 1, 2, 7, 'mask.png')
    """
    words = list(words)
    indices = parse_ranges(",".join(filter(_INDICES.fullmatch, words)))
    return (*indices, *(word for word in words if not _INDICES.fullmatch(word)))


def _check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value is not None and not (isinstance(value, str) and value in choices):
        raise InputError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}.")


@dataclass(frozen=True)
class Hints:
    """How to read the files. Whatever is ``None`` is guessed."""

    variable: str | None = None
    labels: Labels = None
    image_axis: int | None = None
    image_shape: tuple[int, int] | None = None
    order: str | None = None
    plain: bool = False
    encoding: str | None = None
    decimal: str | None = None
    channels: str | None = None
    side_columns: tuple[int, int] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.variable, str | None):
            raise InputError(f"variable must be a name, not {self.variable!r}.")
        if is_integer(self.labels):
            object.__setattr__(self, "labels", int(self.labels or 0))
        elif not (isinstance(self.labels, str | None) or self.labels is False):
            object.__setattr__(self, "labels", _as_label_list(self.labels))
        if self.image_axis is not None:
            object.__setattr__(self, "image_axis", as_integer(self.image_axis, "image_axis", -4))
        if self.image_shape is not None:
            shape = as_size(self.image_shape, "image_shape")
            object.__setattr__(self, "image_shape", shape)
        if self.side_columns is not None:
            counts = as_integers(self.side_columns, "side_columns", ("first", "last"), 0)
            object.__setattr__(self, "side_columns", counts)
        _check_choice("order", self.order, ("C", "F"))
        _check_choice("channels", self.channels, CHANNELS)
        _check_choice("decimal", self.decimal, (".", ","))
        if not isinstance(self.plain, bool | np.bool_):
            raise InputError(f"plain must be True or False, not {self.plain!r}.")
        object.__setattr__(self, "plain", bool(self.plain))
        if self.plain and self.describes_images:
            raise HintError(
                "plain=True takes the tensor as it is. Leave out image_axis, image_shape, order, "
                "channels and side_columns."
            )
        if self.encoding is not None:
            try:
                b"text".decode(self.encoding, "ignore")
            except (LookupError, TypeError, ValueError):
                raise HintError(
                    f"encoding must name a text encoding such as 'cp1252', not {self.encoding!r}."
                ) from None

    @property
    def given(self) -> dict[str, Any]:
        """The hints that overrule a guess."""
        return {name: hint for name, hint in vars(self).items() if hint is not getattr(Hints, name)}

    @property
    def label_index(self) -> int | None:
        """The number of the column of labels, if that is what ``labels`` gives."""
        if isinstance(self.labels, int) and self.labels is not False:
            return self.labels
        return None

    @property
    def describes_images(self) -> bool:
        hints = self.image_axis, self.image_shape, self.order, self.channels, self.side_columns
        return any(hint is not None for hint in hints)


@dataclass(frozen=True)
class Preparation:
    """The steps to apply to the images after reading. `prepare` describes them."""

    size: tuple[int, int] | None = None
    crop: tuple[int, int, int, int] | None = None
    per_label: int | None = None
    limit: int | None = None
    rotate: int = 0
    negatives: str | None = None
    seed: int = 0
    only: Sequence[str | int] | None = None
    jitter: int = 0
    originals: bool = False
    faces: bool = False  # done as the images are read, so `prepare` does not offer it
    resize: str = "stretch"
    drop: Sequence[int | str] | None = None
    align: bool | Reference = False

    def __post_init__(self) -> None:
        if self.size is not None:
            object.__setattr__(self, "size", as_size(self.size, "size"))
        if self.crop is not None:
            crop = as_integers(self.crop, "crop", ("top", "bottom", "left", "right"), 0)
            object.__setattr__(self, "crop", crop)
        for name in ("per_label", "limit"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, as_integer(getattr(self, name), name, 1))
        object.__setattr__(self, "seed", as_integer(self.seed, "seed", 0))
        if not is_integer(self.rotate) or int(self.rotate) % 90:
            raise InputError(f"rotate must be 0, 90, 180 or 270 degrees, not {self.rotate!r}.")
        object.__setattr__(self, "rotate", int(self.rotate) % 360)
        _check_choice("negatives", self.negatives, ("shift", "clip"))
        _check_choice("resize", "" if self.resize is None else self.resize, RESIZINGS)
        if self.only is not None:
            object.__setattr__(self, "only", _as_label_texts(self.only))
        if self.drop is not None:
            object.__setattr__(self, "drop", _as_indices_and_names(self.drop) or None)
        object.__setattr__(self, "jitter", as_integer(self.jitter, "jitter", 0))
        for name in ("originals", "faces"):
            if not isinstance(getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}.")
        if self.align is None:
            raise InputError(
                "align is None, as is the reference of a result whose images were not aligned. "
                "Leave align out for such a result, or give True or False."
            )
        if not isinstance(self.align, bool | np.bool_ | Reference):
            raise InputError(
                "align must be True, False, or the reference of an aligned data set or result, "
                f"not {self.align!r:.80}."
            )

    @property
    def keeps_windows(self) -> bool:
        """Faces always do, since aligning them later can still use their surroundings."""
        return bool(self.align or self.faces)

    @property
    def subsamples(self) -> bool:
        return any(getattr(self, step) is not None for step in SUBSAMPLING)

    @property
    def reading_size(self) -> tuple[int, int] | None:
        """The size to resize to while reading, or ``None`` if a crop has to come first."""
        if self.size is None or self.crop is not None:
            return None
        return turned_shape(self.size, self.rotate)
