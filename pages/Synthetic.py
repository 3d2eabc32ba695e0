"""Tensors with a planted answer."""

from pages.kit.layout import frame, sidebar
from pages.kit.session import state
from pages.kit.widgets import controls
from pages.synthetic_page import noise, planted, planting

with frame.page("Synthetic"):
    display = None if state.current().view == "noise" else planting.controls_and_tensor()
    if display:
        sidebar.method_controls(display.data.tensor.shape)
    beside_title = frame.heading(
        "Synthetic",
        "Hide a small core in a large tensor, shuffle it, add noise. Is it found again?",
    )
    controls.view({"tensor": "One tensor", "noise": "The paper's noise experiment"})
    if display:
        with beside_title:
            planting.use_everywhere()
        planted.show(display)
    else:
        noise.show()
