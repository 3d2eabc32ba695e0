"""A score on a scale, among the scores that give it meaning."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from tcore.arrays import Floats


@dataclass(frozen=True)
class Mark:
    name: str
    score: float
    explanation: str
    is_ours: bool = False


def _apart(places: Floats, gap: float) -> Floats:
    """Sorted places in 0..100, moved as little as keeps them ``gap`` apart."""
    from scipy.optimize import isotonic_regression

    offsets = gap * (np.arange(len(places)) + 0.5)
    slack = np.clip(isotonic_regression(places - offsets).x, 0, 100 - gap * len(places))
    return slack + offsets


def scale(marks: Sequence[Mark]) -> str:
    """Labels stand apart on a line of their own, so that close scores stay legible."""
    marks = sorted(marks, key=lambda mark: mark.score)
    low = min(10 * math.floor(marks[0].score / 10 - 0.2), 90)
    places = np.array([100 * (mark.score - low) / (100 - low) for mark in marks])
    gaps = {"wide": 13, "narrow": min(22, 100 / len(marks))}  # the style sheet chooses
    centres = {name: _apart(places, gap) for name, gap in gaps.items()}
    dots, labels = "", ""
    for at, (mark, place) in enumerate(zip(marks, places, strict=True)):
        kind, digits = ("ours", 2) if mark.is_ours else ("other", 1)
        style = f"--place:{place:.2f}%" + "".join(
            f";--{name}:{values[at]:.2f}%" for name, values in centres.items()
        )
        dots += f'<i class="leader" style="{style}"></i><i class="dot {kind}" style="{style}"></i>'
        labels += (
            f'<li class="{kind}" style="{style}" title="{escape(mark.explanation)}">'
            f"<b>{mark.score:.{digits}f}</b> <span>{escape(mark.name)}</span></li>"
        )
        if mark.is_ours:
            dots = f'<i class="reached" style="width:{place:.2f}%"></i>{dots}'
    return (
        '<div class="scale"><p title="100 × (1 − relative error)"><b>Score</b> '
        f"<span>{low} to 100, which is exact</span></p>"
        f'<div class="track">{dots}<ul>{labels}</ul></div></div>'
    )
