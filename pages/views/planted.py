"""One synthetic tensor: its blocks, and the planted indices against those found."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit import cache, controls, state
from pages.kit.working import working
from pages.views import planted_blocks, planted_picks
from tcore import check_tcur, fit
from tcore.data.dataset import Planted
from tcore.experiments.paper import PRINTED_PENALTY
from tcore.experiments.trials import Trial
from tcore.export import markup
from tcore.export.look import Look
from tcore.factors.result import Factorization
from tcore.insight.quality import planted_share
from tcore.selection.methods import METHODS


def _tcur_card(look: Look, result: Factorization) -> tuple[str, str, str]:
    check = check_tcur(look.data.tensor, result.rows, result.cols)
    exact = "exact" if check.exact else "not exact"
    signs = "nonnegative" if check.nonnegative else "with negative weights"
    if check.coseparable:
        note = "That proves the tensor coseparable."
    elif state.current().noise:
        note = "Exact and nonnegative would prove coseparability. Noise spoils both."
    else:
        note = "Exact and nonnegative would prove coseparability, but are not needed for it."
    return "t-CUR on these picks (Theorem 3.5)", f"{exact}, {signs}", note


def _verdict(look: Look, planted: Planted, result: Factorization, name: str) -> str:
    total = len(planted.rows) + len(planted.cols)
    found = f"{planted_share(planted, result) * total:.0f} of {total}"
    return markup.cards(
        (f"{name} found", found, "planted indices"),
        (
            "Relative error",
            f"{result.relative_error:.2g}",
            f"The noise is {state.current().noise:g}.",
        ),
        *([] if result.pixels else [_tcur_card(look, result)]),
    )


def show(look: Look) -> None:
    settings, planted = state.current(), look.data.planted
    assert planted is not None
    trial = Trial(
        look.data, settings.method, len(planted.rows), len(planted.cols), settings.seed,
        settings.pin, settings.method_options,
    )  # fmt: skip
    label, chosen = METHODS[trial.method].label, planted_picks.selection(trial)
    with working() as progress:
        compute = partial(
            fit,
            look.data.tensor,
            chosen.rows,
            chosen.cols,
            trial.pin_core,
            pixels=chosen.pixels,
            progress=progress,
        )
        result = cache.remember("planted fit", trial.key, compute)
    st.html(cache.remember("verdict", trial.key, lambda: _verdict(look, planted, result, label)))
    if look.data.is_images:
        planted_blocks.faces(look, planted, result)
    planted_blocks.blocks(look, planted)
    reference = replace(trial, method="cos-ntf", options={})
    if not planted_picks.show("method", f"{label}: planted against found", trial, planted):
        st.caption(f"{label} has no diagonal or sampling probability to show. CoS-NTF has:")
        planted_picks.show("cos-ntf", "CoS-NTF: the diagonals behind its picks", reference, planted)
    controls.switch("absolute", f"Add the paper's λ = {PRINTED_PENALTY}", settings.absolute)
    if settings.absolute:
        printed = replace(reference, options={"penalty": PRINTED_PENALTY})
        planted_picks.show(
            "absolute", f"CoS-NTF with the paper's λ = {PRINTED_PENALTY}", printed, planted
        )
