"""The data that can be chosen, each with the settings at which it opens."""

from dataclasses import dataclass, field
from typing import Any

from pages.kit.session import state
from pages.kit.session.settings import SYNTHETIC, UPLOAD
from tcore.data.catalogue import CATALOGUE, is_only_at_paper_size

_FEW_TERMS = 4  # as many as a phone has room for


@dataclass(frozen=True)
class Example:
    """``if_small`` replaces ``settings`` where only the paper's copy of the set is at hand."""

    data: str
    title: str
    line: str
    settings: dict[str, Any] = field(default_factory=dict)
    if_small: dict[str, Any] = field(default_factory=dict)

    def open(self) -> None:
        is_small = self.data in CATALOGUE and is_only_at_paper_size(self.data)
        state.open_data(self.data, **(self.if_small if is_small else self.settings))

    @property
    def is_open(self) -> bool:
        now = state.current()
        variants = {
            "Misaligned": now.data == "lamps" and now.jitter is not None,
            "One person": now.data == "yaleb" and len(now.only or ()) == 1,
        }
        return variants.get(self.title, now.data == self.data and not any(variants.values()))


def _first(count: int, pattern: str, start: int = 1) -> tuple[str, ...]:
    return tuple(pattern.format(start + place) for place in range(count))


def _real(data: str, title: str, line: str, settings: dict[str, Any], **if_small: Any) -> Example:
    """A set of real faces, whose sums must fit the screen. ``if_small`` overrules ``settings``."""
    settings = {"max_terms": _FEW_TERMS} | settings
    return Example(data, title, line, settings, settings | {"size": None} | if_small)


# A link without settings means the paper's small size and its model. Here the sizes and the ranks
# are larger, and the people and the terms fewer, so that the rebuilds can be recognised. Where
# faces differ much, long shifts would wrap one round, and leave a seam across the rebuild.
EXAMPLES = (
    Example("lamps", "Lamps", "Rendered. Light simply adds up"),
    Example("lamps", "Misaligned", "Shifts keep the score up", {"jitter": 12}),
    _real(
        "sample",
        "Sample faces",
        "Strangers add up to lookalikes",
        {"r1": 20, "r2": 40, "max_shift": 1},
    ),
    _real(
        "orl",
        "ORL",
        "Ten of its 40 people, aligned",
        {
            "only": _first(10, "s{}"),
            "size": (56, 46),
            "align": True,
            "r1": 28,
            "r2": 30,
            "max_shift": 4,
        },
        only=_first(10, "{}", 0),
        r1=18,
        max_shift=2,
    ),
    _real(
        "yaleb",
        "Yale B",
        "Four of its 38 people",
        {"only": _first(4, "yaleB{:02}"), "size": (48, 42), "r1": 24, "r2": 24, "max_shift": 2},
        only=_first(4, "{}", 0),
        max_shift=1,
        r1=18,
    ),
    _real(
        "yaleb",
        "One person",
        "Real light adds up too",
        {"only": ("yaleB01",), "size": (96, 84), "r1": 24, "r2": 9, "max_shift": 4},
        max_shift=1,
        only=("0",),
        r1=12,
        r2=6,
    ),
    _real(
        "frey",
        "Frey",
        "One man's expressions, aligned",
        {"limit": 400, "align": True, "r1": 18, "r2": 24},
    ),
    _real("cbcl", "CBCL", "Thousands of tiny faces", {"r1": 15, "r2": 49, "max_shift": 1}),
    _real(
        "umist",
        "UMIST",
        "Heads that turn",
        {"size": (56, 46), "r1": 28, "r2": 100, "max_shift": 4},
        r1=20,
        max_shift=2,
    ),
    Example(SYNTHETIC, "Synthetic tensor", "With a planted core"),
    Example(UPLOAD, "Your own", "Photos, arrays or a video"),
)


def open_set(name: str) -> None:
    next(example for example in EXAMPLES if example.data == name).open()
