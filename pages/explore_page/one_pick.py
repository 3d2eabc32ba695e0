"""The pick that was clicked: what leans on it, what is lost without it, and its stand-ins."""

from functools import partial

import numpy as np
import streamlit as st

from pages.explore_page import constraining
from pages.kit.compute import cache, picking
from pages.kit.session import state
from pages.kit.session.changes import UNDO
from pages.kit.session.study import Study
from pages.kit.widgets import controls, player
from pages.kit.widgets.galleries import clickable
from pages.kit.widgets.texts import plain
from tcore.analysis.clusters import LEANING
from tcore.analysis.one_pick import PickReport, report_on_pick
from tcore.analysis.recipes import relative_gap
from tcore.analysis.result import Analysis
from tcore.common.wording import counted, score_gap
from tcore.factors.result import Factorization
from tcore.model.spec import ByHand
from tcore.pictures import markup
from tcore.selection.methods import picked_by
from tcore.views.parts import captions
from tcore.views.parts.colour import rebuilt_pictures

_MOST_TILES = 10


def chosen(result: Factorization) -> tuple[int, int] | None:
    """The axis and the index of the pick that the link names, if it is one of this result's."""
    settings = state.current()
    for axis, index, picks in ((1, settings.rep, result.cols), (0, settings.row, result.rows)):
        if index is not None and index in picks:
            return axis, index
    return None


def _in_link(axis: int, index: int) -> dict[str, int | None]:
    return {"rep": index, "row": None} if axis else {"rep": None, "row": index}


def choose(axis: int, index: int) -> None:
    state.change(**_in_link(axis, index))


def _reason(study: Study, result: Factorization, axis: int, index: int) -> str:
    if isinstance(study.spec, ByHand):
        return f"It is one of the picks that were {picked_by(result.method)}."
    recorded = player.recording(study.display, study.spec)
    if not recorded.led_to(result):
        return "It comes from the opened file. The method now picks otherwise."
    return f"{study.spec.entry.label}: {recorded.reasons(axis)[index]}"


def _leaning(study: Study, result: Factorization, axis: int, index: int, report: PickReport) -> str:
    display, noun = study.display, study.nouns[axis]
    by_share = np.argsort(-report.shares, kind="stable").tolist()
    others = [other for other in by_share if other != index]
    leaning = [other for other in others if report.shares[other] >= LEANING]
    count = counted(len(leaning), f"other {noun}")
    note = f"It supplies a tenth or more of the brightness of {count}."
    if axis:
        shown = [other for other in others[:_MOST_TILES] if report.shares[other] > 0]
        tiles = [display.tile(other, note=f"{report.shares[other]:.0%}") for other in shown]
        body = markup.gallery(tiles, round(56 * min(1, 1.2 * display.aspect)), display.aspect)
    else:
        m = result.shape[0]
        bars = report.shares.reshape(m, -1).max(axis=1).tolist()
        alt = f"Key {noun} {index}, and its share in each row"
        body = display.marked(
            alt, [index], pixels=result.pixels, height=190, numbered=False, bars=bars
        )
        note += " The bars show its share."
    return markup.panel(f"{noun.capitalize()}s that lean on it", body, note)


def _loss(study: Study, result: Factorization, report: PickReport) -> str:
    display, image = study.display, report.image
    original, tiles, copies = display.data.tensor[:, image], [], []
    for words, fit in (("with it", result), ("without it", report.without)):
        if fit is None:
            copy, picture = 0 * original, display.grey(0 * original)
        else:
            copy = fit.rebuild(fit.right[:, [image]])[:, 0]
            (picture,) = rebuilt_pictures(display, fit, fit.right[:, [image]])
        error = f"error {captions.percent(relative_gap(original, copy))}"
        tiles.append(markup.Tile(picture, f"{display.noun} {image}, {words}", words, error))
        copies.append(copy)
    lost = copies[0] - copies[1]
    factor = max(1, int(display.reach / (np.abs(lost).max() or display.reach)))
    enlarged = f"{factor:,} times as strong" if factor > 1 else "with − without"
    tiles.append(
        markup.Tile(display.signed(factor * lost), "The difference", "the difference", enlarged)
    )
    change = score_gap(report.score_without, result.score)
    note = (
        f"The score {'falls' if change < 0 else 'rises'} by {abs(change):.2f}, to "
        f"{report.score_without:.2f}. Of the other {display.noun}s, {image} loses most."
    )
    return markup.panel("What is lost without it", markup.strip(tiles, 130, display.aspect), note)


