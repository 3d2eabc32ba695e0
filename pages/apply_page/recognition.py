"""Recognition by the nearest cone, its mistakes, and the baselines."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import streamlit as st

from pages.apply_page import holding_out
from pages.kit.compute import cache
from pages.kit.compute.scheduler import SCHEDULER
from pages.kit.layout import frame, sidebar
from pages.kit.session import state
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import paged_gallery
from tcore.analysis.rank_paths import rank_grid
from tcore.apply.cones import Cones
from tcore.common.arrays import Floats
from tcore.common.wording import counted
from tcore.data.catalogue import CATALOGUE
from tcore.experiments.recognition import Recognition
from tcore.pictures import markup
from tcore.pictures.colours import ACCENT, GREY
from tcore.runtime.progress import Progress, part
from tcore.views.parts.display import Display
from tcore.views.parts.lines import LineStyle

_STYLES = {
    "cone": LineStyle("Nearest cone", ACCENT),
    "flat": LineStyle("No shifts", "#d1477a", "square"),
    "subspace": LineStyle("Signed subspace", "#9a6fe0", "diamond"),
    "neighbour": LineStyle("Nearest neighbour, all images", "#a3522b", None, "dot"),
    "random": LineStyle("Random representatives", GREY, "circle-open", "dash"),
}
_USUAL, _MOST = 3, 20  # representatives a person
_WARNING = "This is a teaching example. It is **not fit for identifying people**."


@dataclass(frozen=True, eq=False)
class _Predictions:
    """``distances`` has a line for each held-out image, and a column for each cone."""

    cones: Cones
    distances: Floats
    seconds: float


def _predict(trial: Recognition) -> _Predictions:
    def compute(progress: Progress) -> _Predictions:
        start, cones = SCHEDULER.clock(), trial.cones(part(progress, 0, 0.5))
        distances = cones.distances(trial.split.held_out(), part(progress, 0.5, 1))
        return _Predictions(cones, distances, SCHEDULER.clock() - start)

    return cache.worked_out("predictions", trial.record_key, compute)


def _class_noun(display: Display) -> str:
    """Only the labels of a face set are known to be people."""
    return "person" if display.noun == "face" else "label"


def _class_name(display: Display, label: object) -> str:
    """A bare number would read as an image's index."""
    return f"{_class_noun(display)} {label}" if str(label)[:1].isdigit() else str(label)


def _why(display: Display, trial: Recognition, predictions: _Predictions, face: int) -> str:
    """The image, and how the two cones that matter rebuild it."""
    cones = predictions.cones
    distances = predictions.distances[trial.split.unseen.tolist().index(face)]
    truth = cones.classes.tolist().index(trial.labels[face])
    first, second = np.argsort(distances, kind="stable")[:2].tolist()
    if first == truth:
        roles = {first: "Named rightly", second: "The runner-up"}
    else:
        roles = {first: "Taken for", truth: "But it is"}
    image = markup.Tile(display.image(face), display.describe(face))
    panels = markup.panel(
        f"{display.noun.capitalize()} {face}",
        markup.strip([image], 130, display.aspect),
        "Held out",
    )
    for place, role in roles.items():
        name, error = _class_name(display, cones.classes[place]), f"{distances[place]:.2%}"
        copy = display.grey(cones.rebuilt(display.data.tensor[:, face], place))
        kept = trial.split.seen[cones.picks[place]].tolist()
        tiles = [display.tile(index, "representative", "") for index in kept]
        body = markup.strip(
            [markup.Tile(copy, f"Rebuilt from {name}, error {error}")], 130, display.aspect
        )
        body += markup.gallery(
            tiles,
            min(66, markup.fitting_width(len(tiles), display.aspect, (230, 170))),
            display.aspect,
        )
        note = f"Rebuilt from these, with error {error}"
        panels += markup.panel(f"{role}: {name}", markup.box("cone", body), note)
    return markup.box("why", panels)


def _mistakes(display: Display, named: dict[int, str], face: int, total: int) -> None:
    note = (
        "Each with whom it was taken for. Click one to see why." if named else "None on this split."
    )
    paged_gallery(
        "mistakes",
        display,
        list(named),
        15,
        lambda index: state.change(face=index),
        lambda index: "chosen" * (index == face),
        {index: f"→ {name}" for index, name in named.items()},
        (f"Mistakes: {len(named):,} of {total:,}", note),
        84,
    )


def _ask_for_labels() -> None:
    st.info("Recognition needs several people, each with a label and more than one image.")
    with st.container(horizontal=True, vertical_alignment="center"):
        for name in ("orl", "yaleb"):
            controls.data_button("open", f"Use {CATALOGUE[name].title}", name)
        frame.link("Data", "Or bring your own, a folder a person")


def show(display: Display) -> None:
    st.caption(_WARNING)
    labels = display.data.labels
    if labels is None or not 1 < len(set(labels.tolist())) < len(labels):
        _ask_for_labels()
        return
    settings = state.current()
    splits = holding_out.splits(display, may_be_by_person=False)
    display = holding_out.display_of(display, splits[0])
    seen = Counter(labels[splits[0].seen].tolist())
    most = min(max(seen.values()), _MOST)
    per_class = min(settings.per_class or _USUAL, most)
    fitting = settings.fitting.pinned().canonical(display.data.tensor.shape[2])  # cones have no pin
    trial = Recognition(splits[0], per_class, fitting)
    predictions, unseen = _predict(trial), splits[0].unseen.tolist()
    guesses = predictions.cones.classes[predictions.distances.argmin(axis=1)]
    wrong = {
        index: _class_name(display, name)
        for index, name in zip(unseen, guesses, strict=True)
        if name != trial.labels[index]
    }
    face, each = next(iter(wrong), unseen[0]), _class_noun(display)
    if settings.face is not None and settings.face in unseen:
        face = settings.face
    st.container(key="answer").html(_why(display, trial, predictions, face))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=190):
            controls.slide("per_class", f"Representatives a {each}", 1, most, per_class)
        with st.container(width=220):
            sidebar.jitter_control(display)
        holding_out.split_controls(display, may_be_by_person=False)
    st.caption(
        f"Each {each}, of {len(seen):,}, keeps {per_class} of up to "
        f"{counted(max(seen.values()), 'seen image')}, with all their rows, and a new image goes "
        "to the one that rebuilds it best. Misalignment here wraps round, which is the kindest "
        "case for shifts."
    )
    left, right = st.columns(2, gap="medium")
    with left:
        _mistakes(display, wrong, face, len(unseen))
    with right:
        st.header("Held-out images named rightly", anchor=False)
        grid = rank_grid(per_class, most, 4)
        trials = {count: [Recognition(split, count, fitting) for split in splits] for count in grid}
        axis = "per_class", f"representatives a {each}"
        head, seconds = (f"With {per_class} a {each}", "Right, per cent"), 2.5 * predictions.seconds
        holding_out.table_and_curves(
            "recognition", trials, per_class, axis, head, _STYLES, seconds, "named rightly"
        )
