"""The data that can be chosen, each with the settings at which it opens."""

from dataclasses import dataclass, field
from typing import Any

from pages.kit.session import state
from pages.kit.session.settings import SYNTHETIC, UPLOAD
from tcore.data.catalogue import CATALOGUE, is_only_at_paper_size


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


# A link without settings means the paper's small size. Here the sizes and the ranks are larger, and
# the people fewer, so that they can be recognised in the rebuilds.
EXAMPLES = (
    Example("lamps", "Lamps", "Rendered. Light simply adds up"),
    Example("lamps", "Misaligned", "Shifts keep the score up", {"jitter": 12}),
    Example("sample", "Sample faces", "Strangers add up to a blur"),
    Example(
        "orl",
        "ORL",
        "Ten of its 40 people",
        {"only": _first(10, "s{}"), "size": (56, 46), "r1": 28, "r2": 30},
        {"only": _first(10, "{}", 0), "r1": 18, "r2": 30},
    ),
    Example(
        "yaleb",
        "Yale B",
        "Four of its 38 people",
        {"only": _first(4, "yaleB{:02}"), "size": (48, 42), "r1": 24, "r2": 24},
        {"only": _first(4, "{}", 0), "r1": 18, "r2": 24},
    ),
    Example(
        "yaleb",
        "One person",
        "Real light adds up too",
        {"only": ("yaleB01",), "size": (96, 84), "r1": 24, "r2": 9},
        {"only": ("0",), "r1": 12, "r2": 6},
    ),
    Example("frey", "Frey", "One man's expressions", {"r1": 18, "r2": 24}, {"r1": 18, "r2": 24}),
    Example("cbcl", "CBCL", "Thousands of tiny faces", {"r1": 15, "r2": 49}, {"r1": 15, "r2": 49}),
    Example(
        "umist",
        "UMIST",
        "Heads that turn",
        {"size": (56, 46), "r1": 28, "r2": 60},
        {"r1": 20, "r2": 60},
    ),
    Example(SYNTHETIC, "Synthetic tensor", "With a planted core"),
    Example(UPLOAD, "Your own", "Photos, arrays or a video"),
)


def open_set(name: str) -> None:
    next(example for example in EXAMPLES if example.data == name).open()
