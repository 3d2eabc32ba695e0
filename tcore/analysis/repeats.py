"""`Stability`: how often picks came again in runs on parts of the data, set against chance."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tcore.common.arrays import Floats, Indices, Record
from tcore.common.row_grid import RowGrid
from tcore.common.wording import Phrase, counted, named
from tcore.factors.result import Factorization
from tcore.inputs.constraints import Constraints
from tcore.selection.methods import Method
from tcore.selection.request import Selection

# Shares of the way from chance to always. Runs on four fifths of the images have much in common,
# so even on pure noise greedy gets up to about half of the way.
_STABLE, _UNCERTAIN, _USUALLY_LEFT_OUT = 2 / 3, 1 / 3, 0.2
_NEARLY_ALWAYS = 0.9
_MOST_CHANCE = 0.8  # above it, single picks cannot be told from chance
_FEWEST_RUNS = 5  # to judge by
_WIDEST_REACH = 1 / 25  # of the height


class Repeats(NamedTuple):
    """How often the picks came ``again`` on average, and how often they would by ``chance``."""

    again: float
    chance: float

    @property
    def beyond_chance(self) -> float:
        """0 at chance, and 1 if they always came."""
        return (self.again - self.chance) / (1 - self.chance) if self.chance < 1 else 0

    def __str__(self) -> str:
        return f"{self.again:.0%} of the time, where chance gives {self.chance:.0%}"


def _reach(height: int, r1: int) -> int:
    """A quarter of the way to the next key row, so that a band seldom holds a pick by chance."""
    return max(1, int(min(height / (4 * r1), _WIDEST_REACH * height)))


def _is_among(picks: Sequence[Indices], size: int, reach: int = 0) -> Floats:
    """For each run, 1 at its picks and at the indices within ``reach`` of them."""
    marks = np.zeros((len(picks), size))
    for line, chosen in zip(marks, picks, strict=True):
        line[np.clip(chosen[:, None] + np.arange(-reach, reach + 1), 0, size - 1)] = 1
    return marks


def _shares(hits: Floats, chances: Floats) -> Floats:
    times = chances.sum(axis=0)
    return np.divide(hits.sum(axis=0), times, out=np.full(len(times), np.nan), where=times > 0)


@dataclass(frozen=True, eq=False)
class Stability:
    """What `tcore.stability` returns. Its docstring names the attributes."""

    rows: Indices
    cols: Indices
    row_shares: Floats = field(repr=False)
    col_shares: Floats = field(repr=False)
    band_shares: Floats = field(repr=False)
    reach: int
    runs: int
    _held: int = field(repr=False)  # how many images a run had
    _constraints: Constraints = field(repr=False)
    _nouns: tuple[str, str] = field(repr=False)
    _method: Method = field(repr=False)
    _is_by_hand: bool = field(repr=False)

    @classmethod
    def of(
        cls,
        chosen: Selection | Factorization,
        shape: tuple[int, ...],
        records: Sequence[Record],
        noun: str,
        method: Method,
        is_by_hand: bool = False,
    ) -> "Stability":
        """``chosen`` has the picks on the whole set: the ``method``'s, unless ``is_by_hand``.

        A record has the ``rows`` and ``cols`` of one run, and the images that it ``held``.
        """
        m, n = RowGrid.of(shape, chosen.pixels).size, shape[1]
        rows, cols, held = ([run[name] for run in records] for name in ("rows", "cols", "held"))
        reach = 0 if chosen.pixels else _reach(m, len(chosen.rows))
        every_row = np.ones((len(records), m))
        return cls(
            chosen.rows,
            chosen.cols,
            _shares(_is_among(rows, m), every_row),
            _shares(_is_among(cols, n), _is_among(held, n)),
            _shares(_is_among(rows, m, reach), every_row),
            reach,
            len(records),
            len(held[0]) if held else 0,
            chosen.constraints,
            ("pixel" if chosen.pixels else "row", noun),
            method,
            is_by_hand,
        )

    def __repr__(self) -> str:
        return f"Stability({self.verdict!r})"

    def _open_picks(self, axis: int) -> Indices:
        """Kept picks always come again, so they say nothing."""
        return np.setdiff1d((self.rows, self.cols)[axis], self._constraints.kept(axis))

    def repeats(self, axis: int, shares: Floats) -> Repeats | None:
        """None if there was no choice. Chance is the mean share of all that could be picked.

        For bands, that allows for a method which spreads its rows, and so covers more of them.
        """
        allowed = self._constraints.allowed(axis, len(shares))
        free = np.setdiff1d(allowed, self._constraints.kept(axis))
        free = free[~np.isnan(shares[free])]
        picks = np.intersect1d(self._open_picks(axis), free)
        if not 0 < len(picks) < len(free):
            return None
        return Repeats(float(shares[picks].mean()), float(shares[free].mean()))

    def chance(self, axis: int) -> float | None:
        """The share that a row (axis 0) or an image (axis 1) has by chance, if it had any."""
        repeats = self.repeats(axis, (self.row_shares, self.col_shares)[axis])
        return repeats.chance if repeats else None

    @property
    def _left_out(self) -> float:
        return 1 - self._held / len(self.col_shares)

    def _is_stable(self, repeats: Repeats) -> bool:
        """Runs differ by about the root of the share left out, so a smaller one must agree more."""
        allowance = math.sqrt(min(self._left_out / _USUALLY_LEFT_OUT, 1))
        return repeats.beyond_chance >= 1 - (1 - _STABLE) * allowance

    def _of_bands(self) -> list[Phrase]:
        """What can still be said of rows that are not stable one by one."""
        said = []
        picks = self._open_picks(0)
        if sure := picks[self.row_shares[picks] >= _NEARLY_ALWAYS].tolist():
            said.append(Phrase(f" Only {named(sure, 'row', 40)} came in nearly every run."))
        bands = self.repeats(0, self.band_shares)
        if bands is None or bands.chance >= _NEARLY_ALWAYS:
            return [*said, Phrase(" To tell bands of rows apart, r1 would have to be lower.")]
        if self._is_stable(bands):
            judgement = self._stable("bands of rows are")
        else:
            judgement = Phrase("bands are not stable either", "doubt")
        near = Phrase(f" A row at most {self.reach} away came {bands}: ")
        return [*said, near, judgement, Phrase(".")]

    def _stable(self, subject: str) -> Phrase:
        if self._method.repeats_on_noise:
            return Phrase(f"{subject} stable, but this method's can be so on pure noise", "doubt")
        return Phrase(f"{subject} stable")

    def _judged(self, axis: int, repeats: Repeats) -> list[Phrase]:
        """What follows the figures."""
        if self.runs < _FEWEST_RUNS or not self._left_out:
            return [Phrase(".")]
        if repeats.chance > _MOST_CHANCE:
            return [Phrase(": there is too little choice to judge by.")]
        if self._is_stable(repeats):
            return [Phrase(": "), self._stable("they are"), Phrase(".")]
        worth = "are uncertain" if repeats.beyond_chance >= _UNCERTAIN else "mean little"
        said = [Phrase(": "), Phrase(f"single {self._nouns[axis]}s {worth}", "doubt"), Phrase(".")]
        return said + self._of_bands() if axis == 0 and self.reach else said

    def phrases(self, axis: int) -> list[Phrase]:
        """The verdict on the rows (axis 0) or on the images (axis 1)."""
        name = f"key {self._nouns[0]}s" if axis == 0 else "representatives"
        things = Phrase(name, ("rows", "faces")[axis])
        repeats = self.repeats(axis, (self.row_shares, self.col_shares)[axis])
        if repeats is None:
            has_gaps = np.isnan((self.row_shares, self.col_shares)[axis]).any()
            why = "were in too few runs" if has_gaps else "are all kept, so none was chosen"
            return [Phrase("The "), things, Phrase(f" {why}.")]
        if self._is_by_hand:  # they cannot be made again, so they are neither stable nor unstable
            return [Phrase(f"{self._method.label} took your "), things, Phrase(f" {repeats}.")]
        figures = Phrase(f" came again {repeats}")
        return [Phrase("The "), things, figures, *self._judged(axis, repeats)]

    @property
    def runs_in_words(self) -> str:
        images = counted(len(self.col_shares), self._nouns[1])
        said = f"{counted(self.runs, 'run')} on {self._held:,} of the {images}"
        if not self._left_out:
            return f"{said} (none was left out, so only the seed changed)"
        return f"{said} (too few runs to judge by)" if self.runs < _FEWEST_RUNS else said

    @property
    def verdict(self) -> str:
        """A few sentences that set the shares of the picks against chance."""
        by_axis = ("".join(phrase.text for phrase in self.phrases(axis)) for axis in (0, 1))
        return " ".join([f"From {self.runs_in_words}.", *by_axis])
