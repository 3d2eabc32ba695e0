"""Which methods find the core of this tensor, and whether its ranks can be read off it."""

import math
from dataclasses import replace

import streamlit as st

from pages.kit.compute import sweeps
from pages.kit.session import state
from pages.kit.widgets import charts, rank_suggestion
from tcore.arrays import Record
from tcore.dataset import Dataset
from tcore.experiments.trials import Trial
from tcore.selection.methods import METHODS, own_methods
from tcore.spec import ByMethod

_METHODS = ("greedy", "peel", "cos-ntf", "random")
_LOWEST = 1e-9  # where an error of zero is drawn


def _bars(records: list[Record], names: list[str]) -> None:
    errors = {one["method"]: max(one["error"], _LOWEST) for one in records}
    chart = charts.figure("relative error", "", 230, autorange="reversed")
    chart.add_bar(
        x=[errors.get(name) for name in names],
        y=[METHODS[name].label for name in names],
        orientation="h",
        marker_color=[charts.style_of(name).colour for name in names],
        text=[f"{errors[name]:.2g}" if name in errors else "" for name in names],
        textposition="outside",
        cliponaxis=False,
    )
    noise = max(state.current().noise, _LOWEST)
    chart.add_vline(noise, line={"color": charts.GREY, "dash": "dot"})
    chart.add_annotation(
        x=math.log10(noise), y=1, yref="paper", yanchor="bottom", text="noise", showarrow=False
    )
    chart.update_layout(margin_t=22)
    chart.update_xaxes(type="log", exponentformat="e", range=charts.decades(noise / 10, 3), dtick=1)
    charts.show(chart, f"recovery-{len(records)}", "Each method's error, against the noise")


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
            _bars(records, names)

    sweeps.stream([Trial(data, one) for one in specs], draw, errors=errors)
