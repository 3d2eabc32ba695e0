"""Which methods find the core of this tensor, and whether its ranks can be read off it."""

from dataclasses import replace

import streamlit as st

from pages.kit.compute import sweeps
from pages.kit.widgets import charts, rank_suggestion
from tcore.common.arrays import Record
from tcore.experiments.trials import Trial
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByMethod
from tcore.selection.methods import METHODS, own_methods
from tcore.views.parts.lines import style_of

_METHODS = ("greedy", "cos-ntf", "tcur-uniform", "peel", "random")


def _bars(records: list[Record], names: list[str], total: int) -> None:
    found = {record["method"]: round(record["found"] * total) for record in records}
    errors = {
        record["method"]: record["error"] if record["error"] > 1e-12 else 0 for record in records
    }
    chart = charts.figure(f"planted slices found, of {total}", "", 230, autorange="reversed")
    chart.add_bar(
        x=[found.get(name) for name in names],
        y=[METHODS[name].label for name in names],
        orientation="h",
        marker_color=[style_of(name).colour for name in names],
        text=[
            f"{found[name]} of {total}, error {errors[name]:.2g}" if name in found else ""
            for name in names
        ],
        textposition="outside",
        cliponaxis=False,
    )
    chart.update_xaxes(range=(0, 2.1 * total), tickvals=(0, total), showgrid=False)
    charts.show(chart, f"recovery-{len(records)}", "How many planted slices each method finds")


def show(data: Dataset, spec: ByMethod) -> None:
    left, right = st.columns(2, gap="medium")
    with right:
        st.header("Can the ranks be read off?", anchor=False)
        found = rank_suggestion.of(data)
        rank_suggestion.traces(found, "planted-traces", 230)
        st.caption(f"{found.verdict} Planted: {spec.r1} and {spec.r2}.")
    with left:
        st.header("Who finds the core?", anchor=False)
        errors, place = st.empty(), st.empty()
        st.caption(
            "CoS-NTF works on the unfolding, where a shifted slice is a new one, so it misses "
            "cores whose shifts matter, as in the kind called Pairs."
        )
    names = list(dict.fromkeys([spec.name, *_METHODS, *own_methods()]))

    specs = spec, *(replace(spec, method=name, options={}) for name in names[1:])

    def draw(records: list[Record]) -> None:
        with place:
            _bars(records, names, spec.r1 + spec.r2)

    sweeps.stream([Trial(data, spec) for spec in specs], draw, errors=errors)
