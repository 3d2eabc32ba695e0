"""What a browser needs to play a replay. model.js reads it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from PIL import Image

from tcore.pictures.pixels import data_address
from tcore.selection.methods import Method
from tcore.selection.recorder import AXES, Step
from tcore.selection.recording import Recording
from tcore.views.parts.display import Display
from tcore.views.parts.packing import deflated, deflated_json

_LARGEST_TILE, _ALL_TILES = 96, 2_500_000  # a side, and the pixels of all together

Marks = tuple[str, Sequence[int], Sequence[int]]  # a word, and the rows and images that it is for


def _thumbnails(display: Display) -> tuple[Image.Image, tuple[int, int], int]:
    """All images as one picture, the size of each, and how many stand in a line."""
    n = display.data.tensor.shape[1]
    side = max(4, min(_LARGEST_TILE, math.isqrt(_ALL_TILES // n)))
    width = max(1, round(side * min(1, display.aspect)))
    height = max(1, round(side * min(1, 1 / display.aspect)))
    per_line = math.ceil(math.sqrt(n))
    size = per_line * width, math.ceil(n / per_line) * height
    sheet = Image.new("RGB" if display.shows_colour else "L", size)
    for index in range(n):
        line, place = divmod(index, per_line)
        picture = display.portrait(index)
        how = Image.Resampling.BOX if picture.height > height / 2 else Image.Resampling.NEAREST
        sheet.paste(picture.resize((width, height), how), (place * width, line * height))
    return sheet, (width, height), per_line


def _scales(steps: Sequence[Step]) -> list[tuple[float, float]]:
    """For each step, a range that also holds the rest of its stage, if it is in one.

    So values that rise are seen to rise, and values that fall still fill the bars.
    """
    scales = []
    rest_of_stage: dict[tuple[str, str, str], tuple[float, float]] = {}
    for step in reversed(steps):
        stage = step.axis, step.stage, step.measure
        low, high = rest_of_stage.get(stage, (0.0, 0.0))
        seen = step.values[~np.isnan(step.values)]
        scale = float(seen.min(initial=low)), float(seen.max(initial=high))
        scales.append(scale)
        if step.stage:
            rest_of_stage[stage] = scale
    return scales[::-1]


def _steps(steps: Sequence[Step], outline: Sequence[str]) -> list[dict[str, Any]]:
    return [
        {
            "axis": AXES.index(step.axis),
            "picks": step.picks.tolist(),
            "measure": step.measure,
            "text": step.text,
            "stage": step.stage,
            "line": outline.index(step.line) if step.line else -1,
            "low": low,
            "high": high,
        }
        for step, (low, high) in zip(steps, _scales(steps), strict=True)
    ]


def replay_scene(
    recording: Recording, method: Method, display: Display, marks: Marks | None = None
) -> dict[str, str]:
    """The slices with ``marks`` stand out. By default those are the planted ones, if any."""
    data, selection = display.data, recording.selection
    m, n, p = data.tensor.shape
    if marks is None and data.planted:
        marks = "planted", data.planted.rows.tolist(), data.planted.cols.tolist()
    word, *marked = marks or ("", [], [])
    sheet, tile, per_line = _thumbnails(display)
    facts = {
        "method": method.label,
        "note": recording.note,
        "markedAs": word,
        "pixels": selection.pixels,
        "height": m,
        "width": p,
        "aspect": display.aspect,
        "tile": tile,
        "tilesPerLine": per_line,
        "titles": [display.describe(index).partition(", ")[2] for index in range(n)],
        "labels": list(map(display.label, range(n))) if data.has_several_labels else [],
        "outline": method.outline,
        "steps": _steps(recording.steps, method.outline),
        "axes": [
            {
                "noun": recording.nouns[axis],
                "size": recording.sizes[axis],
                "reasons": recording.reasons(axis),
                "marked": list(marked[axis]),
                "excluded": selection.constraints.excluded(axis).tolist(),
                "isWhole": len(picks) == recording.sizes[axis],
            }
            for axis, picks in enumerate((selection.rows, selection.cols))
        ],
    }
    values = np.concatenate([step.values.clip(-3e38, 3e38) for step in recording.steps])
    return {
        "facts": deflated_json(facts),
        "values": deflated(values.astype("<f4").tobytes()),
        "mean": data_address(display.mean_portrait, exact=not display.shows_originals),
        "thumbnails": data_address(sheet, exact=False),
    }
