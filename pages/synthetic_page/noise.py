"""The paper's noise experiment, run here."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit.compute import cache, sweeps
from pages.kit.session import state
from pages.kit.session.subject import set_subject
from pages.kit.sources import measured
from pages.kit.widgets import charts, controls
from pages.kit.widgets.downloads import csv_button, figure_buttons, latex_button
from pages.kit.widgets.method_choice import ticked_methods
from tcore.common.arrays import Record
from tcore.common.wording import counted, named
from tcore.experiments import paper
from tcore.experiments.sweeps import of_runs
from tcore.pictures.colours import GREY
from tcore.views.parts.lines import LineStyle, style_of
from tcore.views.sweep.figure import error_figure

Styles = dict[str, LineStyle]

_ABSOLUTE = LineStyle(
    f"CoS-NTF, the paper's λ = {paper.PRINTED_PENALTY}", "#b98fd6", "star", "dash"
)
_SUBJECT = "Synthetic tensors", "100 × 100 × 10", f"ranks {paper.NOISE_RANKS}"
_FLOOR = LineStyle("Noise floor", GREY, None, "dot")


def _summary(records: list[Record], variants: Collection[str]) -> list[Record]:
    """A line that was run here takes the place of the measured one."""
    fresh = [point | {"run_here": True} for point in paper.noise_summary(records)]
    lacking = set(variants) - {point["variant"] for point in fresh}
    ours = (point for point in measured.summary("noise") if point["variant"] in lacking)
    return [*({**point, "run_here": False} for point in ours), *fresh]


def _named(styles: Styles, summary: list[Record]) -> Styles:
    """The lines that have points. Those that were run here say so."""
    fresh = {point["variant"]: point["run_here"] for point in summary}
    return {
        variant: replace(style, name=style.name + ", run here" * fresh[variant])
        for variant, style in styles.items()
        if variant in fresh
    }


def _lines(summary: list[Record], chosen: Styles) -> list[tuple[LineStyle, list[Record]]]:
    return [
        (style, [point for point in summary if point["variant"] == variant])
        for variant, style in _named(chosen, summary).items()
    ]


def _as_table(summary: list[Record], styles: Styles) -> list[list[str]]:
    errors = {(point["variant"], point["noise"]): f"{point['error']:.1e}" for point in summary}
    return [
        ["Mean relative error at noise", *(f"{level:.0e}" for level in paper.NOISE_LEVELS)],
        *(
            [style.name, *(errors.get((variant, level), "") for level in paper.NOISE_LEVELS)]
            for variant, style in styles.items()
        ),
    ]


def _status(records: list[Record], summary: list[Record]) -> str:
    ours = f"by `{measured.COMMANDS['noise']}`"
    if not records:
        return f"**Measured by us beforehand**, {ours}."
    runs = [point["runs"] for point in summary if point["run_here"]]
    fewest, most = min(runs), max(runs)
    tensors = counted(most, "tensor") if fewest == most else f"{fewest} to {most} tensors"
    others = f" The other lines were measured by us beforehand, {ours}."
    has_others = not all(point["run_here"] for point in summary)
    held = f"**Your run holds {counted(len(records), 'run')}**: {tensors} a point."
    return held + others * has_others


def _origins(summary: list[Record], records: list[Record], tensors: int) -> list[str]:
    """The seeds of the measured lines and of those that were run here, if there are any."""
    origins = []
    if not all(point["run_here"] for point in summary):
        origins.append(f"measured with {named(range(tensors), 'seed')}")
    if records:
        lines = {record["variant"] for record in records}
        origins.append(f"run here with {of_runs(records, tensors * len(lines))}")
    return origins


def show() -> None:
    st.markdown(
        "The experiment takes ten tensors of 100 × 100 × 10, ranks (10, 3), at each noise level, "
        "and default options."
    )
    absolute = state.current().absolute
    methods = ticked_methods("noise_methods", paper.NOISE_METHODS, sweep="noise")
    tensors = cache.remember("noise", (), paper.noise_tensors, cache.DATA)
    trials = paper.noise_trials(tensors, methods, absolute)
    unmeasured = [trial for trial in trials if trial.method not in paper.NOISE_METHODS]
    chosen = {name: style_of(name) for name in methods}
    if absolute:
        chosen[paper.ABSOLUTE] = _ABSOLUTE
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        buttons = st.container(width="content", horizontal=True, vertical_alignment="center")
        controls.switch("absolute", f"Add the paper's λ = {paper.PRINTED_PENALTY}", absolute)
        downloads = st.container(width="content").empty()
    failures, status, legend = st.empty(), st.empty(), st.empty()
    places = [column.empty() for column in st.columns(2, gap="medium")]

    def draw(records: list[Record]) -> None:
        summary = _summary(records, chosen)
        styles = _named(chosen, summary)
        legend.html(charts.legend([*styles.values(), _FLOOR]))
        set_subject(*_SUBJECT, *_origins(summary, records, len(tensors)))
        with downloads.container(horizontal=True, vertical_alignment="center", width="content"):
            csv_button("noise", lambda: summary)
            latex_button(f"noise-{len(records)}", _as_table(summary, styles))
            draw_figure = partial(error_figure, _lines(summary, chosen), "noise")
            figure_buttons("noise", "Figure", draw_figure)
        errors = charts.figure(
            "noise",
            "mean " * any(point["runs"] > 1 for point in summary) + "relative error",
            380,
            type="log",
            exponentformat="e",
            dtick=1,
        )
        found = charts.figure(
            "noise", "planted indices found", 380, tickformat=".0%", range=(-0.03, 1.03)
        )
        floor = [{"noise": level, "error": level} for level in paper.NOISE_LEVELS]
        charts.add_curve(errors, floor, "noise", "error", _FLOOR)
        for place, (y, chart) in zip(
            places, {"error": errors, "found": found}.items(), strict=True
        ):
            lines = _lines(summary, chosen)
            for style, points in lines:
                charts.add_curve(chart, points, "noise", y, style)
            written = "{:.0%}".format if y == "found" else "{:.2e}".format
            charts.list_all_on_hover(chart, lines, "noise", y, written, falling=y == "found")
            charts.widen_overlapping(chart)
            chart.update_layout(showlegend=False).update_xaxes(
                type="log", exponentformat="e", dtick=1, range=(-7.2, -0.8)
            )
            with place:
                charts.show(
                    chart,
                    f"noise-{y}-{len(records)}",
                    f"{chart.layout.yaxis.title.text} against the noise",
                )
        remark = "Where two methods both find everything, their lines coincide."
        status.markdown(f"{_status(records, summary)} {remark}")

    sweeps.stream_beside_measured("noise", trials, unmeasured, draw, buttons, failures)
