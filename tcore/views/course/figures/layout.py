"""The markup that several figures share. The viewer's course/figures.css styles it."""

from collections.abc import Collection, Mapping, Sequence
from html import escape

from tcore.common.arrays import Floats
from tcore.pictures import markup

FREQUENCY_AXIS = '<p class="ends"><span>frequency 0</span><span>{}</span></p>'


def spread(*parts: str) -> str:
    return f'<div class="spread">{"".join(parts)}</div>'


def named(name: str, note: str = "") -> str:
    return f"<p><b>{escape(name)}</b><span>{escape(note)}</span></p>"


def columns(
    alt: str, heights: Floats, marked: Collection[int], tall: int, notes: Sequence[str]
) -> str:
    """Upright bars with heights in 0..1, under their notes. The ``marked`` ones have colour."""
    bars = ""
    for place, (height, note) in enumerate(zip(heights, notes, strict=True)):
        kind = "marked-bar" if place in marked else ""
        bars += (
            f'<i class="{kind}" style="height:{100 * height:.1f}%"><span>{escape(note)}</span></i>'
        )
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
