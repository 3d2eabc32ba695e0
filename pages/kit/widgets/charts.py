"""Plotly figures in one style. Colours are mid-tones, which read on light and on dark."""

import re
from collections.abc import Callable, Mapping, Sequence
from html import escape
from itertools import product
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from markupsafe import Markup

from pages.kit.session.subject import file_name, subject
from pages.kit.widgets.components import component
from tcore.common.arrays import Floats
from tcore.pictures.templates import template
from tcore.views.parts.lines import SYMBOLS, Line, LineStyle


def figure(x_title: str, y_title: str, height: int = 290, **y_axis: Any) -> go.Figure:
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.02, "x": 0},
            "xaxis": {"title": x_title, "fixedrange": True, "automargin": True},
            "yaxis": {"title": y_title, "fixedrange": True, "automargin": True, **y_axis},
        }
    )


def error_figure(x_title: str, height: int = 290) -> go.Figure:
    return figure(x_title, "relative error", height, tickformat=".3~p")


def add_curve(
    chart: go.Figure,
    points: Sequence[Mapping[str, Any]],
    x: str,
    y: str,
    style: LineStyle,
    marker_size: int = 8,
) -> None:
    """A line through records, with a band where they have ``{y}_low`` and ``{y}_high``.

    An axis that has a format is in per cent, and so is the hover then.
    """
    line = Line.through(points, x, y, style)
    band = None
    if line.has_band:
        band = [[low, high] for low, high in zip(line.lows, line.highs, strict=True)]
        chart.add_scatter(
            x=line.xs + line.xs[::-1],
            y=line.lows + line.highs[::-1],
            fill="toself",
            fillcolor=style.colour,
            opacity=0.18,
            mode="none",
            hoverinfo="skip",
            showlegend=False,
            legendgroup=style.name,
        )
    chart.add_scatter(
        x=line.xs,
        y=line.ys,
        name=style.name,
        legendgroup=style.name,
        mode="lines+markers" if style.symbol else "lines",
        line={"color": style.colour, "dash": style.dash, "width": 2},
        marker={"symbol": style.symbol, "size": marker_size},
        hovertemplate="%{x}: %{y:.2%}" if chart.layout.yaxis.tickformat else "%{x}: %{y:.4g}",
        customdata=band,
        meta=x,
    )


def list_all_on_hover(
    chart: go.Figure,
    lines: Sequence[tuple[LineStyle, Sequence[Mapping[str, Any]]]],
    by: str,
    y: str,
    written: Callable[[float], str],
    falling: bool = False,
) -> None:
    """A point's hover lists those of all ``lines`` that share its ``by``, ordered by ``y``."""
    traces = {trace.name: trace for trace in chart.data}
    every = [(style, point) for style, points in lines for point in points]
    every.sort(key=lambda entry: entry[1][y], reverse=falling)

    def listing(own: Mapping[str, Any]) -> str:
        """In the few HTML tags that Plotly reads."""
        entries = [f"{by} = {own[by]:g}"]
        for style, point in every:
            if point[by] == own[by]:
                entry = f"{written(point[y])}  {escape(style.name)}"
                entries.append(f"<b>{entry}</b>" if point is own else entry)
        return "<br>".join(entries)

    for style, points in lines:
        x = traces[style.name].meta
        texts = [listing(point) for point in sorted(points, key=lambda point: point[x])]
        traces[style.name].update(hovertext=texts, hovertemplate="%{hovertext}<extra></extra>")
    chart.update_layout(hovermode="closest", hoverdistance=-1, hoverlabel_align="left")


def widen_overlapping(chart: go.Figure) -> None:
    """Draw each curve wider than the next, so that curves which coincide all stay in sight."""
    curves = [trace for trace in chart.data if trace.mode == "lines+markers"]
    for place, curve in enumerate(curves):
        behind = (len(curves) - 1 - place) / max(len(curves) - 1, 3)
        curve.update(line_width=1.3 + 3.7 * behind, marker_size=6 + 9 * behind)


def mark_point(chart: go.Figure, x: float, y: float, colour: str, name: str = "now") -> None:
    chart.add_scatter(
        x=[x],
        y=[y],
        mode="markers+text",
        name=name,
        text=[name],
        textposition="bottom left",
        showlegend=False,
        hoverinfo="skip",
        cliponaxis=False,
        marker={"symbol": "circle-open", "size": 17, "color": colour, "line": {"width": 3}},
    )


def heatmap(
    values: Floats, x_title: str, y_title: str, span: tuple[float, float], height: int
) -> go.Figure:
    """In grey, with exact values on hover."""
    chart = figure(x_title, y_title, height, autorange="reversed", showgrid=False, zeroline=False)
    chart.add_heatmap(
        z=values,
        zmin=span[0],
        zmax=span[1],
        colorbar={"thickness": 10, "outlinewidth": 0},
        colorscale=["#000000", "#ffffff"],
        hovertemplate=f"{y_title} = %{{y}}<br>{x_title} = %{{x}}<br>%{{z:.8g}}<extra></extra>",
    )
    chart.update_xaxes(showgrid=False, zeroline=False, constrain="domain")
    for axis, count in zip((chart.update_yaxes, chart.update_xaxes), values.shape, strict=True):
        axis(dtick=1 if count <= 8 else None)
    return chart


def _fix_sparse_axes(chart: go.Figure) -> None:
    """With few points or none, Plotly would number an axis −50%, or a rank 6.5."""
    if any(trace.type != "scatter" for trace in chart.data):
        return
    for name, axis in (("x", chart.layout.xaxis), ("y", chart.layout.yaxis)):
        values = [value for trace in chart.data for value in trace[name]]
        if axis.type == "log" or axis.range is not None:
            continue
        if not values:
            axis.update(range=(0, 1), showticklabels=False)
        elif min(values) == max(values) and name == "y":
            axis.rangemode = "tozero"
        elif all(isinstance(value, int) for value in values) and max(values) - min(values) < 8:
            axis.dtick = 1


def _arrays_to_lists(chart: go.Figure) -> None:
    """Plotly sends arrays in a binary form, which the chart's menu could not save as CSV."""
    for trace, name in product(chart.data, "xyz"):
        if name in trace and isinstance(values := trace[name], np.ndarray):
            trace[name] = None  # or Plotly would see no change
            trace[name] = values.tolist()


def show(chart: go.Figure, key: str, alt: str) -> None:
    _fix_sparse_axes(chart)
    _arrays_to_lists(chart)
    config = {"displayModeBar": False, "showSendToCloud": False}
    with st.container(gap=None, key=f"chart-{key}"):
        st.plotly_chart(chart, key=key, alt=alt, config=config)
        name = "-".join(re.findall(r"\w+", alt.lower().replace("'", "").split(",")[0]))[:80]
        saving = {"name": file_name(name), "subject": escape(subject())}
        component("plotly-menu", "plotly_menu.js", saving, f"save-{key}".replace("__", "_"))


def legend(styles: Sequence[LineStyle]) -> Markup:
    """One legend for several charts that share their line styles."""
    return template(__file__).legend(styles, SYMBOLS)
