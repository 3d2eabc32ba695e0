"""Each method's error against r2, r1 and storage, between the baseline and the bounds."""

import streamlit as st

from pages.kit.compute import results
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import charts
from tcore.arrays import Record
from tcore.experiments.sweeps import summarize

_TSVD = charts.LineStyle("Truncated t-SVD", charts.GREY, None, "solid")
_SVD = charts.LineStyle("Truncated SVD", charts.GREY, None, "dot")
_BY_HAND = charts.LineStyle("Your picks", "#e5484d", "star")


class MethodCurves:
    """Lays out three charts once, and draws them as often as records arrive."""

    def __init__(self, study: Study, methods: list[str], by_hand: list[Record]) -> None:
        self.spec, self.methods, self.by_hand = study.by_method, methods, by_hand
        self.baselines = results.baselines(study.data)
        self.titles = {
            "r2": f"representative {study.display.noun}s, r2",
            "r1": "key rows, r1",
            "bytes": "bytes, positions included",
        }
        self.legend = st.empty()
        columns = st.columns(3, gap="medium")
        self.places = {
            axis: column.empty() for axis, column in zip(self.titles, columns, strict=True)
        }
        seeds = (
            "Bands span the seeds."
            if state.current().bands
            else "Each curve is that of the first seed."
        )
        st.caption(
            f"{seeds} No method can go below the t-SVD of rank min(r1, r2). "
            "Where a plain SVD does better for its bytes, the gain is a basis of real rows and "
            f"real {study.display.noun}s, not compression. Matrix methods get r1 pixels, not rows."
        )

    def _bounds(
        self, axis: str, points: list[Record]
    ) -> list[tuple[charts.LineStyle, list[Record]]]:
        tsvd, svd = map(self.baselines.truncations, (False, True))
        if axis == "bytes":
            most = 1.5 * max(point["bytes"] for point in points)
            return [
                (style, [one for one in curve if one["bytes"] <= most or one["rank"] <= 2])
                for style, curve in ((_TSVD, tsvd), (_SVD, svd))
            ]
        other = self.spec.r1 if axis == "r2" else self.spec.r2
        ranks = range(1, max(point[axis] for point in points) + 1)
        bound = [{axis: rank, "error": tsvd[min(rank, other) - 1]["error"]} for rank in ranks]
        return [(_TSVD, bound)]

    def draw(self, records: list[Record]) -> None:
        summaries = summarize(records, ("method", "r1", "r2"))
        for axis, place in self.places.items():
            fixed = "r2" if axis == "r1" else "r1"
            points = [one for one in summaries if one[fixed] == getattr(self.spec, fixed)]
            lines = [
                (charts.style_of(name), [one for one in points if one["method"] == name])
                for name in self.methods
            ]
            lines += self._bounds(axis, points) if points else []
            lines += [
                (_BY_HAND, [one]) for one in self.by_hand if one[fixed] == getattr(self.spec, fixed)
            ]
            chart = charts.error_figure(self.titles[axis], 280).update_layout(showlegend=False)
            for style, line in lines:
                charts.add_curve(chart, line, axis, "error", style)
            charts.widen_overlapping(chart)
            chart.update_traces(marker_size=15, selector={"name": _BY_HAND.name})
            with place:
                charts.show(
                    chart,
                    f"methods-{axis}-{len(records)}",
                    f"Each method's error against {self.titles[axis]}",
                )
        styles = [*map(charts.style_of, self.methods), *(_BY_HAND for _ in self.by_hand)]
        self.legend.html(charts.legend([*styles, _TSVD, _SVD]))
