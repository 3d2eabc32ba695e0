"""Images that the core has not seen, each beside its rebuild."""

from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np
import streamlit as st

from pages.apply_page import holding_out, uploaded_images
from pages.kit.compute import cache, results
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.study import Study
from pages.kit.widgets import equation
from pages.kit.widgets.galleries import clickable, paged
from tcore import transform
from tcore.apply.transform import Transformed
from tcore.common.arrays import Floats
from tcore.common.wording import counted
from tcore.experiments.held_out import UnseenImages
from tcore.factors.result import Factorization
from tcore.pictures import markup
from tcore.pictures.colours import FACE_COLOUR, GREY
from tcore.views.equation.scene import SceneBuilder
from tcore.views.parts import captions
from tcore.views.parts.colour import rebuilt_pictures
from tcore.views.parts.display import Display
from tcore.views.parts.lines import LineStyle

_STYLES = {
    "seen": LineStyle("Seen", FACE_COLOUR, "circle-open", "dash"),
    "unseen": LineStyle("Unseen", FACE_COLOUR),
    "random": LineStyle("Unseen, random picks", GREY, "circle-open", "dash"),
    "svd": LineStyle("Unseen, SVD of rank r2", GREY, "diamond", "dot"),
}
_PAIRS_A_PAGE = 9


def _transformed(result: Factorization, tensor: Callable[[], Floats], key: Hashable) -> Transformed:
    return cache.worked_out(
        "transformed", key, lambda progress: transform(result, tensor(), progress=progress), None
    )


def _pairs(builder: SceneBuilder, on_pick: Callable[[int], object], by_name: bool = False) -> None:
    display, place = builder.display, st.container()
    page = paged("pairs", builder.order, _PAIRS_A_PAGE)
    copies = rebuilt_pictures(
        builder.picked_from or display, builder.result, builder.right[:, page]
    )
    strips = []
    for at, index in enumerate(page):
        name = display.data.names[index] if by_name else ""
        error = captions.percent(builder.errors[index])
        copy = markup.Tile(copies[at], f"{display.noun} {index}, rebuilt", note=error, pick=index)
        image = display.tile(index, note=name, clickable=True)
        strips.append(markup.strip([image, copy], 130 if by_name else 80, display.aspect))
    note = "Each beside its rebuild, the worst first. Click one for its sum."
    pairs = markup.box("pairs named" if by_name else "pairs", *strips)
    with place:
        clickable("pairs", markup.panel("The odd ones out", pairs, note), on_pick)


def _sum(
    builder: SceneBuilder, key: Hashable, face: int | None, on_pick: Callable[[int], object]
) -> None:
    shown = face if face is not None and face in builder.order else builder.order[0]
    with st.container(key="answer"):
        equation.draw(builder, key, shown, on_pick)


def _choose_uploaded(index: object) -> None:
    images = session().uploads.new_images
    if images and isinstance(index, int):
        images.chosen = index


def _choose_held_out(index: object) -> None:
    state.change(face=index)


def _show_held_out(study: Study) -> None:
    """Images and picks keep their indices in the whole set."""
    splits = holding_out.splits(study.display)
    split = splits[0]
    display = holding_out.display_of(study.display, split)
    analysis = holding_out.fitted(study, split)
    result, key = analysis.result, (analysis.key, split.key)
    new = _transformed(result, split.held_out, key)
    order = split.unseen[np.argsort(-new.errors, kind="stable")].tolist()
    right, errors = new.placed(split.unseen, study.data.tensor.shape[1])
    builder = SceneBuilder(
        display, replace(result, cols=split.seen[result.cols]), right, errors, order
    )
    st.markdown(
        f"Fitted to this split's {counted(len(split.seen), study.display.noun)}, the core scores "
        f"**{result.score:.1f}**. On the {len(order):,} held out, it scores **{new.score:.1f}**. "
        "The strip starts with the worst."
    )
    _sum(builder, key, state.current().face, _choose_held_out)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        holding_out.split_controls(study.display)
        with st.container():
            uploaded_images.uploader()
    holding_out.say_what_differs(study, split)
    left, right_side = st.columns(2, gap="medium")
    with left:
        _pairs(builder, _choose_held_out)
    with right_side:
        st.header("Seen against unseen", anchor=False)
        holding_out.errors_against_rank(study, splits, UnseenImages, 1, _STYLES)


def _show_uploaded(study: Study, display: Display) -> None:
    analysis = results.analysis_of(study.data, study.spec)
    key = analysis.key, display
    new = _transformed(analysis.result, lambda: display.data.tensor, key)
    order = np.argsort(-new.errors, kind="stable").tolist()
    builder = SceneBuilder(display, analysis.result, new.right, new.errors, order, study.display)
    st.markdown(
        f"Fitted to the whole set, the core scores **{analysis.result.score:.1f}**. "
        f"On your {counted(len(order), 'image')}, it scores **{new.score:.1f}**."
    )
    uploaded_images.show_reading(display)
    _sum(builder, key, uploaded_images.shown().chosen, _choose_uploaded)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        uploaded_images.forget_button()
        uploaded_images.download_button(new, display)
        with st.container():
            uploaded_images.uploader()
    also = ", and aligned to it" if study.data.reference else ""
    st.caption(
        f"Your images are stretched to the set's shape{also}. A low error does not show that one "
        "belongs to the set: any picture of low contrast is easy to rebuild."
    )
    _pairs(builder, _choose_uploaded, by_name=True)


def show(study: Study) -> None:
    with st.container():
        mine = uploaded_images.present(study)
    if mine:
        _show_uploaded(study, mine)
    elif study.with_picks:  # they cannot be brought to this set's form
        uploaded_images.forget_button()
    else:
        _show_held_out(study)
