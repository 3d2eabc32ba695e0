"""Our run of the paper's Table 5.1, beside the printed figures."""

from functools import partial
from itertools import zip_longest

import streamlit as st

from pages.compare_page.method_table import INTERVALS
from pages.kit.compute import cache, sweeps
from pages.kit.compute.progress import working
from pages.kit.layout import frame
from pages.kit.session import state
from pages.kit.session.settings import MAX_REPEATS
from pages.kit.session.subject import set_subject
from pages.kit.sources import measured
from pages.kit.widgets import controls
from pages.kit.widgets.downloads import csv_button, latex_button
from pages.kit.widgets.method_choice import ticked_methods
from pages.kit.widgets.texts import asset
from tcore.common.arrays import Record
from tcore.common.wording import counted, listed, named
from tcore.data.catalogue import CATALOGUE, is_paper_tensor_at_hand, load_paper_tensor
from tcore.experiments import paper
from tcore.experiments.differences import BETTER, UNCLEAR, WORSE, interval_of
from tcore.experiments.sweeps import of_runs
from tcore.experiments.trials import Trial
from tcore.pictures import markup
from tcore.pictures.markup import Cell
from tcore.selection.methods import METHODS
from tcore.selection.options import PENALTY

Cells = dict[tuple[str, str], Record]

_SAVED = (
    "data",
    "method",
    "runs",
    "score",
    "spread",
    "paper",
    "difference",
    "low",
    "high",
    "verdict",
)


def _cells(records: list[Record], absolute: bool) -> Cells:
    """What was run here, and for the rest what comes with the app."""
    cells = measured.summary("table") + (measured.summary("table-absolute") if absolute else [])
    cells += [cell | {"is_fresh": True} for cell in paper.table_summary(records)]
    return {(cell["data"], cell["method"]): cell for cell in cells}


def _cell(cell: Record | None) -> Cell:
    if cell is None:
        return Cell("not run")
    printed = paper.PRINTED_SCORES[cell["data"]].get(cell["method"])
    notes = [f"run here, {counted(cell['runs'], 'seed')}"] if "is_fresh" in cell else []
    notes += [f"paper {printed:.2f}"] if printed else []
    verdict = cell.get("verdict")
    if cell.get("low") is not None:
        notes += [
            f"{verdict} {'against' if verdict == UNCLEAR else 'than'} random",
            interval_of(cell),
        ]
    elif verdict:
        notes.append(verdict)
    spread = f" ± {cell['spread']:.2f}" if cell["runs"] > 1 else ""
    marks = verdict if verdict in (BETTER, WORSE) else ""
    return Cell(spread, f"{cell['score']:.2f}", notes, marks)


def _show_table(cells: Cells, methods: list[str], penalty: str, key: str) -> None:
    head = [
        Cell(CATALOGUE[name].title, notes=[f"ranks {paper.table_ranks(name)}"])
        for name in paper.PRINTED_SCORES
    ]
    body = {
        METHODS[method].label: [_cell(cells.get((name, method))) for name in paper.PRINTED_SCORES]
        for method in methods
    }
    table = markup.table(
        [[Cell(label), *line] for label, line in ({"Method": head} | body).items()]
    )
    st.html(markup.box("scrolling", table, role="region", aria_label="Table 5.1", tabindex=0))
    lines = {penalty: head} | body
    as_text = [text for label, line in lines.items() for text in _as_text(label, line)]
    latex_button(key, as_text, INTERVALS)


def _as_text(label: str, line: list[Cell]) -> list[list[str]]:
    """A line of figures, and under it those of their notes."""
    notes = zip_longest(*(cell.notes for cell in line), fillvalue="")
    figures = [f"{cell.figure}{cell.text}" for cell in line]
    return [[label, *figures], *(["", *texts] for texts in notes)]


def _as_records(cells: Cells, absolute: bool) -> list[Record]:
    penalty = paper.PRINTED_PENALTY if absolute else "schedule"
    records = []
    for (data, method), cell in cells.items():
        record = {name: cell.get(name) for name in _SAVED}
        record["r1"], record["r2"] = paper.table_ranks(data)
        record["run_here"] = "is_fresh" in cell
        record["penalty"] = penalty if PENALTY in METHODS[method].options else None
        records.append(record)
    return records


def _origins(cells: Cells, records: list[Record], trials: list[Trial]) -> list[str]:
    """The seeds of the measured cells and of those that were run here, if the table has any."""
    origins = []
    if runs := [cell["runs"] for cell in cells.values() if "is_fresh" not in cell]:
        origins.append(f"measured with {named(range(max(runs)), 'seed')}")
    if records:
        begun = {record["method"] for record in records}
        planned = [trial for trial in trials if trial.method in begun]
        origins.append(f"run here with {of_runs(records, len(planned))}")
    return origins


def show() -> None:
    sets = {}
    for name in filter(is_paper_tensor_at_hand, paper.PRINTED_SCORES):
        with working(CATALOGUE[name].title) as progress:
            sets[name] = cache.remember(
                f"paper-{name}", name, partial(load_paper_tensor, name, progress), cache.DATA
            )
    repeats, absolute = state.current().repeats, state.current().absolute
    methods = ticked_methods("table_methods", paper.TABLE_METHODS, ["random"], sweep="table")
    trials = paper.table_trials(sets, range(repeats), methods, absolute)
    unmeasured = [trial for trial in trials if trial.method not in paper.TABLE_METHODS]
    if unmeasured:  # they are set against random picks on the very same data
        unmeasured += [trial for trial in trials if trial.method == "random"]
    penalties = {False: "Our schedule for λ", True: f"The paper's λ = {paper.PRINTED_PENALTY}"}
    with st.container(horizontal=True):
        label = "How Hybrid CoS-NTF and CoS-NMF run"
        controls.segments("absolute", label, penalties, absolute)
        with st.container(width=180):
            controls.number("repeats", "Seeds for a run here", 1, MAX_REPEATS, repeats)
    with st.container(horizontal=True, vertical_alignment="center"):
        buttons = st.container(width="content", horizontal=True, vertical_alignment="center")
        status = st.container().empty()
        csv_place = st.container(width="content").empty()
    errors, table = st.empty(), st.empty()
    if missing := [CATALOGUE[name].title for name in paper.PRINTED_SCORES if name not in sets]:
        frame.link(
            "Data",
            f"To run {listed(missing)} here, get the data from the catalogue.",
            "catalogue",
        )
    st.markdown(asset("table-notes.md"))

    def draw(records: list[Record]) -> None:
        cells = {key: cell for key, cell in _cells(records, absolute).items() if key[1] in methods}
        set_subject("Table 5.1", "the paper's sets and ranks", *_origins(cells, records, trials))
        with csv_place:
            csv_button("scores", partial(_as_records, cells, absolute))
        command = measured.COMMANDS["table-absolute" if absolute else "table"]
        origin = f"mean ± deviation over five seeds, by `{command}`."
        status.markdown(
            f"**Your run holds {counted(len(records), 'run')}**, in the cells "
            f"that say so. The others were measured by us beforehand: {origin}"
            if records
            else f"**Measured by us beforehand**: {origin}"
        )
        with table.container(gap="xsmall"):
            st.caption(INTERVALS)
            _show_table(cells, methods, penalties[absolute], f"table-{len(records)}")

    sweeps.stream_beside_measured("table", trials, unmeasured, draw, buttons, errors)
