"""One synthetic tensor: its blocks, and the planted indices against those found."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit.compute import cache, results
from pages.kit.layout import sidebar
from pages.kit.session import state
from pages.kit.session.subject import set_subject, subject
from pages.kit.widgets import controls, player
from pages.synthetic_page import planted_blocks, planted_picks, recovery
from tcore import check_tcur
from tcore.analysis.quality import planted_share
from tcore.experiments.paper import PRINTED_OPTIONS, PRINTED_PENALTY
from tcore.experiments.trials import result_key
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Planted
from tcore.model.spec import with_picks
from tcore.pictures import markup
from tcore.views.parts.display import Display


def _tcur_note(display: Display, result: Factorization) -> str:
    check = check_tcur(display.data.tensor, result.rows, result.cols)
    exact = "exact" if check.exact else f"not exact (error {check.relative_error:.2g})"
    signs = "nonnegative" if check.nonnegative else "partly negative"
    if check.coseparable:
        meaning = "That proves the tensor coseparable."
    else:
        meaning = "Exact and nonnegative would prove coseparability; right picks can fail that."
    return (
        f"By the paper's Theorem 3.7, on t-CUR and coseparability: the t-CUR on these picks is "
        f"{exact}, and its factors are {signs}. {meaning}"
    )


def _verdict(planted: Planted, result: Factorization, name: str) -> str:
    total = len(planted.rows) + len(planted.cols)
    found = f"{planted_share(planted, result) * total:.0f} of {total}"
    return markup.cards(
        (f"{name} found", found, "planted slices, or copies of them"),
        (
            "Relative error",
            f"{result.relative_error:.2g}",
            f"The noise is {state.current().noise:g}.",
        ),
    )


def show(display: Display) -> None:
    settings, planted = state.current(), display.data.planted
    assert planted is not None
    data, spec = display.data, settings.by_method(len(planted.rows), len(planted.cols))
    spec = spec.unconstrained()  # constraints belong to the data of the other pages
    sidebar.describe(data, spec)
    set_subject(subject(), f"noise {settings.noise:g}", f"tensor seed {settings.draw}")
    label, chosen = spec.entry.label, player.recording(display, spec).selection
    result, _ = results.computed(data, with_picks(spec, chosen.rows, chosen.cols))
    st.html(_verdict(planted, result, label))
    planted_picks.show(display, planted, f"{label}: planted against found", spec)
    recovery_place = st.container()
    if not result.pixels:
        note = partial(_tcur_note, display, result)
        st.caption(cache.remember("t-CUR", result_key(data, spec), note))
    if data.is_images:
        planted_blocks.faces(display, planted, result)
    planted_blocks.blocks(display, planted)
    with recovery_place:
        recovery.show(data, spec)
    controls.switch("absolute", f"Add the paper's λ = {PRINTED_PENALTY}", settings.absolute)
    if settings.absolute:
        printed = replace(spec, method="cos-ntf", options=PRINTED_OPTIONS)
        title = f"CoS-NTF with the paper's λ = {PRINTED_PENALTY}"
        planted_picks.show(display, planted, title, printed, None)
