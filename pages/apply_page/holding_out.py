"""The split that the views share, its controls, and curves over several splits."""

from collections.abc import Mapping, Sequence
from itertools import count

import streamlit as st

from pages.kit.compute import cache, results, sweeps
from pages.kit.session import state
from pages.kit.session.settings import HOLDOUT_RANGE, MAX_REPEATS, MAX_SEED
from pages.kit.session.study import Study
from pages.kit.session.subject import set_subject, subject
from pages.kit.widgets import charts, controls
from pages.kit.widgets.downloads import latex_button
from tcore.analysis.rank_paths import rank_grid
from tcore.analysis.result import Analysis
from tcore.common.arrays import Record
from tcore.common.wording import counted, sentence
from tcore.experiments.held_out import ScannedRows, UnseenImages, on_seen_images
from tcore.experiments.split import Split
from tcore.experiments.sweeps import of_runs, summarize
from tcore.pictures import markup
from tcore.runtime.progress import Progress
from tcore.views.parts.display import Display
from tcore.views.parts.lines import LineStyle


def splits(display: Display, may_be_by_person: bool = True) -> list[Split]:
    """The one on screen, and the next ones, which give the spread."""
    settings = state.current()
    by_label = may_be_by_person and settings.by == "person" and display.data.has_several_labels
    seeds = range(settings.split, settings.split + settings.repeats)
    fresh = [Split(display.data, settings.holdout / 100, by_label, seed) for seed in seeds]
    if not display.data.has_own_reference:
        return fresh
    key = display.token, settings.holdout, by_label, seeds
    return cache.remember("splits", key, lambda: fresh, None)  # each keeps its alignment


def display_of(display: Display, split: Split) -> Display:
    """The images as the split has them, which aligns them among the seen ones alone."""
    if not display.data.has_own_reference:
        return display

    def aligned(progress: Progress) -> Display:
        return Display(split.whole_data(progress), display.sharp)

    return cache.worked_out("split display", (display.token, split.key), aligned, None)


def split_controls(display: Display, may_be_by_person: bool = True) -> None:
    settings = state.current()
    with st.container(width=170):
        controls.slide("holdout", "Held out, per cent", *HOLDOUT_RANGE, settings.holdout)
    if may_be_by_person and display.data.has_several_labels:
        with st.container(width=140):
            controls.choose(
                "by",
                "Hold out",
                {
                    "image": "by image",
                    "person": "by person" if display.noun == "face" else "by label",
                },
                settings.by,
            )
    with st.container(width=130):
        controls.number("split", "Split", 0, MAX_SEED, settings.split)
    with st.container(width=130):
        controls.number("repeats", "Splits", 1, MAX_REPEATS, settings.repeats)


def fitted(study: Study, split: Split) -> Analysis:
    """The sidebar's run, on the seen images alone."""
    seen = cache.remember("seen data", split.key, split.seen_data, None)
    return results.analysis_of(seen, on_seen_images(study.by_method, split))


def say_what_differs(study: Study, split: Split) -> None:
    """Where the run on the seen images is not the one that the settings ask for."""
    notes = []
    if study.by_method.r2 > len(split.seen):
        seen = counted(len(split.seen), study.display.noun)
        notes.append(f"With only {seen} to pick from, r2 is {len(split.seen)} here.")
    if study.settings.has_hand_picks:
        notes.append("Your hand picks are set aside here, since they may be among the held-out.")
    if study.data.has_own_reference:
        notes.append("Here all are aligned to the seen ones alone.")
    controls.remark(" ".join(notes))


def _table(
    name: str, head: tuple[str, str], records: list[Record], styles: Mapping[str, LineStyle]
) -> None:
    """The mean and the deviation, in per cent, of records that differ by their split alone."""
    for summary in summarize(records, []):
        lines = [list(head)]
        for way, style in styles.items():
            spread = f" ± {100 * summary[f'{way}_spread']:.1f}" if summary["runs"] > 1 else ""
            lines.append([style.name, f"{100 * summary[way]:.1f}{spread}"])
        st.html(markup.table(lines))
        latex_button(name, lines)


def table_and_curves(
    name: str,
    trials: Mapping[int, Sequence[sweeps.AnyTrial]],
    present: int,
    axis: tuple[str, str],
    head: tuple[str, str],
    styles: Mapping[str, LineStyle],
    seconds: float,
    y_title: str = "relative error",
) -> None:
    """``trials`` has one for each split at each rank. The table, at the ``present`` rank, is first.

    ``axis`` is the rank's key in the records and its title. A trial takes about ``seconds``.
    """
    (x, title), table, place = axis, st.empty(), st.empty()
    with st.container(horizontal=True, vertical_alignment="center"):
        caption, button = st.container().empty(), st.container(width="content")
    first = trials[present]
    every = [*first, *(trial for rank in trials if rank != present for trial in trials[rank])]
    about, serials = subject(), count()

    def draw_table(records: list[Record]) -> None:
        here = [record for record in records if record[x] == present]
        set_subject(about, of_runs(here, len(first), "split"))
        with table.container(gap="xsmall"):
            _table(f"{name}-{next(serials)}", head, here, styles)

    def draw(records: list[Record]) -> None:
        draw_table(records)
        runs = of_runs(records, len(every), "split")
        set_subject(about, runs)
        meaning = " Lines are means, and bands span the splits." if len(first) > 1 else ""
        caption.caption(sentence(runs) + meaning)
        chart = charts.figure(title, y_title, 330, tickformat=".0%", rangemode="nonnegative")
        for y, style in styles.items():
            charts.add_curve(chart, summarize(records, [x]), x, y, style)
        if not records:
            chart.update_layout(xaxis_range=(0, 10), yaxis_range=(0, 1))
        charts.widen_overlapping(chart)
        with place:
            charts.show(chart, f"{name}-{len(records)}", f"{y_title} against {title}")

    sweeps.stream(first, draw_table, seconds * len(first) < sweeps.UNASKED_SECONDS)
    total = seconds * len(sweeps.left_to_run(every))
    sweeps.stream_on_request(name, "Compute the curves", every, draw, button, total)


def errors_against_rank(
    study: Study,
    splits: list[Split],
    job: type[UnseenImages | ScannedRows],
    axis: int,
    styles: Mapping[str, LineStyle],
) -> None:
    """`table_and_curves` of the errors that a ``job`` measures, with nested picks on one axis."""
    analysis, name = fitted(study, splits[0]), f"r{axis + 1}"
    rank = analysis.result.core.shape[axis]
    most = min(len(split.seen) for split in splits) if axis else len(analysis.result.left)
    trials = {
        other: [job(study.by_method, split, other) for split in splits]
        for other in rank_grid(rank, min(2 * rank, most), 5)
    }
    title = f"{('key', 'representative')[axis]} {study.nouns[axis]}s, {name}"
    head, seconds = (f"At {name} = {rank}", "Error, per cent"), 1.5 * (analysis.seconds or 0)
    table_and_curves(f"held-out-{name}", trials, rank, (name, title), head, styles, seconds)
    st.caption(
        "As on Explore, the other ranks take the most useful of these picks, or add greedy's."
    )
