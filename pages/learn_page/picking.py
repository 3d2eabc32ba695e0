"""Figures for the two ways in which the paper picks a core."""

import streamlit as st

from pages.kit import cache, charts, controls
from pages.kit.show import csv_button
from pages.kit.texts import help_for
from pages.learn_page.props import sample_faces
from tcore import sampling_probabilities, synthesize
from tcore.algebra.cur import DISTRIBUTIONS
from tcore.drawing import markup
from tcore.drawing.look import FACE_COLOUR, Look
from tcore.drawing.marked import marked_image
from tcore.experiments import demonstrations
from tcore.experiments.trials import Record
from tcore.insight.quality import Recovery

_DRAWS, _SIZES, _RANK = 100, range(4, 45, 5), 4


def _distributions(look: Look) -> None:
    chances = {
        name: sampling_probabilities(look.data.tensor, name, _RANK)[0] for name in DISTRIBUTIONS
    }
    most = max(one.max() for one in chances.values())
    panels = "".join(
        markup.panel(
            name.capitalize(),
            marked_image(
                look,
                f"The {name} chance of each row",
                [],
                height=150,
                bars=(one / most).tolist(),
            ),
            f"The likeliest row has {one.max():.1%}",
        )
        for name, one in chances.items()
    )
    st.html(f'<div class="panels narrow">{panels}</div>')


def _chances(records: list[Record]) -> None:
    chart = charts.figure("rows drawn, and as many images", "exact t-CURs", 380, tickformat=".0%")
    for name in DISTRIBUTIONS:
        points = [one for one in records if one["distribution"] == name]
        charts.add_curve(chart, points, "size", "chance", charts.pen_of(f"tcur-{name}"))
    charts.show(chart, "chances", "The chance of an exact t-CUR against the size of the sample")
    csv_button("exact-tcur", lambda: records)


def _deim(look: Look) -> None:
    picks, norms = demonstrations.deim_on_rows(look.data.tensor, 8)
    step = st.slider("Step", 1, len(picks), 2, help="Each step takes one more singular slice.")
    picture = marked_image(
        look,
        f"The rows that t-DEIM has picked after {step} steps",
        picks[:step].tolist(),
        height=300,
        chosen=[picks[step - 1]],
        bars=(norms[step - 1] / norms[step - 1].max()).tolist(),
    )
    note = (
        "The bars are what the earlier picks leave of this step's singular slice. The longest wins."
    )
    st.html(markup.panel(f"Step {step} picks row {picks[step - 1]}", picture, note, "rows"))


def sampling() -> dict[str, object]:
    look = sample_faces()
    stack = demonstrations.lopsided_stack(look.data.tensor)
    with st.spinner("Drawing samples"):
        records = cache.remember(
            "chances", None, lambda: demonstrations.exact_tcur_chances(stack, _SIZES, _DRAWS)
        )
    parts = {"where": "Three distributions", "chance": "Chance of an exact t-CUR", "deim": "t-DEIM"}
    part = controls.segments("Show", parts, "where", help=help_for("view"), wrap=True)
    if part == "where":
        _distributions(look)
    elif part == "chance":
        _chances(records)
    else:
        _deim(look)
    size = _SIZES[2]
    shares = {one["distribution"]: f"{one['chance']:.0%}" for one in records if one["size"] == size}
    return shares | {
        "drawn": size, "draws": _DRAWS, "rank": _RANK, "different": len(demonstrations.REPEATS),
        "rarest": min(demonstrations.REPEATS), "n": stack.shape[1],
    }  # fmt: skip


def cos_ntf() -> dict[str, object]:
    data = synthesize((25, 40, 25), (12, _RANK), noise=0.03, kind="faces")
    assert data.planted is not None
    look, planted = Look(data), data.planted.cols
    with st.container(horizontal=True, gap="medium"):
        steps = st.select_slider(
            "Gradient steps",
            (1, 2, 5, 10, 20, 50, 100, 200, 400),
            5,
            help="How long the solver has run.",
        )
        kappa = st.select_slider(
            "Penalty κ",
            (0.001, 0.01, 0.1, 0.3, 1.0, 3.0, 10.0),
            0.1,
            "{:g}".format,
            help="λ, relative to the data's own variation.",
        )
    diagonal, largest = demonstrations.diagonal_after(data.tensor, _RANK, kappa, steps)
    chart = charts.figure("image j", "diagonal entry", 290, range=(0, 1.05))
    others = [index for index in range(len(diagonal)) if index not in planted]
    for name, indices, colour in (
        ("planted", planted, FACE_COLOUR),
        ("blends", others, charts.GREY),
    ):
        chart.add_bar(x=indices, y=diagonal[indices], name=name, marker_color=colour, width=0.8)
    charts.show(
        chart.update_layout(barmode="overlay"), "diagonal", f"The diagonal of Y after {steps} steps"
    )
    tiles = [
        markup.tile_of(
            look,
            index,
            "representative" * (index in planted),
            "planted" if index in planted else "a blend",
        )
        for index in largest.tolist()
    ]
    st.html(
        markup.panel("The largest entries", markup.strip(tiles, 110, look.aspect), marks="faces")
    )
    return {
        "n": len(diagonal), "r": _RANK, "steps": steps, "alive": int((diagonal > 0.01).sum()),
        "hits": len(Recovery.of(planted, largest).hits),
    }  # fmt: skip
