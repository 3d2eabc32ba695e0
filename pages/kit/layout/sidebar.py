"""Draw the sidebar's controls, and return the `Study` that they describe."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.compute import picking, results
from pages.kit.layout import constraint_controls, data_chooser
from pages.kit.session import state
from pages.kit.session.corrections import corrected
from pages.kit.session.remembered import session
from pages.kit.session.settings import MAX_REPEATS, MAX_SEED, SYNTHETIC
from pages.kit.session.sizes import paper_copy
from pages.kit.session.study import Study, axis_sizes, method_spec
from pages.kit.session.subject import of_data, of_model, set_subject
from pages.kit.sources import datasets, download_prompt
from pages.kit.widgets import controls, rank_suggestion
from pages.kit.widgets.components import component
from pages.kit.widgets.texts import plain
from tcore import InputError
from tcore.common.wording import sentence
from tcore.data.prepare import NEGATIVE_NOTE
from tcore.data.source import Source
from tcore.inputs.checks import given
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByHand, Spec
from tcore.selection.methods import METHODS
from tcore.selection.options import Option
from tcore.views.parts.display import Display

_SLIDER_TOP = 120
BY_HAND = "by hand"


def data_controls() -> tuple[Display, Source]:
    if download_prompt.is_missing(name := state.current().data):
        data_chooser.show(None)
        download_prompt.ask_to_download(name)
        state.write_link()
        st.stop()
    try:
        display, source = datasets.present_data()
    except InputError:
        data_chooser.show(None)
        raise
    data_chooser.show(display.data)
    set_subject(of_data(display.data))
    return display, source


def _store_narrow(is_narrow: object) -> None:
    session().tab.is_narrow = bool(is_narrow)


def or_expander(label: str) -> DeltaGenerator:
    """The sidebar; or, in a window so narrow that it is out of sight, an expander on the page."""
    is_narrow = session().tab.is_narrow
    with st.container(key="narrow"):
        component("narrow", "narrow.js", is_narrow, "narrow-window", narrow=_store_narrow)
    place = st.empty()
    return place.expander(label, icon=":material/crop:") if is_narrow else st.sidebar


def jitter_control(display: Display) -> None:
    jitter = state.current().jitter or 0
    most = max(jitter, display.data.tensor.shape[2] // 4)
    controls.slide("jitter", "Misalign by up to, in pixels", 0, most, jitter)


def _option_control(option: Option) -> None:
    def store(value: float | None) -> None:
        chosen = {option.name: None if value == option.default else value}
        state.change(options=given(**{**state.current().options, **chosen}))

    value = state.current().options.get(option.name, option.default)
    keywords = controls.bound(option.name, value, store)
    if option.default is None:
        controls.preset_widget(keywords["key"], value)
    st.number_input(
        option.label,
        option.low,
        option.high,
        None if option.default is None else value,
        1 if option.whole else 0.05,
        None if option.whole else "%g",
        placeholder="automatic",
        help=option.help,
        **keywords,
    )


def choose_method(present: Spec | None, name: str) -> None:
    """It ends hand picks, and picks as many."""
    values = {}
    if isinstance(present, ByHand):
        values = {"r1": len(present.rows), "r2": len(present.cols)}
    state.change(method=name, **values)


def _method_choice(spec: Spec | None) -> None:
    """Hand picks stand in the list, until a method is chosen."""
    labels = {name: method.label for name, method in METHODS.items()}
    name = state.current().method
    summary = METHODS[name].summary
    if isinstance(spec, ByHand):
        name, labels = BY_HAND, {BY_HAND: "Your hand picks"} | labels
        summary = "The sliders shorten or extend them. Choosing a method ends them."
    controls.choose("method", "Method", labels, name, partial(choose_method, spec))
    st.caption(summary)


def method_controls(
    shape: tuple[int, ...], spec: Spec | None = None, is_folded: bool = False
) -> DeltaGenerator:
    """Only those that act. Returns the expander, which holds the method too if it ``is_folded``."""
    settings = state.current()
    method, options = settings.by_method(1, 1).entry, settings.by_method(1, 1).options
    with st.sidebar:
        if not is_folded:
            _method_choice(spec)
        with st.empty():
            if not isinstance(spec, ByHand) and method.uses_seed(shape, options):
                controls.number("seed", "Seed", 0, MAX_SEED, settings.seed)
        with (expander := st.expander("Method and options" if is_folded else "Options")):
            if is_folded:
                _method_choice(spec)
            controls.switch("pin", "Pin the core", settings.pin)
            for option in () if isinstance(spec, ByHand) else method.options:
                _option_control(option)
    return expander


def _sweep_controls() -> DeltaGenerator:
    settings = state.current()
    with (expander := st.sidebar.expander("Seeds and options")):
        controls.number("seed", "Seed", 0, MAX_SEED, settings.seed)
        controls.number("repeats", "Seeds per method", 1, MAX_REPEATS, settings.repeats)
        controls.switch("pin", "Pin the core", settings.pin)
    return expander


def describe(data: Dataset, spec: Spec) -> None:
    """Name the page's subject after one result."""
    made = ["hand picks"] if isinstance(spec, ByHand) else [spec.entry.label, f"seed {spec.seed}"]
    set_subject(of_data(data), of_model(spec), *made)


