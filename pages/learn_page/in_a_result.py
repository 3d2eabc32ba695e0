"""Explore's sum, on the data that a lesson needs."""

from pages.kit.compute import results
from pages.kit.session import state
from pages.kit.sources import datasets
from pages.kit.widgets import equation
from pages.learn_page.helpers import Numbers
from tcore.data.source import Source
from tcore.spec import ByMethod

R1, R2, FIRST_FACE, FIRST_ROW = 24, 9, 30, 55


def _sum_of(source: Source, row: int | None = None) -> Numbers:
    display = datasets.display_of(source, "lesson")
    analysis = results.analysis_of(display.data, ByMethod("greedy", R1, R2))
    wanted = state.current().at
    m, n, _ = display.data.tensor.shape
    equation.show(
        display,
        analysis,
        FIRST_FACE if wanted is None else min(wanted, n - 1),
        row=None if row is None else min(row, m - 1),
        on_face=lambda index: state.change(at=index),
        on_row=lambda index: state.change(pixel_row=index),
    )
    return {"m": m, "n": n, "r1": R1, "r2": R2, "error": f"{analysis.result.relative_error:.1%}"}


def misaligned() -> Numbers:
    return _sum_of(Source("lamps", {"jitter": 12}))


def one_row() -> Numbers:
    row = state.current().pixel_row
    return _sum_of(Source("lamps"), FIRST_ROW if row is None else row)
