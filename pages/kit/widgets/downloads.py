"""Buttons that save a result or a CSV, or copy its picks or a table as text."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.compute import cache
from pages.kit.compute.results import chosen_face, long_wait_for_curves, why_no_curves
from pages.kit.compute.run_limits import within_limits
from pages.kit.compute.scheduler import SCHEDULER
from pages.kit.compute.sweeps import duration_in_words
from pages.kit.compute.turns import in_turn
from pages.kit.session import state
from pages.kit.session.settings import UPLOAD
from pages.kit.session.study import Study
from pages.kit.session.subject import subject
from pages.kit.widgets.components import copy_button
from pages.kit.widgets.file_button import file_button
from pages.kit.widgets.texts import help_for, plain
from tcore.analysis.repeats import Stability
from tcore.analysis.result import Analysis
from tcore.data.terms import sharing_notice
from tcore.export.picks_text import picks_texts
from tcore.export.sharing import dropped_indices
from tcore.export.tables import csv_bytes, latex_table
from tcore.export.writers import DOWNLOADS, Export
from tcore.inputs.dataset import Dataset
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress, silent
from tcore.views.course.document import course_html
from tcore.views.equation.guest import Guest
from tcore.views.inspector.place import Place
from tcore.views.parts.paper_figures import FORMATS, figure_bytes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MENU = {
    "report.html": ("Interactive page", "touch_app"),
    "inspector.html": ("Workbench", "search"),
    "figure.pdf": ("Figure for a paper", "picture_as_pdf"),
    "figure.svg": ("Figure to edit", "shapes"),
    "figure.png": ("Figure for a slide", "image"),
    "picks.csv": ("Picks", "table"),
    "result.npz": ("Result, to open again", "save"),
    "everything.zip": ("Everything, in every format", "folder_zip"),
}
_WITH_CURVES = ("report.html", "everything.zip")


@contextmanager
def _own_slot() -> Iterator[Progress]:
    """Streamlit makes a download outside any page's run, so it needs a scheduler slot."""
    with SCHEDULER.slot(lambda: nullcontext(silent)), serial_blas():
        yield within_limits(lambda *_: SCHEDULER.yield_slot())


def _render(name: str, export: Export) -> bytes:
    with _own_slot() as progress:
        return in_turn(partial(DOWNLOADS[name].render, replace(export, progress=progress)))


def _render_course(answers: bool) -> str:
    with _own_slot() as progress:
        return in_turn(partial(course_html, None, answers, progress, cache.RESULTS.once))


def _link(data: Dataset) -> str | None:
    """For a file that is shared. An upload does not travel with a link."""
    settings, page = state.current(), st.context.url or ""
    if settings.data == UPLOAD or not page.startswith(("http://", "https://")):
        return None
    if settings.drop:
        settings = replace(settings, drop=tuple(dropped_indices(settings.drop, data)) or None)
    return f"{page}?{urlencode(settings.to_link())}"


def download_button(
    name: str, label: str, make: Callable[[], bytes | str], icon: str = "download"
) -> None:
    """The file is made on the click, and its name begins with the page's subject."""
    file_button(f"{label} :gray[{name}]", name, make, type="tertiary", icon=f":material/{icon}:")


def figure_buttons(name: str, label: str, draw: Callable[[str], "Figure"]) -> None:
    """In each format. ``draw`` gets the page's subject."""
    about = subject()

    def make(kind: str) -> bytes:
        return figure_bytes(draw(about), kind)

    with st.container(horizontal=True, vertical_alignment="center", gap="small", width="content"):
        st.markdown(label, width="content")
        for kind in FORMATS:
            file_button(kind.upper(), f"{name}.{kind}", partial(make, kind))


def download_menu(
    beside_title: DeltaGenerator,
    study: Study,
    analysis: Analysis,
    guest: Guest | None = None,
    place: Place | None = None,
    stability: Stability | None = None,
) -> None:
    face = place.face if place else chosen_face(analysis)
    link = _link(study.data)
    export = Export(
        analysis,
        study.display,
        study.source,
        face,
        link,
        guest=guest,
        place=place,
        stability=stability,
    )
    menu = beside_title.popover("Download", icon=":material/download:", help=help_for("download"))
    with menu, st.container(key="downloads", gap="xsmall", width=340):
        notice = plain(sharing_notice(study.data, study.display.sharp))
        left_out = _WITH_CURVES if why_no_curves(analysis) else ()
        if left_out:
            notice += " The page and the zip are left out, as their curves need too much memory."
        elif seconds := long_wait_for_curves(analysis):
            notice += f" The page and the zip take {duration_in_words(seconds)} to make."
        st.caption(notice)
        for name, (label, icon) in _MENU.items():
            if name not in left_out:
                download_button(name, label, partial(_render, name, export), icon)
        st.caption("Copy the picks as text. MATLAB's and LaTeX's count from 1.")
        with st.container(horizontal=True, gap="xsmall"):
            for language, text in picks_texts(analysis.result).items():
                copy_button(f"picks-for-{language}", language, "copy_picks", text=text)


def course_menu() -> None:
    with st.popover("Take home", icon=":material/download:", help=help_for("course")):
        st.caption("One file, which needs no server. The first takes some seconds to make.")
        download_button("course.html", "The whole course", partial(_render_course, True))
        download_button("handout.html", "Without the answers", partial(_render_course, False))


def csv_button(
    name: str, records: Callable[[], Iterable[Mapping[str, Any]]], label: str = "CSV"
) -> None:
    look = {"help": help_for("csv"), "type": "tertiary", "icon": ":material/download:"}
    file_button(label, f"{name}.csv", lambda: csv_bytes(records()), mime="text/csv", **look)


def latex_button(name: str, lines: Sequence[Sequence[str]], note: str = "") -> None:
    """``name`` must differ each time that a table is drawn again in one run."""
    foot = f"{subject()}. {note}" if note else subject()
    copy_button(f"latex-{name}", "Copy as LaTeX", "latex", text=latex_table(lines, foot))
