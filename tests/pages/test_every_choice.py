"""What a random walk reaches only by luck: each mix of a view's switches, at the sliders' ends."""

from itertools import product

import pytest

SMALL = {"size": "8x7", "limit": 14, "shape": "9x12x3", "planted": "3,2", "r1": 3, "r2": 5}
PLACES = [
    *(
        ("Inspect", {"view": view, "method": method})
        for view in ("workbench", "fit")
        for method in ("greedy", "spa+")
    ),
    *(("Synthetic", {"kind": kind}) for kind in ("paper", "repeated", "copies")),
    ("Synthetic", {"kind": "faces", "method": "cos-ntf"}),
]


def switches(app):
    return [one for one in [*app.main.segmented_control, *app.main.radio] if one.label != "View"]


def sliders(app):
    return [one for one in [*app.main.slider, *app.main.select_slider] if not one.disabled]


def end(slider, last):
    values = slider.options if slider.type == "select_slider" else (slider.min, slider.max)
    return type(slider.value)(values[-1 if last else 0])


@pytest.mark.parametrize(("page", "link"), PLACES, ids=str)
@pytest.mark.further
def test_every_choice_gives_a_page(visit, run, page, link):
    app = visit(page, **SMALL | link)
    for mix in product(*(one.options for one in switches(app))):
        for switch, option in zip(switches(app), mix, strict=True):
            switch.set_value(option)
        assert not run(app).error, mix
        for place, last in product(range(len(sliders(app))), (False, True)):
            slider = sliders(app)[place]
            slider.set_value(end(slider, last))
            assert not run(app).error, (mix, slider.label, last)
