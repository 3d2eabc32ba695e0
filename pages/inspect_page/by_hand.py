"""Take and release picks, and set their score beside the method's."""

import streamlit as st

from pages.inspect_page import numbering
from pages.kit.compute import picking, results
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import defaults
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.texts import help_for, plain
from tcore.common.wording import all_of, counted, score_gap
from tcore.factors.result import Factorization
from tcore.model.spec import ByHand, with_picks


def picks_of(study: Study, result: Factorization) -> ByHand:
    """The hand picks, finished or not; or else the result's, from which they would start."""
    if study.settings.has_hand_picks:
        return results.hand_spec(study.data)
    return with_picks(study.spec, result.rows, result.cols)


def toggle(drawn: ByHand, entry: dict[str, int], click: int) -> None:
    """``click`` holds the index, then its axis, and last the numbering that it was made in.

    The ``entry`` on screen goes into the link, or the crosshair would leave it once it is a pick.
    """
    pick, made_in = divmod(click, numbering.NUMBERINGS)
    if made_in != numbering.present():
        session().notices.append("A click came while the data was changing, so it picked nothing.")
        return
    index, axis = divmod(pick, 2)
    picks = [state.latest("rows", drawn.rows), state.latest("cols", drawn.cols)]
    if index in picks[axis]:
        picks[axis] = tuple(pick for pick in picks[axis] if pick != index)
    else:
        picks[axis] = (*picks[axis], index)
    unchosen = {name: at for name, at in entry.items() if getattr(state.current(), name) is None}
    picking.take((picks[0], picks[1]), **unchosen)


def score_in_words(study: Study, result: Factorization) -> str:
    score = f"**{result.score:.2f}**"
    if not study.settings.has_hand_picks:
        return f"Score {score}"
    if not study.settings.is_by_hand:
        return f"Your picks make **no core yet**. The method scores {score}"
    if name := results.absent_method(study.data, study.spec):
        return f"Score {score}, by {plain(name)}, which this server lacks"
    return f"Your score {score}"


def standing_in_words(study: Study, result: Factorization) -> str:
    """The method gets as many picks as were made by hand, so that the comparison is fair."""
    spec = study.method_at_same_ranks
    theirs = results.score_of(study.data, spec)
    gap, label = score_gap(result.score, theirs), plain(spec.entry.label)
    if not gap:
        return f"a tie with {label} at these ranks"
    return (
        f"{abs(gap):.2f} {'ahead of' if gap > 0 else 'behind'} {label} at these ranks, {theirs:.2f}"
    )


def buttons(study: Study, picks: ByHand) -> None:
    untouched, (r1, r2) = not study.settings.has_hand_picks, study.by_method.ranks
    kept = {"rows": picks.constraints.keep_rows, "cols": picks.constraints.keep_cols}
    is_bare = picks.ranks == tuple(map(len, kept.values()))
    is_full = len(picks.rows) >= r1 and len(picks.cols) >= r2
    goal = all_of(list(map(counted, map(max, (r1, r2), picks.ranks), study.nouns)))
    tooltip = help_for("finish").format(goal=goal)
    controls.button("reset", "Reset", defaults(kept), disabled=untouched)
    controls.button("clear", "Clear", kept, disabled=is_bare)
    st.button("Let greedy finish", "finish", tooltip, picking.finish, disabled=is_full)
