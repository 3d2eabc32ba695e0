"""Keep a pick or rule it out, by a click or a drag."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.kit.compute import picking
from pages.kit.session.remembered import session
from pages.kit.widgets.components import component
from pages.kit.widgets.galleries import checked_pick
from pages.kit.widgets.texts import help_for
from tcore.common.row_grid import RowGrid
from tcore.factors.result import Factorization
from tcore.inputs.constraints import Constraints
from tcore.model.spec import ByMethod, Spec


def _rule_out(axis: int, indices: range) -> None:
    picking.constrain(lambda present: present.excluding(axis, indices))


def _rule_out_rows(result: Factorization, ends: object) -> None:
    """For a matrix method, all the pixels of those rows."""
    height, across = RowGrid.of(result.shape, result.pixels)
    match ends:
        case [int(first), int(last)] if 0 <= first <= last < height:
            _rule_out(0, range(first * across, (last + 1) * across))


def key_rows(result: Factorization, html: str, on_pick: Callable[[int], object]) -> None:
    """A refusal changes the data too, so that the browser drops the band that was dragged."""
    component(
        "clickable rule-out",
        "rule_out.js",
        {"html": html, "rows": result.shape[0], "refusals": session().tab.refusals},
        "picked-rows",
        pick=checked_pick(on_pick),
        rule_out=partial(_rule_out_rows, result),
    )


def buttons(spec: Spec, axis: int, index: int) -> None:
    is_kept = index in spec.constraints.kept(axis)
    change = Constraints.freeing if is_kept else Constraints.keeping
    st.button(
        "Stop keeping it" if is_kept else "Keep it",
        "keep-pick",
        help_for("keep"),
        partial(picking.constrain, lambda present: change(present, axis, [index])),
        icon=":material/lock_open:" if is_kept else ":material/lock:",
        disabled=isinstance(spec, ByMethod) and not spec.entry.takes_constraints,
    )
    st.button(
        "Rule it out",
        "rule-out-pick",
        help_for("exclude"),
        partial(_rule_out, axis, range(index, index + 1)),
        icon=":material/block:",
    )
