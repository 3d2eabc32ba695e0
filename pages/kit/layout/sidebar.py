"""Draw the sidebar's controls, and return the `Study` that they describe."""

from dataclasses import replace

import streamlit as st

from pages.kit.layout import constraint_controls
from pages.kit.session import state
from pages.kit.session.settings import MAX_REPEATS, MAX_SEED, SYNTHETIC, UPLOAD
from pages.kit.session.study import Study
from pages.kit.sources import datasets, download_prompt
from pages.kit.widgets import controls, rank_suggestion
from pages.kit.widgets.texts import plain
from tcore.checks import given
from tcore.constraints import Constraints
from tcore.data.catalogue import CATALOGUE
from tcore.data.prepare import NEGATIVE_NOTE
from tcore.data.source import Source
from tcore.dataset import Dataset
from tcore.drawing.display import Display
from tcore.experiments.trials import Trial
from tcore.selection.methods import METHODS
from tcore.selection.options import Option
from tcore.wording import by

_SLIDER_TOP = 120


def _data_choice() -> None:
    choices = {name: entry.title for name, entry in CATALOGUE.items()}
    choices[SYNTHETIC] = "Synthetic tensor"
    if mine := datasets.upload():
        choices[UPLOAD] = f"Yours: {mine.data.title}"
    controls.choose("data", "Data set", choices, state.current().data)


def stop_if_missing() -> None:
    if download_prompt.is_missing(name := state.current().data):
        with st.sidebar:
            _data_choice()
        download_prompt.ask_to_download(name)
        st.stop()


def data_controls() -> tuple[Display, Source]:
    stop_if_missing()
    settings = state.current()
    display, source = datasets.present_data()
    with st.sidebar:
        _data_choice()
        if settings.data != SYNTHETIC and display.data.is_images:
            size = display.data.tensor.shape[::2]
            offered = sorted({*datasets.sizes(settings)[0], size}, reverse=True)
            controls.choose("size", "Image size", {one: by(one) for one in offered}, size)
        else:
            st.empty()
    return display, source


