"""Each method's error against r2, r1 and storage, at ranks that the visitor may choose."""

import math
from functools import partial

import streamlit as st

from pages.kit.compute import results
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets import charts, controls
from pages.kit.widgets.downloads import figure_buttons
from pages.kit.widgets.texts import help_for
from tcore import InputError
from tcore.common.arrays import Record
from tcore.common.wording import parse_ranges
from tcore.experiments.sweeps import summarize
from tcore.pictures.colours import GREY
from tcore.views.parts.lines import LineStyle, style_of
from tcore.views.sweep.figure import error_figure

Lines = list[tuple[LineStyle, list[Record]]]

_AROUND, _MOST_POINTS = (0.5, 1.5, 2), 24
_TSVD = LineStyle("Truncated t-SVD", GREY, None, "solid")
_SVD = LineStyle("Truncated SVD", GREY, None, "dot")
_OWN_COLOURS = ("#e5484d", "#808080")


def ranks(study: Study, axis: int) -> list[int]:
    """The chosen ones that the data allows, or else a few around the present one.

    Those leave out the lowest, whose large errors would squeeze the lines together.
    """
    size, present = study.data.tensor.shape[axis], study.by_method.ranks[axis]
    chosen = [rank for rank in (study.settings.r1s, study.settings.r2s)[axis] if 1 <= rank <= size]
    around = [min(math.ceil(present * factor), size) for factor in _AROUND]
    return sorted({present, *(chosen[:_MOST_POINTS] or around)})


def _store_ranks(name: str, size: int, text: str) -> None:
    try:
        chosen = parse_ranges(text)
    except InputError as error:
        state.refuse(str(error))
        return
    if len(chosen) > _MOST_POINTS or not all(1 <= rank <= size for rank in chosen):
        state.refuse(f"Give up to {_MOST_POINTS} ranks from 1 to {size}, such as 2, 4, 8-10.")
    else:
        state.change(**{name: chosen})


def _rank_box(study: Study, axis: int) -> None:
    name, text = f"r{axis + 1}s", ", ".join(map(str, ranks(study, axis)))
    store = partial(_store_ranks, name, study.data.tensor.shape[axis])
    keywords = controls.bound(name, text, store)
    st.text_input(f"Values of r{axis + 1}", text, help=help_for("ranks"), width=200, **keywords)


class MethodCurves:
    """Lays out three charts once, and draws them as often as records arrive."""

    def __init__(self, study: Study, methods: list[str], own: list[Record]) -> None:
        """``own`` are the records of the visitor's own results, which are single points."""
        self.spec, self.methods, self.own = study.by_method, methods, own
        self.baselines = results.baselines(study.data) if study.settings.baselines else None
        self.has_bands, self.drawn = study.settings.bands, dict[str, Lines]()
        self.titles = {
            "r2": f"representative {study.display.noun}s, r2",
            "r1": "key rows, r1",
            "bytes": "bytes, positions included",
        }
        st.header("At other ranks", anchor=False)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _rank_box(study, 1)
            _rank_box(study, 0)
            controls.switch("bands", "With every seed", study.settings.bands)
            controls.switch("baselines", "With the SVDs", study.settings.baselines)
            self.button = st.container(width="content")
        self.legend = st.empty()
        columns = st.columns(3, gap="medium")
        self.places = {
            axis: column.empty() for axis, column in zip(self.titles, columns, strict=True)
        }
        note = (
            "Bands span the seeds." if self.has_bands else "Each curve is that of the first seed."
        )
        if self.baselines:
            note += (
                " No method can go below the t-SVD of rank min(r1, r2). Where a plain SVD does "
                "better for its bytes, the gain is a basis of real rows and real "
                f"{study.display.noun}s, not compression."
            )
        st.caption(f"{note} A matrix method gets as many pixels as r1 rows hold.")

    def add_downloads(self) -> None:
        for axis, lines in self.drawn.items():
            draw = partial(error_figure, lines, axis)
            figure_buttons(f"error-against-{axis}", f"Against {axis}", draw)

    def _bounds(self, axis: str, points: list[Record]) -> Lines:
        if not (self.baselines and points):
            return []
        tsvd, svd = map(self.baselines.truncations, (False, True))
        if axis == "bytes":
            most = 1.5 * max(point["bytes"] for point in points)
            return [
                (style, [point for point in curve if point["bytes"] <= most or point["rank"] <= 2])
                for style, curve in ((_TSVD, tsvd), (_SVD, svd))
            ]
        other = self.spec.r1 if axis == "r2" else self.spec.r2
        every = range(1, max(point[axis] for point in points) + 1)
        bound = [{axis: rank, "error": tsvd[min(rank, other) - 1]["error"]} for rank in every]
        return [(_TSVD, bound)]

    def draw(self, records: list[Record]) -> None:
        summaries = summarize(records, ("method", "r1", "r2"))
        for axis, place in self.places.items():
            along, fixed = ("r1", "r2") if axis == "r1" else ("r2", "r1")
            points = [
                summary for summary in summaries if summary[fixed] == getattr(self.spec, fixed)
            ]
            lines = [
                (style_of(name), [point for point in points if point["method"] == name])
                for name in self.methods
            ]
            lines += [
                (LineStyle(record["label"], colour, "star"), [record])
                for record, colour in zip(self.own, _OWN_COLOURS, strict=False)
                if record[fixed] == getattr(self.spec, fixed)
            ]
            self.drawn[axis] = lines + self._bounds(axis, points)
            chart = charts.error_figure(self.titles[axis], 330).update_layout(showlegend=False)
            for style, line in self.drawn[axis]:
                charts.add_curve(
                    chart, line, axis, "error", style, 13 if style.symbol == "star" else 6
                )
            charts.list_all_on_hover(chart, lines, along, "error", "{:.2%}".format)
            with place:
                charts.show(
                    chart,
                    f"methods-{axis}-{len(records)}",
                    f"Each method's error against {self.titles[axis]}",
                )
        styles = (style for lines in self.drawn.values() for style, _ in lines)
        self.legend.html(charts.legend(list(dict.fromkeys(styles))))
