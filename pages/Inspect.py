"""Point at an output, and see the inputs that made it."""

import streamlit as st

from pages.inspect_page import by_hand, cluster, convergence, replay, residual, row_recipe, slices
from pages.kit.compute import results
from pages.kit.layout import constraint_controls, frame, sidebar
from pages.kit.session import state
from pages.kit.widgets import controls, downloads

with frame.page("Inspect"):
    if state.current().view == "steps":  # Explore's curves have replaced that view
        st.switch_page("app.py", query_params=state.current().changed(view="").to_link())
    study = sidebar.study(with_picks=True)
    noun = study.display.noun
    beside_title = frame.heading("Inspect", "Point at anything, and see what it is made of.")
    views = {
        "face": (f"A {noun}'s residual".replace("A i", "An i"), residual.show),
        "row": (f"A {study.row_noun}'s recipe", row_recipe.show),
        "replay": ("How they were picked", replay.show),
        "clusters": ("Clusters and map", cluster.show),
        "slices": ("Slices", slices.show),
        "hand": ("Pick by hand", by_hand.show),
        "fit": ("The fit", convergence.show),
    }
    chosen = controls.view({name: label for name, (label, _) in views.items()})
    sidebar.ranks_on_page(study)
    analysis = results.analysis_of(study.data, study.spec)
    downloads.download_menu(beside_title, study, analysis)
    if chosen != "hand":
        constraint_controls.hand_picks_banner(study)
    views[chosen][1](study, analysis)
