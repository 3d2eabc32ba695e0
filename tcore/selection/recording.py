"""`Recording`: a run's steps, thinned to a number that can be watched, and each slice's reason."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tcore.common.arrays import Floats, Indices
from tcore.common.wording import figure, sentence
from tcore.factors.result import Factorization
from tcore.selection.recorder import AXES, CLOSEST, Entry, Reasons, Recorder, Step
from tcore.selection.request import Selection

MOST_STEPS = 300


class _Moment(NamedTuple):
    """What is said of a slice, and the position of the entry that says it."""

    clause: str
    position: int


def recorders(sizes: Sequence[int], nouns: Sequence[str]) -> tuple[Recorder, Recorder]:
    """One for each axis. They write to one list."""
    entries: list[Entry] = []
    rows, cols = (
        Recorder(entries, axis, nouns[axis], sizes[axis], np.arange(sizes[axis])) for axis in (0, 1)
    )
    return rows, cols


def _conclude(recorder: Recorder, picks: Indices, excluded: Indices) -> None:
    """Make the axis end on the final picks, whatever the method has reported."""
    entries, name = recorder.entries, AXES[recorder.axis]
    assert entries is not None
    own = [entry for entry in entries if entry.step.axis == name]
    if len(picks) == recorder.size - len(excluded):  # no step can have mattered
        first = entries.index(own[0]) if own else len(entries) * recorder.axis
        entries[:] = [entry for entry in entries if entry.step.axis != name]
        every = f"every {recorder.noun}"
        if len(excluded):
            every += " that is not ruled out"
        since = f"since r{recorder.axis + 1} is {len(picks)}"
        reasons = Reasons(f"was picked, as is {every}, {since}")
        recorder.step(picks, f"{every} is picked, {since}", reasons=reasons)
        entries.insert(first, entries.pop())
    elif own and set(own[-1].step.picks) == set(picks):
        own[-1].step = replace(own[-1].step, picks=picks)
    else:
        how = "picked, and the method does not say why"
        recorder.outright(picks, how, "" if own else f"was not {how}")
    for entry in own:
        entry.step.values[excluded] = np.nan


def _thinned(entries: Sequence[Entry]) -> list[int]:
    """The positions to keep: each axis's ends, then the steps that matter, then minor ones."""
    kept: set[int] = set()
    for axis in AXES:
        own = [at for at, entry in enumerate(entries) if entry.step.axis == axis]
        kept |= {own[0], own[-1]}
    major = [at for at, entry in enumerate(entries) if entry.decisive or not entry.is_minor]
    for tier in (major, range(len(entries))):
        left = [at for at in tier if at not in kept]
        room = min(MOST_STEPS - len(kept), len(left))
        kept |= {left[(2 * place + 1) * len(left) // (2 * room)] for place in range(room)}
    return sorted(kept)


@dataclass(frozen=True, eq=False)
class Recording:
    """Each axis has a noun and a size. The ``entries`` at the ``shown`` places are the steps."""

    selection: Selection
    nouns: tuple[str, str]
    sizes: tuple[int, int]
    entries: list[Entry]
    shown: list[int]
    _reasons: dict[int, list[str]] = field(default_factory=dict)

    @classmethod
    def of(cls, selection: Selection, rows: Recorder, cols: Recorder) -> "Recording":
        for recorder, picks in ((rows, selection.rows), (cols, selection.cols)):
            _conclude(recorder, picks, selection.constraints.excluded(recorder.axis))
        entries, nouns = rows.entries or [], (rows.noun, cols.noun)
        return cls(selection, nouns, (rows.size, cols.size), entries, _thinned(entries))

    @cached_property
    def steps(self) -> list[Step]:
        return [self.entries[at].step for at in self.shown]

    def led_to(self, result: Factorization) -> bool:
        """A saved result may have other picks, from another version of the method."""
        chosen = self.selection
        return (set(chosen.rows), set(chosen.cols)) == (set(result.rows), set(result.cols))

    @property
    def note(self) -> str:
        """It is empty unless the run was thinned."""
        if len(self.entries) == len(self.steps):
            return ""
        return (
            f"The run is thinned: {len(self.steps)} of its {len(self.entries):,} steps are shown."
        )

    def _when(self, position: int) -> str:
        """Steps are numbered from 1, as the player shows them."""
        place, axis = bisect_left(self.shown, position), self.entries[position].step.axis
        while self.steps[place].axis != axis:
            place += 1
        return f"{'at' if self.shown[place] == position else 'by'} step {place + 1}"

    def reasons(self, axis: int) -> list[str]:
        """A sentence for each slice: why it was picked, or where it dropped out."""
        if axis not in self._reasons:
            self._reasons[axis] = self._explained(axis)
        return self._reasons[axis]

    def _explained(self, axis: int) -> list[str]:
        constraints, noun = self.selection.constraints, self.nouns[axis]
        history = _History(self.sizes[axis])
        for position, entry in enumerate(self.entries):
            if entry.step.axis == AXES[axis] and entry.decisive:
                history.add(position, entry)
        said = dict.fromkeys(constraints.kept(axis).tolist(), "was kept, so it had to be picked")
        said |= dict.fromkeys(constraints.excluded(axis).tolist(), "was ruled out beforehand")

        def clause(index: int) -> str:
            template, position = history.moment(index)
            step, rival = self.entries[position].step, history.rivals.get(position, index)
            return template.format(
                when=self._when(position),
                measure=step.measure,
                value=figure(step.values[index]),
                last=figure(history.last[index]),
                rival=f"{figure(step.values[rival])} for {noun} {rival}",
            )

        return [
            sentence(f"{noun} {index} {said.get(index) or clause(index)}")
            for index in range(self.sizes[axis])
        ]


class _History:
    """What became of each slice of one axis, over the steps that decided the picks."""

    def __init__(self, size: int) -> None:
        self.last: Floats = np.full(size, np.nan)
        self.rivals: dict[int, int] = {}  # by position: the pick that won with the largest value
        self._moments: dict[int, _Moment] = {}
        self._picks: set[int] = set()
        self._others, self._position = "", 0
        self._best_share, self._closest = np.full(size, -1.0), np.full(size, -1)

    def add(self, position: int, entry: Entry) -> None:
        step = entry.step
        reasons = entry.reasons
        picks = set(entry.step.picks.tolist())
        joined = picks - self._picks
        for index in joined:
            self._moments[index] = _Moment(reasons.joins or _joins(step, index), position)
        for index in self._picks - picks:
            clause = reasons.leaves or "was a pick, but was dropped {when}"
            self._moments[index] = _Moment(clause, position)
        for index, clause in reasons.of_slices.items():
            self._moments[index] = _Moment(clause, position)
        if len(joined) == 1:
            self._compare_with(joined.pop(), step.values, position)
        self.last = np.where(np.isnan(step.values), self.last, step.values)
        self._picks, self._others, self._position = picks, reasons.others or self._others, position

    def _compare_with(self, pick: int, values: Floats, position: int) -> None:
        """Only where the largest value wins can a slice be said to have come close."""
        shares = values / values[pick] if values[pick] > 0 else 0 * values
        shares[list(self._picks)] = np.nan
        if not np.isnan(values[pick]) and not (shares > 1 + 1e-5).any():
            is_closer = shares > self._best_share
            self._best_share[is_closer], self._closest[is_closer] = shares[is_closer], position
            self.rivals[position] = pick

    def moment(self, index: int) -> _Moment:
        if index in self._moments and self._moments[index].clause:
            return self._moments[index]
        others = self._others or f"was never picked: {CLOSEST}"
        if "{rival}" not in others:
            return _Moment(others, self._position)
        if self._closest[index] >= 0:
            return _Moment(others, int(self._closest[index]))
        if np.isnan(self.last[index]):
            return _Moment("was never picked, and the method gave it no value", self._position)
        return _Moment("was never picked, and its last value was {last}", self._position)


def _joins(step: Step, index: int) -> str:
    if np.isnan(step.values[index]):
        return "was picked {when}"
    return "was picked {when}, where its {measure} was {value}"
