"""Key rows as a scan pattern: a held-out image from those rows alone."""

from dataclasses import replace
from functools import partial

import streamlit as st
from markupsafe import Markup

from pages.apply_page import holding_out
from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.study import Study
from pages.kit.widgets.galleries import paged_gallery
from tcore.analysis.recipes import relative_gap
from tcore.experiments.held_out import Scan, ScannedRows, scans
from tcore.pictures import markup
from tcore.pictures.colours import ACCENT, GREY, ROW_COLOUR
from tcore.runtime import memory
from tcore.views.parts import captions
from tcore.views.parts.display import Display
from tcore.views.parts.lines import LineStyle

_STYLES = {
    "key": LineStyle("Key rows", ROW_COLOUR),
    "interpolated": LineStyle("Even rows, interpolated", ACCENT, "square"),
    "even": LineStyle("Even rows, fitted weights", "#9a6fe0", "diamond"),
    "random": LineStyle("Random rows, fitted weights", GREY, "circle-open", "dash"),
}
_A_PAGE = 28


def _column(display: Display, title: str, scan: Scan, face: int, place: int) -> Markup:
    truth, copy = display.data.tensor[:, face], scan.rebuilt[:, place]
    error = captions.percent(relative_gap(truth, copy))
    read = markup.Tile(
        display.partly(truth, scan.mask(truth.shape)), f"{title}: what is read", title, marks="kept"
    )
    rebuilt = markup.Tile(
        display.grey(copy), f"{title}: rebuilt, error {error}", note=f"error {error}"
    )
    return markup.box("", read.html(display.aspect), rebuilt.html(display.aspect))


def _truth(display: Display, face: int) -> Markup:
    truth = markup.Tile(
        display.image(face), display.describe(face), "The truth", "at the working size"
    )
    whole = display.tile(face, note="held out")
    return markup.box("", whole.html(display.aspect), truth.html(display.aspect))


def _first_shown(display: Display, unseen: list[int]) -> int:
    """Of middling brightness on the gallery's first page, since some sets start in the dark."""
    page = sorted(unseen[:_A_PAGE], key=lambda index: display.data.tensor[:, index].sum())
    return page[len(page) // 2]


def show(study: Study) -> None:
    memory.check_run(study.data.tensor.shape, (1, 1), more_copies=2)  # for the four rebuilds
    splits = holding_out.splits(study.display)
    split, unseen = splits[0], splits[0].unseen.tolist()
    display = holding_out.display_of(study.display, split)
    analysis = holding_out.fitted(study, split)
    key = analysis.key, split.key, split.seed
    found = cache.worked_out("scans", key, partial(scans, analysis.result, split), None)
    wanted = state.current().face
    face = wanted if wanted is not None and wanted in unseen else _first_shown(display, unseen)
    styles = _STYLES | {"key": replace(_STYLES["key"], name=f"Key {study.row_noun}s")}
    columns = [
        _column(display, styles[name].name, scan, face, unseen.index(face))
        for name, scan in found.items()
    ]
    style = f"--aspect:{display.aspect:.3f}"
    st.container(key="answer").html(
        markup.box("scans", _truth(display, face), *columns, style=style)
    )
    note = f"Above, all that is read of a held-out {display.noun}. Below, what is made of it."
    if study.spec.pixels:
        note += " The others read whole rows, as few as hold that many pixels."
    if study.data.reference:
        note += " It was aligned first, which took all of its rows."
    if session().uploads.new_images:
        note += " The files that you dropped in are under New images."
    st.caption(note)
    holding_out.say_what_differs(study, split)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        holding_out.split_controls(study.display)
    left, right = st.columns(2, gap="medium")
    with left:
        paged_gallery(
            "unseen",
            display,
            unseen,
            _A_PAGE,
            lambda index: state.change(face=index),
            lambda index: "chosen" * (index == face),
            dict.fromkeys(unseen, ""),
            (f"Click a held-out {display.noun}", ""),
        )
    with right:
        st.header("Over all held-out images", anchor=False)
        holding_out.errors_against_rank(study, splits, ScannedRows, 0, styles)
