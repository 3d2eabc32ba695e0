"""The methods side by side, on the present data and on the paper's."""

from pages.compare_page import compare, paper_table
from pages.kit.layout import frame, sidebar
from pages.kit.widgets import controls

with frame.page("Compare"):
    study = sidebar.study(with_method=False)
    frame.heading(
        "Compare", "Which method picks best, and by how much does it beat picking at random?"
    )
    if controls.view({"methods": "On this data", "table": "The paper's Table 5.1"}) == "methods":
        sidebar.ranks_on_page(study)
        compare.show(study)
    else:
        paper_table.show()
