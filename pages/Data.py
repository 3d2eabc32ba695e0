"""Bring data, look at it, and prepare it."""

import streamlit as st

from pages.data_page import catalogue, contact_sheet, preparation, saved, uploaded_files, uploads
from pages.kit.layout import frame, sidebar
from pages.kit.widgets import controls

with frame.page("Data"):
    display, _ = sidebar.data_controls()
    frame.heading(
        "Data", "Bring your own images, or take one of the paper's sets. Nothing is computed here."
    )
    with sidebar.or_expander("Size, crop and more"):
        preparation.show(display)
    left, right = st.columns([0.45, 0.55], gap="large")
    with right:
        contact_sheet.show(display)
    with left:
        view = controls.view(
            {"files": "Your files", "catalogue": "Catalogue", "saved": "Saved result"}
        )
        uploaded_files.read_if_pending()
        with st.container():
            saved.show(display, view == "saved")
        if view == "files":
            uploads.show()
        elif view == "catalogue":
            catalogue.show()
