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
    gap = min(22, 100 / len(marks))
    leaders, dots, labels = "", "", ""
    for mark, place, centre in zip(marks, places, _apart(places, gap), strict=True):
        kind = "ours" if mark.is_ours else "other"
        digits = 2 if mark.is_ours else 1
        leaders += (
            f'<i class="leader {"rising" if centre < place else "falling"}" '
            f'style="left:{min(place, centre):.2f}%;width:{abs(place - centre):.2f}%"></i>'
        )
        dots += f'<i class="dot {kind}" style="left:{place:.2f}%"></i>'
        labels += (
            f'<li class="{kind}" style="left:{centre - gap / 2:.2f}%;width:{gap:.2f}%" '
            f'title="{escape(mark.explanation)}"><b>{mark.score:.{digits}f}</b> '
            f"<span>{escape(mark.name)}</span></li>"
        )
        if mark.is_ours:
            dots = f'<i class="reached" style="width:{place:.2f}%"></i>{dots}'
    return (
        '<div class="scale"><p title="100 × (1 − relative error)"><b>Score</b> '
        f"<span>{low} to 100, which is exact</span></p>"
        f'<div class="track">{leaders}{dots}<ul>{labels}</ul></div></div>'
    )
