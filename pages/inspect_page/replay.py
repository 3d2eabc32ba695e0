"""How the method picked, step by step."""

import streamlit as st

from pages.kit.layout.sidebar import describe
from pages.kit.session.study import Study
from pages.kit.widgets import controls, player
from pages.kit.widgets.downloads import download_button
from pages.kit.widgets.texts import plain
from tcore.analysis.result import Analysis
from tcore.data.terms import sharing_notice
from tcore.model.spec import ByHand
from tcore.views.replay.page import Replay


def show(study: Study, analysis: Analysis) -> None:
    spec, remark = study.by_method, ""
    label, (r1, r2) = plain(spec.entry.label), spec.ranks
    if isinstance(study.spec, ByHand):
        remark = f"Given picks have no steps. This is how {label} picks {r1} and {r2}."
    elif not player.recording(study.display, spec).led_to(analysis.result):
        remark = f"The opened file has other picks. This is how {label} picks here and now."
    controls.remark(remark)
    recorded = player.show(study.display, spec)
    replay = Replay(recorded, spec.entry, spec.seed, study.display, study.settings.step)
    describe(study.data, spec)  # which are not the hand picks
    with st.container(horizontal=True, vertical_alignment="center"):
        download_button("replay.html", "Save this replay", lambda: replay.html)
        st.caption(plain(sharing_notice(study.data, study.display.sharp)))
