"""The Explore page, and the dashboard's entry: streamlit run app.py"""

from pages.explore_page import explore, rank_curves
from pages.kit import frame, results, sidebar

with frame.page("Explore"):
    study = sidebar.study()
    noun = study.look.noun
    beside_title = frame.heading(
        frame.NAME,
        f"Every {noun} in the stack is rebuilt from just a few :orange[**key {study.row_noun}s**] "
        f"of a few :blue[**representative {noun}s**], weighted and added up.",
    )
    outcome = explore.first_screen(study)
    results.download_menu(beside_title, study, outcome)
    explore.core(study, outcome)
    explore.reconstructions(study, outcome)
    rank_curves.show(study, outcome)
