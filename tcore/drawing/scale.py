"""A score on a scale, among the scores that give it meaning."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from tcore.arrays import Floats

_GAPS = {"wide": 13, "narrow": 24}  # per cent between labels; the style sheet chooses


@dataclass(frozen=True)
class Mark:
    name: str
    score: float
    explanation: str


def _apart(places: Floats, gap: float) -> Floats:
    """Sorted places in 0..100, moved as little as keeps them ``gap`` apart."""
    from scipy.optimize import isotonic_regression

    offsets = gap * (np.arange(len(places)) + 0.5)
    slack = np.clip(isotonic_regression(places - offsets).x, 0, 100 - gap * len(places))
    return slack + offsets


def _label(mark: Mark, digits: int) -> str:
    return f"<b>{mark.score:.{digits}f}</b> <span>{escape(mark.name)}</span>"


def scale(ours: Mark, others: Sequence[Mark]) -> str:
    """Ours stands above the line. The others stand below it, moved apart where they would touch."""
    others = sorted(others, key=lambda mark: mark.score)
    low = min(10 * math.floor(min(ours.score, others[0].score) / 10 - 0.2), 90)
    reached, *places = (100 * (mark.score - low) / (100 - low) for mark in (ours, *others))
    centres = {name: _apart(np.array(places), gap) for name, gap in _GAPS.items()}
    dots, labels = "", ""
    for at, (mark, place) in enumerate(zip(others, places, strict=True)):
        style = f"--place:{place:.2f}%"
        style += "".join(f";--{name}:{values[at]:.2f}%" for name, values in centres.items())
        dots += f'<i class="leader" style="{style}"></i><i class="dot" style="{style}"></i>'
        labels += f'<li style="{style}" title="{escape(mark.explanation)}">{_label(mark, 1)}</li>'
    return (
        f'<div class="scale"><span class="end">{low}</span>'
        f'<div class="track" style="--place:{reached:.2f}%">'
        f'<p class="ours" title="{escape(ours.explanation)}">Score {_label(ours, 2)}</p>'
        f'<i class="reached"></i>{dots}<ul>{labels}</ul></div>'
        '<span class="end">100, exact</span></div>'
    )
