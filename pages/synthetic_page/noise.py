"""The paper's noise experiment, run here."""

import streamlit as st

from pages.kit.compute import cache, sweeps
from pages.kit.session import state
from pages.kit.sources import measured
from pages.kit.widgets import charts, controls
from tcore.arrays import Record
from tcore.experiments import paper
from tcore.wording import counted

_ABSOLUTE = charts.LineStyle(
    f"CoS-NTF, the paper's λ = {paper.PRINTED_PENALTY}", "#b98fd6", "star", "dash"
)
_FLOOR = charts.LineStyle("Noise floor", charts.GREY, None, "dot")


def _summary(records: list[Record]) -> list[Record]:
    return paper.noise_summary(records) if records else measured.summary("noise")


def show() -> None:
    absolute = state.current().absolute
    trials = cache.remember(
        "noise", absolute, lambda: paper.noise_trials(absolute=absolute), cache.DATA
    )
    styles = {name: charts.style_of(name) for name in paper.NOISE_METHODS}
    if absolute:
        styles[paper.ABSOLUTE] = _ABSOLUTE
    st.markdown(
        "The experiment takes ten tensors of 100 × 100 × 10, ranks (10, 3), at each noise level, "
        "and default options. The sidebar does not apply."
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        buttons = st.container(width="content", horizontal=True, vertical_alignment="center")
        controls.switch("absolute", f"Add the paper's λ = {paper.PRINTED_PENALTY}", absolute)
    status = st.empty()
    st.html(charts.legend([*styles.values(), _FLOOR]))
    places = [column.empty() for column in st.columns(2, gap="medium")]

    def draw(records: list[Record]) -> None:
        summary = _summary(records)
        fewest, most = (int(end(one["runs"] for one in summary)) for end in (min, max))
        errors = charts.figure(
            "noise",
            "mean relative error" if most > 1 else "relative error",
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
            for variant, style in styles.items():
                charts.add_curve(
                    chart, [one for one in summary if one["variant"] == variant], "noise", y, style
                )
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
        origin = f"**Measured by us beforehand**, by `{measured.COMMANDS['noise']}`."
        if records:
            tensors = counted(most, "tensor") if fewest == most else f"{fewest} to {most} tensors"
            origin = f"**Your run holds {len(records)} of {len(trials)} runs**: {tensors} a point."
        status.markdown(
            f"{origin} Where greedy and CoS-NTF both find everything, their lines coincide."
        )

    sweeps.stream_beside_measured("noise", "Run it here, for a few minutes", trials, draw, buttons)
