"""Click rows and faces in or out of the core, and compare the score with the method's."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.inspect_page.gallery import browse
from pages.kit.compute import picking, results
from pages.kit.layout import constraint_controls
from pages.kit.session import state
from pages.kit.session.settings import defaults
from pages.kit.session.study import Study, axis_sizes
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import clickable
from pages.kit.widgets.texts import help_for
from tcore.analysis.result import Analysis
from tcore.common.wording import all_of, counted
from tcore.factors.result import Factorization
from tcore.model.spec import ByHand, with_picks
from tcore.pictures import markup
from tcore.views.parts import captions


def _summary(result: Factorization) -> str:
    error = captions.percent(result.relative_error)
    return f"r1 = {len(result.rows)}, r2 = {len(result.cols)}, error {error}"


def _scores(study: Study, mine: Factorization | None) -> str:
    """The method gets as many picks as were made by hand, so that the comparison is fair."""
    spec = study.by_method
    if mine is not None:
        sizes = axis_sizes(mine.shape, mine.pixels)
        r1, r2 = spec.constraints.nearest_ranks(sizes, mine.core.shape[:2])
        spec = replace(spec, r1=r1, r2=r2)
    theirs, _ = results.computed(study.data, spec)
    if mine is None:
        yours = "none yet", f"A core needs at least one row and one {study.display.noun}."
    else:
        gap = captions.score_gap(mine.score, theirs.score)
        standing = f"{abs(gap):.2f} {'ahead' if gap > 0 else 'behind'}" if gap else "a tie"
        yours = f"{mine.score:.2f}, {standing}", _summary(mine)
    label = spec.entry.label
    if mine is not None:
        label += ", with as many picks"
    return markup.cards(("Your score", *yours), (label, f"{theirs.score:.2f}", _summary(theirs)))


def _buttons(study: Study, picks: ByHand) -> None:
    untouched, (r1, r2) = not study.settings.has_hand_picks, study.by_method.ranks
    kept = {"rows": picks.constraints.keep_rows, "cols": picks.constraints.keep_cols}
    controls.button("reset", "Reset", defaults(kept), disabled=untouched)
    controls.button("clear", "Clear", kept, disabled=picks.ranks == tuple(map(len, kept.values())))
    full = len(picks.rows) >= r1 and len(picks.cols) >= r2
    goal = all_of(list(map(counted, map(max, (r1, r2), picks.ranks), study.nouns)))
    tooltip = help_for("finish").format(goal=goal)
    st.button("Let greedy finish", "finish", tooltip, picking.finish, type="primary", disabled=full)


def show(study: Study, analysis: Analysis) -> None:
    display, result, thing = study.display, analysis.result, study.row_noun
    own = with_picks(study.spec, result.rows, result.cols)
    picks = results.hand_spec(study.data) if study.settings.has_hand_picks else own
    rows, cols, constraints = picks.rows, picks.cols, picks.constraints
    drawn = {"rows": rows, "cols": cols}

    def store(name: str, chosen: list[int]) -> None:
        if not all(isinstance(index, int) and index >= 0 for index in chosen):
            return
        both = {axis: state.latest(axis, drawn[axis]) for axis in drawn} | {name: tuple(chosen)}
        r1, r2 = map(max, study.by_method.ranks, map(len, both.values()))
        picking.take((both["rows"], both["cols"]), r1=r1, r2=r2)

    def marks(index: int) -> str:
        return "representative" if index in cols else "faded" * (index in constraints.exclude_cols)

    def toggle(name: str, index: int) -> None:
        picks = state.latest(name, drawn[name])
        if index in picks:
            store(name, [pick for pick in picks if pick != index])
        else:
            store(name, [*picks, index])

    def listed(name: str, label: str, picks: tuple[int, ...], size: int) -> None:
        keywords = controls.bound(name, list(picks), partial(store, name), f"-{size}")
        st.multiselect(
            label, range(size), picks, help=help_for(name), select_all=False, wrap=True, **keywords
        )

    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(_scores(study, result if rows and cols else None))
        with st.container(horizontal=True, width="content"):
            _buttons(study, picks)
    constraint_controls.summary(study, constraints)
    left, right = st.columns([0.38, 0.62], gap="medium")
    with left:
        picture = display.marked(
            f"The mean {display.noun}, with your key {thing}s",
            rows,
            pixels=result.pixels,
            height=310,
            clickable=True,
            numbered=False,
            excluded=constraints.exclude_rows,
        )
        clickable(
            "hand-rows",
            markup.panel(f"Click {thing}s in or out", picture, marks="rows"),
            partial(toggle, "rows"),
        )
        listed("rows", f"Key {thing}s", rows, len(result.left))
    with right:
        tiles = [
            display.tile(index, "representative", "kept" * (index in constraints.keep_cols), True)
            for index in cols
        ]
        core = markup.panel(
            f"Your {display.noun}s: click to remove, or add from below",
            markup.gallery(tiles, 52 if constraints.keep_cols else 42, display.aspect),
            marks="faces",
        )
        clickable("hand-core", core, partial(toggle, "cols"))
        browse("hand", display, analysis.errors.by_image, marks, partial(toggle, "cols"), 27)
        listed("cols", "Representatives", cols, result.shape[1])
