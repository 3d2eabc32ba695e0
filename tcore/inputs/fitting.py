"""`Fitting`: how picks are fitted, as one value.

Each public function makes one from its keywords, and the code behind passes it on whole. It is
hashable, so it is its own cache key.
"""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from tcore.common.wording import counted
from tcore.inputs.checks import as_integer, given, without


@dataclass(frozen=True)
class Limit:
    """A field of `Fitting` that is a whole number, or None for no limit.

    ``phrase`` and ``sentence`` word a value, and ``lifted`` its absence.
    """

    least: int
    phrase: Callable[[int], str]
    sentence: Callable[[int], str]
    lifted: str


LIMITS = {
    "max_shift": Limit(
        0, "largest shift {}".format, "The largest shift is {}.".format, "any shift"
    ),
    "max_terms": Limit(
        1,
        lambda most: f"at most {counted(most, 'term')}",
        lambda most: f"Each image has at most {counted(most, 'term')}.",
        "any number of terms",
    ),
}


@dataclass(frozen=True, kw_only=True)
class Fitting:
    """The keywords of `fit` with the same names: the core's pin, and the limits on the weights."""

    pin_core: bool = True
    max_shift: int | None = None
    max_terms: int | None = None

    @classmethod
    def checked(cls, pin_core: object = True, **limits: object) -> Self:
        """Make one from the arguments of a public function, or raise `InputError`."""
        numbers = {
            name: as_integer(value, name, LIMITS[name].least)
            for name, value in given(**limits).items()
        }
        return cls(pin_core=bool(pin_core), **numbers)

    @property
    def limits(self) -> dict[str, int]:
        """The limits that are set, as keywords."""
        return given(**{name: getattr(self, name) for name in LIMITS})

    @property
    def switches(self) -> dict[str, bool]:
        """The fields that are no limits, as keywords."""
        return without(asdict(self), LIMITS)

    def pinned(self) -> Self:
        """The same limits on a pinned core."""
        return replace(self, pin_core=True)

    def unlimited(self) -> Self:
        """The same pin, without any limit."""
        return type(self)(**self.switches)

    def canonical(self, width: int) -> Self:
        """Without a limit that cannot change the fit of images of this width."""
        if self.largest_shift(width) == width // 2:
            return self.shifting_by(None)
        return self

    def with_terms(self, most: int | None) -> Self:
        """With another limit on the terms of an image, its positive weights in P2."""
        return replace(self, max_terms=most)

    # Shifts

    @property
    def allows_shifts(self) -> bool:
        return self.max_shift != 0

    def largest_shift(self, width: int) -> int:
        """How far a weight may shift either way. Shifts wrap round, so half the width is all."""
        if self.max_shift is None:
            return width // 2
        return min(self.max_shift, width // 2)

    def shifting_by(self, most: int | None) -> Self:
        """With another largest shift."""
        return replace(self, max_shift=most)

    def resampled(self, old_width: int, new_width: int) -> Self:
        """For the same images at another width."""
        if self.max_shift is None:
            return self
        return self.shifting_by(round(self.max_shift * new_width / old_width))

    def barred_shifts(self, width: int) -> slice:
        """The shifts whose weights stay zero.

        A shift by ``width - s`` to the right is one by s to the left, so they lie in the middle.

        >>> [list(range(8)[Fitting(max_shift=most).barred_shifts(8)]) for most in (2, 4)]
        [[3, 4, 5], []]
        """
        most = self.largest_shift(width)
        if most == width // 2:
            return slice(0, 0)
        return slice(most + 1, width - most)

    # Records of sweeps

    def as_record(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        return self.limits if self.pin_core else self.limits | {"pin_core": False}

    @classmethod
    def of_record(cls, record: Mapping[str, Any]) -> Self:
        """Undo `as_record`. The values may be text, as they are in a CSV file."""
        limits = {name: int(float(record[name])) for name in LIMITS if name in record}
        return cls(pin_core=str(record.get("pin_core")) != "False", **limits)

    # Words

    def phrases(self) -> list[str]:
        """What is not as usual, for a name or a legend.

        >>> Fitting(pin_core=False, max_shift=2, max_terms=4).phrases()
        ['largest shift 2', 'at most 4 terms', 'free core']
        """
        limits = [LIMITS[name].phrase(value) for name, value in self.limits.items()]
        return limits if self.pin_core else [*limits, "free core"]

    def sentences(self) -> list[str]:
        """What is not as usual, for a note.

        >>> Fitting(pin_core=False, max_shift=2).sentences()
        ['The core is free.', 'The largest shift is 2.']
        """
        limits = [LIMITS[name].sentence(value) for name, value in self.limits.items()]
        return limits if self.pin_core else ["The core is free.", *limits]

    def core_in_words(self) -> str:
        return "pinned" if self.pin_core else "free"

    def lifted_from(self, other: "Fitting") -> list[str]:
        """A phrase for each limit that only the other one has.

        >>> Fitting().lifted_from(Fitting(max_shift=2))
        ['any shift']
        """
        return [LIMITS[name].lifted for name in other.limits if name not in self.limits]


USUAL = Fitting()
FREE_CORE = Fitting(pin_core=False)
NO_SHIFTS = Fitting(max_shift=0)