def ask_about_negatives() -> None:
    st.warning("This data has negative values, which nonnegative weights cannot rebuild.")
    with st.container(horizontal=True):
        controls.button("negatives", "Shift all values up", {"negatives": "shift"})
        controls.button("negatives", "Clip at zero", {"negatives": "clip"})


def finish(data: Dataset) -> None:
    """Credit the data, and stop the page if it cannot be factorized as it is."""
    credit = plain(sentence(f"Pictures: {data.credit}")) if data.credit else ""
    if paper_copy(state.current()):
        credit += " This is the paper's small copy; the Data page offers the whole set."
    session().run.credit_place.caption(credit)
    if NEGATIVE_NOTE in data.notes:
        ask_about_negatives()
        state.write_link()
        st.stop()


def _rank_sliders(study: Study, part: str) -> None:
    spec = study.spec
    labels = f"Key {study.row_noun}s, r1", f"Representative {study.display.noun}s, r2"
    for axis, size in enumerate(axis_sizes(study.data.tensor.shape, spec.pixels)):
        (least, most), rank = spec.constraints.rank_range(axis, size), spec.ranks[axis]
        top = max(rank, min(most, _SLIDER_TOP) if axis or spec.pixels else most)
        store = partial(picking.set_rank, study, axis)
        controls.slide(f"r{axis + 1}", labels[axis], least, top, rank, store, part)


def _shift_slider(study: Study, part: str) -> None:
    if study.spec.pixels or (width := study.data.tensor.shape[2]) == 1:
        st.empty()  # nothing can shift
    else:
        constraint_controls.shift_slider(width, part)


def ranks_on_page(study: Study, may_suggest: bool = True) -> None:
    """The sliders again, which show only while the sidebar is out of sight; and a suggestion."""
    with st.container(key="ranks-on-page", gap=None):
        with st.container(horizontal=True, key="sliders-on-page"):
            _rank_sliders(study, "-page")
            _shift_slider(study, "-page")
        if may_suggest:
            rank_suggestion.button(study.data, study.spec.pixels, "page")
    if may_suggest:
        rank_suggestion.panel(study)


def _study(with_method: bool, with_picks: bool) -> Study:
    display, source = data_controls()
    settings, data = state.current(), display.data
    valid, notices = corrected(settings, data.tensor.shape, display.noun, with_picks)
    if valid != settings:
        state.correct(*notices, **vars(valid))
    asked = settings if with_method else replace(settings, method="greedy", options={})
    by_method = method_spec(asked, data, with_picks)
    # Data with negative values cannot be fitted, and the page is about to say so.
    is_by_hand = with_picks and settings.is_by_hand and NEGATIVE_NOTE not in data.notes
    spec = results.hand_spec(data) if is_by_hand else by_method
    return Study(settings, display, source, by_method, spec, with_picks)


def study(
    with_method: bool = True,
    may_suggest: bool = True,
    with_picks: bool = False,
    folds_method: bool = False,
) -> Study:
    """Draw the whole sidebar. Hand picks, and what is kept or ruled out, apply ``with_picks``."""
    made = _study(with_method, with_picks)
    picking.run_deferred(made)
    with st.sidebar:
        with st.container(key="ranks-in-sidebar"):
            _rank_sliders(made, "")
            if may_suggest:
                rank_suggestion.button(made.data, made.spec.pixels, "sidebar")
        _shift_slider(made, "")
        constraint_controls.terms_box()
        with st.empty():  # or what follows would move up, and linger twice until the run ends
            if made.settings.jitter is not None and made.settings.data != SYNTHETIC:
                jitter_control(made.display)
    shape = made.data.tensor.shape
    with method_controls(shape, made.spec, folds_method) if with_method else _sweep_controls():
        if made.data.originals is not None:
            controls.switch("working", "Show the working pixels", made.settings.working)
    describe(made.data, made.spec)
    with st.sidebar:
        constraint_controls.lists(made)
    finish(made.data)
    return made
