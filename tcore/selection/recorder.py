"""`Recorder`: how a method reports its steps. It does nothing unless a replay is asked for.

Recording must not draw random numbers or change a pick, or a replay would show another run.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from tcore.common.arrays import Floats, Indices
from tcore.common.wording import all_of, counted, figure, sentence

AXES = ("rows", "cols")
CLOSEST = "it came closest {when}, where its {measure} was {value}, against {rival}"
ROUNDING = 3e-7  # methods work in single precision, so a smaller share of a norm may be zero
_MOST_NAMED = 6
_NONE = np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Step:
    """One moment of a method's run, as a replay holds it and as a method of your own yields it.

    Attributes
    ----------
    axis : {"rows", "cols"}
        Whether the step concerns the key rows or the representatives.
    picks : ndarray of int
        The picks so far on that axis.
    values : ndarray, shape (m,) or (n,)
        The number by which the method judges each slice, or NaN where it did not look.
    measure : str
        The name of that number.
    text : str
        One sentence on what just happened.
    stage : str
        The part of the run that the step belongs to, if the run has parts.
    line : str
        The line of the method's outline that is being run, if it has an outline.

    Notes
    -----
    The paper's Algorithms 4.1 and 4.4 have outlines.

    Examples
    --------
    >>> import tcore
    >>> def backwards(tensor, r1, r2, rng):
    ...     yield tcore.Step("rows", range(r1))
    ...     yield tcore.Step("cols", [99, 98], text="{new} come last.")
    >>> tcore.replay(tcore.load("sample"), 3, 2, backwards).steps[-1].text
    'Faces 99 and 98 come last.'
    """

    axis: str
    picks: Indices
    values: Floats = field(default_factory=lambda: np.empty(0), repr=False)
    measure: str = ""
    text: str = ""
    stage: str = field(default="", repr=False)
    line: str = field(default="", repr=False)


@dataclass(frozen=True)
class Reasons:
    """What a step says of single slices. Each clause follows a slice's name.

    ``joins`` is for those that it adds to the picks, ``leaves`` for those that it drops, and
    ``others`` for those that are looked at and never picked. A clause may hold ``{when}``,
    ``{measure}``, the slice's ``{value}`` then, and its ``{last}`` value. For ``others``, the
    moment is the one at which the slice came closest to the ``{rival}`` that was picked.
    ``of_slices`` speaks of named slices, where an empty clause takes back an earlier one.
    """

    joins: str = ""
    leaves: str = ""
    others: str = ""
    of_slices: Mapping[int, str] = field(default_factory=dict)


@dataclass(eq=False)
class Entry:
    """A step that is not ``decisive`` belongs to an attempt that lost, and explains no pick."""

    step: Step
    reasons: Reasons
    is_minor: bool = False  # it is the first to go when a run is thinned
    decisive: bool = True


def lowering(before: float, after: float, what: str = "error", in_percent: bool = True) -> str:
    """With as many digits as it takes to tell the two apart.

    >>> lowering(0.13214, 0.13209)
    'lowering the error from 13.214% to 13.209%'
    """
    factor, unit = (100, "%") if in_percent else (1, "")
    for digits in range(4, 12):
        old = f"{factor * before:.{digits}g}{unit}"
        new = f"{factor * after:.{digits}g}{unit}"
        if old != new:
            break
    return f"lowering the {what} from {old} to {new}"


@dataclass(frozen=True, eq=False)
class Recorder:
    """For one axis. It is false if nothing is recorded, so that a method can skip the work.

    The method counts its slices from 0, and ``indices`` says which of the ``size`` those are.
    """

    entries: list[Entry] | None = None
    axis: int = 0
    noun: str = ""
    size: int = 0
    indices: Indices = field(default_factory=lambda: _NONE)
    stage: str = ""
    line: str = ""

    def __bool__(self) -> bool:
        return self.entries is not None

    def within(self, indices: Indices) -> Recorder:
        """For a method that works on these slices alone."""
        return replace(self, indices=self.indices[indices]) if self else self

    def at(self, stage: str | None = None, line: str = "") -> Recorder:
        return replace(self, stage=self.stage if stage is None else stage, line=line)

    def branch(self) -> Recorder:
        """For an attempt whose steps are lost unless they are adopted."""
        return replace(self, entries=[]) if self else self

    def adopt(self, branch: Recorder) -> None:
        if self.entries is not None:
            self.entries.extend(branch.entries or ())

    def decided_by(self, stage: str) -> None:
        """This axis's steps so far that belong to other stages do not explain its picks."""
        for entry in self.entries or ():
            if entry.step.axis == AXES[self.axis]:
                entry.decisive = entry.step.stage in ("", stage)

    def names(self, slices: Iterable[int]) -> str:
        """Such as "faces 3 and 7", or "12 faces"."""
        numbers = [str(self.indices[index]) for index in slices]
        if not 0 < len(numbers) <= _MOST_NAMED:
            return counted(len(numbers), self.noun)
        noun = self.noun if len(numbers) == 1 else f"{self.noun}s"
        return f"{noun} {all_of(numbers)}"

    @property
    def if_allowed(self) -> str:
        """For a sentence on all the slices, where the method is given only some."""
        return ", apart from what is ruled out" if len(self.indices) < self.size else ""

    def step(
        self,
        picks: ArrayLike,
        text: str,
        values: ArrayLike | None = None,
        measure: str = "",
        reasons: Reasons | None = None,
        is_minor: bool = False,
    ) -> None:
        if self.entries is None:
            return
        spread, reasons = np.full(self.size, np.nan), reasons or Reasons()
        if values is not None:
            spread[self.indices] = values
        chosen = self.indices[np.asarray(picks, np.int64)]
        step = Step(AXES[self.axis], chosen, spread, measure, sentence(text), self.stage, self.line)
        of_slices = {int(self.indices[index]): said for index, said in reasons.of_slices.items()}
        self.entries.append(Entry(step, replace(reasons, of_slices=of_slices), is_minor))

    def largest(
        self, picks: Indices, values: Floats, measure: str, others: str = "", remark: str = ""
    ) -> None:
        """The last of ``picks`` is new, and was taken for its value."""
        if self:
            name, value = self.names(picks[-1:]), figure(values[picks[-1]])
            text = f"{name} has the largest {measure}, {value}, and is picked{remark}"
            joins = "was picked {when}, where it had the largest {measure}, {value}"
            self.step(picks, text, values, measure, Reasons(joins, others=others))

    def make_up(self, picks: Indices, why: str) -> None:
        """The last of ``picks`` is new, and no value set it apart. ``why`` follows "with"."""
        if self:
            how = f"only to make up the number, with {why}"
            reasons = Reasons(f"was picked {{when}}, {how}")
            self.step(picks, f"{self.names(picks[-1:])} is picked {how}", reasons=reasons)

    def exchange(
        self,
        old: Indices,
        new: Indices,
        why: str,
        values: ArrayLike | None = None,
        measure: str = "",
    ) -> None:
        """Some picks take the place of others. ``why`` is a phrase that suits any tense."""
        if not self:
            return
        joined = new[~np.isin(new, old)]
        if not len(joined):
            return
        comers, leavers = self.names(joined), self.names(old[~np.isin(old, new)])
        text = f"{comers} {'take' if len(joined) > 1 else 'takes'} the place of {leavers}, {why}"
        reasons = Reasons(
            f"came in for {leavers} {{when}}, {why}",
            f"was a pick, but gave way to {comers} {{when}}, {why}",
        )
        self.step(new, text, values, measure, reasons)

    def outright(self, picks: Indices, how: str, others: str) -> None:
        """The only step of a method that picks all at once."""
        if self:
            text = f"{self.names(picks)} {'are' if len(picks) > 1 else 'is'} {how}"
            self.step(picks, text, reasons=Reasons(f"was {how}", others=others))


OFF = Recorder()
