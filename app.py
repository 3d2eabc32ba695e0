"""The Explore page, and the dashboard's entry: streamlit run app.py"""

import streamlit as st

from pages.explore_page import details, first_screen, lamp_map, one_pick, picks, toolbar
from pages.explore_page.stability import StabilityRuns
from pages.kit.compute.scheduler import SCHEDULER, Priority
from pages.kit.layout import frame, sidebar
from pages.kit.widgets import downloads

with frame.page("Explore"):
    study = sidebar.study(with_picks=True, folds_method=True)
    noun = study.display.noun
    beside_title = frame.heading(
        frame.NAME,
        f"Every {noun} is a sum of a few :blue[**representative {noun}s**], of which a few "
        f":orange[**key {study.row_noun}s**] are kept. After [Chen, Huang and Wei]({frame.PAPER}).",
    )
    with st.sidebar, st.container(key="new-here"):
        frame.link("Learn", "New here? Start with lesson 1", lesson=1)
    versus_place = toolbar.show(study)
    sidebar.ranks_on_page(study)
    analysis, add_verdict_and_curves = first_screen.show(study)
    toolbar.versus_button(versus_place, study, analysis)
    guest, runs = lamp_map.guest(study, analysis), StabilityRuns(study, analysis)
    downloads.download_menu(beside_title, study, analysis, guest, stability=runs.ended())
    add_stability = picks.show(study, analysis, runs)
    one_pick.show(study, analysis)
    SCHEDULER.yield_slot(Priority.NUMBERS)
    details.core(study, analysis)
    details.reconstructions(study, analysis)
    SCHEDULER.yield_slot(Priority.CURVES)
    add_verdict_and_curves()
    add_stability()