def _stand_in(
    study: Study, result: Factorization, axis: int, other: int, score: float
) -> markup.Tile:
    display, noun = study.display, study.nouns[axis]
    name, figure = f"{noun} {other}", f"score {score:.2f}"
    if axis:
        picture = markup.image(display.portrait(other, 160), name, display.aspect, False)
    else:
        picture = display.marked(name, [other], pixels=result.pixels, numbered=False)
    return markup.Tile(picture, f"Swap in {name}", name, figure, pick=other)


def _stand_ins(study: Study, result: Factorization, axis: int, report: PickReport) -> str:
    if not report.stand_ins:
        return markup.panel("Its best stand-ins", "", "Everything is picked, so none is left.")
    change = score_gap(max(report.stand_ins.values()), result.score)
    verdict = f"The best scores {abs(change):.2f} {'more' if change > 0 else 'less'} than it."
    if not change:
        verdict = "The best scores the same."
    elif -change < (result.score - report.score_without) / 2 and change < 0:
        verdict = f"The best scores only {-change:.2f} less, so this pick is one of several."
    tiles = [
        _stand_in(study, result, axis, other, score) for other, score in report.stand_ins.items()
    ]
    body = markup.strip(tiles, 110, None, room=4)
    return markup.panel("Its best stand-ins", body, f"{verdict} A click swaps one in.")


def _swap(
    study: Study, result: Factorization, pick: tuple[int, int], report: PickReport, other: int
) -> None:
    """A promised score holds only for the result that was drawn, so a late click is ignored."""
    if other not in report.stand_ins or state.current() != study.settings:
        return
    (axis, index), picks = pick, [result.rows, result.cols]
    picks[axis] = np.where(picks[axis] == index, other, picks[axis])
    noun, score = study.nouns[axis], report.stand_ins[other]
    notices = [
        f"{noun.capitalize()} {other} has taken the place of {noun} {index}. The score is now "
        f"{score:.2f}, and was {result.score:.2f}."
    ]
    if study.settings.has_hand_picks and not study.settings.is_by_hand:
        notices.append(f"This dropped your unfinished hand picks. {UNDO}")
    rows, cols = (indices.tolist() for indices in picks)
    picking.take((rows, cols), *notices, r1=len(rows), r2=len(cols), **_in_link(axis, other))


def show(study: Study, analysis: Analysis) -> None:
    result = analysis.result
    with st.container(key="answer"):
        if (pick := chosen(result)) is None:
            st.empty()
            return
        axis, index = pick
        with st.container(border=True, gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                names = f":orange[Key {study.row_noun} {index}]", f":blue[Representative {index}]"
                st.subheader(names[axis], anchor=False)
                constraining.buttons(study.spec, axis, index)
                values = {"rep": None, "row": None}
                controls.button(
                    "close_pick", "Close", values, type="tertiary", icon=":material/close:"
                )
            reason = st.container()
            compute = partial(report_on_pick, study.data.tensor, result, axis, index)
            report = cache.worked_out("pick report", (analysis.key, pick), compute)
            panels = (
                _leaning(study, result, axis, index, report)
                + _loss(study, result, report)
                + _stand_ins(study, result, axis, report)
            )
            html = markup.box("one-pick", panels, data_answered_in_place="")
            clickable("one-pick", html, partial(_swap, study, result, pick, report))
            reason.markdown(plain(_reason(study, result, axis, index)))
