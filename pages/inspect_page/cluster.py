"""Who leans on each representative, and a map of the whole set."""

import streamlit as st

from pages.kit.compute import cache, results
from pages.kit.compute.results import Outcome
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import clickable, paged
from tcore.analysis.clusters import clusters, commonest, members, weight_map
from tcore.analysis.quality import label_figures
from tcore.drawing import markup
from tcore.wording import counted


def _marks(representative: int, chosen: int) -> str:
    return "representative chosen" if representative == chosen else "representative"


def _map(study: Study, outcome: Outcome, slot: int) -> None:
    display, picks = study.display, outcome.result.cols.tolist()
    shown, cells = cache.remember(
        "map", outcome.key, lambda: weight_map(outcome.result, 1.25 / display.aspect)
    )
    groups = clusters(outcome.result)
    body = ""
    for index, (row, column) in zip(shown.tolist(), cells.tolist(), strict=True):
        marks = "" if groups[index] == slot else "dimmed"
        if index in picks:
            marks = _marks(index, picks[slot])
        tile = markup.Tile(
            display.portrait(index, 96) if index in picks else display.image(index),
            display.describe(index),
            pick=index,
            marks=marks,
        )
        body += tile.html(display.aspect, f"grid-area:{row + 1}/{column + 1}")
    grid = (
        f"grid-template-columns:repeat({cells[:, 1].max() + 1},minmax(0,64px));grid-auto-rows:1fr"
    )
    note = "Alike weights lie close together. Representatives are framed; other clusters are pale."
    if len(shown) < len(groups):
        note += f" {len(shown)} of {len(groups):,} are shown."
    clickable(
        "map",
        markup.panel("The map", f'<div class="map" style="{grid}">{body}</div>', note),
        lambda index: state.change(rep=index if index in picks else picks[groups[index]]),
    )


def show(study: Study, outcome: Outcome) -> None:
    display, picks = study.display, outcome.result.cols.tolist()
    rep = state.current().rep
    slot = picks.index(rep) if rep in picks else 0
    left, right = st.columns([0.42, 0.58], gap="medium")
    with left:
        tiles = [
            markup.tile_of(display, index, _marks(index, picks[slot]), "", True) for index in picks
        ]
        gallery = markup.gallery(
            tiles,
            min(58, markup.fitting_width(len(picks), display.aspect, (400, 200))),
            display.aspect,
        )
        clickable(
            "representatives",
            markup.panel("Click a representative", gallery, marks="faces"),
            lambda index: state.change(rep=index),
        )
        controls.choose(
            "rep",
            "Representative",
            {index: display.describe(index) for index in picks},
            picks[slot],
        )
        found, shares = members(outcome.result, slot)
        note = "Each shows how much of it this representative supplies. Click for its residual."
        if display.data.labels is not None and len(found):
            label, purity = commonest(display.data.labels[found])
            note = f"Purity: {purity:.0%} have the label {label}. {note}"
        place = st.container()
        tiles = [
            markup.tile_of(
                display, int(found[position]), note=f"{shares[position]:.0%}", clickable=True
            )
            for position in paged(f"cluster-{slot}", range(len(found)), 18)
        ]
        title = f"Cluster of {picks[slot]}: {counted(len(found), display.noun)}"
        with place:
            clickable(
                "cluster",
                markup.panel(title, markup.gallery(tiles, 58, display.aspect), note),
                lambda index: state.change(face=index, view="face"),
            )
    with right:
        _map(study, outcome, slot)
        if display.data.has_several_labels:
            ours = label_figures(display.data, outcome.result)["accuracy"]
            theirs = results.k_means(display.data, len(picks), outcome.result.seed)["accuracy"]
            st.caption(
                f"Matched to the labels, these clusters are {ours:.0%} right. Those of k-means, "
                f"with as many centres, are {theirs:.0%} right."
            )
