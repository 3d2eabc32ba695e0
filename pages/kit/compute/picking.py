"""The user's changes to the picks: making them by hand, changing their number, constraining them.

A callback has no scheduler slot and no progress bar, so a change that may need the solver is
deferred to the page's run.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.kit.compute import cache, results
from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.changes import UNDO, nouns_of
from pages.kit.session.corrections import LONGEST_LIST, corrected, lifted, overruled
from pages.kit.session.remembered import session
from pages.kit.session.settings import values_of
from pages.kit.session.study import Study, axis_sizes
from tcore import InputError
from tcore.analysis.rank_paths import nested_picks
from tcore.common.wording import all_of, named
from tcore.inputs.constraints import ON_PICKS, Constraints
from tcore.model.spec import ByHand, Spec, with_picks

Picks = tuple[Sequence[int], Sequence[int]]  # the rows and the images


def defer(change: Callable[[Study], None]) -> None:
    """Leave a change to the page's next run. An `InputError` refuses it, with a notice."""
    session().deferred.append(change)


def run_deferred(study: Study) -> None:
    """Make the oldest change that waits, and draw the page again."""
    if waiting := session().deferred:
        try:
            waiting[0](study)
        except InputError as error:
            state.refuse(str(error))
        waiting.pop(0)  # not before, since a newer run can interrupt this one
        st.rerun()


def take(picks: Picks, *notices: str, **values: Any) -> None:
    """Make these the hand picks. They lift the constraints that they break, and that is said."""
    rows, cols = map(tuple, picks)
    settings = state.current().changed(rows=rows, cols=cols, **values)
    for notice, freed in lifted(settings, nouns_of(settings, state.noun())):
        settings, notices = replace(settings, **freed), (*notices, notice)
    state.adopt(state.holding_face(settings), notices)


def _only_in(picks: Picks, others: Picks) -> list[str]:
    """In words, for each axis that has any."""
    nouns = nouns_of(state.current(), state.noun())
    extra = [sorted(set(picks[axis]) - set(others[axis])) for axis in (0, 1)]
    return [named(extra[axis], nouns[axis], LONGEST_LIST) for axis in (0, 1) if extra[axis]]


def take_instead(old: Picks, new: Picks, *notices: str, **values: Any) -> None:
    """`take` picks that the user did not name, and say which have gone and come."""
    differences = {"lost": _only_in(old, new), "gained": _only_in(new, old)}
    said = [f"{verb} {all_of(parts)}" for verb, parts in differences.items() if parts]
    if said:
        notices = *notices, f"Your hand picks {', and '.join(said)}. {UNDO}"
    take(new, *notices, r1=len(new[0]), r2=len(new[1]), **values)


def set_ranks(drawn: Study, ranks: Mapping[int, int]) -> None:
    """By axis. A method picks afresh. Hand picks become the first so many of their nested picks."""
    if drawn.with_picks and state.current().is_by_hand:
        defer(partial(_resize, ranks))
    else:
        state.change(**{f"r{axis + 1}": rank for axis, rank in ranks.items()})


def set_rank(drawn: Study, axis: int, rank: int) -> None:
    set_ranks(drawn, {axis: rank})


def spec_at(study: Study, ranks: tuple[int, int]) -> Spec:
    """What `set_ranks` leads to, for ranks that the constraints allow."""
    if not isinstance(spec := study.spec, ByHand):
        return replace(spec, r1=ranks[0], r2=ranks[1])
    key = results.key_of(study.data, spec), ranks
    resized = partial(_resized, dict(enumerate(ranks)), study, spec)
    return with_picks(spec, *cache.remember("resized picks", key, resized, None))


def _resize(ranks: Mapping[int, int], study: Study) -> None:
    if isinstance(spec := study.spec, ByHand):
        take_instead((spec.rows, spec.cols), _resized(ranks, study, spec))


def _resized(ranks: Mapping[int, int], study: Study, spec: ByHand) -> Picks:
    result, picks = results.analysis_of(study.data, spec).result, [spec.rows, spec.cols]
    for axis, wanted in ranks.items():
        if (rank := max(wanted, len(spec.constraints.kept(axis)), 1)) != spec.ranks[axis]:
            with working(solves=True) as progress:
                order = nested_picks(study.data.tensor, result, axis, progress, rank)
            picks[axis] = tuple(order[:rank].tolist())
    return picks[0], picks[1]


def finish() -> None:
    """Let greedy add to the hand picks, up to the ranks that the method has."""
    defer(_finish)


def _finish(study: Study) -> None:
    with working(solves=True) as progress:
        done = results.hand_spec(study.data).finished(
            study.data.tensor, study.by_method.ranks, progress
        )
    take((done.rows, done.cols))


def constrain(change: Callable[[Constraints], Constraints]) -> None:
    """A method picks again. Hand picks gain what is kept, and greedy replaces what is ruled out."""
    defer(partial(_constrain, change))


def _constrain(change: Callable[[Constraints], Constraints], study: Study) -> None:
    settings, tensor = study.settings, study.data.tensor
    wanted, sizes = change(settings.constraints), axis_sizes(tensor.shape, settings.pixels)
    if any(set(range(size)) <= set(wanted.excluded(axis)) for axis, size in enumerate(sizes)):
        raise InputError("That would leave nothing to pick, so nothing has changed. Rule out less.")
    without_picks = replace(settings, **vars(wanted), rows=None, cols=None, r1=None, r2=None)
    valid, notices = corrected(without_picks, tensor.shape, study.display.noun, True)
    values = values_of(valid, ON_PICKS)
    notices += overruled(settings.constraints, valid.constraints, study.nouns)
    if not settings.has_hand_picks:
        state.adopt(state.holding_face(settings.changed(**values)), notices)
        return
    old = results.hand_spec(study.data)
    new = old.obeying(replace(old.constraints, **values))
    if settings.is_by_hand:
        with working(solves=True) as progress:
            new = new.finished(tensor, old.ranks, progress)
        take_instead((old.rows, old.cols), (new.rows, new.cols), *notices, **values)
    else:
        take((new.rows, new.cols), *notices, **values)
