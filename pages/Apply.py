"""Put a core to use: on new images, on a few scanned rows, and in recognition."""

import streamlit as st

from pages.apply_page import key_rows, new_images, recognition, uploaded_images
from pages.kit.layout import constraint_controls, frame, sidebar
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.widgets import controls

with frame.page("Apply"):
    if session().saved_file:  # it was dropped here, and that page finds its data
        st.switch_page("pages/Data.py", query_params=state.current().changed(view="").to_link())
    wanted, study = state.current().view, None
    if wanted == "who":
        display, _ = sidebar.data_controls()
        with st.sidebar:
            constraint_controls.shift_slider(display.data.tensor.shape[2])
            constraint_controls.terms_box()
        sidebar.finish(display.data)
    else:
        # Suggestions, hand picks and constraints have all seen the images that are held out.
        is_whole = wanted != "rows" and uploaded_images.are_shown()
        study = sidebar.study(may_suggest=False, with_picks=is_whole)
    frame.heading("Apply", "What is a core good for? Try it on images that it has never seen.")
    view = controls.view(
        {"new": "New images", "rows": "From the key rows alone", "who": "Who is it?"}
    )
    if study is None:
        recognition.show(display)
    else:
        sidebar.ranks_on_page(study, may_suggest=False)
        (new_images if view == "new" else key_rows).show(study)
