"""What the lessons' figures are made with."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from html import escape
from typing import TypeAlias, TypeVar

import numpy as np

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.sources import datasets
from pages.kit.widgets.components import component
from tcore.arrays import Floats
from tcore.data.source import Source
from tcore.drawing import markup
from tcore.drawing.display import Display
from tcore.progress import Progress

T = TypeVar("T")
Numbers: TypeAlias = Mapping[str, object]  # what a figure gives its lesson's text to quote

FACE = 62  # of the sample: the one that the lessons follow


def sample_faces() -> Display:
    return datasets.display_of(Source("sample"), "lesson")


def once(key: Hashable, compute: Callable[[Progress], T]) -> T:
    """Every visitor gets the same figures."""
    return cache.worked_out("lesson figure", key, compute)


def flipbook(key: str, label: str, frames: Mapping[int, str], start: int) -> None:
    """Markup for each value of a slider. The browser turns the pages, and the link holds `at`."""
    wanted = state.current().at
    at = start if wanted is None else min(frames, key=lambda value: abs(value - wanted))
    data = {"label": label, "values": list(frames), "frames": list(frames.values()), "at": at}
    component(
        "flipbook", "learn/flipbook.js", data, f"flipbook-{key}", at=lambda at: state.change(at=at)
    )


def levels(values: Floats) -> list[object]:
    return list(np.rint(255 * values).astype(int).tolist())


def spread(*parts: str) -> str:
    return f'<div class="spread">{"".join(parts)}</div>'


def verdict(text: str) -> str:
    return f'<p class="verdict">{escape(text)}</p>'


def named(name: str, note: str = "") -> str:
    return f"<p><b>{escape(name)}</b><span>{escape(note)}</span></p>"


def columns(
    alt: str, heights: Floats, marked: Collection[int], tall: int, notes: Sequence[str] = ()
) -> str:
    """Upright bars with heights in 0..1. Those that are ``marked`` have colour."""
    bars = ""
    for place, height in enumerate(heights):
        kind = "marked-bar" if place in marked else ""
        note = f"<span>{escape(notes[place])}</span>" if notes else ""
        bars += f'<i class="{kind}" style="height:{100 * height:.1f}%">{note}</i>'
    style = f"--tall:{markup.length(tall)}"
    return (
        f'<div class="columns" role="img" aria-label="{escape(alt)}" style="{style}">{bars}</div>'
    )


def meters(values: Mapping[str, float], most: float, form: str, marked: str) -> str:
    """Named bars that lie down, each with its value in this format."""
    lines = ""
    for name, value in values.items():
        kind = "marked-bar" if name == marked else ""
        bar = f'<i class="{kind}" style="--share:{value / most:.3f}"><b>{value:{form}}</b></i>'
        lines += f"<span>{escape(name)}</span>{bar}"
    return f'<div class="meters">{lines}</div>'


def numbers(values: Floats) -> str:
    """A table of one line."""
    cells = [f"{value:.3g}" for value in np.round(values, 9) + 0.0]
    return markup.table([cells], "numbers", has_head=False)


def side_by_side(*panels: str) -> str:
    return f'<div class="side-by-side">{"".join(panels)}</div>'


def tiny(error: float) -> str:
    """An error that may be only rounding."""
    return "0" if error < 1e-10 else f"{error:.1%}"
