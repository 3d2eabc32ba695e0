"""The markup that several figures share. figures.css styles it."""

from collections.abc import Collection, Mapping, Sequence

from markupsafe import Markup

from tcore.common.arrays import Floats
from tcore.pictures import markup
from tcore.pictures.templates import template


def spread(*parts: Markup) -> Markup:
    """Side by side, where there is room."""
    return markup.box("spread", *parts)


def named(name: str, note: str = "") -> Markup:
    return template(__file__).named(name, note)


def frequency_axis(highest: int) -> Markup:
    return template(__file__).frequency_axis(highest)


def columns(
    alt: str, heights: Floats, marked: Collection[int], tall: int, notes: Sequence[str]
) -> Markup:
    """Upright bars with heights in 0..1, under their notes. The ``marked`` ones have colour."""
    return template(__file__).columns(alt, heights.tolist(), marked, tall, notes)


def meters(values: Mapping[str, float], most: float, form: str, marked: str) -> Markup:
    """Named bars that lie down, each with its value in this format."""
    bars = [(name, value / most, format(value, form)) for name, value in values.items()]
    return template(__file__).meters(bars, marked)
