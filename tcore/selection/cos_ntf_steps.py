"""What CoS-NTF reports to a replay: its diagonals as they sharpen, and which pair of sets wins."""

from collections.abc import Iterator, Sequence

import numpy as np

from tcore.common.arrays import Indices
from tcore.common.wording import counted, figure, percent_of
from tcore.selection.recorder import Reasons, Recorder
from tcore.selection.request import Selection
from tcore.selection.snmf import Iterate

_START = "J = all images, with duplicates left out (ours)"
_PICK = (
    "  I = the r1 rows of A(:, J, :) with the largest diagonal in SNMF-FGM",
    "  J = the r2 images of A(I, :, :) with the largest diagonal in SNMF-FGM",
)
_JUDGE = "Fit each pair I, J. If that pays, start again with a weaker penalty (ours)"
_RETURN = "Return the pair with the lowest error (the paper returns the last)"
OUTLINE = (_START, "Repeat, until I or J comes up again:", *_PICK, _JUDGE, _RETURN)
_RETURN_LAST = "Return the last pair"
PRINTED_OUTLINE = (
    "J = all images",
    "Repeat, until A(I, :, :) and A(:, J, :) change by at most δ:",
    *_PICK,
    _RETURN_LAST,
)

_MEASURE = "diagonal entry"
_STOPS = 20  # in each run. They lie closest at its start, where most changes
_ENDING = ", and ended with a diagonal entry of {last}"


class CosNtfSteps:
    """``penalty`` names the present one. A stage is one round under one penalty."""

    def __init__(
        self,
        recorders: tuple[Recorder, Recorder],
        given: tuple[Indices, Indices],
        used: tuple[Indices, Indices],
        steps: int,
    ) -> None:
        """Of the ``given`` rows and images, those that are not ``used`` are duplicates."""
        self.penalty = ""
        self._recorders = recorders[0].within(used[0]), recorders[1].within(used[1])
        self._stages: dict[Selection, str] = {}
        self.stops: list[int] = []
        if recorders[0]:
            self.stops = np.unique(np.geomspace(1, steps, _STOPS).round()).astype(int).tolist()
            for recorder, before, after in zip(recorders, given, used, strict=True):
                _record_duplicates(recorder.at(line=_START), before, after)

    def _stage(self, done: int) -> str:
        return f"{self.penalty}, round {done + 1}"

    def following(
        self, iterates: Iterator[Iterate], axis: int, r: int, done: int
    ) -> Iterator[Iterate]:
        """The iterates of one run of SNMF-FGM, after ``done`` rounds."""
        recorder = self._recorders[axis].at(self._stage(done), _PICK[axis])
        before = np.empty(0, np.int64)
        for iterate in iterates:
            if recorder and (iterate.is_last or iterate.step in self.stops):
                picks, is_last = iterate.largest(r), iterate.is_last
                risen = picks[iterate.diagonal[picks] > 0]
                text = _change(recorder, before, risen, iterate.step)
                when = f"{{when}}, after {counted(iterate.step, 'gradient step')}"
                rose, fell = f"rose into the picks {when}", f"rose, but left the picks {when}"
                flat = picks[len(risen) :].tolist() if is_last else []
                if flat:
                    text += f"; the picks are made up by {recorder.names(flat)}, nearest to rising"
                made_up = "ended at 0, but was nearest to rising, and made up the picks {when}"
                of_slices = dict.fromkeys(flat, made_up)
                reasons = Reasons(rose + _ENDING, fell + _ENDING, of_slices=of_slices)
                before = picks if is_last else risen
                recorder.step(before, text, iterate.diagonal, _MEASURE, reasons, not is_last)
            yield iterate

    def judged(self, pairs: Sequence[Selection], errors: Sequence[float]) -> None:
        """One pair for each round."""
        for done, (pair, error) in enumerate(zip(pairs, errors, strict=True)):
            self._stages[pair] = self._stage(done)
            text = (
                f"In a quick fit, the pair of round {done + 1} has an error of {percent_of(error)}"
            )
            recorder = self._recorders[1].at(self._stage(done), _JUDGE)
            recorder.step(pair.cols, text, pair.col_scores, _MEASURE)

    def won(self, pair: Selection, error: float) -> None:
        stage, fitted = self._stages[pair], percent_of(error)
        text = (
            f"Of {counted(len(self._stages), 'pair')}, the one of {stage} has the lowest "
            f"error in a quick fit, {fitted}, so its {{noun}}s are taken"
            if len(self._stages) > 1
            else f"The {{noun}}s with the highest bars are taken, and the error of a quick fit is "
            f"{fitted}"
        )
        self._return(pair, (stage, stage), _RETURN, text, "that won")

    def stopped(
        self, pair: Selection, found_after: tuple[int, int], rounds: int, has_settled: bool
    ) -> None:
        """The printed algorithm's end. Each axis of the last ``pair`` came up after some rounds."""
        why = "change by at most δ" if has_settled else "still change, but no round is left"
        text = f"In round {rounds} the picked slices {why}, so its {{noun}}s are taken"
        stages = self._stage(found_after[0]), self._stage(found_after[1])
        self._return(pair, stages, _RETURN_LAST, text, "that came last")

    def _return(
        self, pair: Selection, stages: tuple[str, str], line: str, text: str, which: str
    ) -> None:
        axes = (pair.rows, pair.row_scores), (pair.cols, pair.col_scores)
        for recorder, stage, (picks, diagonal) in zip(self._recorders, stages, axes, strict=True):
            assert diagonal is not None
            others = (
                f"was not picked in the round {which}{_ENDING}, where the weakest pick "
                f"has {figure(diagonal[picks].min())}"
            )
            said = text.format(noun=recorder.noun)
            recorder.decided_by(stage)
            recorder.at(stage, line).step(picks, said, diagonal, _MEASURE, Reasons(others=others))


def _record_duplicates(recorder: Recorder, given: Indices, used: Indices) -> None:
    dropped, added = np.setdiff1d(given, used), np.setdiff1d(used, given)
    if len(dropped):
        reasons = dict.fromkeys(dropped.tolist(), "duplicates another, and was left out {when}")
        reasons |= dict.fromkeys(added.tolist(), "")
        text = f"Duplicates would share their diagonal entry, so it drops {recorder.names(dropped)}"
        if len(added):
            text += f", and adds {recorder.names(added)}"
        recorder.step([], text, reasons=Reasons(of_slices=reasons))


def _change(recorder: Recorder, before: Indices, after: Indices, steps: int) -> str:
    new, gone = after[~np.isin(after, before)], before[~np.isin(before, after)]
    if len(new):
        past = f"past {recorder.names(gone)}" if len(gone) else "into the picks"
        change = f"{recorder.names(new)} {'have' if len(new) > 1 else 'has'} risen {past}"
    elif len(gone):
        change = f"{recorder.names(gone)} {'have' if len(gone) > 1 else 'has'} sunk to 0"
    elif len(after):
        change = f"the same {recorder.noun}s have the largest entries"
    else:
        change = "every entry is 0"
    return f"After {counted(steps, 'gradient step')}, {change}"
