"""The methods side by side, on the present data and on the paper's."""

from pages.compare_page import compare, paper_table
from pages.kit.layout import frame, sidebar
from pages.kit.session import state
from pages.kit.widgets import controls

with frame.page("Compare"):
    study = None if state.current().view == "table" else sidebar.study(with_method=False)
    beside_title = frame.heading("Compare", "Which method picks best, and where?")
    controls.view({"methods": "On this data", "table": "The paper's Table 5.1"})
    if study:
        sidebar.ranks_on_page(study)
        compare.show(study, beside_title)
    else:
        paper_table.show()
