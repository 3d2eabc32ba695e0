"""Put a core to use: on new images, on a few scanned rows, and in recognition."""

from pages.apply_page import key_rows, new_images, who
from pages.kit import controls, frame, sidebar

with frame.page("Apply"):
    frame.heading("Apply", "What is a core good for? Try it on images that it has never seen.")
    view = controls.view(
        {"new": "New images", "rows": "From the key rows alone", "who": "Who is it?"}
    )
    if view == "who":
        who.show(sidebar.data_controls()[0])
    else:
        study = sidebar.study()
        sidebar.ranks_on_page(study)
        if view == "new":
            new_images.show(study)
        else:
            key_rows.show(study)