def jitter_control(display: Display) -> None:
    jitter = state.current().jitter or 0
    most = max(jitter, display.data.tensor.shape[2] // 4)
    controls.slide("jitter", "Misalign by up to, in pixels", 0, most, jitter)


def _option_control(option: Option) -> None:
    def store(value: float | None) -> None:
        new = given(
            **{**state.current().options, option.name: None if value == option.default else value}
        )
        state.change(options=new)

    value = state.current().options.get(option.name, option.default)
    keywords = controls.bound(option.name, value, store)
    if option.default is None:
        st.session_state.setdefault(keywords["key"], value)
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


def method_controls(with_method: bool = True) -> None:
    settings = state.current()
    method = METHODS[settings.method]
    with st.sidebar:
        if with_method:
            labels = {name: one.label for name, one in METHODS.items()}
            controls.choose("method", "Method", labels, settings.method)
            st.caption(method.summary)
        controls.number("seed", "Seed", 0, MAX_SEED, settings.seed)
        if not with_method:
            controls.number("repeats", "Seeds per method", 1, MAX_REPEATS, settings.repeats)
        with st.expander("Options"):
            controls.switch("pin", "Pin the core", settings.pin)
            for option in method.options if with_method else ():
                _option_control(option)


def _rank_range(constraints: Constraints, axis: int, size: int) -> tuple[int, int]:
    return max(1, len(constraints.kept(axis))), size - len(constraints.excluded(axis))


def _check_against(rows: int, images: int, constraints: Constraints) -> None:
    """Correct whatever asks for more rows or images than the data and the constraints allow."""
    settings = state.current()
    for axis, (name, size) in enumerate({"r1": rows, "r2": images}.items()):
        least, most = _rank_range(constraints, axis, size)
        if (wanted := getattr(settings, name) or least) > most:
            why = "all that the data has" if most == size else "all that is not ruled out"
            state.correct(f"{name} was lowered from {wanted} to {most}, {why}.", **{name: most})
        if wanted < least:
            notice = f"{name} was raised from {wanted} to {least}, as many as you keep."
            state.correct(notice, **{name: least})
    sizes = {"rows": rows, "row": rows} | dict.fromkeys(("cols", "backdrop", "face", "rep"), images)
    for name, size in sizes.items():
        value = getattr(settings, name)
        if max(value if isinstance(value, tuple) else [value or 0], default=0) >= size:
            state.correct(
                f"The setting {name} went past the last index, {size - 1}, and was dropped.",
                **{name: None},
            )


def ask_about_negatives() -> None:
    st.warning("This data has negative values, which nonnegative weights cannot rebuild.")
    with st.container(horizontal=True):
        controls.button("negatives", "Shift all values up", {"negatives": "shift"})
        controls.button("negatives", "Clip at zero", {"negatives": "clip"})


def finish(data: Dataset) -> None:
    """Credit the data, and stop the page if it cannot be factorized as it is."""
    credit = plain(data.credit)
    if datasets.paper_copy(state.current()):
        credit += ". This is the paper's small copy; the Data page offers the whole set."
    st.sidebar.caption(credit)
    if NEGATIVE_NOTE in data.notes:
        ask_about_negatives()
        st.stop()


def _suited_ranks(display: Display) -> tuple[int, int]:
    m, n, _ = display.data.tensor.shape
    entry = CATALOGUE.get(state.current().data)
    if (planted := display.data.planted) is not None:
        return len(planted.rows), len(planted.cols)
    most = entry.ranks if entry and entry.ranks else (20, 12)
    return min(max(1, round(m / 3)), most[0]), min(max(1, n // 2), most[1])


def _rank_sliders(display: Display, trial: Trial, pixels: bool, part: str) -> None:
    m, n, p = display.data.tensor.shape
    least, most = _rank_range(trial.constraints, 0, m * p if pixels else m)
    label, top = ("Key pixels, r1", min(most, _SLIDER_TOP)) if pixels else ("Key rows, r1", most)
    controls.slide("r1", label, least, max(trial.r1, top), trial.r1, part=part)
    least, most = _rank_range(trial.constraints, 1, n)
    label = f"Representative {display.noun}s, r2"
    controls.slide("r2", label, least, max(trial.r2, min(most, _SLIDER_TOP)), trial.r2, part=part)


def _shift_slider(display: Display, pixels: bool, part: str) -> None:
    if pixels or (width := display.data.tensor.shape[2]) == 1:
        st.empty()  # nothing can shift
    else:
        constraint_controls.shift_slider(width, part)


def ranks_on_page(study: Study, with_method: bool = True, may_suggest: bool = True) -> None:
    """The sliders again, which show only while the sidebar is out of sight; and a suggestion."""
    trial = study.trial
    pixels = with_method and METHODS[trial.method].pixels
    with st.container(key="ranks-on-page", gap=None):
        with st.container(horizontal=True, key="sliders-on-page"):
            _rank_sliders(study.display, trial, pixels, "-page")
            _shift_slider(study.display, pixels, "-page")
        if may_suggest:
            rank_suggestion.button(trial.data, pixels, "page")
    if may_suggest:
        rank_suggestion.panel(trial.data, pixels)


def _trial(display: Display, pixels: bool, constrains_picks: bool) -> Trial:
    settings, data = state.current(), display.data
    m, n, p = data.tensor.shape
    rows, constraints = (
        m * p if METHODS[settings.method].pixels else m,
        constraint_controls.shift_limit(p),
    )
    if constrains_picks:
        constraints = constraint_controls.applied((m, n, p), rows)
    _check_against(rows, n, constraints)
    ranks, suited = [], _suited_ranks(display)
    for axis, (wanted, size) in enumerate(((settings.r1, rows if pixels else m), (settings.r2, n))):
        least, most = _rank_range(constraints, axis, size)
        ranks.append(min(max(wanted or suited[axis], least), most))
    trial = Trial(data, settings.method, ranks[0], ranks[1], settings.seed, settings.pin)
    return replace(trial, options=settings.method_options, constraints=constraints)


def study(
    with_method: bool = True, may_suggest: bool = True, constrains_picks: bool = False
) -> Study:
    """Draw the whole sidebar. What is kept or ruled out applies only if ``constrains_picks``."""
    display, source = data_controls()
    settings, data = state.current(), display.data
    pixels = with_method and METHODS[settings.method].pixels
    made = Study(display, source, _trial(display, pixels, constrains_picks))
    with st.sidebar:
        with st.container(key="ranks-in-sidebar"):
            _rank_sliders(display, made.trial, pixels, "")
            if may_suggest:
                rank_suggestion.button(data, pixels, "sidebar")
        _shift_slider(display, pixels, "")
        if settings.jitter is not None and settings.data != SYNTHETIC:
            jitter_control(display)
        else:
            st.empty()  # or what follows would move up, and linger twice until the run ends
        if data.originals is not None:
            controls.switch("working", "Show the working pixels", settings.working)
        else:
            st.empty()
    method_controls(with_method)
    with st.sidebar:
        constraint_controls.lists(made.row_noun, display.noun, constrains_picks)
    finish(data)
    return made
