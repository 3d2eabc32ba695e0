"""One face, as each method rebuilds it."""

from dataclasses import replace
from functools import partial

from pages.kit import cache, state
from pages.kit.working import working
from tcore.arrays import Floats
from tcore.drawing import markup, overview
from tcore.drawing.look import Look
from tcore.experiments.trials import Record, Trial
from tcore.insight.recipes import relative_gap
from tcore.selection.methods import METHODS


def chosen(look: Look) -> int:
    face = state.current().face
    return look.data.tensor.shape[1] // 4 if face is None else face


def _copy(trial: Trial, record: Record, face: int) -> Floats:
    with working() as progress:
        return trial.refit(record, progress).reconstruct()[:, face].copy()


def rebuilt(present: Trial, records: list[Record], look: Look) -> str:
    """One record per method."""
    face = chosen(look)
    original = look.data.tensor[:, face]
    tiles = [markup.Tile(look.grey(original), look.describe(face), f"{look.noun} {face}")]
    for record in records:
        trial, label = replace(present, method=record["method"]), METHODS[record["method"]].label
        copy = cache.remember("same face", (trial.key, face), partial(_copy, trial, record, face))
        error = overview.percent(relative_gap(original, copy))
        note = f"error {error}, a pick" if face in record["cols"] else f"error {error}"
        alt = f"{look.noun} {face} by {label}, {note}"
        tiles.append(markup.Tile(look.grey(copy), alt, label, note))
    return markup.gallery(tiles, round(122 * min(1, look.aspect * 1.2)), look.aspect, "same-face")
