"""Our run of the paper's Table 5.1, beside the printed figures."""

from functools import partial

import streamlit as st

from pages.kit.compute import cache, sweeps
from pages.kit.compute.progress import working
from pages.kit.layout import frame
from pages.kit.session import state
from pages.kit.sources import measured
from pages.kit.widgets import controls
from pages.kit.widgets.downloads import csv_button, latex_button
from pages.kit.widgets.texts import asset
from tcore.data.catalogue import CATALOGUE, is_paper_tensor_at_hand, load_paper_tensor
from tcore.experiments import paper
from tcore.experiments.trials import Record
from tcore.selection.methods import METHODS
from tcore.wording import counted, listed

Cells = dict[tuple[str, str], Record]


def _cells(records: list[Record], absolute: bool) -> Cells:
    """What was run here, and for the rest what comes with the app."""
    cells = measured.summary("table") + (measured.summary("table-absolute") if absolute else [])
    cells += [cell | {"is_fresh": True} for cell in paper.table_summary(records)]
    return {(cell["data"], cell["method"]): cell for cell in cells}


def _spread(cell: Record) -> str:
    return f" ± {cell['spread']:.2f}" if cell["runs"] > 1 else ""


def _table(cells: Cells) -> str:
    head = "".join(
        f"<th>{CATALOGUE[name].title}<small>ranks {paper.table_ranks(name)}</small></th>"
        for name in paper.PRINTED_SCORES
    )
    body = ""
    for method in paper.TABLE_METHODS:
        body += f'<tr><th scope="row">{METHODS[method].label}</th>'
        for name, printed in paper.PRINTED_SCORES.items():
            cell = cells[name, method]
            notes = [f"paper {printed[method]:.2f}"] if method in printed else []
            notes += ["run here"] if "is_fresh" in cell else []
            body += f"<td><b>{cell['score']:.2f}</b>{_spread(cell)}"
            body += f"<small>{', '.join(notes)}</small></td>"
        body += "</tr>"
    table = f'<table class="scores"><tr><th>Method</th>{head}</tr>{body}</table>'
    return f'<div class="scrolling" role="region" aria-label="Table 5.1" tabindex="0">{table}</div>'


def _as_text(cells: Cells, penalty: str) -> list[list[str]]:
    """Our score, and the paper's in brackets."""
    lines = [
        [f"Ours (the paper's). {penalty}", *(CATALOGUE[one].title for one in paper.PRINTED_SCORES)]
    ]
    for method in paper.TABLE_METHODS:
        lines.append([METHODS[method].label])
        for name, printed in paper.PRINTED_SCORES.items():
            cell = cells[name, method]
            theirs = f" ({printed[method]:.2f})" if method in printed else ""
            lines[-1].append(f"{cell['score']:.2f}{_spread(cell)}{theirs}")
    return lines


def _as_records(cells: Cells) -> list[Record]:
    names = "data", "method", "runs", "score", "spread", "paper"
    return [
        {name: cell.get(name) for name in names} | {"run_here": "is_fresh" in cell}
        for cell in cells.values()
    ]


def show() -> None:
    sets = {}
    for name in filter(is_paper_tensor_at_hand, paper.PRINTED_SCORES):
        with working(CATALOGUE[name].title) as progress:
            sets[name] = cache.remember(
                f"paper-{name}", name, partial(load_paper_tensor, name, progress), cache.DATA
            )
    repeats, absolute = state.current().repeats, state.current().absolute
    trials = paper.table_trials(sets, range(repeats), absolute=absolute)
    penalties = {False: "Our schedule for λ", True: f"The paper's λ = {paper.PRINTED_PENALTY}"}
    keywords = controls.bound("absolute", absolute, part="-table")
    controls.segments("The penalty of Hybrid CoS-NTF and CoS-NMF", penalties, absolute, **keywords)
    with st.container(horizontal=True, vertical_alignment="center"):
        button = st.container(width="content")
        st.markdown(
            "**Measured by us beforehand**: mean ± deviation over five seeds, by "
            f"`{measured.COMMANDS['table-absolute' if absolute else 'table']}`. Cells that you "
            f"run here, with {counted(repeats, 'seed')}, say so.",
            width="stretch",
        )
        csv_button("table-5.1", lambda: _as_records(_cells(sweeps.finished(trials), absolute)))
    table = st.empty()
    if missing := [CATALOGUE[name].title for name in paper.PRINTED_SCORES if name not in sets]:
        frame.link(
            "Data",
            f"To run {listed(missing)} here, get the data from the catalogue.",
            "catalogue",
        )
    st.markdown(asset("table-notes.md"))

    def draw(records: list[Record]) -> None:
        with table.container(gap="xsmall"):
            cells = _cells(records, absolute)
            st.html(_table(cells))
            latex_button(f"table-{len(records)}", _as_text(cells, penalties[absolute]))

    sweeps.stream_on_request("table", "Run it here, for some minutes", trials, draw, button)
