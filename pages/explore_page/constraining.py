"""Keep a pick or rule it out, by a click or a drag. The method then picks the rest again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.kit.layout import constraint_controls
from pages.kit.session.study import Study
from pages.kit.widgets.components import component
from pages.kit.widgets.galleries import checked_pick
from pages.kit.widgets.texts import help_for
from tcore.factors.result import Factorization
from tcore.selection.methods import METHODS
from tcore.wording import as_ranges

_LONGEST_LIST = 60  # letters


def _rule_out(result: Factorization, axis: int, indices: range) -> None:
    constraints = constraint_controls.present().excluding(axis, indices)
    if len(constraints.excluded(axis)) < (len(result.left), result.shape[1])[axis]:
        constraint_controls.adopt(constraints)
    else:
        st.session_state["notices"] = ["That would leave nothing to pick. Rule out less."]


def _rule_out_rows(result: Factorization, ends: object) -> None:
    """For a matrix method, all the pixels of those rows."""
    m, _, p = result.shape
    match ends:
        case [int(first), int(last)] if 0 <= first <= last < m:
            each = p if result.pixels else 1
            _rule_out(result, 0, range(first * each, (last + 1) * each))


def _keep(axis: int, index: int, is_wanted: bool) -> None:
    present = constraint_controls.present()
    constraint_controls.adopt((present.keeping if is_wanted else present.freeing)(axis, [index]))


def key_rows(result: Factorization, html: str, on_pick: Callable[[int], object]) -> None:
    component(
        "clickable rule-out",
        "rule_out.js",
        {"html": html, "rows": result.shape[0]},
        "picked-rows",
        pick=checked_pick(on_pick),
        rule_out=partial(_rule_out_rows, result),
    )


def buttons(study: Study, result: Factorization, axis: int, index: int) -> None:
    is_kept = index in study.trial.constraints.kept(axis)
    st.button(
        "Stop keeping it" if is_kept else "Keep it",
        "keep-pick",
        help_for("keep"),
        partial(_keep, axis, index, not is_kept),
        icon=":material/lock_open:" if is_kept else ":material/lock:",
        disabled=not METHODS[study.trial.method].takes_constraints,
    )
    st.button(
        "Rule it out",
        "rule-out-pick",
        help_for("exclude"),
        partial(_rule_out, result, axis, range(index, index + 1)),
        icon=":material/block:",
    )


def summary(study: Study) -> None:
    constraints, nouns, said = study.trial.constraints, (study.row_noun, study.display.noun), []
    for words, indices_of in (("Ruled out", constraints.excluded), ("Kept", constraints.kept)):
        parts = []
        for axis, noun in enumerate(nouns):
            if text := as_ranges(indices := indices_of(axis).tolist()):
                named = f"{noun}{'s' * (len(indices) > 1)} {text}"
                parts.append(named if len(text) < _LONGEST_LIST else f"{len(indices):,} {noun}s")
        if parts:
            said.append(f"**{words}:** {'; '.join(parts)}.")
    with st.empty():
        if said:
            with st.container(horizontal=True, vertical_alignment="center", key="constraints"):
                st.markdown(" ".join(said), width="content")
                constraint_controls.clear_button("unconstrain")
