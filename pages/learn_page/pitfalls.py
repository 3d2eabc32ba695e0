"""The figure for how results are misread."""

from statistics import mean

import streamlit as st

from pages.kit import cache, charts
from pages.kit.working import working
from pages.learn_page.props import sample_faces
from tcore import factorize
from tcore.data.dataset import Dataset
from tcore.drawing import markup, overview
from tcore.drawing.look import Look
from tcore.experiments.baselines import mean_image_score
from tcore.experiments.demonstrations import scattered_dots
from tcore.insight.quality import Errors
from tcore.progress import turn

_R1, _DRAWS = 8, 5


def misreading() -> dict[str, object]:
    faces = sample_faces().data.tensor
    m, dots = len(faces), Look(Dataset(scattered_dots(faces.shape)))
    r2 = st.slider("Representatives, r2", 2, 40, 12, help="How many faces each run may keep.")
    runs = [
        (faces, m, "greedy", 0),
        (faces, _R1, "greedy", 0),
        (dots.data.tensor, _R1, "tcur-uniform", 0),
    ]
    runs += [(faces, _R1, "random", seed) for seed in range(_DRAWS)]
    with working() as progress:
        all_rows, usual, failed, *drawn = cache.remember(
            "pitfalls", r2,
            lambda: [
                factorize(tensor, r1, r2, method, seed, progress=turn(progress, done, len(runs)))
                for done, (tensor, r1, method, seed) in enumerate(runs)
            ],
        )  # fmt: skip
    scores = {
        f"Greedy, all {m} rows": all_rows.score,
        f"Greedy, {_R1} rows": usual.score,
        f"Random picks, {_R1} rows": mean(one.score for one in drawn),
        "Just the mean face": mean_image_score(faces),
        "Scattered dots": failed.score,
    }
    texts = [f"{score:.1f}" for score in scores.values()]
    chart = charts.figure("score", "", 260, autorange="reversed", tickfont_size=15).update_xaxes(
        range=(0, 100)
    )
    colours = [charts.ACCENT] * 2 + [charts.GREY] * 3
    chart.add_bar(
        x=list(scores.values()),
        y=list(scores),
        orientation="h",
        marker_color=colours,
        text=texts,
        textposition="outside",
        textfont_size=15,
    )
    charts.show(chart, "pitfalls", "Five scores, from greedy on faces down to scattered dots")
    errors = Errors.of(dots.data.tensor, failed)
    typical = errors.examples(failed.cols)["typical"]
    st.html(
        markup.panel(
            "Where it fails", overview.triptych(dots, typical, errors.rebuilt[:, typical], 140)
        )
    )
    stored = usual.storage
    return dict(zip(("all_rows", "usual", "random", "mean", "dots"), texts, strict=True)) | {
        "r1": _R1,
        "sparse": f"{stored.total / stored.data:.0%}",
        "placed": f"{stored.bytes / stored.data_bytes:.0%}",
        "dense": f"{stored.dense / stored.data:.0%}",
    }  # fmt: skip
