"""Point at an output, and see the inputs that made it."""

import streamlit as st

from pages.inspect_page import address, convergence, replay, workbench
from pages.kit.compute import results
from pages.kit.layout import constraint_controls, frame, sidebar
from pages.kit.session import state
from pages.kit.widgets import controls, downloads

VIEWS = {"workbench": "Workbench", "replay": "How they were picked", "fit": "The fit"}

with frame.page("Inspect"):
    if state.current().view == "steps":  # Explore's curves have replaced that view
        st.switch_page("app.py", query_params=state.current().changed(view="").to_link())
    study = sidebar.study(with_picks=True)
    beside_title = frame.heading(
        "Inspect",
        "Drag the crosshair through the data. A click at a pane's edge changes the picks.",
    )
    tabs = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="tabs")
    with tabs:
        chosen = controls.view(VIEWS, address.OPENINGS)
    sidebar.ranks_on_page(study)
    analysis = results.analysis_of(study.data, study.spec)
    place = address.place_of(study, analysis)
    downloads.download_menu(beside_title, study, analysis, place=place)
    if chosen == "workbench":
        workbench.show(study, analysis, place, tabs)
    else:
        workbench.take_late_picks(study, analysis.result, place)
        constraint_controls.hand_picks_banner(study)
        if chosen == "replay":
            replay.show(study, analysis)
        else:
            convergence.show(study, analysis)
