"""The course. The browser turns its parts, and this page keeps the place and sends each part."""

from urllib.parse import parse_qsl, urlencode

import streamlit as st

from pages.kit.compute import cache
from pages.kit.compute.progress import working
from pages.kit.layout import frame
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import OF_THE_COURSE, Settings, values_of
from pages.kit.widgets import downloads
from pages.kit.widgets.components import component
from pages.kit.widgets.texts import asset
from tcore.views.course import document, outline
from tcore.views.course.typesetting import part_scene


def take_address(text: object) -> None:
    session().choices.course_address = str(text)
    sent = dict(parse_qsl(str(text)))
    state.change(**{name: sent.get(name) for name in OF_THE_COURSE})


def address() -> str:
    """The browser's own text while that is still true, so that it can tell its echo."""
    sent, settings = session().choices.course_address, state.current()
    meant = Settings.from_link(dict(parse_qsl(sent)))[0]
    if values_of(meant, OF_THE_COURSE) == values_of(settings, OF_THE_COURSE):
        return sent
    link = settings.to_link()
    return urlencode({name: link[name] for name in OF_THE_COURSE if name in link}, safe=",")


def link_to_real_data(part: outline.Part) -> None:
    method = {6: "tcur-uniform", 7: "cos-ntf", 10: state.current().picker}.get(part.lesson)
    with st.container(key="onward", width="content"):
        if method:
            frame.link("Inspect", "Replay it on the present data", "replay", method=method)
        elif part is outline.parts()[-1]:
            frame.link("Explore", "That is all. Now explore")


with frame.page("Learn"):
    settings = state.current()
    part = outline.part_at(settings.lesson, settings.view)
    session().choices.course_view = settings.view
    st.html(f"<style>{document.stylesheet()}{asset('learn.css')}</style>")
    with session().run.data_place, st.container(horizontal=True, gap="xsmall"):
        downloads.course_menu()
        frame.copy_link()
    # A newcomer's first part need not wait for the solver to compile.
    with working(part.title, solves=part is not outline.parts()[0]) as progress:
        scene = part_scene(part, part.figure(progress, cache.RESULTS.once))
    others = {name: text for name, text in settings.to_link().items() if name not in OF_THE_COURSE}
    data = {
        "outline": [other.entry for other in outline.parts()],
        "parts": {part.key: scene},
        "address": address(),
        "base": f"?{urlencode(others)}&",
    }
    component("course", "learn.js", data, address=take_address)
    link_to_real_data(part)
    session().run.credit_place.caption(document.CREDITS)
