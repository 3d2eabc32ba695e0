"""Our run of the paper's Table 5.1, beside the printed figures."""

from functools import partial

import streamlit as st

from pages.kit import cache, controls, frame, runs, state
from pages.kit.show import csv_button, latex_button
from pages.kit.texts import asset
from pages.kit.working import working
from tcore.data.catalogue import CATALOGUE, is_paper_tensor_at_hand, load_paper_tensor
from tcore.data.wording import counted, listed
from tcore.experiments import paper
from tcore.experiments.trials import Record
from tcore.selection.methods import METHODS


def _table(records: list[Record]) -> str:
    ours = {(cell["data"], cell["method"]): cell for cell in paper.table_summary(records)}
    head = "".join(f"<th>{METHODS[method].label}</th>" for method in paper.TABLE_METHODS)
    body = ""
    for name, printed in paper.PRINTED_SCORES.items():
        body += (
            f"<tr><th>{CATALOGUE[name].title}<small>ranks {paper.table_ranks(name)}</small></th>"
        )
        for method in paper.TABLE_METHODS:
            cell = ours.get((name, method))
            score = f"<b>{cell['score']:.2f}</b>" if cell else "·"
            spread = f" ± {cell['spread']:.2f}" if cell and cell["runs"] > 1 else ""
            theirs = f"paper {printed[method]:.2f}" if method in printed else "not in it"
            body += f"<td>{score}{spread}<small>{theirs}</small></td>"
        body += "</tr>"
    return (
        f'<div class="scrolling"><table class="scores"><tr><th></th>{head}</tr>{body}</table></div>'
    )


def _as_text(records: list[Record], penalty: str) -> list[list[str]]:
    """Our score, and the paper's in brackets."""
    ours = {(cell["data"], cell["method"]): cell for cell in paper.table_summary(records)}
    corner = f"Ours (the paper's). {penalty}"
    lines = [[corner, *(METHODS[method].label for method in paper.TABLE_METHODS)]]
    for name, printed in paper.PRINTED_SCORES.items():
        lines.append([CATALOGUE[name].title])
        for method in paper.TABLE_METHODS:
            cell = ours.get((name, method))
            parts = [f"{cell['score']:.2f}" if cell else "--"]
            if cell and cell["runs"] > 1:
                parts.append(f"± {cell['spread']:.2f}")
            if method in printed:
                parts.append(f"({printed[method]:.2f})")
            lines[-1].append(" ".join(parts))
    return lines


def show() -> None:
    sets = {}
    for name in filter(is_paper_tensor_at_hand, paper.PRINTED_SCORES):
        with working(CATALOGUE[name].title) as progress:
            sets[name] = cache.remember(
                f"paper-{name}", name, partial(load_paper_tensor, name, progress), cache.DATA
            )
    repeats, absolute = state.current().repeats, state.current().absolute
    trials = paper.table_trials(sets, range(repeats), absolute=absolute)
    penalties = {False: "Our ladder for λ", True: f"The paper's λ = {paper.PRINTED_PENALTY}"}
    keywords = controls.bound("absolute", absolute, part="-table")
    controls.segments("The penalty of Hybrid CoS-NTF and CoS-NMF", penalties, absolute, **keywords)
    with st.container(horizontal=True, vertical_alignment="center"):
        button = st.container(width="content")
        st.markdown(
            f"Each cell has our mean ± deviation over {counted(repeats, 'seed')}, "
            "then the paper's score.",
            width="stretch",
        )
        csv_button("table-5.1", lambda: paper.table_summary(runs.finished(trials)))
    table = st.empty()
    if missing := [CATALOGUE[name].title for name in paper.PRINTED_SCORES if name not in sets]:
        frame.link(
            "Data",
            f"Not on this machine: {listed(missing)}. Get them from the catalogue.",
            "catalogue",
        )
    st.markdown(asset("table-notes.md"))

    def draw(records: list[Record]) -> None:
        with table.container(gap="xsmall"):
            st.html(_table(records))
            latex_button(f"table-{len(records)}", _as_text(records, penalties[absolute]))

    runs.stream_on_request("table", "Run the table (some minutes)", trials, draw, button)
