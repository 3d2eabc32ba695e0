"""Planted against found indices, and the replay that led to the picks."""

import streamlit as st
from markupsafe import Markup

from pages.kit.widgets import player
from pages.kit.widgets.texts import plain
from tcore.analysis.quality import Recovery
from tcore.inputs.dataset import Planted
from tcore.model.spec import ByMethod
from tcore.pictures import markup
from tcore.pictures.templates import template
from tcore.selection.recording import Recording
from tcore.views.parts.display import Display

_MOST_REASONS = 4


def _panel(recorded: Recording, axis: int, recovery: Recovery) -> Markup:
    groups = {"Hits": recovery.hits, "Misses": recovery.misses, "False picks": recovery.false}
    if recovery.repeats:
        groups["Copies of hits"] = recovery.repeats
    body = template(__file__).chips(groups)
    if axis or not recorded.selection.pixels:
        reasons = [recorded.reasons(axis)[index] for index in recovery.misses[:_MOST_REASONS]]
        if len(recovery.misses) > _MOST_REASONS:
            reasons.append("The player has the others' reasons.")
        body += markup.joined(markup.paragraph(reason, "note") for reason in reasons)
    return markup.panel(("Rows", "Lateral slices")[axis], body, marks=("rows", "faces")[axis])


def show(
    display: Display, planted: Planted, title: str, spec: ByMethod, setting: str | None = "step"
) -> None:
    """Hits, false picks, and misses with their reasons. ``setting`` is the player's."""
    st.header(plain(title), anchor=False)
    recorded = player.show(display, spec, setting)
    chosen = recorded.selection
    rows = chosen.rows // display.data.tensor.shape[2] if chosen.pixels else chosen.rows
    by_row = Recovery.of(planted.rows, rows, planted.row_originals)
    by_col = Recovery.of(planted.cols, chosen.cols, planted.col_originals)
    st.html(markup.box("panels", _panel(recorded, 0, by_row), _panel(recorded, 1, by_col)))
