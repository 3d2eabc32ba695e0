"""Who leans on each representative, and a map of the whole set."""

import streamlit as st

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.galleries import clickable, paged_gallery
from tcore.analysis.clusters import clusters, commonest, members, weight_map
from tcore.analysis.quality import label_figures
from tcore.analysis.result import Analysis
from tcore.common.wording import counted
from tcore.pictures import markup


def _marks(representative: int, chosen: int) -> str:
    return "representative chosen" if representative == chosen else "representative"


def _map(study: Study, analysis: Analysis, slot: int) -> None:
    display, picks = study.display, analysis.result.cols.tolist()
    shown, cells = cache.remember(
        "map", analysis.key, lambda: weight_map(analysis.result, 1.25 / display.aspect)
    )
    groups = clusters(analysis.result)
    tiles = []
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
        tiles.append(tile.html(display.aspect, f"grid-area:{row + 1}/{column + 1}"))
    grid = (
        f"grid-template-columns:repeat({cells[:, 1].max() + 1},minmax(0,64px));grid-auto-rows:1fr"
    )
    note = "Alike weights lie close together. Representatives are framed; other clusters are pale."
    if len(shown) < len(groups):
        note += f" {len(shown)} of {len(groups):,} are shown."
    clickable(
        "map",
        markup.panel("The map", markup.box("map", *tiles, style=grid), note),
        lambda index: state.change(rep=index if index in picks else picks[groups[index]]),
    )


def show(study: Study, analysis: Analysis) -> None:
    display, picks = study.display, analysis.result.cols.tolist()
    rep = state.current().rep
    slot = picks.index(rep) if rep in picks else 0
    left, right = st.columns([0.42, 0.58], gap="medium")
    with left:
        tiles = [display.tile(index, _marks(index, picks[slot]), "", True) for index in picks]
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
        found, shares = members(analysis.result, slot)
        note = "Each shows how much of it this representative supplies. Click for its residual."
        if display.data.labels is not None and len(found):
            label, purity = commonest(display.data.labels[found])
            note = f"Purity: {purity:.0%} have the label {label}. {note}"
        paged_gallery(
            "cluster",
            display,
            found.tolist(),
            18,
            lambda index: state.change(face=index, view="face"),
            notes={index: f"{share:.0%}" for index, share in zip(found, shares, strict=True)},
            heading=(f"Cluster of {picks[slot]}: {counted(len(found), display.noun)}", note),
        )
    with right:
        _map(study, analysis, slot)
        if display.data.has_several_labels:
            ours = label_figures(display.data, analysis.result)["accuracy"]
            theirs = analysis.baselines.k_means(len(picks), analysis.result.seed)["accuracy"]
            st.caption(
                f"Matched to the labels, these clusters are {ours:.0%} right. Those of k-means, "
                f"with as many centres, are {theirs:.0%} right."
            )
