"""The error after each iteration of the fit."""

import streamlit as st

from pages.kit.session.study import Study
from pages.kit.widgets import charts
from tcore.analysis.result import Analysis
from tcore.common.wording import counted
from tcore.export.tables import convergence_records
from tcore.pictures.colours import ACCENT
from tcore.views.parts.lines import LineStyle


def show(study: Study, analysis: Analysis) -> None:
    records = convergence_records(analysis.result)
    verdict = "converged" if analysis.result.converged else "stopped, without converging,"
    st.header(f"The fit {verdict} after {counted(len(records), 'iteration')}", anchor=False)
    chart = charts.figure("iteration", "relative error", 380, tickformat=".4~p")
    charts.add_curve(chart, records, "iteration", "error", LineStyle("error", ACCENT))
    chart.update_layout(xaxis_dtick=1 if len(records) < 10 else None)
    with st.container(width=720):
        charts.show(chart, "convergence", "The error at each iteration of the fit")
        st.caption(
            "The picks stay as they are. Each iteration solves for the weights of the rows, P1, "
            f"and then for those of the {study.display.noun}s, P2, until the error stops falling."
        )
